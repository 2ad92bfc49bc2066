"""Keys with several values, and every combination of them."""

import math
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import product

from axode.catalog import reader_of
from axode.design.compounds import parsed
from axode.design.values import Choice, Each, Flag, Number, require_units_on_all, unquoted
from axode.errors import DesignError, refusal

MOST_DESIGNS = 1_000_000

_NUMBER = r"([-+]?(?:\d{1,12}(?:\.\d{1,12})?|\.\d{1,12}))"
_RANGE = re.compile(rf"{_NUMBER} *\.\. *{_NUMBER}(?: *(?:\.\.|:|step) *{_NUMBER})? *([^\d\s.,]*)")


def variants(values: Mapping[str, object]) -> Iterator[tuple[str, dict[str, object]]]:
    """Each combination, after the words that tell it from the others."""
    kind = values.get("kind")
    options = {key: _options(key, value, kind) for key, value in values.items()}
    if (count := math.prod(map(len, options.values()))) > MOST_DESIGNS:
        raise DesignError(f"This sweep has {count:,} designs. Give at most {MOST_DESIGNS:,}.")
    swept = [key for key, each in options.items() if len(each) > 1]
    for chosen in product(*options.values()):
        variant = dict(zip(options, chosen, strict=True))
        yield "".join(f"-{key}{_word(variant[key])}" for key in swept), variant


def _word(value: object) -> str:
    if isinstance(value, list):
        return "x".join(map(_word, value))
    text = re.sub(r"[^\w.-]", "", str(value).lower().replace("/", "_"))
    return f"_{text}" if text[:1].isalpha() else text


def _options(key: str, value: object, kind: object) -> list[object]:
    """In text, commas part the options and brackets hold a pair. A typed list of two is a pair."""
    reader = None if key == "kind" else reader_of(key, kind)
    if key != "kind" and not isinstance(reader, Number | Each | Choice | Flag):
        is_range = "." in key and isinstance(value, str)
        return _range(key, value) if is_range else [value]
    if isinstance(value, str):
        items: list[object] = [
            [unquoted(each) for each in item.strip()[1:-1].split(",")]
            if "[" in item
            else unquoted(item)
            for item in re.split(r",(?![^\[\]]*\])", value)
        ]
        require_units_on_all(key, value, items)
    else:
        items = [parsed(value)]
    options: list[object] = []
    for item in items:
        if not isinstance(item, list | tuple | range):
            options += _range(key, item)
        elif (
            isinstance(reader, Each)
            and not isinstance(item, range)
            and len(item) <= 2
            and not any(isinstance(each, list | tuple) for each in item)
        ):
            options += map(list, product(*(_range(key, each) for each in item)))
        else:
            options += [option for each in item for option in _options(key, each, kind)]
    return options or [value]


def _range(key: str, value: object) -> list[object]:
    if not (isinstance(value, str) and (found := _RANGE.fullmatch(value.strip()))):
        return [value]
    first, last, step = Decimal(found[1]), Decimal(found[2]), abs(Decimal(found[3] or 1))
    if not step or abs(last - first) / step > MOST_DESIGNS or (not found[3] and (last - first) % 1):
        raise refusal(key, value, "this range has no fitting step", "Give one, as in 1..3:0.5")
    step = step.copy_sign(last - first)
    numbers = (
        (first + index * step).normalize() for index in range(int((last - first) / step) + 1)
    )
    return [f"{number:f} {found[4]}".strip() for number in numbers]
