"""Where two curves cross."""

import numpy as np

from axode.geometry.curves import Curve

SAMPLES, ZOOM_ROUNDS = 33, 4


def crossing(one: Curve, two: Curve) -> tuple[float, float]:
    """The parameters of the first crossing along `one`, or else of their nearest approach."""
    ranges = np.array([[0.0, 1.0], [0.0, 1.0]])
    for _ in range(ZOOM_ROUNDS):
        at = np.linspace(ranges[:, 0], ranges[:, 1], SAMPLES, axis=1)
        first, second = one.points(at[0]), two.points(at[1])
        apart, ways = second - first[:, None], (np.diff(first)[:, None], np.diff(second))
        turn = (ways[0].conj() * ways[1]).imag
        turn[turn == 0] = np.inf
        shares = np.array([(apart[:-1, :-1].conj() * way).imag / turn for way in ways[::-1]])
        crossed = np.argwhere((np.abs(shares - 0.5) <= 0.5).all(axis=0) & np.isfinite(turn))
        if len(crossed):
            place = crossed[0] + shares[:, *crossed[0]]
        else:
            place = np.array(np.unravel_index(np.abs(apart).argmin(), apart.shape))
        step = (at[:, 1] - at[:, 0])[:, None]
        found = at[:, :1] + place[:, None] * step
        ranges = np.clip(found + [-1.5, 1.5] * step, 0, 1)
    return float(found[0, 0]), float(found[1, 0])
