"""What a heading means: a key, with perhaps a unit and a gear's number."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from axode.catalog import KINDS, reader_of
from axode.design.measures import MEASURES, Torque
from axode.design.values import LENGTH_UNITS, Angle, canonical
from axode.errors import did_you_mean

SOURCES = ("kind", "template")
REMARKS = re.compile(r"#.*|(note|comment|remark|description)s?", re.IGNORECASE | re.DOTALL)
SYNONYMS = {
    "type": "kind",
    "design": "template",
    "number_of_teeth": "teeth",
    "tooth_count": "teeth",
}
UNITS = (*LENGTH_UNITS, *(unit for each in (Angle, *MEASURES) for unit in each.suffixes))
NO_UNITS = ("", "-", "pcs", "count", "1/in", "per inch", "g/cm3")


@dataclass(frozen=True)
class Column:
    key: str
    unit: str = ""
    gear: int | None = None


@cache
def column_of(heading: str) -> Column | None:
    """Such as "Face Width", "Module (mm)", "helix_angle_deg" or "Teeth 2"."""
    text = " ".join(unicodedata.normalize("NFKC", heading).split()).rstrip(":* ")
    readings = [(text, "")]
    for pattern in (r"(.+?) ?[(\[] ?(.*?) ?[)\]]", r"(.+?)(?: in |[ ,_/]+)([^\W_]+|[°%\"])"):
        if found := re.fullmatch(pattern, text):
            readings.append((found[1], Torque.joined(found[2].lower())))
    for name, unit in reversed(readings):
        head, dot, entry = name.partition(".")
        key = canonical(head, "_").replace("centre", "center")
        key, unit = SYNONYMS.get(key, key), "" if unit in NO_UNITS else unit
        if unit and unit not in UNITS:
            continue
        if key in SOURCES or (not key[-1:].isdigit() and reader_of(key)):
            return Column(key + dot + entry.strip(), unit)
        if (numbered := re.fullmatch(r"(.+?)_?([12])", key)) and reader_of(numbered[1]):
            return Column(numbered[1], unit, int(numbered[2]))
    return None


def nearest_key(heading: str) -> str:
    keys = {name for kind in KINDS.values() for name in kind.spec.model_fields}
    return did_you_mean(canonical(heading.partition("(")[0], "_"), [*SOURCES, *sorted(keys)])


def letter(index: int) -> str:
    """A column's, as a spreadsheet shows it."""
    return (letter(index // 26 - 1) if index > 25 else "") + chr(ord("A") + index % 26)
