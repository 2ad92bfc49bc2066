"""What is left of a tooth when curves sweep past it: at each radius, the narrowest of them all.

That one rule trims undercut, cusps and loops, whatever made them.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from axode.geometry.arrays import Floats, Points

# A run of a curve along which the radius only rises, as radii and angles.
Branch = tuple[Floats, Floats]

# A piece under so many times the shortest joins a neighbour that it meets at under this angle.
SCRAP, SMOOTH_JOINT = 25, 0.02


class Sweep:
    """Of dense polylines on the positive side of a tooth that is centred on +X."""

    def __init__(self, curves: Iterable[Points]) -> None:
        self.branches = [branch for curve in curves for branch in _branches(curve)]

    def _angles(self, radii: Floats) -> Floats:
        return np.array(
            [np.interp(radii, *each, left=np.inf, right=np.inf) for each in self.branches]
        )

    def half_angle(self, radii: Floats) -> Floats:
        return self._angles(radii).min(axis=0)

    def pieces(self, low: float, high: float, shortest: float) -> list[Points]:
        """The flank between two radii, going outwards, split at its corners."""
        radii = np.unique(np.concatenate([[low, high], *(each[0] for each in self.branches)]))
        radii = radii[(low <= radii) & (radii <= high)]
        angles = self._angles(radii)
        covered = np.isfinite(angles).any(axis=0)
        radii, angles = radii[covered], angles[:, covered]
        winners = angles.argmin(axis=0)
        changes = np.flatnonzero(np.diff(winners))
        joints = [
            radii[0],
            *(
                _joint(radii[at : at + 2], angles[winners[at : at + 2], at : at + 2])
                for at in changes
            ),
            radii[-1],
        ]
        pieces: list[Points] = []
        for winner, (first, last) in zip(winners[[*changes, -1]], pairwise(joints), strict=True):
            own = self.branches[winner][0]
            at = np.concatenate([[first], own[(first < own) & (own < last)], [last]])
            _append(pieces, at * np.exp(1j * np.interp(at, *self.branches[winner])), shortest)
        return pieces


def _branches(curve: Points) -> Iterator[Branch]:
    radii, angles = np.abs(curve), np.angle(curve)
    rising = np.diff(radii) > 0
    # Where a normal's foot jumps to the far side of the circle, the curve is not continuous.
    is_broken = np.abs(np.diff(angles)) > 1
    cuts = np.flatnonzero(np.diff(rising) | is_broken[:-1] | is_broken[1:]) + 1
    for first, last in pairwise([0, *cuts, len(rising)]):
        if not is_broken[first] and radii[first] != radii[last]:
            order = 1 if rising[first] else -1
            yield radii[first : last + 1][::order], angles[first : last + 1][::order]


def _joint(radii: Floats, angles: Floats) -> float:
    """The radius at which the second of two branches takes over."""
    if not np.isfinite(angles).all():
        return float(radii[0] if np.isinf(angles[0, 1]) else radii[1])
    before, after = angles[1] - angles[0]
    return float(radii[0] + (radii[1] - radii[0]) * before / max(before - after, 1e-300))


def _append(pieces: list[Points], points: Points, shortest: float) -> None:
    """Slivers are left out, and the ends on either side of one are drawn together."""
    if not pieces:
        pieces += [points] * bool(abs(points[-1] - points[0]) > shortest)
        return
    end = pieces[-1][-1]
    if abs(points[0] - end) > 10 * shortest:
        pieces.append(np.array([end, points[0] * (1 + 1e-9)]))
        end = pieces[-1][-1]
    if abs(points[-1] - end) <= shortest:
        return
    points = np.append(end, points[1:][np.abs(points[1:] - end) > shortest])
    before = end - pieces[-1][np.abs(pieces[-1] - end) > shortest / 2][-1]
    is_scrap = min(abs(points[-1] - end), abs(end - pieces[-1][0])) < SCRAP * shortest
    if is_scrap and abs(np.angle((points[1] - end) / before)) < SMOOTH_JOINT:
        pieces[-1] = np.append(pieces[-1], points[1:])
    else:
        pieces.append(points)
