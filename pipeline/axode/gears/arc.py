"""The `arc` kind: teeth of true circular arcs, which any mill or laser cuts exactly."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Annotated

import numpy as np

from axode.design.spec import key
from axode.design.values import Choice, Each, Length, Number
from axode.gears.blank_keys import BlankKeys
from axode.gears.flat_pairs import both
from axode.gears.keys import DIGITS, ModuleKeys, PressureKeys
from axode.gears.round_pairs import RoundPair, refusing
from axode.geometry.roots import boundary
from axode.model.mechanism import Figure, Mechanism, length
from axode.model.verdicts import Check, graded
from axode.profiles import arc_teeth
from axode.profiles.arc_teeth import NEARLY_STRAIGHT, Action, Arcs
from axode.profiles.tooth_ends import (
    CLEARANCE,
    ROUGH_FOOT,
    NoTooth,
    Round,
    rooted,
    tip_paths,
    topped,
)

USUAL_CONTACT, LEAST_CONTACT, MOST_CONTACT = 0.6, 0.1, 1.5

# Willis's own set has straight flanks at this count.
WILLIS_TEETH = 12

Method = Callable[[Action], Arcs]


class ArcKeys(ModuleKeys, PressureKeys):
    method: Annotated[str, Choice("chebyshev", "gochman", "gochman-line", "willis")] = key(
        "chebyshev",
        "Chebyshev's arcs of least error, Gochman's one arc, his arc and line, or Willis's two "
        "arcs. The first and third make matched pairs; the others make interchangeable gears.",
    )
    contact: Annotated[tuple[float, ...] | None, Each(Number(LEAST_CONTACT, MOST_CONTACT))] = key(
        None,
        "Pitches for which this gear's faces work. The two add up to the contact ratio.",
        default_is="0.6, or to suit addendum",
    )
    addendum: Annotated[tuple[float, ...] | None, Each(Number(0.1, 2))] = key(
        None,
        "In modules. Chebyshev's method then uses his five-point circle.",
        default_is="as high as contact needs",
    )
    face_radius: Annotated[tuple[float, ...] | None, Each(Length(0.01, 100_000))] = key(
        None, "Chebyshev's method: the faces' radius, to suit a tool.", default_is="the best"
    )
    willis_length: Annotated[float | None, Number(1, 2000)] = key(
        None,
        "Willis's method: in modules, the same for a whole set.",
        default_is="6 cos(pressure_angle)",
    )
    willis_offset: Annotated[float | None, Number(0, 1)] = key(
        None,
        "Willis's method: pitches past the line of centres at which the arcs are exact.",
        default_is="0.5",
    )


class ArcPair(BlankKeys, ArcKeys):
    pass


def build(spec: ArcPair) -> tuple[ArcPair, Mechanism]:
    spec = _filled(spec)
    first, second = gears = [Round(teeth, spec.given_module) for teeth in both(spec, "teeth")]
    blamed = next((name for name in ("face_radius", "addendum") if getattr(spec, name)), "contact")
    with refusing(spec, blamed, "Change it or pressure_angle, or use more teeth"):
        faces = [_arcs(spec, own, gears) for own in (0, 1)]
        tops = [topped([faces[1 - own].flank(), faces[own].face()], gears[own]) for own in (0, 1)]
        one, two = (
            rooted(
                tops[own],
                gears[own],
                gears[own].radius - faces[1 - own].addendum - CLEARANCE * first.module,
                tip_paths(tops[1 - own], gears[1 - own], gears[own]),
                ignored=ROUGH_FOOT,
            )
            for own in (0, 1)
        )
    least = [arc_teeth.least_teeth(_method(spec, own), faces[own].action) for own in (0, 1)]
    figures = [_figures(spec, faces[own], faces[1 - own], own, least[own]) for own in (0, 1)]
    contact = sum(min(arcs.action.contact, arcs.pointed_contact() or math.inf) for arcs in faces)
    remedy = "Use more teeth or more backlash, or change contact."
    pair = RoundPair(
        spec,
        (first, second),
        (one, two),
        remedy,
        contact,
        exact=False,
        figures=(figures[0], figures[1]),
    )
    error = max(float(np.ptp(arcs.errors())) for arcs in faces)
    return pair.mechanism({"arc_error": length(error, main=True)}, [_height_check(faces)])


def _filled(spec: ArcPair) -> ArcPair:
    owners = {"face_radius": "chebyshev", "willis_length": "willis", "willis_offset": "willis"}
    for name, method in owners.items():
        if getattr(spec, name) is not None and spec.method != method:
            raise spec.refusal(
                name, f"it is for the {method} method", "Leave it out, or change method"
            )
    if spec.addendum and (spec.face_radius or (spec.contact and spec.method != "chebyshev")):
        other = "face_radius" if spec.face_radius else "contact"
        raise spec.refusal(
            "addendum", f"with {other} the teeth are fixed already", "Give one of the two"
        )
    if spec.method == "willis":
        usual = round(WILLIS_TEETH / 2 * math.cos(math.radians(spec.pressure_angle)), DIGITS)
        offset = 0.5 if spec.willis_offset is None else spec.willis_offset
        spec = spec.updated(willis_length=spec.willis_length or usual, willis_offset=offset)
    return spec if spec.addendum else spec.with_each(contact=spec.each("contact", USUAL_CONTACT))


def _method(spec: ArcPair, own: int) -> Method:
    """For any size of wheel. Willis's length keeps its share of the radius."""
    if spec.method == "willis":
        share = 2 * (spec.willis_length or 0) / both(spec, "teeth")[own]
        return lambda action: arc_teeth.willis(
            action, share * action.wheel.radius, spec.willis_offset or 0
        )
    return {"gochman": arc_teeth.gochman, "gochman-line": arc_teeth.gochman_line}.get(
        spec.method, arc_teeth.chebyshev
    )


def _arcs(spec: ArcPair, own: int, gears: list[Round]) -> Arcs:
    contact, addendum, radius = (
        both(spec, name)[own] for name in ("contact", "addendum", "face_radius")
    )
    action = Action(
        gears[own], gears[1 - own], math.radians(spec.pressure_angle), contact or USUAL_CONTACT
    )
    if radius:
        return arc_teeth.chebyshev_for_radius(action, radius)
    if not addendum:
        return _method(spec, own)(action)
    height = addendum * gears[own].module
    if spec.method == "chebyshev":
        method = partial(arc_teeth.chebyshev_for_height, addendum=height)
        return method(action) if contact else _truest(method, action)

    def is_low(contact: float) -> bool:
        with suppress(NoTooth):
            return _method(spec, own)(replace(action, contact=contact)).addendum <= height
        return False

    steps = np.arange(LEAST_CONTACT, 2 * MOST_CONTACT, 0.05)
    low, high = next(
        ((one, two) for one, two in pairwise(steps) if is_low(one) and not is_low(two)), (0, 0)
    )
    arcs = (
        _method(spec, own)(replace(action, contact=boundary(is_low, low, high))) if high else None
    )
    if not arcs or arcs.addendum < 0.999 * height:
        raise NoTooth("the arcs do not stay in touch up to that height")
    return arcs


def _truest(method: Method, action: Action) -> Arcs:
    """The contact with the least error, by ever finer scans."""

    def error(contact: float) -> float:
        with suppress(NoTooth):
            return float(np.ptp(method(replace(action, contact=contact)).errors())) / contact**4
        return math.inf

    low, high = LEAST_CONTACT, MOST_CONTACT
    for _ in range(5):
        best, step = min(np.linspace(low, high, 41), key=error), (high - low) / 40
        low, high = max(best - step, LEAST_CONTACT), best + step
    return method(replace(action, contact=float(best)))


def _figures(
    spec: ArcPair, own: Arcs, other: Arcs, index: int, least: int | None
) -> dict[str, Figure]:
    gear = own.action.wheel
    is_straight = abs(other.flank_radius) > NEARLY_STRAIGHT * gear.module
    whole = arc_teeth.least_teeth(_method(spec, index), replace(own.action, contact=1))
    return {
        "face_radius": length(own.face_radius, main=True),
        "flank_radius": Figure("straight", main=True)
        if is_straight
        else length(other.flank_radius, main=True),
        "addendum": length(own.addendum),
        "working_depth": length(gear.radius - abs(other.ends()[1])),
        "contact": Figure(own.action.contact),
        "face_error": length(float(np.ptp(own.errors()))),
        "least_teeth": Figure(least or "none", main=True),
        "least_teeth_for_a_pitch": Figure(whole or "none"),
    }


def _height_check(faces: list[Arcs]) -> Check:
    spare = min(arcs.pointed_contact() - arcs.action.contact for arcs in faces)
    finding = f"If pointed, the faces could work for {spare:.2f} pitches more than they need."
    if spare < 0:
        finding = f"The teeth come to a point {-spare:.2f} pitches before their contact ends."
    remedy = "Use at least the least_teeth of the report, or a lower contact."
    return Check("least_teeth", graded(warns=spare < 0), spare, 0.0, "", finding, remedy)
