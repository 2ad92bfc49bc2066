"""The keys of involute teeth, and the gears that they describe."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

from axode.design.spec import key
from axode.design.values import Choice, Each, Length, Number
from axode.gears.keys import DIGITS, ModuleKeys, PressureKeys
from axode.profiles.involute import Form, Involute
from axode.profiles.rack_cutter import ISO_53

SHIFT_LIMIT = 3.0


class InvoluteKeys(ModuleKeys, PressureKeys):
    profile_shift: Annotated[
        tuple[float | None, ...] | None, Each(Number(-SHIFT_LIMIT, SHIFT_LIMIT, or_auto=True))
    ] = key(
        None,
        "In normal modules; positive moves the teeth away from the axis, on a ring too. "
        'Write "auto" for a shift that center_distance decides.',
        default_is="0, or solved from center_distance",
    )
    hand: Annotated[str | None, Choice("right", "left")] = key(
        None, "Hand of the first gear's helix.", default_is='"right"'
    )
    basic_rack: Annotated[str, Choice(*ISO_53)] = key(
        "A", "The ISO 53 rack that sets addendum, dedendum and root_radius."
    )
    addendum: Annotated[tuple[float, ...] | None, Each(Number(0.2, 2))] = key(
        None, "In modules.", default_is="from basic_rack"
    )
    dedendum: Annotated[tuple[float, ...] | None, Each(Number(0.3, 2.5))] = key(
        None, "In modules.", default_is="from basic_rack"
    )
    root_radius: Annotated[tuple[float, ...] | None, Each(Number(0.01, 1))] = key(
        None,
        "Radius of the cutter's tip, in modules.",
        default_is="from basic_rack, or the largest that fits",
    )
    tip_relief: Annotated[tuple[float, ...], Each(Length(0.0001, 10, or_zero=True))] = key(
        (0.0,), "Depth taken off each flank at the tip, fading in as a parabola."
    )
    tip_relief_height: Annotated[tuple[float, ...], Each(Length(0.005, 200, or_zero=True))] = key(
        (0.0,), "How far below the tip the relief starts.", default_is="0.25 modules"
    )
    crowning: Annotated[tuple[float, ...], Each(Length(0.0001, 10, or_zero=True))] = key(
        (0.0,), "Depth taken off each flank at both ends of the face, as a parabola."
    )
    measuring_pin: Annotated[tuple[float, ...], Each(Length(0.01, 400, or_zero=True))] = key(
        (0.0,),
        "Diameter of the pins or balls for the reported size.",
        default_is="1.728 modules, in a ring 1.44, or the nearest that seats",
    )

    def with_tooth_defaults(self) -> Self:
        rack, module = ISO_53[self.basic_rack], self.given_module
        heights = self.each_that_can("tip_relief_height", self.each("tip_relief"), "tip_relief")
        spec = self.with_each(
            face_width=self.each("face_width", round(5 * module, DIGITS)),
            addendum=self.each("addendum", rack.addendum),
            dedendum=self.each("dedendum", rack.dedendum),
            tip_relief_height=[
                height or (round(module / 4, DIGITS) if relief else 0.0)
                for height, relief in zip(heights, self.each("tip_relief"), strict=True)
            ],
        )
        for name in ("tip_relief", "crowning"):
            spec.require_slight(name, max(spec.each(name)), module)
        spec.require_clearance(min(spec.clearances()), "addendum" if self.addendum else "dedendum")
        return spec

    def clearances(self) -> list[float]:
        """Under the mate's tip, in each gear's root, in modules."""
        mates = self.each("addendum")[::-1]
        return [depth - mate for depth, mate in zip(self.each("dedendum"), mates, strict=True)]

    def gears(self, forms: Sequence[Form], helix_angles: Sequence[float]) -> list[Involute]:
        """The gears before any shift, thinning or shortening."""
        return [
            Involute(
                self.teeth[index],
                self.given_module,
                math.radians(self.pressure_angle),
                form,
                helix_angles[index],
                addendum=self.each("addendum")[index],
                dedendum=self.each("dedendum")[index],
                tip_relief=self.each("tip_relief")[index],
                relief_height=self.each("tip_relief_height")[index],
            )
            for index, form in enumerate(forms)
        ]

    def with_shifts(
        self, gears: Sequence[Involute], shifts: Sequence[float | None]
    ) -> tuple[Self, list[Involute]]:
        rounded = [round(shift or 0.0, DIGITS) + 0.0 for shift in shifts]
        shifted = [replace(gear, shift=shift) for gear, shift in zip(gears, rounded, strict=True)]
        return self.with_each(profile_shift=rounded), shifted

    def with_backlash(
        self, gears: Sequence[Involute], play: float = 0.0
    ) -> tuple[Self, list[Involute]]:
        """Thin the teeth by what `play`, from the mounting alone, lacks of the backlash."""
        spec, backlash = self.with_play(gears[0].module, play)
        thinning = (backlash - play) * math.cos(gears[-1].helix_angle) / 2
        return spec, [replace(gear, thinning=thinning) for gear in gears]
