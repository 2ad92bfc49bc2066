"""A part's cut file as R2000, filled into a blank drawing that ezdxf wrote.

Importing ezdxf and writing through it would take as long as all the rest of a small build.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from string import Template

import numpy as np

from axode.export.dxf import UNIT_CODES, extents
from axode.geometry.arrays import xy
from axode.geometry.loops import Loop
from axode.model.shop import Shop

# The blank's own handles lie below this one. The other is that of its model space.
FIRST_HANDLE, OWNER = 0x100, "17"


@cache
def _blank() -> Template:
    return Template(Path(__file__).with_name("blank.dxf.in").read_text("ascii"))


def plain_bytes(loops: Sequence[Loop], shop: Shop) -> bytes:
    low, high = (corner / shop.unit for corner in extents(loops))
    view = {"low": low, "high": high, "middle": (low + high) / 2}
    fields = {
        f"{name}_{axis}": f"{value:.6f}"
        for name, at in view.items()
        for axis, value in (("x", at.real), ("y", at.imag))
    }
    entities = (
        _entity(loop.placed(1 / shop.unit), handle)
        for handle, loop in enumerate(loops, FIRST_HANDLE)
    )
    text = _blank().safe_substitute(
        fields,
        view_height=f"{1.1 * max((high - low).real, (high - low).imag):.6f}",
        units=UNIT_CODES[shop.output_units],
        is_metric=int(shop.output_units == "mm"),
        next_handle=f"{FIRST_HANDLE + len(loops):X}",
        entities="".join(entities),
    )
    return text.encode()


def _entity(loop: Loop, handle: int) -> str:
    common = f"  5\n{handle:X}\n330\n{OWNER}\n100\nAcDbEntity\n  8\n0\n100\n"
    if circle := loop.circle:
        x, y, radius = np.round([circle[0].real, circle[0].imag, circle[1]], 10) + 0.0
        return f"  0\nCIRCLE\n{common}AcDbCircle\n 10\n{x}\n 20\n{y}\n 30\n0.0\n 40\n{radius}\n"
    numbers = np.column_stack([xy(loop.points), loop.bulges]).round(10) + 0.0
    vertices = (
        " 10\n%.10f\n 20\n%.10f\n 42\n%.10f\n" * len(numbers) % tuple(numbers.ravel().tolist())
    )
    return f"  0\nLWPOLYLINE\n{common}AcDbPolyline\n 90\n{len(numbers)}\n 70\n1\n{vertices}"
