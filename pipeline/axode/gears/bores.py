"""Shaft holes: round, D-flat, hexagonal and keyed. The flat or keyway is on +X."""

import cmath
import math
from dataclasses import dataclass

from axode.geometry.curves import Arc
from axode.geometry.regions import Contour, circle, flatted_circle, lines, polygon

SMALLEST_KEYED_SHAFT = 6.0

# DIN 6885-1: the largest shaft of each range, the key's width b and the hub's depth t2.
DIN_6885 = (
    (8, 2, 1.0),
    (10, 3, 1.4),
    (12, 4, 1.8),
    (17, 5, 2.3),
    (22, 6, 2.8),
    (30, 8, 3.3),
    (38, 10, 3.3),
    (44, 12, 3.3),
    (50, 14, 3.8),
    (58, 16, 4.3),
    (65, 18, 4.4),
    (75, 20, 4.9),
    (85, 22, 5.4),
    (95, 25, 5.4),
    (110, 28, 6.4),
    (130, 32, 7.4),
    (150, 36, 8.4),
    (170, 40, 9.4),
    (200, 45, 10.4),
    (230, 50, 11.4),
)

# By width. Narrower keys are square.
KEY_HEIGHTS = {8.0: 7.0, 10: 8, 12: 8, 14: 9, 16: 10, 18: 11, 20: 12, 22: 14, 25: 14, 28: 16}
KEY_HEIGHTS |= {32: 18, 36: 20, 40: 22, 45: 25, 50: 28}


@dataclass(frozen=True)
class Bore:
    contour: Contour
    reach: float  # from the axis to the farthest corner


def standard_keyway(diameter: float) -> tuple[float, float] | None:
    """Width and depth, if the standard covers this shaft."""
    for largest, width, depth in DIN_6885:
        if SMALLEST_KEYED_SHAFT <= diameter <= largest:
            return float(width), depth
    return None


def round_bore(diameter: float) -> Bore:
    return Bore(circle(diameter), diameter / 2)


def flatted_bore(diameter: float, across: float) -> Bore:
    """`across` is from the flat to the far side."""
    return Bore(flatted_circle(0, diameter / 2, across - diameter / 2), diameter / 2)


def hex_bore(across_flats: float) -> Bore:
    reach = across_flats / math.sqrt(3)
    return Bore(
        polygon([cmath.rect(reach, math.pi * (side + 0.5) / 3) for side in range(6)]), reach
    )


def keyed_bore(diameter: float, width: float, depth: float) -> Bore:
    """The keyway's floor is `diameter + depth` from the far side."""
    half_gap = math.asin(width / diameter)
    arc = Arc(0, diameter / 2, half_gap, math.tau - 2 * half_gap)
    corner = complex(diameter / 2 + depth, width / 2)
    return Bore(
        Contour.of(arc, *lines(arc.at(1), corner.conjugate(), corner, arc.at(0))), abs(corner)
    )
