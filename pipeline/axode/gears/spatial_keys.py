"""The keys that bevel, hyperboloidal, worm and face gears share."""

import math
from collections.abc import Mapping
from typing import Annotated, Self

from axode.design.spec import key
from axode.design.values import Number
from axode.gears.keys import DIGITS, LEAST_ROOT_RADIUS, PressureKeys
from axode.profiles.rack_cutter import ISO_53

STANDARD = ISO_53["A"]

# In modules: the least half width of a cutter's tip, before it is rounded.
LEAST_CUTTER_TIP = 0.03


class SpatialKeys(PressureKeys):
    addendum: Annotated[float | None, Number(0.2, 2)] = key(
        None, "In modules.", default_is="1, or less for a spiral or a steep flank"
    )
    dedendum: Annotated[float | None, Number(0.3, 2.5)] = key(
        None, "In modules.", default_is="1.25 times the default addendum"
    )
    root_radius: Annotated[float | None, Number(0.01, 1)] = key(
        None,
        "Radius of the cutter's tip, in modules.",
        default_is="0.38, or the largest that fits",
    )

    @classmethod
    def read(cls, kind: str, values: Mapping[str, object]) -> Self:
        spec = super().read(kind, values)
        if len(spec.teeth) != 2:
            problem = "each of these gears is shaped to suit its mate"
            raise spec.refusal("teeth", problem, "Give two counts")
        return spec

    def with_proportions(self, flank_angle: float, scale: float = 1.0) -> tuple[Self, float, float]:
        """With its addendum and dedendum, for a cutter whose flanks lean by `flank_angle`."""
        deepest = (math.pi / 4 - LEAST_CUTTER_TIP) / math.tan(flank_angle)
        scale = math.floor(1000 * min(scale, deepest / STANDARD.dedendum)) / 1000
        addendum = self.addendum or scale
        dedendum = self.dedendum or round(STANDARD.dedendum * scale, DIGITS)
        spec = self.updated(addendum=addendum, dedendum=dedendum)
        if dedendum > deepest:
            problem = "at this pressure_angle the tooth spaces close before they reach that depth"
            raise spec.refusal(
                "dedendum", problem, f"Give at most {math.floor(100 * deepest) / 100}"
            )
        spec.require_clearance(dedendum - addendum, "addendum" if self.addendum else "dedendum")
        return spec, addendum, dedendum

    def with_root_radius(self, fits: float) -> tuple[Self, float]:
        if fits < LEAST_ROOT_RADIUS:
            problem = "the cutter's tip is too narrow, or too near the mate's, to be rounded"
            raise self.refusal("dedendum", problem, "Lower addendum, dedendum or pressure_angle")
        if self.root_radius and self.root_radius > fits:
            problem = "it does not fit the cutter's tip and the tip clearance"
            raise self.refusal("root_radius", problem, f"Give at most {fits:g}")
        radius = self.root_radius or min(STANDARD.root_radius, fits)
        return self.updated(root_radius=radius), radius

    def one_face_width(self, default: float, why: str) -> tuple[Self, float]:
        first, second = self.each("face_width", float(f"{default:.3g}"))
        if first != second:
            raise self.refusal("face_width", why, "Give one value")
        return self.updated(face_width=(first,)), first
