"""Columns of numbers from a text file, however a spreadsheet or a person saved it."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from axode.design.text import read_text
from axode.design.values import BadValue, Number
from axode.errors import shown

NUMBER = Number(-1e9, 1e9)
_UNIT = re.compile(r"\s*(mm|cm|in|°|deg)$")
_NUMERIC_START = re.compile(r"""[\s"'(\[]*[-+\N{MINUS SIGN}]?[.,]?\d""")


@dataclass(frozen=True)
class PointTable:
    """`headings` are in lower case, one for each column; they are empty if the file has none."""

    headings: tuple[str, ...]
    rows: list[list[float]]

    def column_named(self, pattern: str) -> int | None:
        named = (
            index
            for index, text in enumerate(self.headings)
            if re.match(rf"({pattern})(?![^\W\d_])", text)
        )
        return next(named, None)


def read_table(path: Path) -> PointTable:
    """Rows before the first row of numbers are a title and headings. `#` starts a comment."""
    lines = [
        (number, line.strip(" ")) for number, line in enumerate(read_text(path).split("\n"), 1)
    ]
    lines = [
        (number, line)
        for number, line in lines
        if line.strip(' \t,;"') and not line.startswith("#")
    ]
    data = [line for _, line in lines if _NUMERIC_START.match(line)]
    if not data:
        raise BadValue("the file has no rows of numbers", "Save one point a row, as CSV or text")
    delimiter = _delimiter(data[len(data) // 2 :])
    headings: list[str] = []
    rows: list[list[float]] = []
    for number, line in lines:
        cells = _cells(line, delimiter)
        try:
            row = [_number(cell) for cell in cells]
        except BadValue:
            if rows:
                raise BadValue(
                    f"line {number} is not all numbers: {shown(line)}",
                    "Mend it, or start it with #",
                ) from None
            headings = [cell.lower() for cell in cells]
            continue
        if len(rows) == 1 and len(rows[0]) == 1 < len(row):
            rows = []  # a count of the points, or a title that is a number
        if rows and len(row) != len(rows[0]):
            remedy = (
                "Give every row the same columns. With decimal commas, part them with semicolons"
            )
            raise BadValue(f"line {number} has {len(row)} numbers, not {len(rows[0])}", remedy)
        if not rows and (units := [_UNIT.search(cell.lower()) for cell in cells]) and any(units):
            headings = [
                f"{heading} ({unit[1] if unit else ''})"
                for heading, unit in zip([*headings, *[""] * len(row)], units, strict=False)
            ]
        rows.append(row)
    if not rows:
        raise BadValue(f"no row is all numbers: {shown(data[-1])}", "Keep only columns of numbers")
    return _without_spare_columns(headings if len(headings) == len(rows[0]) else [], rows)


def _delimiter(lines: list[str]) -> str:
    """A comma is a decimal mark wherever something else parts the columns."""
    bare = [re.sub(r'"[^"]*"', "0", line) for line in lines]
    for mark in ";\t|":
        if all(mark in line for line in bare):
            return mark
    is_spaced = all(re.search(r"\d\s+[-+.\d]", line) for line in bare)
    return " " if is_spaced else ","


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip("()[]") if _NUMERIC_START.match(line) else line
    try:
        cells = (
            line.split()
            if delimiter == " "
            else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        )
    except csv.Error:
        cells = [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells[next((index for index, cell in enumerate(cells) if cell), 0) :]


def _number(cell: str) -> float:
    return NUMBER.read(_UNIT.sub("", cell.lower()).replace(",", "."), False) or 0.0


def _without_spare_columns(headings: list[str], rows: list[list[float]]) -> PointTable:
    """A running number in front, or a constant z behind, is dropped."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    kept = list(range(len(columns)))
    if len(kept) > 2 and len(set(columns[-1])) == 1:
        kept.pop()
    if len(kept) > 2 and columns[0] == [columns[0][0] + index for index in range(len(rows))]:
        kept.pop(0)
    return PointTable(
        tuple(headings[index] for index in kept if headings),
        [[row[index] for index in kept] for row in rows],
    )
