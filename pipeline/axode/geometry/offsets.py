"""Parallel paths and dogbones, with arcs kept as arcs.

Both lay down every piece that might belong, cut them where they cross, and keep the right ones.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from axode.geometry.arrays import Flags, Floats, Indices, Points, xy
from axode.geometry.loops import Loop, Segments

# In radians: a smaller turn between two pieces is no corner, and a smaller one needs no dogbone.
SMOOTH, DOGBONE_TURN = 2e-3, math.radians(20)

# A dogbone's centre lies this many radii from its corner, so that it just takes the corner in.
DOGBONE_REACH = 0.98


def offset(loop: Loop, distance: float) -> list[Loop]:
    """Outwards if positive. Going inwards, it may fall into several loops or vanish."""
    if not distance:
        return [loop]
    if circle := loop.circle:
        return [Loop.round(circle[0], circle[1] + distance)] * (circle[1] + distance > 0)
    own = loop.segments
    growth, arriving = 1 + own.bends * distance, own.ways_at(own.lengths)
    turns = np.angle(np.roll(own.ways, -1) / arriving)
    moved = Segments(
        own.starts - 1j * own.ways * distance,
        own.ways,
        own.bends / np.maximum(growth, 1e-9),
        own.lengths * growth,
    )
    joins = Segments(
        np.roll(own.starts, -1) - 1j * arriving * distance,
        arriving,
        np.full(len(own), 1 / distance),
        turns * distance,
    )
    order = np.arange(2 * len(own)).reshape(2, -1).T.ravel()
    exists = np.append(growth > 1e-6, joins.lengths > SMOOTH * abs(distance))
    laid = Segments.joined(moved, joins)[order[exists[order]]]

    def is_clear(points: Points, _: Indices) -> Flags:
        import shapely

        some, near = _tree(own, abs(distance)).query(shapely.points(xy(points)))
        least = np.full(len(points), np.inf)
        np.minimum.at(least, some, own[near].distances(points[some]))
        is_outside = ~shapely.contains_xy(
            shapely.Polygon(xy(loop.polygon(abs(distance) / 4))), points.real, points.imag
        )
        return (least > abs(distance) * (1 - 2e-7) - 1e-11) & (is_outside == (distance > 0))

    return _resolved(laid, is_clear, abs(distance))


def _corners(own: Segments) -> tuple[Points, Indices]:
    """The direction in which each vertex is reached, and the vertices that a round tool misses."""
    arriving = np.roll(own.ways_at(own.lengths), 1)
    return arriving, np.flatnonzero(np.angle(own.ways / arriving) > DOGBONE_TURN)


def largest_dogbone(hole: Loop) -> float:
    """The diameter at which one takes half of a side that ends in its corner."""
    own = hole.segments
    arriving, corners = _corners(own)
    sides = np.minimum(own.lengths, np.roll(own.lengths, 1))[corners]
    return float((sides / np.abs(own.ways - arriving)[corners]).min(initial=np.inf))


def with_dogbones(hole: Loop, radius: float) -> Loop:
    """Widened by a circle at each corner, so that a round tool clears the corner."""
    import shapely

    own = hole.segments
    arriving, corners = _corners(own)
    if not len(corners):
        return hole
    centers = own.starts[corners] + DOGBONE_REACH * radius * np.sign(own.ways - arriving)[corners]
    bones = [
        Loop.round(0, radius).placed(np.sign(center - at) * 1j, center).segments
        for center, at in zip(centers, own.starts[corners], strict=True)
    ]
    polygon = shapely.Polygon(xy(hole.polygon(1e-5)))

    def is_outermost(points: Points, sources: Indices) -> Flags:
        in_hole = shapely.contains_xy(polygon, points.real, points.imag) & (sources >= len(own))
        return ~in_hole & (np.abs(points[:, None] - centers).min(axis=1) > radius * (1 - 1e-9))

    return max(_resolved(Segments.joined(own, *bones), is_outermost, radius), key=_area)


def _tree(segments: Segments, margin: float) -> Any:
    import shapely

    samples = xy(segments.at(np.linspace(0, 1, 5)[:, None] * segments.lengths))
    spare = (margin + np.abs(segments.bends) * segments.lengths**2 / 100 + 1e-7)[:, None]
    return shapely.STRtree(
        shapely.box(*(samples.min(axis=0) - spare).T, *(samples.max(axis=0) + spare).T)
    )


@np.errstate(divide="ignore", invalid="ignore")
def _crossings(segments: Segments) -> tuple[Indices, Floats]:
    """Each segment that another crosses, and how far along.

    In the tangent of half the angle turned, that is the root of a quadratic.
    """
    tree = _tree(segments, 0)
    first, second = tree.query(tree.geometries)
    first, second = first[first != second], second[first != second]
    one, two = segments[first], segments[second]
    apart, half = (one.starts - two.starts) / two.ways, 0.5j * one.bends
    rate = one.ways / two.ways - half * apart
    a = two.bends * np.abs(rate) ** 2 - 2 * (rate * half).imag
    b = 2 * two.bends * (apart * rate.conj()).real - 2 * (rate + apart * half).imag
    c = two.bends * np.abs(apart) ** 2 - 2 * apart.imag
    q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
    roots = np.array([q / a, c / q])
    along = np.where(one.bends != 0, 2 * np.arctan(one.bends * roots / 2) / one.bends, roots)
    along = np.nan_to_num(along, nan=-1, posinf=-1, neginf=-1)
    is_on = (along > 0) & (along < one.lengths) & (two.distances(one.at(along)) < 1e-7)
    return np.broadcast_to(first, along.shape)[is_on], along[is_on]


def _resolved(
    laid: Segments, is_kept: Callable[[Points, Indices], Flags], scale: float
) -> list[Loop]:
    if not len(laid):
        return []
    cut, along = _crossings(laid)
    every = np.arange(len(laid))
    sources, marks = (
        np.concatenate([every, cut, every]),
        np.concatenate([0 * laid.lengths, along, laid.lengths]),
    )
    order = np.lexsort((marks, sources))
    sources, marks = sources[order], marks[order]
    pieces = np.flatnonzero((np.diff(sources) == 0) & (np.diff(marks) > 1e-9))
    sources, first, last = sources[pieces], marks[pieces], marks[pieces + 1]
    kept = is_kept(laid[sources].at((first + last) / 2), sources)
    sources, first, last = sources[kept], first[kept], last[kept]
    # Two kept pieces of one segment that meet were cut for nothing.
    is_new = np.append(True, (np.diff(sources) != 0) | (first[1:] - last[:-1] > 1e-8))[
        : len(sources)
    ]
    whole = laid[sources[is_new]].between(first[is_new], last[np.roll(is_new, -1)])
    whole = whole[np.flatnonzero(whole.lengths > SMOOTH * scale / 4)]
    return [
        loop for loop in _chained(whole, 3 * SMOOTH * scale) if _area(loop) > (SMOOTH * scale) ** 2
    ]


def _chained(pieces: Segments, gap: float) -> list[Loop]:
    ends, is_free, loops = pieces.at(pieces.lengths), np.ones(len(pieces), bool), []
    while is_free.any():
        chain = [int(is_free.argmax())]
        while True:
            end, following = ends[chain[-1]], (chain[-1] + 1) % len(pieces)
            if not (is_free[following] and abs(pieces.starts[following] - end) < gap):
                following = int(np.where(is_free, np.abs(pieces.starts - end), np.inf).argmin())
            is_free[following] = False
            if following == chain[0]:
                break
            chain.append(following)
        loops += [pieces[np.array(chain)].as_loop()] * (len(chain) > 1)
    return loops


def _area(loop: Loop) -> float:
    points = loop.polygon(0.01)
    return float((points.conj() * np.roll(points, -1)).imag.sum() / 2)
