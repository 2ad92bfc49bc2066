"""Any design in the promised range gives sound parts, or says what stands in the way."""

import math
import random

import numpy as np
import pytest

import axode
from oracles.files import Folder, assert_sound
from oracles.running import run_pair

FAMILIES = ("single", "spur", "helical", "ring", "rack", "crossed")
SEEDS = range(60)


def random_design(seed):
    chance, family = random.Random(seed), FAMILIES[seed % len(FAMILIES)]

    def spread(low, high):
        return math.exp(chance.uniform(math.log(low), math.log(high)))

    def shift():
        return round(chance.uniform(-0.5, 1), 2)

    first, second = round(spread(5, 60)), round(spread(5, 400))
    helix = round(chance.uniform(1, 45), 1)
    twist = {"helix_angle": helix, "herringbone": chance.random() < 0.3}
    maybe_twist = chance.choice([{}, twist])
    return {
        "kind": "spur",
        "teeth": [first, second],
        "module": round(spread(0.2, 20), 2),
        "pressure_angle": round(chance.uniform(14.5, 30), 1),
        "profile_shift": [shift(), shift()],
    } | {
        "single": {"teeth": second, "profile_shift": shift(), **maybe_twist},
        "spur": {},
        "helical": {"kind": "helical", **twist},
        "ring": {"teeth": [first, min(first + second, 400)], "internal": True, **maybe_twist},
        "rack": {"kind": "rack", "teeth": [first, 9], "profile_shift": shift(), **maybe_twist},
        "crossed": {"kind": "crossed-helical", "helix_angle": [helix, 45]},
    }[family]


@pytest.mark.parametrize("seed", SEEDS)
def test_sound_parts_or_a_reasoned_refusal(tmp_path, seed):
    design = random_design(seed)
    # Reading STEP back takes most of the time, so it is left to some of the smaller designs.
    formats = "stl,dxf" + ",step" * (seed % 5 < 2 and int(np.sum(design["teeth"])) < 70)
    try:
        result = axode.build(design, out=tmp_path, formats=formats)
    except axode.DesignError as error:
        assert error.key in {key.name for key in axode.keys(design["kind"])}
        assert str(error).startswith(f"{error.key} = ")
        return
    folder = Folder(result.folder)
    if not result.ok:
        failed = [check for check in folder.report["checks"] if check["status"] == "fail"]
        assert failed and all(check["remedy"] in check["message"] for check in failed)
        assert not list(result.folder.glob("*.stl"))
        return
    assert_sound(folder)
    if len(folder.bodies) == 2:
        run_pair(folder, positions=3).assert_good(0.05 * design["module"])


def test_most_random_designs_are_built():
    def passes(seed):
        try:
            return axode.check(random_design(seed)).ok
        except axode.DesignError:
            return False

    assert sum(map(passes, SEEDS[:30])) >= 18


def test_a_long_rack_has_no_triangle_without_area(built):
    assert_sound(
        built("rack", teeth=265, module=1.76, pressure_angle=30, helix_angle=12, backlash=0.352)
    )


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("spur", {"teeth": 6, "module": 0.5}),
        ("spur", {"teeth": 150, "module": 1}),
        ("spur", {"teeth": 400, "module": 20}),
        ("spur", {"teeth": 5, "module": 0.2, "pressure_angle": 14.5}),
        ("spur", {"teeth": 24, "module": 2, "internal": True}),
        ("spur", {"teeth": 30, "module": 1, "pressure_angle": 30, "backlash": 0}),
        ("helical", {"teeth": 20, "module": 2, "helix_angle": 40, "pressure_angle": 14}),
        ("helical", {"teeth": 6, "module": 1, "helix_angle": 45, "face_width": 60}),
        ("rack", {"teeth": 7, "module": 1, "helix_angle": 30, "crowning": 0.02}),
    ],
)
def test_single_gears_that_break_generators(built, kind, keys):
    # The kernel takes half a minute to read 400 teeth back.
    assert_sound(built(kind, "stl,3mf,dxf" + ",step" * (keys["teeth"] < 400), **keys))
