"""Whether any two bodies overlap anywhere in the motion.

The measure is an overlap's mean thickness, so that facets which merely touch do not count.
"""

from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import numpy as np

from axode.geometry.arrays import Floats, xy
from axode.geometry.chords import polyline
from axode.geometry.tolerances import DEFAULT_TOLERANCE, OUTLINE_SHARE
from axode.model.mechanism import Body, Mechanism
from axode.model.shapes import level_slabs, teeth_of
from axode.model.verdicts import Check, graded
from axode.solids.mesh import mesh_of

# The teeth of an engaged pair have a finer check of their own; this one finds their hubs.
ENGAGED_FRAMES = 3


@dataclass(frozen=True)
class _Slab:
    """A flat piece of a body that moves in a plane: its polygon in each frame."""

    polygons: Any
    bottom: float
    top: float


def collision_check(mechanism: Mechanism, tolerance: float) -> Check:
    # Facets finer than the default would only slow this down.
    tolerance = max(tolerance, DEFAULT_TOLERANCE)
    inputs = mechanism.inputs if mechanism.reach is None else mechanism.reach
    engaged = {frozenset((pair.driver, pair.driven)): pair for pair in mechanism.engagements}
    slabs = {body: _slabs(body, inputs, tolerance) for body in mechanism.bodies}
    worst, finding = 0.0, "No two bodies overlap."
    for one, two in combinations(mechanism.bodies, 2):
        frames = inputs
        if (pair := engaged.get(frozenset((one, two)))) and not pair.outlines:
            frames = (
                np.arange(ENGAGED_FRAMES) / ENGAGED_FRAMES * teeth_of(pair.driver.part.shape).pitch
            )
        if slabs[one] and slabs[two]:
            depths = _flat_depths(slabs[one], slabs[two], len(frames))
        else:
            depths = _solid_depths(one, two, frames, tolerance)
        if depths.max() > worst:
            worst, at = float(depths.max()), np.degrees(frames[depths.argmax()])
            if worst > tolerance:
                finding = f"The {one.name} runs into the {two.name} at input {at:.1f} deg."
    status = graded(fails=worst > tolerance)
    return Check("collisions", status, worst, tolerance, "mm", finding, mechanism.collision_remedy)


def _slabs(body: Body, inputs: Floats, tolerance: float) -> list[_Slab]:
    """Empty unless the body is a pile of extrusions that stays level."""
    poses = body.poses(inputs)
    if not (extrusions := level_slabs(body.part.shape, poses)):
        return []
    import shapely

    turns, shifts = (
        poses[:, 0, column, None] + 1j * poses[:, 1, column, None] for column in (0, 3)
    )
    slabs = []
    for slab in extrusions:
        outline, *holes = (
            shapely.linearrings(xy(polyline(contour, OUTLINE_SHARE * tolerance) * turns + shifts))
            for contour in slab.region.contours
        )
        polygons = shapely.polygons(outline, np.stack(holes, axis=1) if holes else None)
        slabs.append(_Slab(polygons, slab.bottom, slab.top))
    return slabs


def _flat_depths(first: list[_Slab], second: list[_Slab], frames: int) -> Floats:
    import shapely

    depths = np.zeros(frames)
    for one, two in product(first, second):
        height = min(one.top, two.top) - max(one.bottom, two.bottom)
        if height <= 0:
            continue
        hits = np.flatnonzero(shapely.intersects(one.polygons, two.polygons))
        shared = shapely.intersection(one.polygons[hits], two.polygons[hits])
        width = 2 * shapely.area(shared) / np.maximum(shapely.length(shared), 1e-12)
        depths[hits] = np.maximum(depths[hits], np.minimum(width, height))
    return depths


def _solid_depths(one: Body, two: Body, inputs: Floats, tolerance: float) -> Floats:
    fixed, moving = (mesh_of(body.part.shape, tolerance).manifold() for body in (one, two))
    depths = []
    for pose in np.linalg.inv(one.poses(inputs)) @ two.poses(inputs):
        pieces = (fixed ^ moving.transform(pose[:3])).decompose()
        thickness = (2 * piece.volume() / max(piece.surface_area(), 1e-12) for piece in pieces)
        depths.append(max(thickness, default=0.0))
    return np.array(depths)
