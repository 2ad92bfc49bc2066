"""Readers of quantities other than lengths and angles. A bare number is in the reader's unit."""

import re
from typing import ClassVar

from axode.design.values import Number

POUND, POUND_FORCE = 453.59237, 4.4482216152605


class Percentage(Number):
    unit = "%"
    suffixes: ClassVar = dict.fromkeys(["%", "percent"], 1.0)


class Speed(Number):
    unit = "rpm"
    suffixes: ClassVar = dict.fromkeys(["rpm", "r/min", "/min"], 1.0)


class Mass(Number):
    unit = "g"
    suffixes: ClassVar = {"g": 1.0, "kg": 1000.0, "oz": POUND / 16, "lb": POUND}


class Stress(Number):
    unit = "MPa"
    suffixes: ClassVar = {"mpa": 1.0, "psi": POUND_FORCE / 25.4**2, "ksi": POUND_FORCE / 0.64516}


class Torque(Number):
    unit = "N m"
    suffixes: ClassVar = {"nm": 1.0, "ncm": 0.01, "nmm": 0.001}

    @staticmethod
    def joined(text: str) -> str:
        """With its two units as one word."""
        return re.sub(r"(?i)n[\s*.·⋅-]+(?=[cm]?m\s*$)", "n", text)

    def read(self, value: object, inches: bool) -> float | None:
        return super().read(self.joined(value) if isinstance(value, str) else value, inches)


MEASURES = (Percentage, Speed, Mass, Stress, Torque)
