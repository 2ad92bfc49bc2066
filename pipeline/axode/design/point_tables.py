"""Columns of numbers from a text file, however a spreadsheet or a person saved it."""

import csv
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from axode.design.text import read_text
from axode.design.values import BadValue, Number
from axode.errors import shown

NUMBER = Number(-1e9, 1e9)
# A spreadsheet's error, such as #N/A, is a broken cell and not a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z]+(/0)?[!?])")
_UNIT = re.compile(r"\s*(mm|cm|in|°|deg)$")


@dataclass(frozen=True)
class PointTable:
    """All text is in lower case. `title` is what stands above the rows, the headings included."""

    title: str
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
    """Rows before the first row of numbers are a title and headings. `#` starts a comment.

    Columns of text, such as labels and remarks, are passed over.
    """
    text = unicodedata.normalize("NFKC", read_text(path))
    lines = {number: line.strip(" ") for number, line in enumerate(text.split("\n"), 1)}
    lines = {number: line for number, line in lines.items() if line.strip(' \t,;"')}
    plain = [line for line in lines.values() if not _COMMENT.match(line)]
    delimiter, columns = _layout(plain)
    title, headings, rows = "", [""] * len(columns), list[list[float]]()
    for number, line in lines.items():
        cells = _cells(line.lstrip("# ") if _COMMENT.match(line) else line, delimiter)
        chosen = [cells[index].lower() if index < len(cells) else "" for index in columns]
        row = [value for value in map(_number, chosen) if value is not None]
        has_more = any(_number(cell) is not None for cell in cells[columns[-1] + 1 :])
        if _COMMENT.match(line) or not (rows or (row and len(cells) >= len(columns))):
            if not rows:
                title, headings = f"{title} {line.lower()}", chosen
        elif len(row) < len(columns) or has_more:
            problem = f"line {number} is not a row of {len(columns)} numbers: {shown(line)}"
            remedy = "Mend it, or start it with #. With decimal commas, part columns by semicolons"
            raise BadValue(problem, remedy)
        else:
            if not rows:
                units = ("".join(_UNIT.findall(cell)) for cell in chosen)
                headings = [" ".join(pair) for pair in zip(headings, units, strict=True)]
            rows.append(row)
    kept = _useful_columns(rows)
    return PointTable(
        title, tuple(headings[at] for at in kept), [[row[at] for at in kept] for row in rows]
    )


def _layout(lines: list[str]) -> tuple[str, list[int]]:
    """The delimiter, and the columns that hold numbers, judged by the later rows."""
    sample = [line for line in lines if re.search(r"\d", line)]
    sample = sample[len(sample) // 2 :]
    delimiter = _delimiter(sample)
    if delimiter == "," and lines and re.fullmatch(r"(?i)ratio|speed", lines[0]):
        delimiter = ";"  # one heading means one column, so its commas are decimal
    rows = ([_number(cell) for cell in _cells(line, delimiter)] for line in sample)
    counts = Counter(at for row in rows for at, value in enumerate(row) if value is not None)
    if not (columns := sorted(at for at, count in counts.items() if 2 * count > len(sample))):
        raise BadValue("the file has no rows of numbers", "Save one point a row, as CSV or text")
    return delimiter, columns


def _delimiter(lines: list[str]) -> str:
    """A comma is a decimal mark wherever something else parts the columns."""
    bare = [re.sub(r'"[^"]*"', "0", line) for line in lines]
    for mark in ";\t|":
        if all(mark in line for line in bare):
            return mark
    is_spaced = all(re.search(r"\d\s+[-+.\d]", line) for line in bare)
    return " " if is_spaced else ","


def _cells(line: str, delimiter: str) -> list[str]:
    line = line[1:-1] if re.fullmatch(r"[(\[][^()\[\]]*[)\]]", line) else line
    try:
        cells = (
            line.split()
            if delimiter == " "
            else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        )
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def _number(cell: str) -> float | None:
    try:
        return NUMBER.read(_UNIT.sub("", cell.lower()).replace(",", "."), False)
    except BadValue:
        return None


def _useful_columns(rows: list[list[float]]) -> list[int]:
    """Beyond two, a constant coordinate and a running number in front are spare."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    kept = list(range(len(columns)))
    for at in kept[::-1]:
        is_running = not at and columns[0] == [columns[0][0] + step for step in range(len(rows))]
        if len(kept) > 2 and (is_running or len(set(columns[at])) == 1):
            kept.remove(at)
    return kept
