"""Closed-form steps that find new points from known ones, for all frames at once."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np

from axode.geometry.arrays import Floats, Points
from axode.linkages.planar import Link, Slider

# A point that never moves stays one complex number, which saves whole-array work.
Known = dict[str, Any]


class Step(Protocol):
    def place(self, known: Known, inputs: Floats) -> None: ...


def turn_of(held: float | None, inputs: Floats) -> Points:
    """The direction of a link that is held at an angle, or else is the input."""
    angles = inputs if held is None else np.full(len(inputs), held)
    turn = np.empty(len(inputs), complex)
    np.cos(angles, out=turn.real)
    np.sin(angles, out=turn.imag)
    return turn


@dataclass(frozen=True)
class Turned:
    """A link of known angle, hung on one known point."""

    link: Link
    anchor: str
    held: float | None

    def place(self, known: Known, inputs: Floats) -> None:
        turn, points = turn_of(self.held, inputs), self.link.points
        for name in points.keys() - known.keys():
            known[name] = known[self.anchor] + turn * (points[name] - points[self.anchor])


@dataclass(frozen=True)
class Carried:
    """A link with two known points."""

    link: Link
    first: str
    second: str

    def place(self, known: Known, inputs: Floats) -> None:
        points, start = self.link.points, known[self.first]
        for name in points.keys() - known.keys():
            share = (points[name] - points[self.first]) / (points[self.second] - points[self.first])
            known[name] = start + (known[self.second] - start) * share


class Roots(NamedTuple):
    """Two solutions: origin + base * (along + i * root), with root squared equal to `square`."""

    origin: Any
    base: Any
    along: Any
    square: Any

    def at(self, root: Floats) -> Points:
        point = np.empty(len(root), complex)
        point.real, point.imag = self.along, root
        point *= self.base
        point += self.origin
        return point


class Dyad(ABC):
    """Two links, or a link and a slider, that close in one of two ways at `joint`."""

    joint: str
    links: tuple[Link, ...]

    @abstractmethod
    def roots(self, known: Known, inputs: Floats) -> Roots: ...

    @abstractmethod
    def slack(self, known: Known, inputs: Floats) -> Floats:
        """How far it is from lying straight or folded, in mm. Below zero it cannot close."""

    def spread(self, known: Known, inputs: Floats) -> Floats:
        """The distance between its two anchors. Where that vanishes, it has no closed form."""
        return np.full(len(inputs), np.inf)


@dataclass(frozen=True)
class Knee(Dyad):
    """Two links on known anchors. A third, of known angle, may lie between their free ends."""

    joint: str
    links: tuple[Link, ...]
    anchors: tuple[str, str]
    lengths: tuple[float, float]
    between: complex = 0
    held: float | None = None

    def _base(self, known: Known, inputs: Floats) -> Points:
        base = known[self.anchors[1]] - known[self.anchors[0]]
        if self.between:
            return base - self.between * turn_of(self.held, inputs)
        return base if isinstance(base, np.ndarray) else np.full(len(inputs), base)

    def roots(self, known: Known, inputs: Floats) -> Roots:
        base, (near, far) = self._base(known, inputs), self.lengths
        inverse = base.real * base.real
        inverse += base.imag * base.imag
        np.reciprocal(inverse, out=inverse)
        along = inverse * ((near**2 - far**2) / 2)
        along += 0.5
        inverse *= near**2
        inverse -= along * along
        return Roots(known[self.anchors[0]], base, along, inverse)

    def spread(self, known: Known, inputs: Floats) -> Floats:
        return np.abs(self._base(known, inputs))

    def slack(self, known: Known, inputs: Floats) -> Floats:
        distance, (near, far) = self.spread(known, inputs), self.lengths
        return np.minimum(near + far - distance, distance - abs(near - far))

    def crossing(self, known: Known, inputs: Floats) -> Points:
        """Its phase is the angle between the two links."""
        near = known[self.anchors[0]] - known[self.joint]
        return near / (near + self._base(known, inputs))


@dataclass(frozen=True)
class Sliding(Dyad):
    """A link on a known anchor, whose free end slides on a known line."""

    joint: str
    links: tuple[Link, ...]
    anchor: str
    slider: Slider

    def _line(self, known: Known, inputs: Floats) -> tuple[Points, Floats, float]:
        start = known[self.slider.start]
        way = known[self.slider.end] - start + np.zeros(len(inputs))
        normal = -1j * way / np.abs(way)
        reach = self.links[0].distance(self.anchor, self.joint)
        return normal, ((start - known[self.anchor]) / normal).real, reach

    def roots(self, known: Known, inputs: Floats) -> Roots:
        normal, offset, reach = self._line(known, inputs)
        return Roots(known[self.anchor], normal, offset, reach**2 - offset**2)

    def slack(self, known: Known, inputs: Floats) -> Floats:
        _, offset, reach = self._line(known, inputs)
        return reach - np.abs(offset)

    def crossing(self, known: Known, inputs: Floats) -> Points:
        """Its phase is the angle between the link and the normal to the line."""
        return (known[self.anchor] - known[self.joint]) / self._line(known, inputs)[0]


@dataclass(frozen=True)
class Slotted(Dyad):
    """A link on a known anchor, whose slot passes through a known point."""

    joint: str
    links: tuple[Link, ...]
    anchor: str
    slider: Slider

    def _slot(self) -> tuple[complex, float]:
        """The link's `joint`, and the slot's offset, from the anchor with the slot along Y."""
        points = self.links[0].points
        way = points[self.slider.end] - points[self.slider.start]
        normal, anchor = -1j * way / abs(way), points[self.anchor]
        offset = ((points[self.slider.start] - anchor) / normal).real
        return (points[self.joint] - anchor) / normal, offset

    def roots(self, known: Known, inputs: Floats) -> Roots:
        (joint, offset), squared = self._slot(), self.spread(known, inputs) ** 2
        base = (known[self.slider.joint] - known[self.anchor]) * joint / squared
        return Roots(known[self.anchor], base, offset, squared - offset**2)

    def spread(self, known: Known, inputs: Floats) -> Floats:
        return np.abs(known[self.slider.joint] - known[self.anchor] + np.zeros(len(inputs)))

    def slack(self, known: Known, inputs: Floats) -> Floats:
        return self.spread(known, inputs) - abs(self._slot()[1])


@dataclass(frozen=True)
class Branch:
    """A dyad with its side chosen.

    It changes side at each of `flips`, which keeps its velocity continuous. Rounded lengths miss
    such a point by a trifle; `misses` are those trifles, taken off so that the joint does not jump.
    """

    dyad: Dyad
    first_side: int
    flips: Floats = field(default_factory=lambda: np.empty(0))
    misses: Floats = field(default_factory=lambda: np.empty(0))

    def place(self, known: Known, inputs: Floats) -> None:
        roots = self.dyad.roots(known, inputs)
        root = roots.square
        if len(self.flips):
            root -= np.interp(inputs, self.flips, self.misses)
        np.sqrt(np.maximum(root, 0, out=root), out=root)
        if len(self.flips):
            root *= 1 - 2 * (np.searchsorted(self.flips, inputs) % 2)
        if self.first_side < 0:
            np.negative(root, out=root)
        known[self.dyad.joint] = roots.at(root)
