"""Roots and minima. SciPy's would add a quarter of a second of imports to every build."""

from collections.abc import Callable

import numpy as np

from axode.geometry.arrays import Floats


def boundary(
    holds: Callable[[float], bool], inside: float, outside: float, rounds: int = 60
) -> float:
    """The last value at which `holds` is true, going from `inside` towards `outside`."""
    for _ in range(rounds):
        middle = (inside + outside) / 2
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside


def dips(
    function: Callable[[Floats], Floats] | None, grid: Floats, values: Floats, below: float = np.inf
) -> tuple[Floats, Floats]:
    """The places and values of the smooth minima of `values`, sampled on an even `grid`.

    A parabola finds each; the `function` itself, if given, sharpens it.
    """
    before, here, after = values[:-2], values[1:-1], values[2:]
    is_curved = before + after - 2 * here > 1e-11 * np.abs(values).max(initial=0)
    found = (here < before) & (here <= after) & (here < below) & is_curved
    if not found.any():
        return np.empty(0), np.empty(0)
    step = grid[1] - grid[0]
    where, least = _vertex(grid[1:-1][found], step, before[found], here[found], after[found])
    if function is None:
        return where, least
    step /= 20
    where, _ = _vertex(where, step, *(function(where + side * step) for side in (-1, 0, 1)))
    return where, function(where)


def _vertex(
    where: Floats, step: float, before: Floats, here: Floats, after: Floats
) -> tuple[Floats, Floats]:
    shift = np.clip((before - after) / np.maximum(2 * (before + after - 2 * here), 1e-300), -1, 1)
    return where + step * shift, here - (before - after) * shift / 4
