"""The keys that shape a non-circular pair, and the law of speed that follows from them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

import numpy as np

from axode.design.point_files import COORDINATES, CurvePoints, Rows, Tabulated
from axode.design.spec import key
from axode.design.values import Angle, Choice, Count, Number
from axode.gears.keys import GearKeys
from axode.geometry.arrays import Floats
from axode.geometry.fitting import MANY, allowance, fitted_function, rounding_of
from axode.profiles.pitch_curves import NUDGE, Law, closing_law

# The key that holds each curve's data.
SOURCES = {
    "ellipse": "eccentricity",
    "eccentric": "eccentricity",
    "ratio": "ratio_table",
    "angles": "angle_table",
    "outline": "outline",
}

# A table's mean speed may be this far from what the teeth need. It is then scaled to fit.
MOST_SCALING = 0.05

SLOWEST, FASTEST = 0.02, 50
FIT_SHARE = 0.2


class CurveKeys(GearKeys):
    pitch_curve: Annotated[
        str | None,
        Choice(
            *SOURCES,
            lobed="ellipse",
            elliptical="ellipse",
            circle="eccentric",
            **{"eccentric-circle": "eccentric", "lobed-ellipse": "ellipse"},
        ),
    ] = key(
        None,
        "The driver's: an ellipse about its focus, a circle off its centre, or from a table of "
        "speeds, a table of angles or an outline.",
        default_is='whichever has its key set, else "ellipse"',
    )
    eccentricity: Annotated[float | None, Number(0, 0.95)] = key(
        None,
        "Of the ellipse; or the circle's offset, in radii.",
        default_is="required for those two",
    )
    lobes: Annotated[int | None, Count(1, 24)] = key(
        None,
        "How often the curve or the table repeats in a turn of the driver.",
        default_is="the fewest with which the follower closes; for a table, by its span",
    )
    ratio_table: Annotated[Rows | None, Tabulated()] = key(
        None,
        "The follower's speed over the driver's, by the driver's angle in degrees.",
        default_is="none",
    )
    angle_table: Annotated[Rows | None, Tabulated()] = key(
        None,
        "The follower's angle by the driver's, in degrees, to the end of the cycle.",
        default_is="none",
    )
    outline: Annotated[Rows | None, CurvePoints(is_closed=True)] = key(
        None, "The driver's closed pitch curve.", default_is="none"
    )
    pivot: Annotated[tuple[float, float] | None, COORDINATES] = key(
        None, "Of the outline.", default_is="its origin"
    )
    sector: Annotated[float | None, Angle(5, 330)] = key(
        None, "Make two open sectors, for this swing of the driver.", default_is="whole gears"
    )


@dataclass(frozen=True)
class SpeedLaw:
    """`span` is its period, or a sector's swing. An outline has a `distance` of its own.

    `scaling` is what a table's speeds were multiplied by, so that both gears close.
    """

    law: Law
    span: float
    distance: float | None = None
    scaling: float = 1.0


def with_curve(spec: CurveKeys) -> tuple[str, str]:
    """The curve's name, and the key that holds its data."""
    given = [name for name, source in SOURCES.items() if getattr(spec, source) is not None]
    curve = spec.pitch_curve or next(iter(given[::-1]), "ellipse").replace("eccentric", "ellipse")
    for name in (*SOURCES.values(), "pivot"):
        if (
            getattr(spec, name) is not None
            and name != SOURCES[curve]
            and (name, curve) != ("pivot", "outline")
        ):
            raise spec.refusal(
                name,
                f'pitch_curve = "{curve}" has no use for it',
                "Leave it out, or change pitch_curve",
            )
    if getattr(spec, SOURCES[curve]) is None:
        raise spec.missing(
            SOURCES[curve], f'pitch_curve = "{curve}" needs {spec.reader(SOURCES[curve]).allowed()}'
        )
    if spec.lobes and (curve == "outline" or (spec.sector and curve in ("ratio", "angles"))):
        raise spec.refusal("lobes", "this curve does not repeat by it", "Leave it out")
    return curve, SOURCES[curve]


def speed_law(spec: CurveKeys, curve: str) -> SpeedLaw:
    ratio = Fraction(1) if spec.sector else Fraction(spec.teeth[0], spec.teeth[-1])
    if curve in ("ratio", "angles"):
        return _from_table(spec, SOURCES[curve], ratio)
    lobes, distance = _lobes(spec, ratio, spec.lobes), None
    period, e = math.tau / lobes, spec.eccentricity or 0.0
    if curve == "outline":
        law, distance = closing_law(_outline_radius(spec, lobes), period, float(ratio))
    elif curve == "ellipse":
        law, _ = closing_law(lambda at: 1 / (1 - e * np.cos(lobes * at)), period, float(ratio))
    else:
        law, _ = closing_law(
            lambda at: e * np.cos(lobes * at) + np.sqrt(1 - (e * np.sin(lobes * at)) ** 2),
            period,
            float(ratio),
        )
    return SpeedLaw(law, math.radians(spec.sector) if spec.sector else period, distance)


def _lobes(spec: CurveKeys, ratio: Fraction, lobes: int | None) -> int:
    """The follower must have a whole number of them too."""
    lobes = lobes or ratio.numerator
    if lobes % ratio.numerator or lobes > 24:
        problem = f"to close, the driver needs a multiple of {ratio.numerator} lobes, not {lobes}"
        remedy = "Give counts in the ratio of the two gears' lobes, such as [24, 24] or [24, 48]"
        raise spec.refusal("teeth", problem, remedy)
    return lobes


def _outline_radius(spec: CurveKeys, lobes: int) -> Law:
    """By the driver's angle, which brings the outline to the mesh clockwise."""
    given = np.array([complex(*point) for point in spec.outline or ()])
    points = given - complex(*spec.pivot or (0, 0))
    steps = np.angle(np.roll(points, -1) * points.conj())
    if abs(abs(steps.sum()) - math.tau) > 0.1 or not np.abs(points).all():
        middle = given.mean()
        remedy = f"Give pivot, such as its middle [{middle.real:.4g}, {middle.imag:.4g}]"
        raise spec.refusal("outline", "it does not go once round the pivot", remedy)
    if (steps * steps.sum()).min() <= 0:
        at = given[(steps * steps.sum()).argmin()]
        problem = f"it cannot roll, for it turns back at ({at.real:.5g}, {at.imag:.5g}) mm"
        raise spec.refusal(
            "outline",
            problem,
            "Put the points in order, make that hollow shallower, or move the pivot",
        )
    bearings = -np.angle(points) % math.tau
    allowed, order = allowance(given, FIT_SHARE * spec.tolerance), bearings.argsort()
    whole = fitted_function(bearings[order], np.abs(points)[order], allowed, math.tau)

    def radius(at: Floats) -> Floats:
        return np.mean([whole(at + math.tau * lobe / lobes) for lobe in range(lobes)], axis=0)

    if (off := np.abs(radius(bearings) - np.abs(points)).max()) > 2 * allowed + spec.tolerance:
        problem = f"they need an outline of {lobes} equal lobes, and this is {off:.3g} mm from one"
        raise spec.refusal(
            "teeth", problem, "Give the follower a whole multiple of the driver's teeth"
        )
    return radius


def _speed_from_angles(inputs: Floats, degrees: Floats, period: float | None, mean: float) -> Law:
    """`mean` serves where a closed table stops short of its period."""
    noise, angles = math.radians(_noise(degrees)), np.radians(degrees - degrees[0])
    has_end = not period or math.isclose(inputs[-1], period)
    mean, kept = (
        angles[-1] / inputs[-1] if has_end else mean,
        slice(-1 if period and has_end else None),
    )
    lead = fitted_function(inputs[kept], (angles - mean * inputs)[kept], noise, period, smooth=True)
    return lambda at: mean + (lead(at + NUDGE) - lead(at - NUDGE)) / (2 * NUDGE)


def _speed_from_ratios(
    spec: CurveKeys, inputs: Floats, values: Floats, period: float | None
) -> Law:
    if period and math.isclose(inputs[-1], period):
        if abs(values[-1] - values[0]) > 1e-3 * abs(values[0]):
            problem = f"it ends at {values[-1]:g}, not at the {values[0]:g} that it starts with"
            raise spec.refusal("ratio_table", problem, "End it as it starts, or set sector")
        inputs, values = inputs[:-1], values[:-1]
    if len(values) < 2:
        return lambda at: np.full(np.shape(at), values[0])
    return fitted_function(inputs, values, _noise(values), period)


def _noise(values: Floats) -> float:
    """A long table's rounding is smoothed away. A short one is taken as exact."""
    return min(0.6 * rounding_of(values), 0.006) if len(values) > MANY else 0.0


def _from_table(spec: CurveKeys, name: str, ratio: Fraction) -> SpeedLaw:
    inputs, values, span = _rows(spec, name, ratio)
    period = None if spec.sector else span
    if name == "angle_table":
        speed = _speed_from_angles(inputs, values, period, float(ratio))
    else:
        speed = _speed_from_ratios(spec, inputs, values, period)
    at = np.linspace(0, span, 2049)
    if not SLOWEST < (speeds := speed(at)).min() <= speeds.max() < FASTEST:
        worst = speeds.argmin() if speeds.min() <= SLOWEST else speeds.argmax()
        problem = (
            f"at input {math.degrees(at[worst]):.1f} deg the speed comes to {speeds[worst]:.3g}"
        )
        raise spec.refusal(
            name,
            problem,
            f"Keep it between {SLOWEST} and {FASTEST}, and add rows where it overshoots",
        )
    if spec.sector:
        return SpeedLaw(_continued(speed, span), span)
    scaling = float(ratio) / speeds[:-1].mean()
    if abs(scaling - 1) > MOST_SCALING:
        problem = (
            f"its mean speed is {speeds[:-1].mean():.4g}, but these teeth need {float(ratio):.4g}"
        )
        raise spec.refusal(
            name, problem, "Change teeth to that ratio, scale the table, or set sector"
        )
    return SpeedLaw(lambda at: scaling * speed(at), span, scaling=scaling)


def _rows(spec: CurveKeys, name: str, ratio: Fraction) -> tuple[Floats, Floats, float]:
    """Inputs from zero in radians, their values, and the span that the law is to cover."""
    rows = np.array(getattr(spec, name))
    if rows.shape[1] == 1:
        span = spec.sector or 360 / _lobes(spec, ratio, spec.lobes)
        has_end = bool(
            spec.sector or name == "angle_table" or (len(rows) > 2 and rows[0, 0] == rows[-1, 0])
        )
        return (
            np.radians(np.linspace(0, span, len(rows), endpoint=has_end)),
            rows[:, 0],
            math.radians(span),
        )
    rows = np.unique(rows, axis=0)
    degrees, values = rows[:, 0] - rows[0, 0], rows[:, 1]
    if len(rows) < 2 or not np.diff(degrees).all():
        at = rows[np.diff(degrees, append=0 if len(rows) < 2 else np.inf).argmin(), 0]
        raise spec.refusal(
            name, f"it has two values, or too few, at {at:g} deg", "Give each angle one row"
        )
    step = np.diff(degrees).max()
    span = spec.sector or 360 / _lobes(
        spec,
        ratio,
        spec.lobes or max(int(360 / degrees[-1] + 1e-6), 1)
        if degrees[-1] + 1.5 * step < 360
        else spec.lobes or 1,
    )
    falls_short = degrees[-1] < span - (1e-6 if spec.sector else 1.5 * step)
    if falls_short or (degrees[-1] > span + 1e-6 and not spec.sector):
        remedy = (
            "Cover one whole period in degrees, 360 over lobes; or set sector to what it covers"
        )
        raise spec.refusal(name, f"it covers {degrees[-1]:g} deg, not {span:g}", remedy)
    return (
        np.radians(np.where(np.isclose(degrees, span), span, degrees)),
        values,
        math.radians(span),
    )


def _continued(speed: Law, span: float) -> Law:
    """The end teeth of a sector need the law a little beyond its swing. It levels off there."""
    ends, inward = np.array([0.0, span]), np.array([1e-3, -1e-3])
    growth = np.log(speed(ends + inward) / speed(ends)) / inward

    def law(at: Floats) -> Floats:
        within = np.clip(at, 0, span)
        return speed(within) * np.exp(
            np.where(at < 0, *growth) * 0.5 * np.tanh((at - within) / 0.5)
        )

    return law
