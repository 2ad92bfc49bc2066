"""Curves as chains of tangent arcs, which is what cutting machines follow best."""

import cmath
import math

import numpy as np

from axode.geometry.arrays import Floats, Points, distance_to_segment
from axode.geometry.curves import Arc, Curve, Line
from axode.geometry.regions import Contour

# A vertex, and the bulge tan(sweep / 4) of the arc that leaves it.
Vertex = tuple[complex, float]

SHORTEST_STRETCH = 2.0**-14
STRAIGHT = 1e-9
SHARES, NUDGES = np.linspace(0, 1, 33), np.array([-1e-5, 1e-5])


def bulged_polyline(contour: Contour, error: float) -> tuple[Points, Floats]:
    """The contour's vertices and their bulges. Lines and arcs are kept exactly."""
    points, bulges = [], []
    for run in contour.runs:
        chain = [vertex for curve in run.curves for vertex in _vertices(curve, error)]
        points.append(run.repeated(np.array([point for point, _ in chain], dtype=complex)))
        bulges.append(np.tile([bulge for _, bulge in chain], run.count))
    return np.concatenate(points), np.concatenate(bulges)


def _vertices(curve: Curve, error: float) -> list[Vertex]:
    if isinstance(curve, Line):
        return [(curve.start, 0.0)]
    if isinstance(curve, Arc):
        count = math.ceil(abs(curve.sweep) / math.pi - 1e-9)
        bulge = math.tan(curve.sweep / count / 4)
        return [(curve.at(index / count), bulge) for index in range(count)]
    return _fit(curve, 0.0, 1.0, error)


def _fit(curve: Curve, first: float, last: float, error: float) -> list[Vertex]:
    beside = np.clip(np.array([[first], [last]]) + NUDGES, 0, 1)
    found = curve.points(np.append(beside, first + (last - first) * SHARES))
    samples, tangents = found[4:], found[1:4:2] - found[0:4:2]
    start, end = complex(samples[0]), complex(samples[-1])
    chord = end - start
    leaving, arriving = (cmath.phase(tangent / chord) for tangent in tangents.tolist())
    # With the joint on the chord's bisector, the two arcs have equal chords.
    lean = (leaving - arriving) / 4
    joint = start + chord / 2 * complex(1, math.tan(lean))
    bulges = math.tan((lean - leaving) / 2), math.tan((arriving + lean) / 2)
    miss = np.minimum(
        _distance_to_arc(samples, start, joint, bulges[0]),
        _distance_to_arc(samples, joint, end, bulges[1]),
    )
    # Near a cusp the tangents point anywhere, and a huge arc would still pass the samples.
    is_wild = max(abs(leaving), abs(arriving)) > math.pi / 2
    if is_wild and last - first <= SHORTEST_STRETCH:
        return [(start, 0.0)]
    if not is_wild and (miss.max() <= error or last - first <= SHORTEST_STRETCH):
        return [(start, bulges[0]), (joint, bulges[1])]
    middle = (first + last) / 2
    return _fit(curve, first, middle, error) + _fit(curve, middle, last, error)


def _distance_to_arc(points: Points, start: complex, end: complex, bulge: float) -> Floats:
    if abs(bulge) < STRAIGHT:
        return distance_to_segment(points, np.array(start), np.array(end))
    center = (start + end) / 2 + 1j * (end - start) * (1 / bulge - bulge) / 4
    crown = (start + end) / 2 - 1j * (end - start) * bulge / 2
    beside = np.abs(np.angle((points - center) / (crown - center))) <= 2 * math.atan(abs(bulge))
    to_ends = np.minimum(np.abs(points - start), np.abs(points - end))
    return np.where(beside, np.abs(np.abs(points - center) - abs(start - center)), to_ends)
