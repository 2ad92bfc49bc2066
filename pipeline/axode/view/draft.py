"""The design that the page shows: a template or a file, with the form's edits laid over it."""

from collections.abc import Mapping
from contextlib import suppress

from axode import api
from axode.catalog import KINDS, Kind, kind_named
from axode.design.files import toml_value
from axode.design.point_files import names_a_file
from axode.design.sources import Source, expanded, gather
from axode.design.values import unquoted
from axode.errors import refusal
from axode.model.job import Job


def as_text(value: object) -> str:
    """As one would type it after key=."""
    if (
        isinstance(value, list)
        and value
        and all(isinstance(each, int | float | str) for each in value)
    ):
        return ", ".join(map(as_text, value))
    return value if isinstance(value, str) else toml_value(value)


class Draft:
    def __init__(self, source: Source, keys: Mapping[str, object]) -> None:
        self.values = gather(source, keys, KINDS)
        self.kind: Kind = kind_named(self.values.get("kind"))
        self.edits: dict[str, str] = {}

    def text_of(self, key: str) -> str:
        return as_text(self.values[key]) if key in self.values else ""

    def edit(self, key: str, text: str) -> None:
        """An empty field stands for the default."""
        self.edits[key] = text

    def job(self) -> Job:
        changed = {
            key: unquoted(text)
            for key, text in dict(self.edits).items()
            if text != self.text_of(key)
        }
        for key, text in changed.items():
            if key != "name" and names_a_file(text):
                raise refusal(
                    key,
                    text,
                    "the page opens no files",
                    "Type the points, or name the file in a design file",
                )
        return api.job_of(self.values, {key: text or None for key, text in changed.items()})


def stamps(source: Source, draft: Draft) -> list[object]:
    """They change when the design's file does, or a point file that it names."""
    paths = [value for key, value in draft.values.items() if key != "name" and names_a_file(value)]
    found: list[object] = []
    for path in [*([] if isinstance(source, Mapping) else [source]), *paths]:
        with suppress(OSError, ValueError):
            status = expanded(str(path)).stat()
            found.append((status.st_mtime_ns, status.st_size, status.st_ino))
    return found
