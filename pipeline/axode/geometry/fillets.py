"""The outline of bars and discs that run into each other, with every inner corner rounded.

All are grown by the fillet's radius, united, and shrunk again. That keeps lines and arcs exact.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from axode.geometry.arrays import distance_to_segment, xy
from axode.geometry.chords import polyline
from axode.geometry.curves import Arc, Line
from axode.geometry.regions import Contour, circle

Edge = Line | Arc

# As shares of the fillet's radius.
SAME_POINT, ON_EDGE = 1e-5, 1e-11


class Capsule(NamedTuple):
    """All within `radius` of a segment. Equal ends make a disc."""

    start: complex
    end: complex
    radius: float


def filleted_outline(capsules: Sequence[Capsule], fillet: float) -> Contour:
    """Whatever the capsules enclose is filled in. Fillets shrink where two would cross."""
    import shapely

    for radius in fillet * 0.7 ** np.arange(12):
        grown = [Capsule(start, end, own + radius) for start, end, own in capsules]
        edges = _outer_loop(list(_exposed(grown, radius)), SAME_POINT * radius)
        if len(edges) == 1 and isinstance(edges[0], Arc):
            return circle(2 * (edges[0].radius - radius), edges[0].center)
        outline = Contour.of(*_shrunk(edges, radius))
        if shapely.Polygon(xy(polyline(outline, radius / 100))).is_valid:
            break
    return outline


def _exposed(capsules: Sequence[Capsule], scale: float) -> Iterator[Edge]:
    """The stretches of their edges that lie inside no other."""
    radii: dict[complex, float] = {}
    edges: list[Edge] = []
    for start, end, radius in capsules:
        for center in (start, end):
            center = next((old for old in radii if abs(old - center) < SAME_POINT * scale), center)
            radii[center] = max(radii.get(center, 0.0), radius)
        if start != end:
            right = -1j * radius * (end - start) / abs(end - start)
            edges += [Line(start + right, end + right), Line(end - right, start - right)]
    edges += [Arc(center, radius) for center, radius in radii.items()]
    starts, ends, reaches = (np.array(column) for column in zip(*capsules, strict=True))
    for edge in edges:
        crossings = [
            point for other in edges if other is not edge for point in _crossings(edge, other)
        ]
        for piece in _cut(edge, crossings, SAME_POINT * scale):
            depths = reaches - distance_to_segment(np.array(piece.at(0.5)), starts, ends)
            if depths.max() < ON_EDGE * scale + 1e-14 * np.abs(ends).max():
                yield piece


def _crossings(one: Edge, two: Edge) -> list[complex]:
    """Of the whole lines and circles. Cuts in the wrong place do no harm."""
    if isinstance(one, Line) and isinstance(two, Line):
        way = (one.end - one.start) / (two.end - two.start)
        if abs(way.imag) < 1e-12 * abs(way):
            return [two.start, two.end]
        share = ((two.start - one.start) / (two.end - two.start)).imag / way.imag
        return [one.start + (one.end - one.start) * share]
    if isinstance(one, Line):
        return _crossings(two, one)
    if isinstance(two, Line):
        way = (two.end - two.start) / abs(two.end - two.start)
        foot = two.start + way * ((one.center - two.start) / way).real
    else:
        apart = two.center - one.center
        way = 1j * apart / abs(apart)
        foot = one.center + apart * (0.5 + (one.radius**2 - two.radius**2) / (2 * abs(apart) ** 2))
    square = one.radius**2 - abs(foot - one.center) ** 2
    if abs(square) < 1e-11 * one.radius**2:
        return [foot]
    return [foot + side * way * math.sqrt(square) for side in (1, -1)] if square > 0 else []


def _cut(edge: Edge, points: list[complex], near: float) -> list[Edge]:
    if isinstance(edge, Line):
        shares = (((point - edge.start) / (edge.end - edge.start)).real for point in points)
        cuts, length = (
            sorted([0.0, 1.0, *(s for s in shares if 0 < s < 1)]),
            abs(edge.end - edge.start),
        )
    else:
        cuts = sorted(cmath.phase(point - edge.center) / math.tau for point in points) or [0.0]
        cuts, length = [*cuts, cuts[0] + 1], math.tau * edge.radius
    return [
        edge.between(*pair) for pair in pairwise(cuts) if (pair[1] - pair[0]) * length > near / 100
    ]


def _outer_loop(pieces: list[Edge], near: float) -> list[Edge]:
    """It starts from the piece that reaches farthest out, which no inner loop can hold."""
    starts, ends = (np.array([piece.at(end) for piece in pieces]) for end in (0, 1))
    samples = np.linspace(0, 1, 9)
    order = [int(np.argmax([piece.points(samples).real.max() for piece in pieces]))]
    while len(order) == 1 or order[-1] != order[0]:
        gaps = np.abs(starts - ends[order[-1]])
        gaps[order[1:]] = np.inf
        order.append(int(gaps.argmin()))
    loop: list[Edge] = []
    for piece in (pieces[index] for index in order[:-1]):
        joined = _joined(loop[-1], piece, near) if loop else None
        loop[len(loop) - bool(joined) :] = [joined or piece]
    if len(loop) > 1 and (joined := _joined(loop[-1], loop[0], near)):
        loop = [joined, *loop[1:-1]]
    return loop


def _joined(one: Edge, two: Edge, near: float) -> Edge | None:
    if isinstance(one, Arc) and isinstance(two, Arc) and one.center == two.center:
        return Arc(one.center, one.radius, one.angle, one.sweep + two.sweep)
    if isinstance(one, Line) and isinstance(two, Line):
        way = two.end - one.start
        if abs(((one.end - one.start) * way.conjugate()).imag) < near * abs(way) / 100:
            return Line(one.start, two.end)
    return None


def _shrunk(edges: list[Edge], radius: float) -> Iterator[Edge]:
    inner: list[Edge] = [
        Arc(edge.center, edge.radius - radius, edge.angle, edge.sweep)
        if isinstance(edge, Arc)
        else edge.moved(shift=1j * radius * (edge.end - edge.start) / abs(edge.end - edge.start))
        for edge in edges
    ]
    for index, edge in enumerate(inner):
        yield edge
        corner = edges[index].at(1)
        leaving, arriving = edge.at(1) - corner, inner[(index + 1) % len(inner)].at(0) - corner
        if abs(arriving - leaving) > SAME_POINT * radius / 10:
            yield Arc(corner, radius, cmath.phase(leaving), cmath.phase(arriving / leaving))
