"""The `cycloidal` kind: epicycloids and hypocycloids, or the clock teeth of BS 978 part 2."""

from typing import Annotated

import numpy as np

from axode.design.spec import key
from axode.design.values import Choice, Each, Length, Number
from axode.gears.blank_keys import BlankKeys
from axode.gears.flat_pairs import both
from axode.gears.keys import ModuleKeys
from axode.gears.round_pairs import RoundPair, refusing
from axode.model.mechanism import Mechanism, length
from axode.profiles import cycloids
from axode.profiles.tooth_ends import CLEARANCE, ROUGH_FOOT, Flank, Round, rooted, tip_paths, topped

# In modules: the land left on a face that would come to a point, and the clearance in a clock.
LEAST_LAND, CLOCK_CLEARANCE = 0.25, 0.4

FEWEST_LEAVES = 6


class CycloidKeys(ModuleKeys):
    rolling_diameter: Annotated[tuple[float, ...] | None, Each(Length(0.05, 100_000))] = key(
        None,
        "Of the circle that draws this gear's flanks and its mate's faces. Gears that share one "
        "all mesh with each other.",
        default_is="half the smaller pitch diameter",
    )
    addendum: Annotated[tuple[float, ...] | None, Each(Number(0.2, 2))] = key(
        None, "In modules. A tooth that would come to a point is cut lower.", default_is="1"
    )
    clock: Annotated[str | None, Choice("A", "B", "C")] = key(
        None,
        "Make a clock wheel and pinion to BS 978 part 2, with this profile on the leaves: A is "
        "round, B medium, C fully pointed.",
        default_is="true cycloids",
    )


class Cycloidal(BlankKeys, CycloidKeys):
    pass


def build(spec: Cycloidal) -> tuple[Cycloidal, Mechanism]:
    first, second = (Round(teeth, spec.given_module) for teeth in both(spec, "teeth"))
    if spec.clock:
        with refusing(spec, "teeth", "Use more teeth"):
            return _clock(spec, (first, second), spec.clock).mechanism()
    spec = spec.with_each(
        rolling_diameter=spec.each("rolling_diameter", min(first.radius, second.radius)),
        addendum=spec.each("addendum", 1.0),
    )
    with refusing(spec, "teeth", "Use more teeth, a lower addendum or a smaller rolling_diameter"):
        return _cycloids(spec, (first, second)).mechanism()


def _cycloids(spec: Cycloidal, gears: tuple[Round, Round]) -> RoundPair[Cycloidal]:
    radii, module = [diameter / 2 for diameter in both(spec, "rolling_diameter")], gears[0].module
    for gear, radius in zip(gears, radii, strict=True):
        if not module / 2 <= radius <= 0.7 * gear.radius:
            remedy = f"Give {module:g} to {1.4 * gear.radius:g} mm"
            raise spec.refusal(
                "rolling_diameter", f"it does not suit the {gear.teeth}-tooth gear", remedy
            )
    faces = [
        topped(
            [cycloids.face(gear, rolling, min(addendum * module, 1.9 * rolling))],
            gear,
            land=LEAST_LAND,
        )
        for gear, rolling, addendum in zip(gears, radii[::-1], both(spec, "addendum"), strict=True)
    ]
    heights = [abs(face[-1].at(1)) - gear.radius for face, gear in zip(faces, gears, strict=True)]
    # A flank works as deep as the circle draws it in the turn that draws the mate's face.
    turns = [cycloids.turn_to(gears[1 - own], radii[own], heights[1 - own]) for own in (0, 1)]
    first, second = (
        _whole(
            (cycloids.flank(gears[own], radii[own], turns[own]), *faces[own]),
            gears[own],
            faces[1 - own],
            gears[1 - own],
            CLEARANCE,
        )
        for own in (0, 1)
    )
    contact = float(np.dot(radii, turns)) / gears[0].pitch
    figures = {"rolling_diameter": length(2 * radii[0])}, {"rolling_diameter": length(2 * radii[1])}
    remedy = "Use a larger rolling_diameter or more teeth, or change addendum."
    return RoundPair(spec, gears, (first, second), remedy, contact, figures=figures)


def _whole(flank: Flank, gear: Round, other: Flank, mate: Round, clearance: float) -> Flank:
    root = gear.radius + mate.radius - abs(other[-1].at(1)) - clearance * gear.module
    return rooted(
        flank,
        gear,
        root,
        tip_paths(other, mate, gear),
        ignored=ROUGH_FOOT if clearance > CLEARANCE else 0.005,
    )


def _clock(spec: Cycloidal, gears: tuple[Round, Round], profile: str) -> RoundPair[Cycloidal]:
    for name in ("rolling_diameter", "addendum"):
        if getattr(spec, name):
            raise spec.refusal(name, "BS 978 sets it", "Leave out this key or clock")
    pinion, wheel = sorted(gears, key=lambda gear: gear.teeth)
    if pinion.teeth < FEWEST_LEAVES or pinion.teeth == wheel.teeth:
        remedy = (
            f"Give a wheel and a smaller pinion of {FEWEST_LEAVES} leaves or more, as in [64, 8]"
        )
        raise spec.refusal("teeth", "BS 978 has no such pair", remedy)
    module, height = wheel.module, cycloids.pointed_height(wheel, pinion)
    leaf, tips = (
        cycloids.FEW_LEAVES if pinion.teeth <= cycloids.MOST_FEW_LEAVES else cycloids.MANY_LEAVES
    )
    sizes = {
        wheel: (
            wheel.pitch / 2,
            cycloids.CLOCK_ADDENDUM * height,
            cycloids.CLOCK_TIP_RADIUS * height,
        ),
        pinion: (leaf * module, tips[profile][0] * module, tips[profile][1] * module),
    }
    tops = [topped(cycloids.ogive(gear, *sizes[gear], 0.3 * module), gear) for gear in gears]
    first, second = (
        _whole(tops[own], gears[own], tops[1 - own], gears[1 - own], CLOCK_CLEARANCE)
        for own in (0, 1)
    )
    one, two = (
        dict(zip(("thickness", "addendum", "tip_radius"), map(length, sizes[gear]), strict=True))
        for gear in gears
    )
    loose = wheel.pitch / 2 - leaf * module
    return RoundPair(
        spec,
        gears,
        (first, second),
        "Use more leaves.",
        exact=False,
        loose=loose,
        figures=(one, two),
    )
