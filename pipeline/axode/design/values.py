"""Readers that turn what a user typed into a key's value.

A value may arrive typed (TOML, Python) or as text (command line), and reads the same either way.
"""

import math
import numbers
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from pathlib import PurePath
from typing import Any, ClassVar

import numpy as np

from axode.errors import did_you_mean, refusal, shown

INCH = 25.4
AUTO = "auto"
YES, NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "um": 0.001, "μm": 0.001}
LENGTH_UNITS |= dict.fromkeys(["in", "inch", "inches", '"'], INCH)
LONGEST_NUMBER = 60
LONGEST_NAME = 120  # bytes: leaves room in a file name for the staging folder's prefix

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)"
    r"(?:(?:(?P<whole>\d+)[ -]+)?(?P<over>\d+) */ *(?P<under>\d+)"
    r"|(?P<decimal>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))"
    r" *(?P<unit>[^\d\s.,]*)"
)


class BadValue(ValueError):
    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem)
        self.problem, self.remedy = problem, remedy
        self.path: tuple[str, ...] = ()
        self.entry: object = None

    def within(self, name: str, entry: object) -> "BadValue":
        """The same fault, seen from the table that holds it. The innermost entry is kept."""
        self.path, self.entry = (name, *self.path), self.entry if self.path else entry
        return self


@lru_cache(maxsize=1024)
def canonical(word: str, separator: str = "-") -> str:
    """A key, kind or choice in the one spelling that Axode uses."""
    return re.sub(r"[\s_-]+", separator, word.strip().lower())


class Reader(ABC):
    unit: ClassVar[str] = ""

    @abstractmethod
    def read(self, value: object, inches: bool) -> Any: ...

    @abstractmethod
    def allowed(self) -> str:
        """What the key takes, for help and errors."""

    def written(self, value: Any, inches: bool) -> Any:
        """A TOML value that reads back as exactly `value`."""
        return value

    def bad(self, problem: str) -> BadValue:
        return BadValue(problem, f"Give {self.allowed()}")


@dataclass(frozen=True)
class Number(Reader):
    low: float
    high: float
    or_zero: bool = field(default=False, kw_only=True)
    or_auto: bool = field(default=False, kw_only=True)

    suffixes: ClassVar[dict[str, float]] = {}
    noun: ClassVar[str] = "a number"

    def allowed(self) -> str:
        span = f"{self.noun} from {self.low:g} to {self.high:g} {self.unit}".rstrip()
        return span + ", or 0" * self.or_zero + f', or "{AUTO}"' * self.or_auto

    def read(self, value: object, inches: bool) -> float | None:
        if self.or_auto and isinstance(value, str) and canonical(value) == AUTO:
            return None
        amount, suffix = self._split(value)
        if suffix and suffix not in self.suffixes:
            raise self.bad(f"the unit {shown(suffix)} does not fit this key")
        amount *= self.suffixes[suffix] if suffix else self.bare_unit(amount, inches)
        if not math.isfinite(amount):
            raise self.bad("not a finite number")
        if not (self.low <= amount <= self.high or (self.or_zero and amount == 0)):
            raise self.bad("too small" if amount < self.low else "too large")
        return amount

    def bare_unit(self, amount: float, inches: bool) -> float:
        return 1.0

    def _split(self, value: object) -> tuple[float, str]:
        if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
            try:
                return float(value), ""
            except (OverflowError, ValueError):
                raise self.bad("not a finite number") from None
        if isinstance(value, list | tuple):
            raise self.bad("this key takes one value, not a list")
        if not isinstance(value, str) or len(value) > LONGEST_NUMBER:
            raise self.bad("not a number")
        if "," in value:
            raise BadValue("this key takes one value", "Write decimals with a point, as in 1.5")
        if not (match := _QUANTITY.fullmatch(_plain(value))):
            raise self.bad("not a number")
        if match["decimal"]:
            amount = float(match["decimal"])
        elif int(match["under"]) == 0:
            raise self.bad("a division by zero")
        else:
            amount = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
        return -amount if match["sign"] == "-" else amount, match["unit"]


def _plain(text: str) -> str:
    """Without the typographic spaces and signs that pasted text brings."""
    signs = {"\N{MINUS SIGN}": "-", "\N{MICRO SIGN}": "μ", "\N{DOUBLE PRIME}": '"'}
    return " ".join(text.translate(str.maketrans(signs)).lower().split())


class Count(Number):
    noun = "a whole number"

    def read(self, value: object, inches: bool) -> int:
        amount = super().read(value, inches)
        if amount is None or not amount.is_integer():
            raise self.bad("not a whole number")
        return int(amount)


class Angle(Number):
    unit = "deg"
    suffixes: ClassVar = dict.fromkeys(["°", "deg", "degree", "degrees"], 1.0)


class Length(Number):
    unit = "mm"
    suffixes = LENGTH_UNITS

    def bare_unit(self, amount: float, inches: bool) -> float:
        return INCH if inches else 1.0

    def written(self, value: float, inches: bool) -> float | str:
        if not inches or value == 0:
            return float(value)
        in_inches = round(value / INCH, 8)
        return f"{in_inches} in" if in_inches * INCH == value else f"{value} mm"


class Flag(Reader):
    def allowed(self) -> str:
        return "true or false"

    def read(self, value: object, inches: bool) -> bool:
        word = canonical(value if isinstance(value, str) else shown(value))
        if word not in YES + NO:
            raise self.bad("neither true nor false")
        return word in YES


class Choice(Reader):
    def __init__(self, *options: str, **synonyms: str) -> None:
        self.options = options
        self.meanings = {canonical(option): option for option in options} | synonyms

    def allowed(self) -> str:
        return " or ".join(f'"{option}"' for option in self.options)

    def read(self, value: object, inches: bool) -> str:
        word = canonical(value) if isinstance(value, str) else ""
        if word not in self.meanings:
            remedy = f"{did_you_mean(word, self.options)}Give {self.allowed()}"
            raise BadValue("not one of the choices", remedy)
        return self.meanings[word]


class Name(Reader):
    """Text that is safe as the name of one folder."""

    def allowed(self) -> str:
        return f"a folder name of up to {LONGEST_NAME} bytes, without / or \\"

    def read(self, value: object, inches: bool) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise self.bad("not text")
        name = (value if isinstance(value, str) else shown(value)).strip()
        if not name or name.startswith("."):
            raise self.bad("a name cannot be empty or start with a dot")
        if "/" in name or "\\" in name or PurePath(name).name != name:
            raise self.bad("a name cannot hold a path separator")
        if any(unicodedata.category(char) in {"Cc", "Cs", "Cn", "Zl", "Zp"} for char in name):
            raise self.bad("a name cannot hold control characters")
        if len(name.encode()) > LONGEST_NAME:
            raise self.bad("too long")
        if name.lower().endswith(".failed"):
            raise BadValue('".failed" marks the report of a failed rebuild', "End it otherwise")
        return name


@dataclass(frozen=True)
class Each(Reader):
    """One value for all gears, or a list with one for each."""

    item: Reader

    def allowed(self) -> str:
        return self.item.allowed()

    def read(self, value: object, inches: bool) -> tuple[Any, ...]:
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if isinstance(value, str):
            text = value.strip()
            bracketed = text.startswith("[") and text.endswith("]")
            value = [unquoted(item) for item in (text[1:-1] if bracketed else text).split(",")]
        items = value if isinstance(value, list | tuple) else [value]
        if not items:
            raise self.bad("an empty list")
        return tuple(self.item.read(item, inches) for item in items)

    def written(self, value: tuple[Any, ...], inches: bool) -> Any:
        items = [AUTO if item is None else self.item.written(item, inches) for item in value]
        return items if len(items) > 1 else items[0]


def require_units_on_all(key: str, text: str, items: Sequence[object]) -> None:
    """A unit after the last of several numbers might be meant for them all."""
    numbers = [_QUANTITY.fullmatch(_plain(str(item))) for item in items]
    if (
        all(numbers)
        and (last := numbers[-1])
        and last["unit"] in LENGTH_UNITS
        and any(each and not each["unit"] and each[0] != "0" for each in numbers)
    ):
        raise refusal(key, str(text), "only the last number has a unit", "Give each its own")


def unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
