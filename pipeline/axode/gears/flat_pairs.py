"""What the straight-toothed pairs that are not plain involutes share: play, checks and figures."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from axode.checks.meshing import side_gaps
from axode.gears.blank_keys import BlankKeys
from axode.gears.blanks import Keys
from axode.gears.keys import DIGITS, USUAL_BACKLASH
from axode.model.mechanism import Engagement

# In modules: the most error that a form which only approximates the true one may have.
MOST_ERROR = 0.15

APPROXIMATE = (
    "This tooth form is only approximate. More teeth or a smaller module lessen the error."
)


def with_face_width(spec: Keys, module: float) -> Keys:
    return spec.with_each(face_width=spec.each("face_width", round(5 * module, DIGITS)))


@dataclass(frozen=True)
class Play:
    """Measured on teeth that run unevenly. `natural` is their least play with no thinning."""

    natural: float
    least_needed: float
    error: float

    @staticmethod
    def of(
        pair_at: Callable[[float, float], Engagement], module: float, guess: float = 0.0
    ) -> "Play":
        """`pair_at` takes the thinning and the expected play."""
        thinning = USUAL_BACKLASH * module
        gaps = side_gaps(pair_at(thinning, guess + thinning))
        play = float(gaps.sum(axis=0).min())
        error = float((gaps.max(axis=1) - gaps.min(axis=1)).max())
        return Play(play - thinning, play - 2 * float(gaps.min()), error)

    def settled(self, spec: Keys, module: float, least: float = 0.0) -> tuple[Keys, float, float]:
        """With its backlash, which by default covers the error. Then that, and the thinning."""
        step = 10 ** math.floor(math.log10(module / 500))
        covering = math.ceil(min(max(1.1 * self.least_needed, least), module) / step) * step
        spec, backlash = spec.with_play(module, covering)
        return spec, backlash, backlash - self.natural


def both(spec: BlankKeys, name: str, default: object = None) -> tuple[Any, Any]:
    """A key's value for each of two gears. A single gear is made as for a mate like itself."""
    values = spec.each(name, default)
    return values[0], values[-1]
