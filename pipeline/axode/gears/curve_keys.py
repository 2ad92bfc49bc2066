"""The keys that shape a non-circular pair."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

from axode.design.point_files import COORDINATES, CurvePoints, Rows, Tabulated
from axode.design.spec import key
from axode.design.values import Angle, Choice, Count, Number
from axode.gears.keys import GearKeys
from axode.profiles.pitch_curves import Law

# The key that holds each curve's data.
SOURCES = {
    "ellipse": "eccentricity",
    "eccentric": "eccentricity",
    "ratio": "ratio_table",
    "angles": "angle_table",
    "outline": "outline",
}

MOST_LOBES = 24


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
    lobes: Annotated[int | None, Count(1, MOST_LOBES)] = key(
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
    smoothing: Annotated[float | None, Number(0, 100)] = key(
        None,
        "How far the law may pass from a table's values, in their own unit.",
        default_is="within their rounding; 0 for up to 12 rows",
    )

    def lobes_for(self, ratio: Fraction, lobes: int | None) -> int:
        """The follower must have a whole number of them too."""
        if ratio.numerator > MOST_LOBES or (lobes or 0) % ratio.numerator:
            problem = f"to close, the driver needs a multiple of {ratio.numerator} lobes"
            remedy = "Give counts in the ratio of the two gears' lobes, as in [24, 24] or [24, 48]"
            raise self.refusal("teeth", problem, remedy)
        return lobes or ratio.numerator


@dataclass(frozen=True)
class SpeedLaw:
    """`span` is its period, or a sector's swing. An outline has a `distance` of its own.

    `scaling` is what a table's speeds were multiplied by, so that both gears close.
    `smoothed` is the most that one of its values was moved.
    """

    law: Law
    span: float
    distance: float | None = None
    scaling: float = 1.0
    smoothed: float = 0.0
