"""Filleted outlines against the same thing done with polygons."""

import random
from itertools import pairwise

import numpy as np
import pytest
import shapely

from axode.geometry.chords import polyline
from axode.geometry.fillets import Capsule, filleted_outline


@pytest.mark.parametrize("seed", range(40))
def test_outline_holds_the_bars_and_adds_only_fillets(seed):
    chance, points = random.Random(seed), [0j]
    for _ in range(chance.randint(1, 4)):
        turn = chance.choice([0, 90, 180, chance.uniform(0, 360), chance.uniform(0, 360)])
        points.append(points[-1] + chance.uniform(6, 80) * np.exp(1j * np.radians(turn)))
    points += points[:1] * (seed % 3 == 0 and len(points) > 2)
    waist = chance.choice([5, 3.5, 1])
    capsules = [Capsule(one, two, waist) for one, two in pairwise(points)]
    capsules += [Capsule(point, point, 5) for point in points]
    contour = filleted_outline(capsules, 5)
    curves = contour.runs[0].curves
    assert all(
        abs(one.at(1) - two.at(0)) < 1e-7
        for one, two in zip(curves, curves[1:] + curves[:1], strict=True)
    )
    corners = polyline(contour, 0.001)
    outline = shapely.Polygon(np.c_[corners.real, corners.imag])
    spines = (shapely.LineString([(end.real, end.imag) for end in each[:2]]) for each in capsules)
    bars = shapely.union_all(
        [spine.buffer(each.radius, 64) for spine, each in zip(spines, capsules, strict=True)]
    )
    closed = shapely.Polygon(bars.buffer(5, 64).exterior).buffer(-5, 64)
    assert outline.is_valid and outline.buffer(0.005).contains(bars)
    assert closed.buffer(0.02).contains(outline) or closed.geom_type != "Polygon"
    assert outline.area > bars.area * 0.999
