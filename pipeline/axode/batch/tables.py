"""The rows of a table as designs, whichever way its numbers are written."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from axode.batch.columns import REMARKS, Column, column_of, letter, nearest_key
from axode.batch.grids import Broken, Cells, Figures, Grid
from axode.catalog import reader_of
from axode.design.values import Count, Each, Number, canonical
from axode.errors import DesignError, refusal, shown

EMPTY = ("", "-", "\N{EN DASH}", "\N{EM DASH}")
_BARE = r"[-+\N{MINUS SIGN}]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
_COMMA_DECIMAL = re.compile(r"[-+\N{MINUS SIGN}]?\d*,\d+(?:[eE][-+]?\d+)?(\s*[^\d\s,.]*)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Row:
    """`columns` has each key's letter. A row with a `fault` keeps what could be read."""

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
        self.has_commas = self._has_decimal_commas()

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
        for _, cells in self.grid.rows():
            texts = {
                index: cell for index, cell in enumerate(cells) if not _THOUSANDS.fullmatch(cell)
            }
            if any(_COMMA_DECIMAL.fullmatch(texts.get(index, "")) for index in single):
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
        for number, cells in self.grid.rows():
            is_comment = cells[0].startswith("# ") or (
                cells[0].startswith("#") and not any(cells[1:])
            )
            if not is_comment and any(
                cells[at] not in EMPTY for at in self.columns if at < len(cells)
            ):
                yield number, cells

    def _row(self, place: str, cells: Sequence[str], filled: dict[Column, str]) -> Row:
        values: dict[str, object] = {
            each.key: str(cell) for each, cell in filled.items() if each.key in ("name", "kind")
        }
        teeth = [cell for each, cell in filled.items() if each.key == "teeth"]
        is_single = len(teeth) == 1 and bool(re.fullmatch(r"\d+([.,]0*)?", teeth[0]))
        try:
            self._require_aligned(cells)
            for column, cell in sorted(filled.items(), key=lambda each: each[0].gear or 0):
                value = self._value(column, cell, is_single or bool(column.gear))
                values[column.key] = (
                    f"{values.get(column.key, 0)},{value}" if column.gear == 2 else value
                )
        except DesignError as fault:
            return Row(place, values, self.letters, fault)
        return Row(place, values, self.letters)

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

    def _value(self, column: Column, cell: str, is_single: bool) -> str:
        """As a command line would give it."""
        if isinstance(cell, Broken):
            raise DesignError(f"{column.key}: {cell}.", column.key)
        reader, items = reader_of(column.key), [cell]
        if isinstance(reader, Each):
            items = self._items(column.key, cell, reader, is_single)
        elif not isinstance(reader, Number) and not (
            self.has_commas and column.key.startswith("links.") and _COMMA_DECIMAL.fullmatch(cell)
        ):
            is_bare = column.unit and re.fullmatch(_BARE, cell)
            return f"{cell} {column.unit}" if is_bare else str(cell)
        return ",".join(self._number(column, item) for item in items)

    def _items(self, key: str, cell: str, reader: Each, is_single: bool) -> list[str]:
        is_count, text = isinstance(reader.item, Count), cell.strip("[]() ")
        if len(items := re.split(r"\s*(?:[;|:]|,\s|\s/\s)\s*", text)) > 1:
            return items
        if re.fullmatch(rf"{_BARE}(\s+{_BARE})+", text) or (
            is_count and re.fullmatch(r"\d+[/x]\d+", text)
        ):
            return re.split(r"[\s/x]+", text)
        if not (decimal := _COMMA_DECIMAL.fullmatch(text)) or text != cell:
            return [cell] if "," not in text else text.split(",")
        whole, part = re.findall(r"(\d*),(\d+)", text)[0]
        if is_single or (self.has_commas and not int(part)):
            return [text]
        if not self.has_commas:
            return text.split(",")
        if is_count or (int(whole or 0) and len(part) > 1 and part[0] != "0" and not decimal[1]):
            remedy = (
                f"Write {whole} | {part} for two gears"
                + f", or {whole}.{part} for one number" * (not is_count)
            )
            raise refusal(
                key, str(cell), "among decimal commas, this could be one number or two", remedy
            )
        return [text]

    def _number(self, column: Column, text: str) -> str:
        foreign = "." if self.has_commas else ","
        if _THOUSANDS.fullmatch(text) and foreign in text and not isinstance(text, Figures):
            problem = "this could be a decimal, or thousands"
            raise refusal(column.key, text, problem, f"Write it without the {shown(foreign)} mark")
        text = text.replace(",", ".") if _COMMA_DECIMAL.fullmatch(text) else str(text)
        is_bare = column.unit and re.fullmatch(rf"{_BARE}|[\d /]+", text) and canonical(text) != "0"
        return f"{text} {column.unit}" if is_bare else text
