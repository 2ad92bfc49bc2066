"""Closed paths of lines and arcs, as a cutting machine follows them."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

import numpy as np

from axode.geometry.arrays import Floats, Indices, Points
from axode.geometry.biarcs import STRAIGHT, bulged_polyline
from axode.geometry.curves import Arc, Curve, Line
from axode.geometry.regions import Contour


@dataclass(frozen=True, eq=False)
class Segments:
    """Arcs and lines, each by its start, its unit direction there, its curvature and its length."""

    starts: Points
    ways: Points
    bends: Floats
    lengths: Floats

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: Indices) -> Segments:
        return Segments(
            self.starts[chosen], self.ways[chosen], self.bends[chosen], self.lengths[chosen]
        )

    @staticmethod
    def joined(*parts: Segments) -> Segments:
        return Segments(
            *(
                np.concatenate(column)
                for column in zip(*(vars(part).values() for part in parts), strict=True)
            )
        )

    def at(self, along: Floats) -> Points:
        half = self.bends * along / 2
        return self.starts + self.ways * along * np.exp(1j * half) * np.sinc(half / math.pi)

    def ways_at(self, along: Floats) -> Points:
        return self.ways * np.exp(1j * self.bends * along)

    def between(self, first: Floats, last: Floats) -> Segments:
        return Segments(self.at(first), self.ways_at(first), self.bends, last - first)

    def places(self, points: Points) -> Floats:
        """How far along its own line or circle each point lies, taken round its middle."""
        half = self.lengths / 2
        local = (points - self.at(half)) / self.ways_at(half)
        is_bent = self.bends != 0
        turned = np.angle(1 + 1j * self.bends * local) / np.where(is_bent, self.bends, 1)
        return half + np.where(is_bent, turned, local.real)

    def distances(self, points: Points) -> Floats:
        return np.abs(points - self.at(np.clip(self.places(points), 0, self.lengths)))

    def as_loop(self) -> Loop:
        return Loop(self.starts, np.tan(self.bends * self.lengths / 4))


@dataclass(frozen=True, eq=False)
class Loop:
    """Anticlockwise vertices, each with the bulge tan(sweep / 4) of the arc that leaves it."""

    points: Points
    bulges: Floats

    @staticmethod
    def of(contour: Contour, error: float) -> Loop:
        if circle := contour.as_circle():
            return Loop.round(circle.center, circle.radius)
        return Loop(*bulged_polyline(contour, error))

    @staticmethod
    def round(center: complex, radius: float) -> Loop:
        return Loop(center + radius * np.array([1, -1 + 0j]), np.ones(2))

    @property
    def circle(self) -> tuple[complex, float] | None:
        """Its centre and radius, if it is one."""
        if len(self.points) == 2 and (self.bulges == 1).all():
            return complex(self.points.mean()), float(abs(self.points[0] - self.points[1]) / 2)
        return None

    @property
    def segments(self) -> Segments:
        chords = np.roll(self.points, -1) - self.points
        sweeps = 4 * np.arctan(np.where(np.abs(self.bulges) < STRAIGHT, 0, self.bulges))
        lengths = np.abs(chords) / np.sinc(sweeps / math.tau)
        return Segments(
            self.points, np.sign(chords) * np.exp(-0.5j * sweeps), sweeps / lengths, lengths
        )

    def placed(self, turn: complex = 1, shift: complex = 0) -> Loop:
        """`turn` may scale it too."""
        return Loop(self.points * turn + shift, self.bulges)

    def polygon(self, error: float) -> Points:
        segments = self.segments
        counts = np.ceil(segments.lengths * np.sqrt(np.abs(segments.bends) / (8 * error))).astype(
            int
        )
        counts = np.maximum(counts, 1 + (np.abs(segments.bends * segments.lengths) * 3).astype(int))
        owner = np.repeat(np.arange(len(counts)), counts)
        steps = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        return segments[owner].at((segments.lengths / counts)[owner] * steps)

    def contour(self) -> Contour:
        if circle := self.circle:
            return Contour.of(Arc(*circle))
        curves: list[Curve] = []
        for start, end, bulge in zip(
            self.points.tolist(),
            np.roll(self.points, -1).tolist(),
            self.bulges.tolist(),
            strict=True,
        ):
            if abs(bulge) < 1e-6:
                curves.append(Line(start, end))
            else:
                center = (start + end) / 2 + 1j * (end - start) * (1 / bulge - bulge) / 4
                curves.append(
                    Arc(
                        center,
                        abs(start - center),
                        cmath.phase(start - center),
                        4 * math.atan(bulge),
                    )
                )
        return Contour.of(*curves)
