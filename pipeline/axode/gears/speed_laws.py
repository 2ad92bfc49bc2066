"""The law of speed that follows from a non-circular pair's keys."""

import math
from fractions import Fraction

import numpy as np

from axode.gears.curve_keys import SOURCES, CurveKeys, SpeedLaw
from axode.gears.speed_tables import tabulated_law
from axode.geometry.arrays import Floats
from axode.geometry.fitting import allowance, fitted_function
from axode.profiles.pitch_curves import Law, closing_law

FIT_SHARE = 0.2

# The step from an outline's last point to its first, in its longest other steps.
WIDEST_CLOSING = 3

POLAR = 'If it is polar, head its columns "angle (deg)" or "angle (rad)", and "radius"'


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
    if spec.smoothing is not None and not SOURCES[curve].endswith("table"):
        raise spec.refusal("smoothing", "it is for a table", "Leave it out")
    return curve, SOURCES[curve]


def speed_law(spec: CurveKeys, curve: str) -> SpeedLaw:
    ratio = Fraction(1) if spec.sector else Fraction(spec.teeth[0], spec.teeth[-1])
    if curve in ("ratio", "angles"):
        return tabulated_law(spec, SOURCES[curve], ratio)
    lobes, distance = spec.lobes_for(ratio, spec.lobes), None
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


def _outline_radius(spec: CurveKeys, lobes: int) -> Law:
    """By the driver's angle, which brings the outline to the mesh clockwise."""
    given = np.array([complex(*point) for point in spec.outline or ()])
    points = given - complex(*spec.pivot or (0, 0))
    if abs(given[-1] - given[0]) > WIDEST_CLOSING * np.abs(np.diff(given)).max():
        problem = f"it is open from ({given[-1].real:.5g}, {given[-1].imag:.5g}) mm to its start"
        raise spec.refusal("outline", problem, f"Add points across the gap. {POLAR}")
    steps = np.angle(np.roll(points, -1) * points.conj())
    if abs(abs(steps.sum()) - math.tau) > 0.1 or not np.abs(points).all():
        middle = given.mean()
        remedy = f"Give pivot, such as its middle [{middle.real:.4g}, {middle.imag:.4g}]. {POLAR}"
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
