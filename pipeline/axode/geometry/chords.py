"""Curves as polylines, with as few chords as an allowed error needs."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from axode.geometry.arrays import Floats, Points, distance_to_segment, respaced, split_intervals
from axode.geometry.curves import Arc, Curve, Line
from axode.geometry.regions import Contour
from axode.geometry.tolerances import WIDEST_CHORD

SURVEY = np.linspace(0, 1, 257)
QUARTERS = np.linspace(0, 1, 5)[:, None]

# The checks and each format follow one curve at errors of their own.
_SURVEYS: WeakKeyDictionary[Curve, tuple[Floats, Floats]] = WeakKeyDictionary()


def chord_parameters(curve: Curve, error: float) -> Floats:
    """Parameters from 0 to 1 whose chords stay within `error` of the curve."""
    if isinstance(curve, Line):
        return np.array([0.0, 1.0])
    if isinstance(curve, Arc):
        step = min(math.sqrt(8 * error / curve.radius), WIDEST_CHORD)
        count = math.ceil(abs(curve.sweep) / step)
        # A corner on each axis gives a circle its true width.
        return np.linspace(0, 1, 1 + (4 * math.ceil(count / 4) if curve.is_circle else count))
    parameters = _spaced_by_curvature(curve, error)
    while True:
        points = curve.points(parameters[:-1] + QUARTERS * np.diff(parameters))
        coarse = distance_to_segment(points[1:4], points[0], points[4]).max(axis=0) > error
        if not coarse.any():
            return parameters
        parameters = split_intervals(parameters, coarse)


def _spaced_by_curvature(curve: Curve, error: float) -> Floats:
    if (survey := _SURVEYS.get(curve)) is None:
        steps = np.diff(curve.points(SURVEY))
        turns = np.abs(np.angle(steps[1:] * steps[:-1].conj()))
        survey = _SURVEYS[curve] = np.append(turns, turns[-1]), np.abs(steps)
    turns, lengths = survey
    # A chord of length s across a turn t stands s t / 8 off the curve.
    needed = np.maximum(np.sqrt(turns * lengths / (7 * error)), turns / (2 * WIDEST_CHORD))
    return respaced(SURVEY, needed)


def corners(contour: Contour) -> Points:
    """A rough outline, for its size: the start and the middle of each curve."""
    halves = np.array([0.0, 0.5])
    chains = (
        np.concatenate([curve.points(halves) for curve in run.curves]) for run in contour.runs
    )
    return np.concatenate(
        [run.repeated(chain) for run, chain in zip(contour.runs, chains, strict=True)]
    )


def polyline(contour: Contour, error: float) -> Points:
    """The corners of the contour's polygon; the first is not repeated."""
    runs = []
    for run in contour.runs:
        chain = [curve.points(chord_parameters(curve, error)[:-1]) for curve in run.curves]
        runs.append(run.repeated(np.concatenate(chain)))
    return np.concatenate(runs)
