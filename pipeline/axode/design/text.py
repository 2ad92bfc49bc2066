"""Decoding users' text files, however their editor saved them."""

import codecs
from pathlib import Path

from axode.errors import DesignError, printable

LARGEST_FILE = 1_000_000
UNDECODED = "\N{REPLACEMENT CHARACTER}"

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """The file's text with plain line ends. Bytes of an unknown code page become `UNDECODED`."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise DesignError(
            f"{printable(str(path))} cannot be read: {error.strerror}. Check the path and its "
            "permissions."
        ) from None
    if len(data) > LARGEST_FILE:
        raise DesignError(
            f"{printable(str(path))} is over {LARGEST_FILE:,} bytes, too large to read. "
            "Give a smaller file."
        )
    text = data.decode(_encoding(data), errors="replace")
    text = text.replace("\N{ZERO WIDTH NO-BREAK SPACE}", "").rstrip("\0\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero byte beside each ASCII character.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"
