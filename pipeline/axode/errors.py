"""The one family of exceptions that Axode raises for a user's mistake or a missing tool."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from itertools import islice

LONGEST_SHOWN = 80


class AxodeError(Exception):
    """Base of every error whose message is meant for the user."""


class DesignError(AxodeError):
    """The design cannot be read or built. `key` names the key at fault, if there is one."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class OutputError(AxodeError):
    """The files cannot be written."""


class KernelError(AxodeError):
    """A geometry kernel cannot be loaded, or did not give a sound solid."""


def refusal(key: str, value: object, problem: str, remedy: str, unit: str = "") -> DesignError:
    """An error in the one form that users see: key, value, what is wrong, what to do."""
    top = key.partition(".")[0] or key
    return DesignError(f"{key} = {shown(value)}{unit}: {problem}. {remedy}.", top)


def shown(value: object) -> str:
    """A value as a design file would spell it, short and free of control characters."""
    if isinstance(value, bool):
        text = str(value).lower()
    elif isinstance(value, float):
        text = f"{value:.10g}"
    elif isinstance(value, int) and value.bit_length() > 256:
        text = "a huge number"
    elif isinstance(value, str):
        text = f'"{printable(value[: LONGEST_SHOWN + 1])}"'
    elif isinstance(value, list | tuple):
        text = f"[{', '.join(shown(item) for item in value[:LONGEST_SHOWN])}]"
    elif isinstance(value, Mapping):
        entries = islice(value.items(), LONGEST_SHOWN)
        text = (
            "{"
            + ", ".join(f"{printable(str(name))} = {shown(item)}" for name, item in entries)
            + "}"
        )
    else:
        text = printable(str(value))
    return text if len(text) <= LONGEST_SHOWN else text[:LONGEST_SHOWN] + "..."


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence offering the nearest known name, or nothing if none is near."""
    nearest = get_close_matches(word[:LONGEST_SHOWN].lower(), list(known), n=1, cutoff=0.62)
    return f'Did you mean "{nearest[0]}"? ' if nearest else ""
