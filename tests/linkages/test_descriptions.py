"""The ways of writing a linkage, and what a mistake in one is told."""

import numpy as np
import pytest
from PIL import Image
from pytest import approx

import axode

SECTIONS = """
kind = "linkage"
units = "in"
scale = "1 mm"

[pivots]
O = [0, 0]
C = [100, 0]

[joints]
A = [0, 30]
B = [85, 70]

[links.crank]
A-O = 30

[links]
coupler = { A = [5, 5], B = [5, 100] }
rocker = { C-B = 70 }
"""


def test_sections_and_overrides_say_the_same(tmp_path, command):
    (tmp_path / "mine.toml").write_text(SECTIONS)
    assert (
        axode.check(tmp_path / "mine.toml").results
        == axode.check("four-bar", pin_diameter=3).results
    )
    words = ("links.crank.O-A=25", "pivots.C.y=5", "links.rocker={C-B=72}", "flywheel=crank")
    assert command("build", "four-bar", "--formats", "dxf", *words).returncode == 0
    lengths = [
        part.dimensions.get("length")
        for part in axode.check(tmp_path / "outputs/four-bar/design.toml").parts
    ]
    assert lengths[:4] == approx([np.hypot(100, 5), 25, 95, 72])
    (tmp_path / "mine.toml").write_text(SECTIONS + 'tracer = "B"\n')
    with pytest.raises(axode.DesignError, match=r"links\.tracer.*above the first \[section\]"):
        axode.check(tmp_path / "mine.toml")


def test_names_stay_text(built):
    keys = {
        "joints": {"Ä'": [0, 30]},
        "pivots": {"Ось": [0, 0]},
        "links": {"кривошип": ["Ось", "Ä'"]},
    }
    folder = built({"kind": "linkage"} | keys, "step", handle="Ä'")
    assert folder.solid("кривошип").isValid()
    assert axode.check(folder.path / "design.toml").results == folder.report["results"]


def test_the_animation_moves(built):
    folder = built("four-bar", None)
    with Image.open(folder.path / "motion.gif") as animation:
        frames = [
            np.array(animation.convert("RGB"), int)
            for number in (0, 15)
            if not animation.seek(number)
        ]
        assert animation.n_frames == 60
    assert 0.02 < (abs(frames[0] - frames[1]).max(axis=2) > 40).mean() < 0.5
    assert not (built("spur", "png").path / "motion.gif").exists()
    assert (
        Image.open(built("spur", "gif", teeth=[12, 15], module=1).path / "motion.gif").n_frames > 10
    )


def test_the_printed_paradoxical_lengths_do_not_close():
    printed = {"pivots.O": [-1.324, 0], "pivots.F": [0, 1.387]}
    printed |= {"links.rod.M-D": 0.584, "links.output-crank.F-D": 0.123}
    with pytest.raises(axode.DesignError, match=r"joint D cannot close beyond input 11\d\.\d deg"):
        axode.check("paradoxical", **printed)


def test_the_range_that_a_refusal_offers_works():
    with pytest.raises(axode.DesignError) as caught:
        axode.check("four-bar", **{"links.crank.O-A": 80})
    limit = np.degrees(np.arccos((80**2 + 100**2 - 165**2) / (2 * 80 * 100)))
    assert f"joint B cannot close beyond input {limit:.1f} deg" in str(caught.value)
    offered = str(caught.value).partition("go from ")[2].partition(" deg")[0].split(" to ")
    assert (
        axode.check("four-bar", input_range=offered, **{"links.crank.O-A": 80}).results[
            "input_swing"
        ]
        > 120
    )


LINE = {"kind": "straight-line", "stroke": 100}
ARC = {"kind": "circular-arc", "radius": 300}
CASES = [
    ("four-bar", {"links.crank": {"O-A": "long"}}, 'links.crank.O-A = "long"', "a number"),
    ("four-bar", {"links.crank": {"OA": 30}}, "links.crank = {OA = 30}", "hyphen"),
    ("four-bar", {"links.crank.O-A": -3}, "links.crank = {O-A = -3}", "above zero"),
    ("four-bar", {"links.coupler.B-M": 40}, "links.coupler = ", "M free to move"),
    (
        "four-bar",
        {"links.coupler": {"A-B": 95, "A-M": 10, "B-M": 20}},
        "links.coupler = ",
        "short of closing",
    ),
    (
        "four-bar",
        {"links.coupler": {"A-B": 95, "A-M": 60, "B-M": 60}},
        "links.coupler = ",
        "joints.M",
    ),
    ("hoeken", {"links.coupler.A-M": 4.9}, "links.coupler = ", "make A-M 5, not 4.9"),
    ("four-bar", {"links.rocker": {"C-b": 70}}, "links.rocker = ", "joints.b"),
    ("four-bar", {"links.clip": "A-B"}, 'links.clip = "A-B"', "Rename"),
    ("four-bar", {"links.Crank": "A-B"}, "links.crank = ", "Rename"),
    ("four-bar", {"links": {"a/b": "A-B"}}, 'links.a/b = "A-B"', "letters, digits"),
    (
        "four-bar",
        {"links.rocker": None, "pivots.C": None},
        "links: with the input held, coupler",
        "add a link",
    ),
    ("four-bar", {"links.brace": {"O-B": 110}}, "links: joint B", "redundant"),
    (
        "four-bar",
        {"links.coupler.A-B": 20},
        "links: joint B is 14.4 mm from closing at input 90",
        "Check",
    ),
    ("four-bar", {"pivots.c": [120, 0]}, "pivots.c = [120, 0]", "spelling"),
    ("four-bar", {"links.ground": "O-C"}, 'links.ground = "O-C"', "the base joins"),
    ("four-bar", {"settings.coupler": 9}, "settings.coupler = 9", "fixed pivot"),
    ("four-bar", {"settings.rocker": 90}, "settings = {rocker = 90}", "no freedom left"),
    ("four-bar", {"joints.Z": [1, 2]}, "joints.Z = [1, 2]", "spelling"),
    ("four-bar", {"pivots.C": [1, 2, 3]}, "pivots.C = [1, 2, 3]", "[x, y]"),
    ("four-bar", {"pivot.C": [1, 2]}, "pivot = ", 'Did you mean "pivots"'),
    ("four-bar", {"scale": 0.01}, "scale = 0.01", "longest link is 0.95 mm"),
    ("four-bar", {"input": "crnk"}, 'input = "crnk"', 'Did you mean "crank"'),
    ("four-bar", {"input_range": [90, 10]}, "input_range = [90, 10]", "smaller angle first"),
    ("four-bar", {"tracer": "O"}, 'tracer = ["O"]', "one of A, B"),
    ("four-bar", {"target": "arc"}, 'target = "arc"', "no tracer"),
    ("four-bar", {"handle": "Q"}, 'handle = "Q"', "one of A, B"),
    ("four-bar", {"flywheel": "coupler"}, 'flywheel = ["coupler"]', "crank, rocker"),
    ("four-bar", {"settings.crank": 3}, "settings.crank = 3", "not the input"),
    ("four-bar", {"sliders.A": "O-B"}, 'sliders.A = "O-B"', "two pivots"),
    ("four-bar", {"plates.coupler": "A-O"}, "plates.coupler = ", "no point O"),
    ("hoeken", {"plates.coupler": "A-B"}, "plates.coupler = ", "no plate has M"),
    ("four-bar", {"eccentrics.A": "C"}, 'eccentrics.A = "C"', "joint of two links"),
    ("four-bar", {"fastener": "bolt", "pin_diameter": 4.5}, "pin_diameter = 4.5", "3, 4, 5"),
    ("four-bar", {"waist": 12}, "waist = 12", "2 to 10 mm"),
    ("four-bar", {"links.crank.O-A": 3}, "pin_diameter = 4", "thinner pin"),
    ("hoeken", {"refine": "links.crank.OA"}, "refine = ", 'Did you mean "links.crank.O-A"'),
    ("jansen", {"cognate": 1}, "cognate = 1", "not a four-bar"),
    ("watt", {"working_range": [0, 30]}, "working_range = [0, 30]", "within input_range"),
    (LINE, {"rod": 20}, "rod = 20", "no use for it"),
    (LINE | {"rocker": 70, "band": 0.1}, {}, "band = 0.1", "one of the two"),
    (LINE, {"form": "quick-return", "band": 1e-6}, "band = 1e-06", "Allow more"),
    (LINE, {"form": "offset", "rocker_angle": 45}, "rocker_angle = 45", "degenerates"),
    (LINE, {"form": "triangle", "solution": 18}, "solution = 18", "No coupler helps"),
    (LINE, {"form": "order-8", "rocker": 20}, "stroke = 100", "Change rocker"),
    (ARC, {}, "stroke is missing", "ring"),
    (ARC, {"stroke": 500, "rocker": 20}, "radius = 300", "Change rocker"),
]


@pytest.mark.parametrize(
    ("design", "keys", "start", "remedy"), CASES, ids=[case[2] for case in CASES]
)
def test_refusal(tmp_path, design, keys, start, remedy):
    with pytest.raises(axode.DesignError) as caught:
        axode.build(design, out=tmp_path / "out", **keys)
    assert str(caught.value).startswith(start) and remedy in str(caught.value)
    assert start.startswith(caught.value.key)
    assert not list(tmp_path.iterdir())
