"""A cubic through values with known slopes. SciPy's would add its import to every build."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from axode.geometry.arrays import Floats


@dataclass(frozen=True, eq=False)
class Hermite:
    """`sites` rise. The values may be complex, and in several rows."""

    sites: Floats
    values: Any
    slopes: Any

    @cached_property
    def _terms(self) -> Any:
        step = np.diff(self.sites)
        mean, first, last = np.diff(self.values) / step, self.slopes[..., :-1], self.slopes[..., 1:]
        higher = (3 * mean - 2 * first - last) / step, (first + last - 2 * mean) / step**2
        return np.array([self.values[..., :-1], first, *higher])

    def __call__(self, at: Floats) -> Any:
        index = self.sites[1:-1].searchsorted(at)
        value, slope, square, cube = self._terms.take(index, axis=-1)
        past = at - self.sites[index]
        return value + past * (slope + past * (square + past * cube))
