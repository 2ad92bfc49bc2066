"""The synthesised linkages have Chebyshev's dimensions, and draw what he says they draw."""

import tomllib

import numpy as np
import pytest
from pytest import approx

import axode
from axode.design.sources import template_paths
from axode.linkages.straight_line import FORMS
from oracles.files import Folder, assert_sound
from oracles.kits import assert_assembles, joint


def traced(folder):
    return np.array(folder.motion["traces"]["tracer"])[:, :2] @ [1, 1j]


def span(folder, one, two):
    """Between two pins, which must not change."""
    paths = [traced(folder) if name == "M" else joint(folder, name) for name in (one, two)]
    distances = abs(paths[0] - paths[1])
    assert np.ptp(distances) < 1e-6
    return distances[0]


def alternations(errors, share=0.98):
    """How often the error touches the two edges of its band in turn."""
    errors = errors - (errors.min() + errors.max()) / 2
    signs = np.sign(errors[abs(errors) > share * abs(errors).max()])
    return 1 + np.count_nonzero(np.diff(signs))


@pytest.fixture
def line(tmp_path):
    """Built even where the links could not be stacked, since only the path matters here."""

    def build(form, stroke, **keys):
        keys |= {"form": form, "stroke": stroke}
        return Folder(
            axode.build("straight-line", out=tmp_path, formats="dxf", force=True, **keys).folder
        )

    return build


@pytest.mark.parametrize(
    ("angle", "coupler", "ground", "swing", "stroke", "error"),
    [
        (15, 2.188280, 0.256429, 28.323, 0.627098, 7.5571e-5),
        (37.5, 1.526110, 3.112817, 13.069, 1.364094, 1.1646e-5),
        (52.5, 0.311164, 0.906359, 74.961, 0.566718, 8.9249e-5),
        (75, 0.182169, 0.335469, 72.938, 0.597456, 6.3097e-5),
    ],
)
def test_offset_tracer(line, angle, coupler, ground, swing, stroke, error):
    folder = line("offset", 200 * stroke, rocker=200, rocker_angle=angle)
    path = traced(folder)
    assert (span(folder, "A", "A1"), span(folder, "C", "C1")) == approx(
        (200 * coupler, 200 * ground), abs=2e-3
    )
    assert np.ptp(folder.motion["input"]) == approx(2 * swing, abs=3e-3)
    assert (np.ptp(path.real), np.ptp(path.imag)) == approx((200 * stroke, 400 * error), rel=2e-3)
    assert alternations(path.imag) == 7


def test_walking_leg(line):
    folder = line("walking", 20 * 4.193209, travel="turn")
    path = traced(folder) / span(folder, "O", "A")
    flat = path[abs(np.array(folder.motion["input"])) <= 90.001]
    assert span(folder, "O", "A") == approx(20, rel=1e-6)
    assert (np.ptp(flat.real), np.ptp(flat.imag)) == approx((4.193209, 2 * 0.00187122), rel=2e-3)
    assert (np.ptp(path.real), flat.imag.mean()) == approx((4.785576, 4.642633), rel=2e-4)


@pytest.mark.parametrize(
    ("stroke", "error", "spans"),
    [(0.843318, 0.00469413, [156.4, 203.6]), (1.387499, 0.0211197, [142, 218])],
)
def test_quick_return(line, stroke, error, spans):
    folder = line("quick-return", 100 * stroke, rocker=100)
    path = traced(folder) / 100
    assert np.ptp(folder.motion["input"]) == approx(360)
    assert (np.ptp(path.real), np.ptp(path.imag)) == approx((stroke, 2 * error), rel=1e-3)
    assert sorted(folder.report["results"]["stroke_spans"]) == approx(spans, abs=0.06)


@pytest.mark.parametrize(
    ("coupler", "ground", "stroke", "error"),
    [(0.309924, 0.768307, 0.680982, 0.0002732), (0.286480, 0.761552, 0.537055, 0.0000575)],
)
def test_crank_to_line(line, coupler, ground, stroke, error):
    folder = line("six-bar", 200 * stroke, rocker=200, pin_diameter=3)
    path = traced(folder) / 200
    assert (span(folder, "A", "A1"), span(folder, "C", "C1")) == approx(
        (200 * coupler, 200 * ground), abs=1e-3
    )
    assert (np.ptp(path.imag), abs(path.real).max()) == approx((stroke, error), rel=3e-3)
    assert folder.report["results"]["change_points"] == approx([-90, 90], abs=0.1)


@pytest.mark.parametrize(
    ("form", "keys", "swing", "stroke", "at", "error"),
    [
        ("modified-watt", {"rocker": 2515, "rod": 762}, 17.59167, 1520.2, 2515, 0.057),
        ("order-6", {"rocker": 1000, "rod": 1000}, 5, 174.311, 1000, 1.83e-3),
        ("order-8", {"rocker": 1000}, 15, 517.766, 0, 6.95e-3),
    ],
)
def test_high_order_six_bars(line, built, form, keys, swing, stroke, at, error):
    """The published errors are for equal swings each way; the kind centres the stroke instead."""
    folder = line(form, stroke, **keys)
    assert np.ptp(traced(folder).imag) == approx(stroke, rel=1e-6)
    ranges = {"input_range": [-swing, swing], "working_range": None}
    path = traced(built(folder.path / "linkage.toml", "dxf", **ranges))
    assert np.ptp(path.imag) == approx(stroke, rel=1e-4)
    assert abs(path.real - at).max() == approx(error, rel=0.012)


@pytest.mark.parametrize(
    ("form", "order"), [("modified-watt", 7), ("order-6", 6), ("order-8", 8), ("order-5", 5)]
)
def test_the_error_falls_with_its_order(form, order):
    short, long = (
        axode.check("straight-line", form=form, rocker=10_000, stroke=stroke).results
        for stroke in (1000, 2000)
    )
    assert np.log2(long["band"] / short["band"]) == approx(order, abs=0.3)


def test_triangle_solutions_and_their_refinement(line):
    keys = {"coupler": 1000, "coupler_angles": [50, 30]}
    results = axode.check("straight-line", form="triangle", stroke=10, refine=False, **keys).results
    rockers = np.c_[results["solution_first_rockers"], results["solution_second_rockers"]]
    assert len(rockers) == 18
    for pair in [(335.446, 575.281), (2537.729, 2166.534), (3301.000, 1078.781)]:
        assert abs(rockers - pair).max(axis=1).min() < 1e-3
    for refine, error in [(False, 7.58e-4 / 2), (True, 2.33e-5)]:
        results = axode.check(
            "straight-line", form="triangle", stroke=400, refine=refine, **keys
        ).results
        rank = 1 + abs(np.array(results["solution_first_rockers"]) - 2537.7).argmin()
        path = traced(line("triangle", 400, refine=refine, solution=int(rank), **keys))
        assert np.ptp(path.real) == approx(400, rel=1e-6)
        assert np.ptp(path.imag) / 2 == approx(error, rel=0.1 if refine else 0.01)
    assert alternations(path.imag, 0.7) == 7


def test_fifth_order_solutions(line):
    keys = {"rocker": 150, "arm": 100, "arm_angle": 30, "line_height": 40}
    found = []
    for rank in (1, 2):
        folder = line("order-5", 5, solution=rank, **keys)
        pivot = joint(folder, "C1")[0]
        found.append([pivot.real, pivot.imag, span(folder, "A", "A1"), span(folder, "C1", "A1")])
        assert traced(folder).imag == approx(40, abs=1e-4)
    expected = [
        [-242.7722, -165.0655, 31.1219, 412.4509],
        [845.5043, -779.9522, 108.3885, 1120.3862],
    ]
    assert np.array(sorted(found)) == approx(np.array(expected), abs=2e-4)


@pytest.mark.parametrize("replaced", ["first", "second"])
def test_third_pivot_keeps_the_crossings(line, replaced):
    def crossings(path, level):
        path = path[np.argsort(path.real)]
        at = np.flatnonzero(np.diff(path.imag > level))
        return (
            path.real[at]
            + (level - path.imag[at]) * np.diff(path.real)[at] / np.diff(path.imag)[at]
        )

    keys = {"rocker": 1000, "rocker_angle": 75}
    before = traced(line("offset", 597.456, **keys))
    folder, level = (
        line("offset", 597.456, third_pivot=replaced, **keys),
        (before.imag.min() + before.imag.max()) / 2,
    )
    assert span(folder, "C1", "A1") == approx(1111.1665, abs=2e-3)
    assert len(crossings(before, level)) == 6
    assert crossings(traced(folder), level) == approx(crossings(before, level), abs=0.3)


@pytest.mark.parametrize(
    ("keys", "crank", "ground", "center", "radii"),
    [
        (
            {"coupler_angle": 200, "swing": 102.656},
            0.361281,
            1.170808,
            2.470380,
            (0.930566, 0.938291),
        ),
        (
            {"coupler_angle": 180, "swing": 107.307, "center": "far"},
            0.415628,
            0.869948,
            7.388276,
            (5.850048, 5.856187),
        ),
        ({"form": "crescent", "bend": 253.951}, 0.2, 1.2, -2.634459, (4.617570, 4.619654)),
        (
            {"form": "ring", "bend": 148.117, "ground": 120},
            0.2,
            1.2,
            1.202979,
            (0.187809, 0.214135),
        ),
    ],
)
def test_best_arcs(built, keys, crank, ground, center, radii):
    keys = dict(keys)
    bend = np.radians(keys.get("coupler_angle") or keys.pop("bend"))
    pin = ground + crank * np.exp(1j * np.radians(np.linspace(0, keys.pop("swing", 180), 2001)))
    knee = pin * (0.5 + 1j * np.sqrt(1 / abs(pin) ** 2 - 0.25))
    about = (knee + (pin - knee) * np.exp(-1j * bend)) * np.exp(1j * (bend / 2 - np.pi)) - center
    if keys.get("form") != "ring":
        keys["stroke"] = 100 * sum(radii) * abs(np.angle(about / about[0])).max()
    folder = built("circular-arc", "dxf", radius=50 * sum(radii), rocker=100, **keys)
    assert (span(folder, "O", "A"), span(folder, "O", "C")) == approx(
        (100 * crank, 100 * ground), abs=2e-3
    )
    distances = abs(traced(folder) / 100 - 1j * center)
    assert (distances.min(), distances.max()) == approx(radii, abs=2e-5)
    assert alternations(distances) == 7
    assert folder.report["results"]["band"] == approx(100 * (radii[1] - radii[0]), rel=3e-3)


@pytest.mark.parametrize(
    "keys",
    [
        *({"kind": "straight-line", "form": form, "stroke": 83} for form in list(FORMS)[2:]),
        {"kind": "circular-arc", "form": "crescent", "radius": 700, "stroke": 90},
        {"kind": "circular-arc", "form": "ring", "radius": 17},
    ],
    ids=lambda keys: keys["form"],
)
def test_every_form_is_a_kit_and_an_editable_design(built, tmp_path, keys):
    folder = built(keys, "stl,dxf")
    assert_sound(folder)
    assert_assembles(folder, every=15)
    for name in ("design.toml", "linkage.toml"):
        again = axode.check(folder.path / name).results
        assert again["band"] == approx(folder.report["results"]["band"], rel=1e-3, abs=1e-6)
        assert again["stroke"] == approx(keys.get("stroke", 2 * np.pi * 17), rel=1e-4)


@pytest.mark.parametrize(
    "keys",
    [
        *({"kind": "straight-line", "form": form} for form in ("lambda", "offset", "order-6")),
        {"kind": "circular-arc", "radius": 500},
    ],
)
def test_an_allowed_error_sets_the_size(built, keys):
    folder = built(keys, "dxf", stroke=100, band=0.001)
    assert 0.00097 < folder.report["results"]["band"] <= 0.001001
    assert "band" not in folder.design and folder.design["rocker"] > 75


GENERAL = {
    "kind": "linkage",
    "pivots": {"O": [0, 0], "C": [100, 10]},
    "joints": {"A": [0, 30], "B": [85, 78]},
    "links": {
        "crank": {"O-A": 30},
        "coupler": {"A-B": 95, "B-M": 60, "A-B-M": 290},
        "rocker": {"C-B": 70},
    },
    "tracer": "M",
}


@pytest.mark.parametrize(
    "design", [GENERAL, GENERAL | {"input_range": [20, 200]}, "hoeken", "watt"], ids=range(4)
)
def test_cognates_draw_the_same_path(built, design):
    original, pivots = built(design, "dxf"), []
    for number in (1, 2):
        folder = built(design, "stl,dxf", cognate=number, name=f"cognate-{number}")
        paths = [traced(each) for each in (original, folder)]
        if "input_range" in original.design:
            assert paths[1] == approx(paths[0], abs=1e-5)
        else:
            assert (
                abs(paths[1][:, None] - paths[0]).min(axis=1).max()
                < abs(np.diff(paths[0])).max() / 2
            )
            assert folder.report["results"]["band"] == approx(
                original.report["results"]["band"], rel=1e-4
            )
        pivots.append({tuple(np.round(place, 6)) for place in folder.design["pivots"].values()})
    assert len(pivots[0] & pivots[1]) == 1, "the two share the third pivot"
    assert_assembles(folder, every=15)


def test_refinement_finds_chebyshevs_lambda_unaided(built):
    """From rough lengths, with nothing known of his formulas."""
    folder = built(
        template_paths()["linkage"], "dxf", refine=["links.crank", "pivots.O.x", "working_range"]
    )
    results, design = folder.report["results"], folder.design
    best = axode.check("straight-line", stroke=results["stroke"], rocker=70).results
    assert results["band"] == approx(best["band"], rel=2e-3)
    assert results["band"] < results["error_before_refining"] / 5
    assert 3 * -design["pivots"]["O"][0] - design["links"]["crank"]["O-A"] == approx(2, abs=1e-3)
    assert "refine" not in design


def test_refinement_to_an_arc_and_through_points(built):
    start = built("circular-arc", "dxf")
    design = tomllib.loads((start.path / "linkage.toml").read_text())
    spoiled = {"links.crank.O-A": design["links"]["crank"]["O-A"] - 1}
    results = axode.check(design, refine=["links.crank", "pivots.O"], **spoiled).results
    assert results["band"] < start.report["results"]["band"] < results["error_before_refining"]
    targets = traced(built(GENERAL, "dxf"))[10::20]
    wrong = {"links.coupler.B-M": 55, "links.coupler.A-B-M": 284, "links.crank.O-A": 33}
    points = np.c_[targets.real, targets.imag]
    folder = built(GENERAL, "dxf", target_points=points, refine=list(wrong), name="found", **wrong)
    assert (
        folder.report["results"]["largest_miss"]
        < 1e-3
        < 3
        < folder.report["results"]["error_before_refining"]
    )
    assert folder.design["links"]["coupler"] == approx(GENERAL["links"]["coupler"], abs=0.01)


@pytest.mark.parametrize(("target", "working_range"), [("arc", [-60, 60]), ("line", [180, 300])])
def test_refinement_leaves_a_usable_linkage(target, working_range):
    design = GENERAL | {"target": target, "working_range": working_range}
    before, some, more = (
        axode.check(design, refine=names) for names in (False, "links.coupler", "links")
    )
    assert max(more.results["band"], some.results["band"]) < 0.5 * before.results["band"]
    assert more.results["stroke"] > 0.95 * before.results["stroke"]
    assert {check.status for check in more.checks} == {"pass"}
