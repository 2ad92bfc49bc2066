"""The `rack` kind: a rack, alone or with its pinion."""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np

from axode.design.spec import key
from axode.design.values import Length
from axode.gears import contact
from axode.gears.cutting import with_root_radii
from axode.gears.cylindrical import HelixKeys
from axode.gears.involute_parts import Finished, InvoluteSpec, finish
from axode.gears.keys import DIGITS
from axode.gears.motion import HUB_REMEDY, LEAST_STEPS, engagement, gear_body, single_gear
from axode.geometry.poses import rotation, translation
from axode.model.mechanism import Mechanism, length
from axode.model.verdicts import Check, graded
from axode.profiles.flanks import external_flank, rack_flank
from axode.profiles.involute import Form


class RackKeys(HelixKeys):
    rack_height: Annotated[float | None, Length(0.05, 5000)] = key(
        None, "From the rack's back to its pitch line.", default_is="4 modules"
    )


class Rack(InvoluteSpec, RackKeys):
    pass


def build(spec: Rack) -> tuple[Rack, Mechanism]:
    spec.require_helix_for_herringbone()
    forms = [Form.EXTERNAL, Form.RACK][-len(spec.teeth) :]
    shifts = spec.each_that_can(
        "profile_shift", [form is Form.EXTERNAL for form in forms], "it to a pinion"
    )
    spec, helix_angles = spec.with_tooth_defaults().with_hand([spec.helix_angle, -spec.helix_angle])
    spec, gears = spec.with_shifts(spec.gears(forms, helix_angles), shifts)
    spec, gears = with_root_radii(*spec.with_backlash(gears))
    height = spec.rack_height or round(4 * spec.given_module, DIGITS)
    flanks = [*map(external_flank, gears[:-1]), rack_flank(gears[-1])]
    done = finish(spec.updated(rack_height=height), flanks, spec.herringbone, height)
    if len(gears) == 2:
        return done.spec, _with_pinion(done, height)
    resting = (gear_body(done.parts[0], speed=0.0),)
    return done.spec, replace(single_gear(done), bodies=resting)


def _with_pinion(done: Finished[Rack], height: float) -> Mechanism:
    pinion, rack = (flank.gear for flank in done.flanks)
    radius, pitch = pinion.pitch_radius, math.pi * rack.transverse_module
    distance = radius + pinion.shift * pinion.module
    # At input 0 the pinion stands over the rack's middle, which is a tooth if the count is odd.
    facing = rotation(-math.pi / 2 + math.pi / pinion.teeth * (rack.teeth % 2))
    bodies = (
        gear_body(done.parts[0], facing),
        gear_body(done.parts[1], translation(y=-distance), -radius),
    )
    ratios, ratio_checks = contact.parallel_contact(done.flanks, done.leads, distance)
    # The rack must reach past the path of contact, and half a tooth beyond each end of it.
    in_mesh = math.ceil(float(ratios["transverse_contact_ratio"])) + 1
    travel = (rack.teeth - in_mesh) * pitch
    travel_check = Check(
        "travel",
        graded(fails=rack.teeth <= in_mesh),
        travel,
        pitch,
        "mm",
        f"The rack moves {max(travel, 0):.4g} mm in full mesh.",
        f"Give the rack at least {in_mesh + 1} teeth.",
    )
    results = {
        "travel_per_turn": length(math.tau * radius, main=True),
        "travel": length(max(travel, 0.0), main=True),
        "axis_to_pitch_line": length(distance),
        "axis_to_rack_back": length(distance + height, main=True),
        "backlash": length(done.spec.backlash or 0.0, main=True),
    }
    return Mechanism(
        bodies,
        np.linspace(-0.5, 0.5, LEAST_STEPS + 2) * max(travel, pitch) / radius,
        engagements=(engagement(done, bodies, contact.parallel_remedy(done.flanks, distance)),),
        results=results | ratios,
        checks=(*ratio_checks, travel_check, *done.checks),
        collision_remedy=HUB_REMEDY,
    )
