"""The rows of a table as designs, whichever way its numbers are written."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from axode.batch.cells import COMMA_DECIMAL, THOUSANDS, value_of
from axode.batch.columns import NO_UNITS, REMARKS, UNITS, Column, column_of, letter, nearest_key
from axode.batch.grids import Cells, Grid
from axode.catalog import reader_of
from axode.design.values import Each, Number
from axode.errors import DesignError, shown

EMPTY = ("", "-", "\N{EN DASH}", "\N{EM DASH}")


@dataclass(frozen=True)
class Row:
    """`columns` has each key's letter. A list has None for a gear whose cell is empty."""

    place: str
    values: dict[str, object]
    columns: dict[str, str] = field(default_factory=dict)
    fault: DesignError | None = None


class Table:
    def __init__(self, grid: Grid) -> None:
        self.grid, self.columns = grid, dict[int, Column]()
        for index, heading in enumerate(grid.headings[1]):
            if heading and not REMARKS.fullmatch(heading):
                self.columns[index] = self._column(index, heading)
        self.letters = {each.key: letter(index) for index, each in reversed(self.columns.items())}
        self.width = Counter(len(cells) for _, cells in grid.rows()).most_common(1)
        self.first_row = self._read_units()
        self.has_commas = self._has_decimal_commas()
        self.is_in_inches = bool(re.search(r"(?i)\binch(es)?\b", grid.above))
        if self.is_in_inches and re.search(r"(?i)\b(mm|metric)\b", grid.above):
            self.is_in_inches = False

    def _read_units(self) -> int:
        """From a row of nothing else under the headings. Returns the first row of designs."""
        number, cells = next(self.grid.rows(), (0, ()))
        units = [cell.strip("()[] ").lower() for cell in cells]
        if not set(units) <= {*UNITS, *NO_UNITS}:
            return number
        for index, unit in enumerate(units):
            if index in self.columns and unit in UNITS:
                self.columns[index] = replace(self.columns[index], unit=unit)
        return number + 1

    def _column(self, index: int, heading: str) -> Column:
        where = f"{self.grid.title}, row {self.grid.headings[0]}, column {letter(index)}"
        if not (column := column_of(heading)):
            raise DesignError(
                f"{where}: no kind has a key {shown(heading)}. {nearest_key(heading)}Rename the "
                "column, or start its heading with # to have it passed over."
            )
        for other, earlier in self.columns.items():
            if earlier.key == column.key and (
                earlier.gear == column.gear or None in (earlier.gear, column.gear)
            ):
                raise DesignError(
                    f"{where}: column {letter(other)} gives {column.key} too. Keep one."
                )
        return column

    def _has_decimal_commas(self) -> bool:
        """By the columns that take one number; failing those, by the delimiter."""
        single = [
            index
            for index, each in self.columns.items()
            if each.gear or isinstance(reader_of(each.key), Number)
        ]
        numeric = [
            index
            for index, each in self.columns.items()
            if isinstance(reader_of(each.key), Number | Each)
        ]
        has_points = False
        teeth = [index for index, each in self.columns.items() if each == Column("teeth")]
        for _, cells in self.grid.rows():
            texts = {
                index: cell for index, cell in enumerate(cells) if not THOUSANDS.fullmatch(cell)
            }
            is_one_gear = any(texts.get(index, "").isdigit() for index in teeth)
            if any(
                COMMA_DECIMAL.fullmatch(texts.get(index, ""))
                for index in (numeric if is_one_gear else single)
            ):
                return True
            has_points = has_points or any("." in texts.get(index, "") for index in numeric)
        return self.grid.delimiter == ";" and not has_points

    def count(self) -> int:
        return sum(1 for _ in self._filled_rows())

    def rows(self) -> Iterator[Row]:
        for number, cells in self._filled_rows():
            filled = {
                each: cells[at]
                for at, each in self.columns.items()
                if at < len(cells) and cells[at] not in EMPTY
            }
            yield self._row(f"{self.grid.title}, row {number}", cells, filled)

    def _filled_rows(self) -> Iterator[Cells]:
        headings = {cell.casefold() for cell in self.grid.headings[1] if cell}
        for number, cells in self.grid.rows():
            if len(headings.intersection(map(str.casefold, cells))) > 1:
                raise DesignError(
                    f"{self.grid.title}, row {number}: these are other "
                    "headings. Give them a table of their own."
                )
            is_comment = cells[0].startswith("# ") or (
                cells[0].startswith("#") and not any(cells[1:])
            )
            if (
                number >= self.first_row
                and not is_comment
                and any(cells[at] not in EMPTY for at in self.columns if at < len(cells))
            ):
                yield number, cells

    def _row(self, place: str, cells: Sequence[str], filled: dict[Column, str]) -> Row:
        values: dict[str, object] = {
            each.key: str(cell) for each, cell in filled.items() if each.key in ("name", "kind")
        }
        teeth = [cell for each, cell in filled.items() if each.key == "teeth"]
        is_single = len(teeth) == 1 and bool(re.fullmatch(r"\d+([.,]0*)?", teeth[0]))
        halves: dict[str, list[object]] = {}
        if self.is_in_inches:
            values["units"] = "in"
        try:
            self._require_aligned(cells)
            # A row that parts its teeth otherwise may mean its commas as decimal.
            has_commas = bool(teeth) and "," not in "".join(teeth) and not is_single
            for column, cell in filled.items():
                value = value_of(
                    column,
                    cell,
                    is_single or bool(column.gear),
                    self.has_commas
                    or (has_commas and "," in cell and not THOUSANDS.fullmatch(cell)),
                )
                if column.gear and not (is_single and column.gear == 1):
                    halves.setdefault(column.key, [None, None])[column.gear - 1] = value
                else:
                    values[column.key] = value
        except DesignError as fault:
            return Row(place, values, self.letters, fault)
        return Row(place, values | halves, self.letters)

    def _require_aligned(self, cells: Sequence[str]) -> None:
        """A first column with no heading numbers the rows, and is passed over."""
        headings = self.grid.headings[1]
        stray = [
            at
            for at, cell in enumerate(cells)
            if at and cell and not "".join(headings[at : at + 1])
        ]
        if stray or len(cells) > max(len(headings), self.width[0][0]):
            raise DesignError(
                f"column {letter(stray[0] if stray else len(cells) - 1)} has no heading. Give it "
                'one; or, if a comma has split a cell, put the cell in quotes, as in "18,45".'
            )
