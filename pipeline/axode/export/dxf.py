"""Cut paths as DXF R2000 in mm: closed polylines of lines and arcs, and circles."""

import io

import ezdxf
import numpy as np
from ezdxf.filemanagement import new

from axode.geometry.arrays import Floats, Points, xy
from axode.geometry.biarcs import bulged_polyline
from axode.geometry.regions import Region

MILLIMETRES = 4


def dxf_bytes(region: Region, error: float) -> bytes:
    # Despite its name, this is ezdxf's one switch for a file without dates and random ids.
    was_fixed = ezdxf.options.write_fixed_meta_data_for_testing  # type: ignore[attr-defined]
    ezdxf.options.write_fixed_meta_data_for_testing = True  # type: ignore[attr-defined]
    try:
        return _drawn(region, error)
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = was_fixed  # type: ignore[attr-defined]


def _drawn(region: Region, error: float) -> bytes:
    document = new("R2000", units=MILLIMETRES)
    space = document.modelspace()
    # Holes come first, so that a machine cutting in file order frees the part last.
    for contour in (*region.holes, region.outline):
        bulged = bulged_polyline(contour, error)
        if circle := contour.as_circle():
            space.add_circle((circle.center.real, circle.center.imag), circle.radius)
        else:
            points, bulges = bulged
            no_width = np.zeros(len(points))
            vertices = np.column_stack([xy(points), no_width, no_width, bulges]).round(10) + 0.0
            space.add_lwpolyline([], close=True).lwpoints.set(vertices)
    outline = xy(_reached(*bulged).ravel())
    low, high = outline.min(axis=0) - error, outline.max(axis=0) + error
    space.reset_extents((*low, 0), (*high, 0))
    document.set_modelspace_vport(1.1 * max(high - low), tuple((low + high) / 2))
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def _reached(points: Points, bulges: Floats) -> Points:
    """Points along each arc of a closed polyline."""
    sweeps, shares = 4 * np.arctan(bulges) + 1e-9, np.linspace(0, 1, 65)[:, None]
    return points + (np.roll(points, -1) - points) * np.expm1(1j * sweeps * shares) / np.expm1(
        1j * sweeps
    )
