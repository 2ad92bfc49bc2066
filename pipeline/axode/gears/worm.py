"""The `worm` kind: a cylindrical worm, and the throated wheel that it generates."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Annotated

import numpy as np

from axode.design.spec import REQUIRED, key
from axode.design.values import Choice, Count, Each, Length, Number
from axode.gears.blank_keys import BlankKeys
from axode.gears.blanks import Web
from axode.gears.keys import DIGITS, ModuleKeys, ModuleSize, module_key
from axode.gears.parts import Core, finished_parts
from axode.gears.spatial_keys import SpatialKeys
from axode.gears.spatial_pairs import Generated, Running, pair_mechanism
from axode.gears.tooth_report import THIN_TIP
from axode.geometry.arrays import Floats
from axode.geometry.meridians import StraightMeridian
from axode.geometry.poses import X_AXIS, placed, rotation, translation
from axode.geometry.tolerances import flank_error
from axode.model.mechanism import Figure, Mechanism, angle, length
from axode.model.shapes import Toothed
from axode.model.teeth import Lead, Teeth
from axode.profiles.generating import Generation, NoTeeth
from axode.profiles.hob import Hob
from axode.profiles.worm_thread import WormThread

MOST_STARTS, FEWEST_WHEEL_TEETH = 8, 8
STEEPEST_LEAD = math.radians(45)

# In modules: how far the wheel's rim may rise beside its throat. Thin tips call for the lower ones.
RIM_RISES = (0.75, 0.4, 0.1)

REMEDY = "Use more wheel teeth, a longer worm or a higher pressure_angle."


class WormKeys(ModuleKeys):
    worm_diameter: Annotated[float | None, Length(0.2, 5000)] = key(
        None, "The worm's pitch diameter.", default_is="10 modules, or 2.5 for each start"
    )
    length: Annotated[float | None, Length(0.2, 5000)] = key(
        None, "Of the worm.", default_is="enough for the whole contact"
    )
    flank: Annotated[str, Choice("ZA", "ZI")] = key(
        "ZA", "ZA is straight in the axial section; ZI is an involute helicoid."
    )
    hand: Annotated[str, Choice("right", "left")] = key("right", "Of the worm and the wheel.")
    center_distance: Annotated[float | None, Length(0.2, 200_000)] = key(
        None, "Between the shafts; met by shifting the wheel's teeth.", default_is="without shift"
    )
    friction: Annotated[float, Number(0, 0.5)] = key(
        0.05, "Coefficient of friction, for the reported efficiency and self-locking."
    )


class Worm(BlankKeys, SpatialKeys, WormKeys):
    teeth: Annotated[tuple[int, ...], Each(Count(1, 2000))] = key(
        REQUIRED, "The worm's starts (1 to 8), then the wheel's teeth."
    )
    module: ModuleSize = module_key("Axial module of the worm.")
    face_width: Annotated[tuple[float, ...] | None, Each(Length(0.05, 2000))] = key(
        None, "Of the wheel.", default_is="as wide as the worm's tips cross its pitch cylinder"
    )


def build(spec: Worm) -> tuple[Worm, Mechanism]:
    spec, thread = _thread(spec)
    module, count = thread.module, spec.teeth[1]
    radius, hand = module * count / 2, -1 if spec.hand == "left" else 1
    distance = spec.center_distance or thread.pitch_radius + radius
    if abs(distance - thread.pitch_radius - radius) > module:
        remedy = (
            f"Stay within a module of {thread.pitch_radius + radius:g} mm, or change worm_diameter"
        )
        raise spec.refusal("center_distance", "the wheel's teeth cannot shift so far", remedy)
    depth = 2 * thread.addendum * module
    chord = 2 * math.sqrt(depth * (2 * (distance - thread.pitch_radius) + depth))
    spec = spec.updated(length=spec.length or round(math.ceil(chord / module + 2) * module, DIGITS))
    lead = Lead(spec.length or 0.0, hand * math.tau / thread.lead)
    slant = math.cos(thread.pressure_angle) * math.cos(thread.lead_angle)
    error = flank_error(spec.tolerance, slant, module)
    worm = Teeth(thread.curves(), thread.starts, math.tau / thread.starts, lead, mesh_error=error)
    if worm.table[1][-1] / abs(lead.slope) < 0.01 * module:
        raise spec.refusal("addendum", "the thread comes to a point", "Lower it, or the backlash")
    frame, speed = translation(z=-lead.width / 2), -hand * thread.starts / count
    clearance = thread.dedendum - thread.addendum
    thickening = (spec.backlash or 0.0) / (2 * radius * abs(speed))
    try:
        hob = Hob.like(
            worm, frame, thread.half_angle, module, clearance, thickening, thread.root_radius
        )
        spec, wheel = _wheel(spec, thread, hob, distance, speed, slant)
        back = complex(wheel.section(wheel.sections.root)[0].real - module / 4)
        cores = [
            _worm_core(spec, thread, worm),
            wheel.core("wheel", back, _wheel_figures(wheel, thread, distance), hub_below=False),
        ]
    except NoTeeth as cause:
        remedy = "Use more wheel teeth, a narrower face_width, or a larger worm_diameter"
        raise spec.refusal("teeth", f"on the wheel, {cause}", remedy) from None
    spec, parts, wall_checks = finished_parts(spec, cores)
    ratio = wheel.contact_ratio(lambda points: worm.beyond(placed(np.linalg.inv(frame), points)))
    running = Running(
        [frame, wheel.generation.frame],
        [1, speed],
        radius,
        spec.backlash or 0.0,
        ratio,
        REMEDY,
        wheel.lying_flat(75),
    )
    checks = wheel.checks(
        "wheel", "Use more wheel teeth, or a larger center_distance.", "Use a narrower face_width."
    )
    results = {"center_distance": length(distance, main=True), **_efficiency(thread, spec.friction)}
    return spec, pair_mechanism(parts, running, results, [*checks, *wall_checks])


def _thread(spec: Worm) -> tuple[Worm, WormThread]:
    (starts, count), module = spec.teeth, spec.given_module
    if starts > MOST_STARTS or count < FEWEST_WHEEL_TEETH:
        remedy = f"Give 1 to {MOST_STARTS} starts, then at least {FEWEST_WHEEL_TEETH} wheel teeth"
        raise spec.refusal("teeth", "not a worm and its wheel", remedy)
    diameter = spec.worm_diameter or round(module * max(10, 2.5 * starts), DIGITS)
    spec = spec.updated(worm_diameter=diameter)
    thread = WormThread(
        starts, module, diameter / 2, math.radians(spec.pressure_angle), spec.flank == "ZI"
    )
    least = module * max(starts / math.tan(STEEPEST_LEAD), 2 * (spec.dedendum or 1.25) + 1)
    if diameter < least - 1e-9:
        problem = "too thin for this module and these starts"
        raise spec.refusal("worm_diameter", problem, f"Give at least {least:.4g} mm")
    spec, addendum, dedendum = spec.with_proportions(thread.axial_pressure_angle)
    spec, backlash = spec.with_play(module)
    thread = replace(thread, addendum=addendum, dedendum=dedendum, thinning=backlash / 2)
    clears = (dedendum - addendum) / (1 - math.sin(thread.pressure_angle))
    spec, radius = spec.with_root_radius(
        math.floor(1000 * min(thread.largest_root_radius(), clears)) / 1000
    )
    return spec, replace(thread, root_radius=radius)


def _wheel(
    spec: Worm, thread: WormThread, hob: Hob, distance: float, speed: float, slant: float
) -> tuple[Worm, Generated]:
    module, count = thread.module, spec.teeth[1]
    throat, tips = (thread.pitch_radius + side * thread.addendum * module for side in (-1, 1))
    usual = 2 * math.sqrt(tips**2 - thread.pitch_radius**2)
    spec, width = spec.one_face_width(usual, "it is the wheel's; the worm has length")
    # At the ends of a wider face, the tooth spaces would run out.
    widest = 2 * math.sqrt(hob.tip**2 - max(throat - module / 4, 0) ** 2)
    if width > widest:
        remedy = f"Give at most {math.floor(10 * widest) / 10:g} mm, or a larger worm_diameter"
        raise spec.refusal("face_width", "the worm does not reach across it", remedy)
    frame = translation(x=distance) @ rotation(-math.pi / 2, X_AXIS) @ rotation(math.pi)

    def under(radius: float, across: Floats) -> Floats:
        """The height of a circle about the worm's axis."""
        return thread.pitch_radius - np.sqrt(
            np.maximum(radius**2 - (width * (across - 0.5)) ** 2, 0)
        )

    def generated(rise: float) -> Generated:
        def tip(across: Floats) -> Floats:
            # The throat follows the worm, then levels off smoothly into the rim.
            above = under(throat, across) - thread.addendum * module
            return thread.addendum * module + above / (1 + (above / rise) ** 4) ** 0.25

        line = distance - thread.pitch_radius
        generation = Generation(
            hob,
            StraightMeridian(complex(line), complex(line, width)),
            frame @ translation(z=-width / 2),
            speed,
            count,
            tip,
            root=lambda across: under(hob.tip, across),
            bearing=np.zeros_like,
        )
        return Generated.by(generation, module, spec.tolerance, slant)

    for rise in RIM_RISES[:-1]:
        with suppress(NoTeeth):
            if (wheel := generated(rise * module)).least_tip() >= THIN_TIP * module:
                return spec, wheel
    return spec, generated(RIM_RISES[-1] * module)


def _worm_core(spec: Worm, thread: WormThread, worm: Teeth) -> Core:
    root, tip = (float(radius) for radius in worm.table[0][[0, -1]])
    figures = {
        "teeth": Figure(thread.starts, main=True),
        "module": length(thread.module, main=True),
        "pitch_diameter": length(2 * thread.pitch_radius, main=True),
        "outside_diameter": length(2 * tip, main=True),
        "tip_diameter": length(2 * tip),
        "root_diameter": length(2 * root, main=True),
        "length": length(worm.lead.width, main=True),
        "hand": Figure(spec.hand, main=True),
        "flank": Figure(spec.flank),
        "lead": length(thread.lead),
        "axial_thickness": length(math.pi * thread.module / 2 - thread.thinning),
        "whole_depth": length(tip - root),
        "normal_module": length(thread.module * math.cos(thread.lead_angle)),
        "axial_pressure_angle": angle(thread.axial_pressure_angle),
    }
    return Core("worm", Toothed(worm), thread.module, figures, Web("worm", root, thread.module))


def _wheel_figures(wheel: Generated, thread: WormThread, distance: float) -> dict[str, Figure]:
    module, line = thread.module, distance - thread.pitch_radius
    return {
        "module": length(module, main=True),
        "pitch_diameter": length(module * wheel.teeth.count, main=True),
        "root_diameter": length(2 * (line - thread.dedendum * module), main=True),
        "throat_diameter": length(2 * (line + thread.addendum * module), main=True),
        "throat_surface_radius": length(thread.pitch_radius - thread.addendum * module),
        "face_width": length(wheel.teeth.face, main=True),
        "profile_shift": Figure(line / module - wheel.teeth.count / 2),
    }


def _efficiency(thread: WormThread, friction: float) -> dict[str, Figure]:
    """Of the thread alone, as an inclined plane; bearings and oil churning cost more."""
    lead, rubbing = thread.lead_angle, math.atan(friction / math.cos(thread.pressure_angle))
    return {
        "lead_angle": angle(lead, main=True),
        "efficiency": Figure(math.tan(lead) / math.tan(lead + rubbing), main=True),
        "back_driving_efficiency": Figure(max(math.tan(lead - rubbing) / math.tan(lead), 0.0)),
        "self_locking": Figure(lead <= rubbing, main=True),
    }
