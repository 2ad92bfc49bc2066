"""Two wheels cut by one crown. A bevel pair is the hyperboloidal pair whose shafts meet."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Self, TypeVar

import numpy as np

from axode.design.spec import key
from axode.design.values import Choice, Each, Length, Number
from axode.gears.blank_keys import BlankKeys
from axode.gears.keys import DIGITS
from axode.gears.parts import finished_parts, pair_names
from axode.gears.spatial_keys import SpatialKeys
from axode.gears.spatial_pairs import FRONT_RECESS, Generated, Running, pair_mechanism
from axode.geometry.arrays import Floats
from axode.geometry.meridians import Hyperbola, in_section
from axode.geometry.poses import X_AXIS, placed, rotation, translation
from axode.model.mechanism import Figure, Mechanism, length
from axode.profiles.crown import Axodes, Crown
from axode.profiles.generating import WIDEST_ARC, Generation
from axode.profiles.rounding import Rounding

# A pitch surface that leans more than this from its shaft is as good as flat.
STEEPEST_LEAN = math.radians(89.5)

# How far a skew crown cuts, in lengths of the arc over which a rack would generate the flank.
CUTTING_REACH = 1.6

MIRROR = np.diag([1.0, -1.0, 1.0, 1.0])
REMEDY = "Use more teeth, a wider face, or a profile_shift that avoids undercut."


class CrownKeys(SpatialKeys):
    hand: Annotated[str | None, Choice("right", "left")] = key(
        None, "Which way the first gear's teeth wind.", default_is='"right"'
    )
    profile_shift: Annotated[tuple[float, ...], Each(Number(-1, 1))] = key(
        (0.0,), "The first gear's, in modules. The second always takes the opposite."
    )
    crowning: Annotated[float, Length(0.0001, 10, or_zero=True)] = key(
        0.0, "Depth taken off the first gear's flanks at both ends of the face, as a parabola."
    )
    backing: Annotated[tuple[float, ...], Each(Length(0.01, 2000, or_zero=True))] = key(
        (0.0,),
        "From the roots at the large end to the back face, along the back cone.",
        default_is="0.25 to 2.25 modules, more for a flatter wheel",
    )

    def with_opposite_shifts(self) -> Self:
        shift = self.profile_shift[0]
        if self.profile_shift[1:] not in ((), (-shift,)):
            remedy = f"Give [{shift:g}, {-shift + 0.0:g}], or the first alone"
            raise self.refusal("profile_shift", "the two must cancel", remedy)
        return self.updated(profile_shift=(shift, -shift + 0.0))

    def require_external_wheels(self, axodes: Axodes) -> None:
        if max(axodes.leans) > STEEPEST_LEAN:
            low, high = sorted(self.teeth)
            widest = STEEPEST_LEAN + math.asin(math.sin(STEEPEST_LEAN) * low / high)
            problem = f"with teeth {low} and {high}, the wheel would be flat or internal"
            remedy = f"Give at most {math.floor(math.degrees(widest))}, or counts nearer each other"
            raise self.refusal("shaft_angle", problem, remedy)


class CrownSpec(BlankKeys, CrownKeys):
    pass


Keys = TypeVar("Keys", bound=CrownSpec)


@dataclass(frozen=True)
class Layout:
    """Where the teeth lie along the contact line, and the crown that cuts them."""

    axodes: Axodes
    middle: float
    width: float
    gauge: float  # where the module and the backlash are measured
    blend: float
    spiral: float = 0.0
    is_mirrored: bool = False

    @property
    def module(self) -> float:
        return float(self.axodes.module(self.gauge))

    def handed(self, pose: Floats) -> Floats:
        """A pose of the right-hand pair, as it is in this one."""
        return MIRROR @ pose @ MIRROR if self.is_mirrored else pose

    def along(self, across: Floats) -> Floats:
        return self.middle + self.width * (0.5 - across)


@dataclass(frozen=True)
class CutPair:
    layout: Layout
    wheels: list[Generated]
    backs: list[complex]
    levels: list[float]  # from each back face to the throat or apex
    depth: float
    thicknesses: list[float]  # along the pitch circles, if the shafts meet


def cut_pair(spec: Keys, layout: Layout) -> tuple[Keys, CutPair]:
    axodes, module = layout.axodes, layout.module
    normal = math.radians(spec.pressure_angle)
    flank = math.atan(math.tan(normal) / math.cos(layout.spiral))
    spec, addendum, dedendum = spec.with_opposite_shifts().with_proportions(
        flank, math.cos(layout.spiral)
    )
    spec, backlash = spec.with_play(module)
    half_land = math.pi / 4 - dedendum * math.tan(flank)
    spec, radius = spec.with_root_radius(Rounding.largest(flank, half_land, dedendum - addendum))
    spec.require_slight("crowning", spec.crowning, module)
    slant = math.cos(normal) * math.cos(layout.spiral) * _straightness(layout)
    reach = axodes.reach(layout.middle)
    crown = Crown(
        axodes,
        0,
        layout.middle,
        layout.blend,
        Rounding(radius, flank),
        dedendum,
        spec.profile_shift[0],
        thickening=backlash * math.sin(axodes.leans[1]) / axodes.radius(1, layout.gauge) / 4,
        crowning=spec.crowning
        / (reach * math.cos(normal) * math.cos(layout.spiral) * (layout.width / 2) ** 2),
        spiral=math.tan(layout.spiral),
        is_mirrored=layout.is_mirrored,
    )
    thicknesses = [
        module * (math.pi / 2 + 2 * shift * math.tan(flank)) - backlash / 2
        for shift in spec.profile_shift
    ]
    cut, backings = CutPair(layout, [], [], [], (addendum + dedendum) * module, thicknesses), []
    for index, cutter in enumerate([crown, replace(crown, index=1, crowning=0.0)]):
        lean, shift = axodes.leans[index], spec.profile_shift[index]
        ends = layout.along(np.array([0.0, 1.0]))
        meridian = Hyperbola(axodes.throats[index], lean, *ends)
        flatness = abs(meridian.lines(np.zeros(1))[1].imag[0])
        backings.append(
            spec.each("backing")[index] or round(module * (FRONT_RECESS + 2 * flatness**2), 3)
        )
        depth = (shift - dedendum) * axodes.module(ends[:1]) - backings[-1]
        back = complex(meridian.point(np.zeros(1), depth)[0])
        generation = _generation(
            layout, cutter, replace(meridian, level=-back.imag), shift + addendum, shift - dedendum
        )
        cut.wheels.append(
            Generated.by(generation, float(axodes.module(layout.middle)), spec.tolerance, slant)
        )
        cut.backs.append(complex(back.real))
        cut.levels.append(-back.imag)
    return spec.with_each(backing=backings), cut


def _straightness(layout: Layout) -> float:
    """The cosine of the angle between the second wheel's teeth and its axial section."""
    axodes = layout.axodes
    reach = axodes.reach(layout.middle)
    return reach * math.sin(axodes.leans[1]) / axodes.radius(1, layout.middle)


def _generation(
    layout: Layout, crown: Crown, meridian: Hyperbola, tip: float, root: float
) -> Generation:
    """Each wheel stands on its back face, so its own Z points at the throat or apex."""
    axodes = layout.axodes
    frame = translation(z=meridian.level) @ rotation(math.pi, X_AXIS)
    speed = -1 / math.sin(axodes.leans[0])
    if crown.index:
        shaft = translation(x=axodes.distance) @ rotation(-axodes.shaft_angle, X_AXIS)
        frame, speed = shaft @ frame @ rotation(math.pi), 1 / math.sin(axodes.leans[1])
    from_line, hand = np.linalg.inv(frame) @ axodes.line_frame, -1 if layout.is_mirrored else 1
    # Far from the mesh, a twisted crown would cut the wheel again where the real mate never comes.
    in_mesh = 2 * max(tip, -root) / math.tan(crown.rounding.angle) / axodes.teeth[crown.index]
    return Generation(
        crown,
        meridian,
        layout.handed(frame),
        hand * speed,
        axodes.teeth[crown.index],
        tip=lambda across: tip * axodes.module(layout.along(across)),
        root=lambda across: root * axodes.module(layout.along(across)),
        bearing=lambda across: (
            hand * in_section(placed(from_line, np.outer(layout.along(across), [0, 0, 1])))[1]
        ),
        widest_arc=min(CUTTING_REACH * in_mesh, WIDEST_ARC) if axodes.distance else WIDEST_ARC,
        must_be_smooth=bool(axodes.distance),
    )


def _upright(layout: Layout) -> Floats:
    """A view with the contact line standing, which shows the waist of wheels at the throat."""
    line = layout.handed(layout.axodes.line_frame)
    return rotation(-2.1, X_AXIS) @ rotation(-0.35) @ np.linalg.inv(line)


def crown_mechanism(
    spec: Keys, cut: CutPair, figures: list[dict[str, Figure]], results: dict[str, Figure]
) -> tuple[Keys, Mechanism]:
    layout, names, cores, checks = cut.layout, pair_names(spec.teeth), [], []
    for index, (name, wheel) in enumerate(zip(names, cut.wheels, strict=True)):
        own = {
            "module": length(layout.module, main=True),
            "face_width": length(layout.width, main=True),
            "pitch_diameter": length(2 * layout.axodes.radius(index, layout.gauge), main=True),
            "profile_shift": Figure(spec.profile_shift[index]),
            "whole_depth": length(cut.depth),
            **figures[index],
            "mounting_distance": length(cut.levels[index], main=True),
        }
        if not layout.axodes.distance:
            own["transverse_thickness"] = length(cut.thicknesses[index])
        cores.append(wheel.core(name, cut.backs[index], own))
        way = ("Raise", "Lower")[index]
        checks += wheel.checks(
            name,
            f"{way} profile_shift, or use more teeth.",
            "Lower addendum or pressure_angle, or use less profile_shift; on skew shafts, a larger "
            "throat_distance helps most.",
        )
    spec, parts, wall_checks = finished_parts(spec, cores)
    running = Running(
        [wheel.generation.frame for wheel in cut.wheels],
        [wheel.generation.speed for wheel in cut.wheels],
        layout.axodes.radius(1, layout.gauge),
        spec.backlash or 0.0,
        cut.wheels[1].contact_ratio(cut.wheels[0].off_working_flank),
        REMEDY,
        cut.wheels[1].lying_flat(50) if layout.middle > layout.width else _upright(layout),
        relief=2 * spec.crowning / _straightness(layout),
    )
    results = {
        "shaft_angle": Figure(round(math.degrees(layout.axodes.shaft_angle), DIGITS), "deg", True),
        **results,
    }
    return spec, pair_mechanism(parts, running, results, [*checks, *wall_checks])
