"""The speed at which Chebyshev's governor balances (1871). Lengths are in short arms.

A lever's short arm stands at the angle t from the upward axis, and a link joins it to the sleeve
above. Its long arm, with the ball, stands at `bend` - t on the other side.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from axode.geometry.arrays import Floats, Points
from axode.geometry.roots import boundary

GRAVITY = 9806.65  # mm/s²

MIDDLE = math.radians(58 + 46 / 60)
SWING = math.radians(-13 - 50 / 60), math.radians(14 + 40 / 60)
ANGLES = MIDDLE + np.linspace(*SWING, 121)


@dataclass(frozen=True)
class Proportions:
    """The book's A, B, m and psi."""

    weight: float = 0.84713
    spin: float = 0.65616
    link: float = 1.31271
    bend: float = math.radians(119 + 10 / 60)

    def height(self, angles: Floats) -> Floats:
        return np.cos(angles) + np.sqrt(self.link**2 - np.sin(angles) ** 2)

    def speeds(self, angles: Floats) -> Floats:
        """As shares of the nominal speed, for arms and links without mass."""
        sinking = (1 + np.cos(angles) / np.sqrt(self.link**2 - np.sin(angles) ** 2)) * np.sin(
            angles
        )
        ball = self.bend - angles
        return np.sqrt((sinking - self.weight * np.sin(ball)) / (self.spin * np.sin(2 * ball)))

    def ball_arm(self, speed: float) -> float:
        """In mm, for a speed in radians a second."""
        return 2 * self.spin / self.weight * GRAVITY / speed**2


def with_droop(droop: float) -> Proportions:
    """Bent further, so that the speed spans this share of itself, and is nominal at mid-travel."""
    book = Proportions()
    if not droop:
        return book

    def bent(more: float) -> Proportions:
        trial = replace(book, bend=book.bend + more)
        return replace(trial, spin=book.spin * float(trial.speeds(np.array(MIDDLE))) ** 2)

    def is_less(more: float) -> bool:
        speeds = bent(more).speeds(ANGLES)
        return bool(speeds[0] - speeds[-1] <= droop)

    return bent(boundary(is_less, 0, math.radians(12)))


def balanced_speeds(paths: Points, masses: Floats) -> Floats:
    """In radians a second, for point masses whose paths (n, masses) are x + i height, in mm."""
    energy, inertia = GRAVITY * paths.imag @ masses, paths.real**2 @ masses
    return np.sqrt(
        np.maximum(2 * np.gradient(energy, edge_order=2) / np.gradient(inertia, edge_order=2), 0)
    )
