"""A linkage over the range of its input, or the reason why it cannot cover that range."""

import math
from dataclasses import dataclass

import numpy as np

from axode.geometry.arrays import Floats, Points
from axode.linkages.planar import Linkage
from axode.linkages.solver.motion import Motion, Stop
from axode.linkages.solver.survey import WIDEST_STEP, Unsolvable, survey

# Change points can hand a linkage to another branch, which returns only after more turns.
MOST_TURNS = 4

Span = tuple[float, float]


class Stopped(Unsolvable):
    """`reach` is the range round the pose in which the linkage does close."""

    def __init__(self, stop: Stop, reach: Span) -> None:
        self.stop, self.reach = stop, reach


@dataclass(frozen=True)
class Travel:
    """A cycle ends in the pose in which it began."""

    motion: Motion
    low: float
    high: float
    is_cycle: bool

    @property
    def linkage(self) -> Linkage:
        return self.motion.linkage

    @property
    def turns(self) -> int:
        return max(math.ceil((self.high - self.low) / math.tau - 1e-9), 1)

    def inputs(self, steps_a_turn: int) -> Floats:
        """Evenly from end to end. Less than a turn gets as many steps as a whole one."""
        return np.linspace(self.low, self.high, steps_a_turn * self.turns + 1)

    def path(self, span: Span, steps: int) -> Points:
        """The first tracer's. In a cycle, the `span` may run past either end."""
        inputs = np.linspace(*span, steps + 1)
        if self.is_cycle:
            inputs = self.low + (inputs - self.low) % (self.high - self.low)
        return self.motion.path(inputs)


def travel_of(linkage: Linkage, span: Span | None, play: float) -> Travel:
    """Without a `span`, over as many whole turns as bring the linkage back."""
    for turns in range(1, MOST_TURNS + 1):
        low, high = span or (0.0, turns * math.tau)
        motion = survey(linkage, low, high, play)
        if stop := motion.stop_within(min(low, motion.start), max(high, motion.start)):
            raise Stopped(stop, reach_of(linkage, motion.start, play))
        is_cycle = high - low > math.pi and _returns(motion, low, high, play)
        if span or is_cycle:
            break
    return Travel(motion, low, high, is_cycle)


def _returns(motion: Motion, low: float, high: float, play: float) -> bool:
    """Also a little way on, since two branches share their pose at a change point."""
    inputs = np.array([low, high]) + np.array([[0], [2 * WIDEST_STEP]])
    gaps = (np.diff(path.reshape(2, 2)) for path in motion.positions(inputs.ravel()).values())
    return all(np.abs(gap).max() < min(10 * play, motion.linkage.size / 1e3) for gap in gaps)


def reach_of(linkage: Linkage, start: float, play: float) -> Span:
    """As far as the input can go from the pose, up to a turn each way."""
    motion = survey(linkage, start - math.tau, start + math.tau, play, near=start)
    below, above = motion.stops
    return below.input if below else start - math.tau, above.input if above else start + math.tau
