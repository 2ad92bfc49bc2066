"""A cell's text as a command line would give it. What could be read two ways is refused."""

import math
import re

from axode.batch.columns import Column
from axode.batch.grids import Broken, Figures
from axode.catalog import reader_of
from axode.design.values import Count, Each, Number, require_units_on_all
from axode.errors import DesignError, refusal, shown

BARE = r"[-+\N{MINUS SIGN}]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
COMMA_DECIMAL = re.compile(r"[-+\N{MINUS SIGN}]?\d*,\d+(?:[eE][-+]?\d+)?(\s*[^\d\s,.]*)")
THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def value_of(column: Column, cell: str, is_single: bool, has_commas: bool) -> str:
    """`is_single` says that it is for one gear, and `has_commas` that commas may be decimal."""
    if isinstance(cell, Broken):
        raise DesignError(f"{column.key}: {cell}.", column.key)
    reader, items = reader_of(column.key), [cell]
    is_length = has_commas and column.key.startswith("links.") and COMMA_DECIMAL.fullmatch(cell)
    if isinstance(reader, Each):
        items = _items(column.key, cell, reader, is_single, has_commas)
        require_units_on_all(column.key, cell, items)
    elif not (isinstance(reader, Number) or is_length):
        return f"{cell} {column.unit}" if column.unit and re.fullmatch(BARE, cell) else str(cell)
    return ",".join(_number(column, item, has_commas) for item in items)


def _items(key: str, cell: str, reader: Each, is_single: bool, has_commas: bool) -> list[str]:
    is_count, text = isinstance(reader.item, Count), cell.strip("[]() ")
    if len(items := re.split(r"\s*(?:[;|:]|,\s|\s/\s)\s*", text)) > 1:
        return items
    if re.fullmatch(rf"{BARE}(\s+{BARE})+|\d+/\d+ +\d+/\d+", text):
        return text.split()
    if slashed := re.fullmatch(r"(\d{1,9})[/x](\d{1,9})", text):
        over, under = map(int, slashed.groups())
        if is_count:
            return [str(over), str(under)]
        if under.bit_count() != 1 or math.gcd(over, under) > 1:
            remedy = f"Write {over} | {under} for two gears, or a decimal"
            raise refusal(key, str(cell), "this could be a fraction or two numbers", remedy)
    if not (decimal := COMMA_DECIMAL.fullmatch(text)) or text != cell:
        return [cell] if "," not in text else text.split(",")
    whole, part = re.findall(r"(\d*),(\d+)", text)[0]
    if is_single or (has_commas and not int(part)):
        return [text]
    if not has_commas:
        return text.split(",")
    if is_count or (int(whole or 0) and len(part) > 1 and part[0] != "0" and not decimal[1]):
        remedy = f"Write {whole} | {part} for two gears"
        remedy += f", or {whole}.{part} for one number" * (not is_count)
        problem = "among decimal commas, this could be one number or two"
        raise refusal(key, str(cell), problem, remedy)
    return [text]


def _number(column: Column, text: str, has_commas: bool) -> str:
    foreign = "." if has_commas else ","
    if THOUSANDS.fullmatch(text) and foreign in text and not isinstance(text, Figures):
        problem = "this could be a decimal, or thousands"
        raise refusal(column.key, text, problem, f"Write it without the {shown(foreign)} mark")
    text = text.replace(",", ".") if COMMA_DECIMAL.fullmatch(text) else str(text)
    is_bare = column.unit and re.fullmatch(rf"{BARE}|[\d /]+", text)
    return f"{text} {column.unit}" if is_bare else text
