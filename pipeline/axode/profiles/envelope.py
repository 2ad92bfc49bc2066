"""The curve that a rolling cutter leaves on a gear, whatever the pitch curve of either.

A point of the cutter touches the finished gear at the moment when its normal passes through the
pitch point (Ioffe, 2019). That gives each point's place in the mesh in closed form. The same place,
laid on another pitch curve, is a point of the conjugate flank.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from axode.geometry.arrays import Floats, Points


class Pitch(Protocol):
    def frame(self, roll: Floats) -> tuple[Points, Points]:
        """The point at this length along it, anticlockwise, and the outward normal there."""


class Contact(NamedTuple):
    """Points seen from the pitch point, once the gears have rolled by `roll`.

    An `offset`'s real part points out of the gear, and its imaginary part anticlockwise.
    """

    roll: Floats
    offset: Points

    def on(self, pitch: Pitch) -> Points:
        origin, outward = pitch.frame(self.roll)
        return origin + outward * self.offset

    def across(self, pitch: float) -> "Contact":
        """As an external mate sees it, from the middle of its own tooth."""
        return Contact(pitch / 2 - self.roll, -self.offset)


def rack_contact(points: Points, normals: Points) -> Contact:
    """The rack's real axis points away from the gear's centre, and is zero on the pitch line."""
    sideways = points.real * normals.imag / normals.real
    return Contact(points.imag - sideways, points.real + 1j * sideways)


@dataclass(frozen=True)
class PitchCircle:
    radius: float

    def frame(self, roll: Floats) -> tuple[Points, Points]:
        outward: Points = np.exp(1j * roll / self.radius)
        return self.radius * outward, outward

    def carried(self, points: Points, roll: Floats) -> Contact:
        """Where points of this gear are at any moment."""
        return Contact(roll, points * np.exp(-1j * roll / self.radius) - self.radius)

    def contact(self, points: Points, normals: Points, side: int = 1) -> Contact:
        """A unit normal cuts the circle twice; `side` 1 is the cut that lies ahead along it.

        One that misses the circle is taken where it comes nearest.
        """
        aside = (points * normals.conj()).imag
        ahead = side * np.sqrt(np.maximum(self.radius**2 - aside**2, 0))
        return self.carried(points, self.radius * np.angle((ahead + 1j * aside) * normals))

    def is_missed(self, points: Points, normals: Points) -> Floats:
        """By how much each normal misses it; negative if it cuts it."""
        return np.abs((points * normals.conj()).imag) - self.radius
