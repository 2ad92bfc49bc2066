"""What every pair with generated spatial teeth reports, and the mechanism that it becomes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from axode.errors import refusal
from axode.gears.blanks import Wall, Web
from axode.gears.contact import contact_check
from axode.gears.motion import HUB_REMEDY, one_turn, turning_body
from axode.gears.parts import Core
from axode.gears.tooth_report import THIN_TIP
from axode.geometry.arrays import Floats, Points, interpolated
from axode.geometry.meridians import in_section, revolved
from axode.geometry.poses import X_AXIS, placed, rotation
from axode.geometry.sheets import unit_normals
from axode.geometry.tolerances import flank_error
from axode.model.mechanism import Engagement, Figure, Mechanism, Part, length
from axode.model.shapes import Wheel
from axode.model.spatial_teeth import SpatialTeeth
from axode.model.verdicts import Check, graded
from axode.profiles.generated_teeth import SIDES, UNDERCUT, Sections, generate
from axode.profiles.generating import Generation, NoTeeth

SURVEY, DENSE = np.linspace(0, 1, 13), np.linspace(0, 1, 121)

# In modules: how far a wheel's front face lies below its roots.
FRONT_RECESS = 0.25


@dataclass(frozen=True)
class Generated:
    generation: Generation
    teeth: SpatialTeeth
    sections: Sections
    module: float

    @staticmethod
    def by(generation: Generation, module: float, tolerance: float, slant: float) -> "Generated":
        """`slant` is the share of a turn's travel that is normal to the last gear's flank."""
        error = flank_error(tolerance, slant, module)
        return Generated(generation, *generate(generation, tolerance, error, module), module)

    def section(self, heights: Floats) -> Points:
        return self.generation.meridian.point(self.sections.across, heights)

    def core(
        self, name: str, back: complex, figures: dict[str, Figure], hub_below: bool = True
    ) -> Core:
        """`back` is where the end of the teeth meets the back face."""
        roots, tips = self.section(self.sections.root), self.section(self.sections.tip)
        depth = self.sections.root[-1:] - FRONT_RECESS * self.module
        front = complex(self.generation.meridian.point(np.ones(1), depth)[0])
        behind = -float(self.generation.meridian.height_at(np.zeros(1), np.array([back]))[0])
        if min(back.real, front.real, roots.real.min()) < 0.1 * self.module:
            raise NoTeeth(f"the {name}'s tooth spaces reach its axis")
        if (
            backing := behind + self.sections.root[0]
        ) < 0.02 * self.module or front.imag <= back.imag:
            problem = f"the {name} has no body left behind its teeth"
            remedy = "Raise it, or leave it out"
            raise refusal("backing", round(float(backing), 3), problem, remedy, " mm")
        figures = {
            "teeth": Figure(self.teeth.count, main=True),
            **figures,
            "outside_diameter": length(2 * float(tips.real.max()), main=True),
            "least_root_diameter": length(2 * float(roots.real.min())),
            "height_without_hub": length(float(np.ptp([*tips.imag, front.imag, back.imag]))),
            "back_face_diameter": length(2 * back.real),
        }
        web = Web(name, float(roots.real.min()), self.module, hub_below=hub_below)
        walls = (Wall(front.imag - back.imag, "between the two flat faces", "Raise backing"),)
        return Core(
            name, Wheel(self.teeth, (back, front)), self.module, figures, web, walls * hub_below
        )

    def checks(self, part: str, undercut_remedy: str, tip_remedy: str) -> list[Check]:
        sections = self.sections
        is_undercut = (sections.undercut > UNDERCUT).any(axis=1)
        share = float(np.interp(DENSE, sections.across, is_undercut).mean())
        finding = (
            f"The cutter undercuts {share:.0%} of the face." if share else "No root is undercut."
        )
        undercut = Check(
            "undercut", graded(warns=share > 0), share, 0.0, "", finding, undercut_remedy, part
        )
        thickness, limit = self.least_tip(), THIN_TIP * self.module
        finding = f"The tips are at least {thickness:.3g} mm thick."
        status = graded(warns=thickness < limit)
        return [
            undercut,
            Check("pointed_tips", status, thickness, limit, "mm", finding, tip_remedy, part),
        ]

    def least_tip(self) -> float:
        """Across the tooth, not round the axis."""
        land = self.teeth.period[2](np.linspace(0, 1, 3), DENSE)
        across = np.cross(unit_normals(land)[:, 1], np.gradient(land[:, 1], axis=0))
        across /= np.linalg.norm(across, axis=-1, keepdims=True)
        return float(np.abs(((land[:, 2] - land[:, 0]) * across).sum(axis=-1)).min())

    def lying_flat(self, contact_at: float) -> Floats:
        """A view with this wheel's teeth up, and its mate `contact_at` degrees from the right."""
        turn = math.radians(contact_at) - float(self.sections.facing.mean())
        return (
            rotation(-math.pi / 2, X_AXIS) @ rotation(turn) @ np.linalg.inv(self.generation.frame)
        )

    def off_working_flank(self, points: Floats) -> Floats:
        """How far points in space are from the part of the blank that holds working flank."""
        local = placed(np.linalg.inv(self.generation.frame), points)
        section, meridian = in_section(local)[0], self.generation.meridian
        across = meridian.across_at(section)
        form = np.interp(across, self.sections.across, self.sections.form.mean(axis=1))
        return np.maximum(self.teeth.beyond(local), form - meridian.height_at(across, section))

    def contact_ratio(self, off_mate: Callable[[Floats], Floats]) -> float:
        """The pitches for which a working flank touches its mate's, on the worse side."""
        generation, ratios = self.generation, []
        facing = np.interp(SURVEY, self.sections.across, self.sections.facing)[:, None]
        for side, (_, sheet) in zip(SIDES, (self.teeth.rising, self.teeth.falling), strict=True):
            circles = in_section(sheet(np.maximum(SURVEY, 0.004), SURVEY))[0]
            touch = generation.touch(circles, facing, np.array(side))
            off = off_mate(placed(generation.frame, revolved(circles, touch.bearing)))
            off, turns = (
                interpolated(each, DENSE[:, None], DENSE)
                for each in (off, touch.bearing - touch.angle)
            )
            ratios.append(np.ptp(turns[off <= 1e-6]) if (off <= 1e-6).any() else 0.0)
        return float(min(ratios)) / self.teeth.pitch


@dataclass(frozen=True)
class Running:
    """How a pair is mounted and what it should do. Speeds are in any common unit."""

    frames: Sequence[Floats]
    speeds: Sequence[float]
    pitch_radius: float
    backlash: float
    contact_ratio: float
    remedy: str
    view: Floats
    relief: float = 0.0


def pair_mechanism(
    parts: Sequence[Part], running: Running, results: dict[str, Figure], checks: Sequence[Check]
) -> Mechanism:
    driver, driven = (
        turning_body(part, frame, speed / running.speeds[0])
        for part, frame, speed in zip(parts, running.frames, running.speeds, strict=True)
    )
    ratio = running.contact_ratio
    ratio_check = contact_check(ratio, running.remedy)
    first, second = (round(float(part.dimensions["teeth"])) for part in parts)
    common = {
        "ratio": Figure(second / first, main=True),
        "backlash": length(running.backlash, main=True),
        "contact_ratio": Figure(round(ratio, 2), main=True),
    }
    pair = Engagement(
        driver, driven, running.pitch_radius, running.backlash, running.remedy, running.relief
    )
    return Mechanism(
        (driver, driven),
        one_turn(first),
        engagements=(pair,),
        results=common | results,
        checks=(ratio_check, *checks),
        view=running.view,
        collision_remedy=HUB_REMEDY,
    )
