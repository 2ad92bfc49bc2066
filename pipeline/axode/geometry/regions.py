"""Closed contours, and the regions that they bound."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from axode.geometry.arrays import Points
from axode.geometry.curves import Arc, Curve, Line


@dataclass(frozen=True)
class Run:
    """A chain of curves laid `count` times, each copy turned and shifted on from the last.

    Back ends approximate the chain once and repeat the result.
    """

    curves: tuple[Curve, ...]
    count: int = 1
    turn: float = 0.0
    shift: complex = 0

    def placements(self) -> list[tuple[complex, complex]]:
        """The turn (as a unit number) and the shift of each copy."""
        return [(cmath.rect(1, self.turn * copy), self.shift * copy) for copy in range(self.count)]

    def repeated(self, points: Points) -> Points:
        """Points (..., n) of the chain as points (..., count * n) of the whole run."""
        return np.concatenate([points * turn + shift for turn, shift in self.placements()], -1)


@dataclass(frozen=True)
class Contour:
    """A closed loop. Every contour runs anticlockwise, a hole's too."""

    runs: tuple[Run, ...]

    @staticmethod
    def of(*curves: Curve) -> Contour:
        return Contour((Run(curves),))

    def as_circle(self) -> Arc | None:
        first = self.runs[0].curves[0]
        return first if isinstance(first, Arc) and first.is_circle else None


@dataclass(frozen=True)
class Region:
    outline: Contour
    holes: tuple[Contour, ...] = ()

    @property
    def contours(self) -> tuple[Contour, ...]:
        return (self.outline, *self.holes)


def circle(diameter: float, center: complex = 0) -> Contour:
    return Contour.of(Arc(center, diameter / 2))


def lines(*corners: complex) -> list[Line]:
    return [Line(start, end) for start, end in pairwise(corners)]


def polygon(corners: Sequence[complex]) -> Contour:
    return Contour.of(*lines(*corners, corners[0]))


def flatted_circle(center: complex, radius: float, flat: float) -> Contour:
    """A circle with a flat on its +X side."""
    corner = math.acos(flat / radius)
    arc = Arc(center, radius, corner, math.tau - 2 * corner)
    return Contour.of(arc, *lines(arc.at(1), arc.at(0)))


def rounded_hull(corners: Sequence[complex], radius: float) -> Contour:
    """A belt round discs at the corners of a convex, anticlockwise polygon. Two give a bar."""
    curves: list[Curve] = []
    for index, corner in enumerate(corners):
        before, after = corners[index - 1], corners[(index + 1) % len(corners)]
        arriving = cmath.phase(corner - before) - math.pi / 2
        leaving = cmath.phase(after - corner) - math.pi / 2
        outward = cmath.rect(radius, leaving)
        curves.append(Arc(corner, radius, arriving, (leaving - arriving) % math.tau))
        curves.append(Line(corner + outward, after + outward))
    return Contour.of(*curves)
