"""Two round gears with straight teeth, from a flank of each."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Generic

from axode.gears.blank_keys import BlankKeys
from axode.gears.blanks import Keys, Web
from axode.gears.contact import contact_check
from axode.gears.flat_pairs import APPROXIMATE, MOST_ERROR, Play, both, with_face_width
from axode.gears.keys import DIGITS
from axode.gears.motion import HUB_REMEDY, gear_body, one_turn, space_towards
from axode.gears.parts import Core, finished_parts, pair_names
from axode.gears.tooth_report import THIN_TIP
from axode.geometry.poses import translation
from axode.geometry.regions import circle
from axode.geometry.tolerances import flank_error
from axode.model.mechanism import Body, Engagement, Figure, Mechanism, Part, length
from axode.model.shapes import Toothed
from axode.model.teeth import Lead, Teeth
from axode.model.verdicts import Check, graded
from axode.profiles.tooth_ends import Flank, NoTooth, Round, topped, turned

# Flanks that are not involutes can meet at a steep angle, where a facet's error counts for more.
SLANT = 0.75


@contextmanager
def refusing(spec: BlankKeys, name: str, remedy: str) -> Iterator[None]:
    try:
        yield
    except NoTooth as fault:
        raise spec.refusal(name, str(fault), remedy) from None


def toothed(
    gear: Round, flank: Flank, width: float, tolerance: float, fit_error: float = 0.0
) -> Teeth:
    error = flank_error(tolerance, SLANT, gear.module)
    return Teeth(
        flank, gear.teeth, math.tau / gear.teeth, Lead(width), mesh_error=error, fit_error=fit_error
    )


def core_of(name: str, gear: Round, teeth: Teeth, rim: float = 0.0) -> Core:
    """With a `rim`, it is a ring."""
    root, tip = abs(teeth.flank[0].at(0)), teeth.flank[-1].at(1)
    figures = {
        "teeth": Figure(gear.teeth, main=True),
        "module": length(gear.module, main=True),
        "face_width": length(teeth.face, main=True),
        "pitch_diameter": length(2 * gear.radius, main=True),
        "tip_diameter": length(2 * abs(tip), main=True),
        "root_diameter": length(2 * root, main=True),
        "tip_thickness": length(2 * tip.imag),
    }
    if not rim:
        return Core(name, Toothed(teeth), gear.module, figures, Web(name, root, gear.module))
    figures["outside_diameter"] = length(2 * (root + rim), main=True)
    web = Web(name, root + rim, gear.module, inner=root)
    return Core(name, Toothed(teeth, rim=circle(2 * (root + rim))), gear.module, figures, web)


def tip_check(core: Core, remedy: str) -> Check:
    thickness, limit = float(core.figures["tip_thickness"]), THIN_TIP * core.module
    finding = f"The tips are {thickness:.3g} mm thick."
    return Check(
        "pointed_tips",
        graded(warns=thickness < limit),
        thickness,
        limit,
        "mm",
        finding,
        remedy,
        core.name,
    )


@dataclass(frozen=True)
class RoundPair(Generic[Keys]):
    """`flanks` are as for no backlash. `rim` makes the second gear a ring.

    Teeth that are not `exact` are measured first, and thinned to leave the backlash asked for.
    Those with `loose` play by design are never thickened, and may be pointed.
    """

    spec: Keys
    gears: tuple[Round, Round]
    flanks: tuple[Flank, Flank]
    remedy: str
    contact_ratio: float | None = None
    exact: bool = True
    loose: float = 0.0
    rim: float = 0.0
    fit_error: float = 0.0
    figures: tuple[dict[str, Figure], dict[str, Figure]] = field(default_factory=lambda: ({}, {}))

    @property
    def _outward(self) -> int:
        return -1 if self.rim else 1

    @property
    def _distance(self) -> float:
        return self.gears[1].radius + self._outward * self.gears[0].radius

    def _cores(self, spec: Keys, thinning: float) -> list[Core]:
        names, cores = (
            ["pinion", "ring"] if self.rim else pair_names([gear.teeth for gear in self.gears]),
            [],
        )
        for index, (gear, width) in enumerate(
            zip(self.gears, both(spec, "face_width"), strict=True)
        ):
            rim = self.rim * index
            with refusing(
                spec.updated(backlash=spec.backlash or thinning), "backlash", "Give less"
            ):
                flank = topped(
                    turned(self.flanks[index], -thinning / 4 / gear.radius),
                    gear,
                    outward=-1 if rim else 1,
                )
            name = names[index] if len(spec.teeth) > 1 else "gear"
            core = core_of(
                name, gear, toothed(gear, flank, width, spec.tolerance, self.fit_error), rim
            )
            cores.append(replace(core, figures=core.figures | self.figures[index]))
        return cores

    def _engaged(self, parts: Sequence[Part], backlash: float) -> Engagement:
        (first, second), outward = self.gears, self._outward
        frame = translation(x=outward * self._distance) @ space_towards(
            math.pi if outward > 0 else 0.0, second.teeth
        )
        bodies = (
            gear_body(parts[0]),
            gear_body(parts[1], frame, -outward * first.teeth / second.teeth),
        )
        allowed = 0.0 if self.exact else MOST_ERROR * first.module
        return Engagement(*bodies, second.radius, backlash, self.remedy, allowed, APPROXIMATE)

    def _with_play(self, spec: Keys) -> tuple[Keys, float, float]:
        module = self.gears[0].module
        if self.exact:
            spec, backlash = spec.with_play(module)
            return spec, backlash, backlash

        def pair_at(thinning: float, backlash: float) -> Engagement:
            cores = self._cores(spec, thinning)
            return self._engaged([Part(core.name, core.shape) for core in cores], backlash)

        play = Play.of(pair_at, module, self.loose)
        if (
            self.loose
            and spec.backlash is not None
            and spec.backlash < play.natural - 0.002 * module
        ):
            remedy = f"Give at least {play.natural:.3g} mm, or leave it out"
            raise spec.refusal("backlash", "these proportions have more play than that", remedy)
        filled, backlash, thinning = play.settled(spec, module, play.natural if self.loose else 0.0)
        return filled, backlash, 0.0 if self.loose and thinning < 0.002 * module else thinning

    def mechanism(
        self, results: dict[str, Figure] | None = None, checks: Sequence[Check] = ()
    ) -> tuple[Keys, Mechanism]:
        first, second = self.gears
        spec, backlash, thinning = self._with_play(with_face_width(self.spec, first.module))
        cores = self._cores(spec, thinning)[: len(spec.teeth)]
        spec, parts, walls = finished_parts(spec, cores)
        found = [
            *checks,
            *(tip_check(core, self.remedy) for core in cores if not self.loose),
            *walls,
        ]
        if len(parts) == 1:
            return spec, Mechanism(
                (gear_body(parts[0]),),
                one_turn(first.teeth),
                results=results or {},
                checks=tuple(found),
            )
        figures = {
            "ratio": Figure(second.teeth / first.teeth, main=True),
            "center_distance": length(round(self._distance, DIGITS), main=True),
            "backlash": length(backlash, main=True),
        }
        if self.contact_ratio is not None:
            figures["contact_ratio"] = Figure(self.contact_ratio, main=True)
            found.insert(0, contact_check(self.contact_ratio, self.remedy))
        pair = self._engaged(parts, backlash)
        bodies: tuple[Body, ...] = pair.driver, pair.driven
        return spec, Mechanism(
            bodies,
            one_turn(first.teeth),
            engagements=(pair,),
            results=figures | (results or {}),
            checks=tuple(found),
            collision_remedy=HUB_REMEDY,
        )
