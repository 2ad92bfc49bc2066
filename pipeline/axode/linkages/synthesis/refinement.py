"""Chebyshev's idea for any linkage: adjust chosen dimensions until the largest error is least.

Each round solves the linearised problem exactly, within a region that grows while that pays.
"""

import copy
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import getitem
from typing import Any

import numpy as np

from axode.errors import DesignError
from axode.geometry.arrays import Floats, Points
from axode.linkages.analysis.figures import LEAST_TRANSMISSION, Aim
from axode.linkages.analysis.fits import Fit, best_circle, best_line, least_worst, misses
from axode.linkages.analysis.structure import dead_margin
from axode.linkages.description import choose_from, linkage_of, scale_of
from axode.linkages.keys import LinkageSpec
from axode.linkages.solver.survey import Unsolvable
from axode.linkages.solver.travel import Travel, travel_of

STEPS, MOST_ROUNDS, MOST_DIMENSIONS = 240, 120, 24

# In sizes of the linkage, or radians.
FIRST_REGION, WIDEST_REGION, NARROWEST_REGION, NUDGE = 0.02, 0.1, 1e-8, 1e-7

# A number strays at most this far from its start: a length in its own value, others as above.
# Without a limit the best design is often a useless one, such as a crank of no length.
LENGTH_LEASH, LEASH = 0.5, 0.5

# The band grows at most about this many times as fast as the stroke.
STROKE_PRICE = 10

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class _Trial:
    spec: LinkageSpec
    travel: Travel
    path: Points


def refined(spec: LinkageSpec, travel: Travel, aim: Aim) -> tuple[LinkageSpec, float]:
    """The design with its new dimensions, and its error before. The stroke does not shrink."""
    search = _Search(spec, travel, aim)
    trial = search.tried(spec)
    assert trial
    fit = search.fit(trial)
    before, region = search.error(trial, fit), FIRST_REGION
    stroke = fit.stroke(trial.path) if fit else 0.0
    for _ in range(MOST_ROUNDS):
        better, region = search.improved(trial, stroke, region)
        if not better:
            break
        trial = better
    return trial.spec.updated(refine=None), before


class _Search:
    def __init__(self, spec: LinkageSpec, travel: Travel, aim: Aim) -> None:
        self.aim, self.span = aim, (travel.low, travel.high)
        self.paths = _chosen(spec)
        length = travel.linkage.size / scale_of(spec)
        self.units = np.array(
            [math.degrees(1) if _is_angle(path) else length for path in self.paths]
        )
        self.start = self._values(spec)
        is_length = [path[0] == "links" and str(path[2]).count("-") == 1 for path in self.paths]
        self.leash = np.where(is_length, LENGTH_LEASH * self.start, LEASH)
        self.margin = min(dead_margin(travel), LEAST_TRANSMISSION) - 0.01

    def _values(self, spec: LinkageSpec) -> Floats:
        values = (reduce(getitem, path[1:], getattr(spec, str(path[0]))) for path in self.paths)
        return np.array(list(values)) / self.units

    def tried(self, spec: LinkageSpec) -> _Trial | None:
        """None if it no longer runs through its range, or has come near to a dead point."""
        try:
            travel = travel_of(linkage_of(spec), self.span, spec.tolerance / 2)
        except (DesignError, Unsolvable):
            return None
        if dead_margin(travel) < self.margin:
            return None
        working = spec.working_range
        span = (math.radians(working[0]), math.radians(working[1])) if working else self.span
        if not (
            span[0] < span[1]
            and (travel.is_cycle or self.span[0] <= span[0] < span[1] <= self.span[1])
        ):
            return None
        return _Trial(spec, travel, travel.path(span, STEPS * (6 if self.aim.points else 1)))

    def fit(self, trial: _Trial) -> Fit | None:
        return (
            None
            if self.aim.points
            else (best_circle if self.aim.target == "arc" else best_line)(trial.path)
        )

    def errors(self, trial: _Trial, fit: Fit | None) -> Floats:
        return fit.offsets(trial.path) if fit else misses(trial.path, np.array(self.aim.points))

    def error(self, trial: _Trial, fit: Fit | None) -> float:
        """The band, or the largest miss."""
        return fit.band(trial.path) if fit else float(np.abs(self.errors(trial, fit)).max())

    def improved(self, trial: _Trial, stroke: float, region: float) -> tuple[_Trial | None, float]:
        fit, count = self.fit(trial), len(self.paths)
        errors, error = self.errors(trial, fit), self.error(trial, fit)
        slopes, growth = self._slopes(trial, fit)
        if fit:
            slopes = np.hstack(
                [slopes, fit.slopes(trial.path)[:, : 3 if self.aim.target == "arc" else 2]]
            )
        free = np.tile([-np.inf, np.inf], (slopes.shape[1] - count, 1))
        leash = (self.start - self._values(trial.spec))[:, None] + np.outer(self.leash, [-1, 1])

        def cost(trial: _Trial, fit: Fit | None) -> float:
            short = max(1 - fit.stroke(trial.path) / stroke, 0) if fit else 0.0
            return self.error(trial, fit) + STROKE_PRICE * error * short

        now = cost(trial, fit)
        while region > NARROWEST_REGION and error > 1e-9 * trial.travel.linkage.size:
            spare = (
                max(fit.stroke(trial.path) - stroke, -region * np.abs(growth).sum() / 2)
                if fit
                else 0.0
            )
            floor = (spare, np.append(growth, np.zeros(len(free)))) if fit else None
            step = least_worst(
                errors, slopes, np.vstack([leash.clip(-region, region), free]), floor
            )
            promised = now - np.abs(errors + slopes @ step).max() * (2 if fit else 1)
            if promised < 1e-5 * now:
                break
            moved = self.tried(self._moved(trial.spec, step[:count]))
            if moved and (gain := now - cost(moved, self.fit(moved))) > 0:
                region *= 2 if gain > 0.6 * promised else 0.5 if gain < 0.2 * promised else 1
                return _reposed(moved), min(region, WIDEST_REGION)
            region /= 4
        return None, region

    def _slopes(self, trial: _Trial, fit: Fit | None) -> tuple[Floats, Floats]:
        """Of the errors and of the stroke. A dimension that cannot change has none."""
        columns = []
        for direction in np.eye(len(self.paths)):
            nudges = (
                (size, self.tried(self._moved(trial.spec, size * direction)))
                for size in (NUDGE, -NUDGE)
            )
            size, nudged = next((pair for pair in nudges if pair[1]), (1.0, trial))
            there, here = (
                np.append(self.errors(each, fit), fit.stroke(each.path) if fit else 0)
                for each in (nudged or trial, trial)
            )
            columns.append((there - here) / size)
        return np.array(columns).T[:-1], np.array(columns).T[-1]

    def _moved(self, spec: LinkageSpec, step: Floats) -> LinkageSpec:
        values = {str(path[0]): copy.deepcopy(getattr(spec, str(path[0]))) for path in self.paths}
        for path, change in zip(self.paths, step * self.units, strict=True):
            values = _added(values, path, float(change))
        return spec.updated(**values)


def _added(value: Any, path: Path, change: float) -> Any:
    if not path:
        return value + change
    if isinstance(value, tuple):
        return tuple(item + change * (index == path[0]) for index, item in enumerate(value))
    return value | {path[0]: _added(value[path[0]], path[1:], change)}


def _reposed(trial: _Trial) -> _Trial:
    """The pose follows the dimensions, so that it keeps picking the same branch."""
    motion, scale = trial.travel.motion, scale_of(trial.spec)
    positions = motion.positions(np.array([motion.start]))
    joints = {
        name: (float(positions[name][0].real) / scale, float(positions[name][0].imag) / scale)
        for name in trial.spec.joints
    }
    return replace(trial, spec=trial.spec.updated(joints=joints))


def _is_angle(path: Path) -> bool:
    return (
        path[0] == "working_range"
        or path[-1] == "angle"
        or (path[0] == "links" and str(path[2]).count("-") == 2)
    )


def _numbers(value: Any, path: Path) -> Iterator[Path]:
    if isinstance(value, float):
        yield path
    elif isinstance(value, dict | tuple):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers(item, (*path, name))


def _name(path: Path) -> str:
    halves = ("from", "to") if path[0] == "working_range" else ("x", "y")
    return ".".join(part if isinstance(part, str) else halves[part] for part in path)


def _chosen(spec: LinkageSpec) -> list[Path]:
    """A name takes in every number under it. A pose counts only where a link measures it."""
    measured = {
        point for link in spec.links.values() if isinstance(link, str) for point in link.split("-")
    }
    tables = {name: getattr(spec, name) for name in ("links", "pivots", "sliders", "working_range")}
    tables["joints"] = {name: place for name, place in spec.joints.items() if name in measured}
    names = {_name(path): path for path in _numbers(tables, ())}
    chosen: dict[Path, None] = {}
    for wanted in spec.refine or ():
        found = [path for name, path in names.items() if f"{name}.".startswith(f"{wanted}.")]
        if not found:
            raise spec.refusal(
                "refine", f"the design has no dimension {wanted}", choose_from(wanted, names)
            )
        chosen |= dict.fromkeys(found)
    if len(chosen) > MOST_DIMENSIONS:
        raise spec.refusal(
            "refine", f"that is {len(chosen)} numbers", f"Choose at most {MOST_DIMENSIONS}"
        )
    return list(chosen)
