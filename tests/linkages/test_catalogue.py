"""Every linkage template assembles, and Chebyshev's models move as his catalogue says."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

import axode
from oracles.files import assert_sound
from oracles.kits import assert_assembles, body, direction, joint, kit_templates, moved

WARNINGS = {
    "double-dwell-multibar": {"tracer_access"},
    "jansen": {"transmission_angle"},
    "variable-stroke": {"transmission_angle"},
}


@pytest.mark.parametrize("template", kit_templates())
def test_template_assembles(built, tmp_path, template):
    folder = built(template, "stl,dxf")
    warned = {check["name"] for check in folder.report["checks"] if check["status"] != "pass"}
    assert warned == WARNINGS.get(template, set())
    assert_sound(folder)
    threaded = assert_assembles(folder, every=12)
    for link, dimensions in folder.design.get("links", {}).items():
        for point in {point for names in dimensions for point in names.split("-")} & {*threaded}:
            assert any(name.startswith(link) for name in threaded[point]), (link, point)
    listed = sum(entry["quantity"] for entry in folder.report["hardware"])
    assert listed == len(folder.bodies) - sum(
        name.endswith("_layer") for name in folder.report["results"]
    )
    again = axode.build(folder.path / "design.toml", out=tmp_path / "again", formats="stl")
    for name, digest in again.report["written"].items():
        assert digest == folder.report["written"][name], name


def traced(folder, name="tracer"):
    return np.array(folder.motion["traces"][name])[:, :2] @ [1, 1j] / folder.design["scale"]


def between(folder, values, first, last):
    """Over inputs that may run past a whole turn."""
    return values[(np.array(folder.motion["input"]) - first) % 360 <= last - first]


@pytest.mark.parametrize(
    ("template", "keys", "turns", "speeds"),
    [
        ("paradoxical", {}, 2, (1.83, 2.26)),
        ("paradoxical", {"joints.D": [-0.04, 1.27]}, -4, (-8.03, -2.83)),
        ("counter-crank-6bar", {}, -1, (-2.87, -0.16)),
        ("dwell-crank", {"joints.D": [0.12, 2]}, -1, (-1.46, -0.67)),
    ],
)
def test_revolving_outputs(built, template, keys, turns, speeds):
    folder = built(template, "dxf", **keys)
    angles, results = direction(folder, "output-crank"), folder.report["results"]
    assert angles[-1] - angles[0] == approx(360 * turns, abs=0.01)
    assert (min(np.diff(angles)) / 2, max(np.diff(angles)) / 2) == approx(speeds, abs=0.03)
    assert (results["output_turns"], results["output_speeds"]) == (turns, approx(speeds, abs=0.006))
    assert ("flywheel" in folder.parts) == (template != "counter-crank-6bar")
    if template == "paradoxical":
        assert results["change_points"] == approx([0, 49.72, 116.51, 180, 243.49, 310.28], abs=0.01)
        assert direction(folder, "flywheel") == approx(angles)


@pytest.mark.parametrize(
    ("template", "link", "swing", "dead_points", "rests"),
    [
        ("double-swing", "lever", 28.4, [43.1, 153.7, 251.3, 337.0], []),
        ("treadle", "pedal", 51.0, [68.2, 292.5], []),
        ("swing-to-rotation", "lever", 50.2, [108.5, 277.3], []),
        ("long-dwell", "lever", 42.3, None, [(90, 270, 3.25), (76, 302, 4)]),
        ("sorter", "tray", 42.3, None, [(90, 270, 3.25)]),
        ("mid-dwell", "lever", 59.9, None, [(68, 128, 1), (72, 124, 0.5)]),
        ("double-dwell", "lever", 17.4, None, [(102, 228, 2), (310, 384, 2)]),
        ("dwell-crank", "output-crank", 360, None, [(90, 270, 15.1)]),
        ("arc-guide", "indicator", 0.54, None, []),
        ("rowing", "oar", 11.4, None, [(90, 270, 2.35)]),
        ("variable-stroke", "lever", 16.15, None, []),
    ],
)
def test_swings_and_dwells(built, template, link, swing, dead_points, rests):
    folder = built(template, "dxf")
    angles, results = direction(folder, link), folder.report["results"]
    assert np.ptp(angles) == approx(swing, abs=0.06)
    assert results.get("output_swing", 360) == approx(swing, abs=0.06)
    assert results["dead_points"] == approx(dead_points or results["dead_points"], abs=0.06)
    for first, last, band in rests:
        assert 0.7 * band < np.ptp(between(folder, angles, first, last)) <= band


@pytest.mark.parametrize(
    ("template", "keys", "figures"),
    [
        ("mid-dwell", {}, {"dwell_starts": [67], "dwell_spans": [61]}),
        ("double-dwell", {}, {"dwell_starts": [102, 310], "dwell_spans": [128, 75]}),
        ("double-dwell-multibar", {}, {"dwell_starts": [88, 250], "dwell_spans": [134, 165]}),
        ("double-swing", {}, {"dead_point_angles": [42.3, 69.0, 43.4, 70.7]}),
        ("treadle", {}, {"transmission_angle_B": [49, 150], "transmission_angle_D": [69, 118]}),
        ("quick-return", {}, {"stroke_spans": [224, 136], "dead_points": [67.8, 292]}),
        ("four-bar", {}, {"dwell_spans": [], "change_points": []}),
        ("variable-stroke", {"settings.arm": 270.01, "pin_diameter": 3}, {"output_swing": 0.7}),
    ],
)
def test_reported_figures(template, keys, figures):
    results = axode.check(template, **keys).results
    for name, expected in figures.items():
        assert results[name] == approx(expected, abs=1.01), name


@pytest.mark.parametrize(
    ("template", "center", "radius", "error"),
    [
        ("counter-crank-4bar", 1.4128j, 0.1363, 0.0066),
        ("wheelchair", 1.4051j, 0.330, 0.039),
    ],
)
def test_counter_cranks(built, template, center, radius, error):
    folder = built(template, "dxf")
    around = traced(folder) - center
    assert (abs(around).min(), abs(around).max()) == approx(
        (radius - error, radius + error), rel=4e-3
    )
    assert np.diff(np.unwrap(np.angle(around))).sum() == approx(-2 * np.pi)
    assert folder.report["results"]["arc_radius"] == approx(100 * radius, rel=3e-3)


@pytest.mark.parametrize(
    ("template", "slider", "stroke", "ratio"),
    [("quick-return", "D", 1.590, 1.65), ("press", "K", 0.0763, 1), ("slider-crank", "D", 60, 1)],
)
def test_sliders(built, template, slider, stroke, ratio):
    folder = built(template, "dxf")
    path = joint(folder, slider) / folder.design["scale"]
    along = (path - path[0]) / np.exp(1j * np.radians(folder.design["sliders"][slider]["angle"]))
    assert (np.ptp(along.real), np.ptp(along.imag)) == approx((stroke, 0), abs=6e-4)
    assert folder.report["results"]["time_ratio"] == approx(ratio, abs=0.003)


def test_the_walker_walks(built):
    folder = built("plantigrade")
    assert folder.report["results"]["redundant_constraints"] > 0
    lowest = {}
    for each in folder.bodies:
        points = folder.mesh(each["part"]).convex_hull.vertices[:, :2] @ [1, 1j]
        lowest[each["name"]] = moved(each, points[:, None]).imag.min(axis=0) / 80
    legs = {name: lowest.pop(name) for name in list(lowest) if "legs" in name}
    floor = np.min(list(legs.values()), axis=0)
    assert len(legs) == 4 and np.ptp(floor) == approx(0.0014, abs=1e-4)
    assert np.min(list(lowest.values())) > floor.max() + 0.2
    for name, heights in legs.items():
        assert np.ptp(direction(folder, name)) < 1e-4
        assert np.ptp(heights) == approx(0.310, abs=1e-3)
        first = 90 if name.startswith("outer") else 270
        steps = between(folder, moved(body(folder, name), 0).real, first, first + 180)
        assert np.ptp(steps) / 80 == approx(1.487, abs=1e-3)
        assert np.ptp(between(folder, heights, first, first + 180)) < 0.0015
    sides = [body(folder, name)["poses"][0][2][3] > 0 for name in sorted(legs)]
    assert sides[0] != sides[1] and sides[2] != sides[3], "each pair of legs straddles the body"


def _circle(points):
    terms = np.c_[2 * points.real, 2 * points.imag, np.ones(len(points))]
    x, y, _ = np.linalg.lstsq(terms, abs(points) ** 2)[0]
    best = minimize(lambda at: np.ptp(abs(points - complex(*at))), [x, y], method="Nelder-Mead")
    radii = abs(points - complex(*best.x))
    return radii.mean(), np.ptp(radii) / 2


def test_the_rulers_hinges_lie_on_a_circle(built):
    folder = built("arc-ruler", "dxf", input_range=[-20, 30])
    last = moved(body(folder, "plate5"), 99.919)
    hinges = np.array([0 * last, *(joint(folder, f"B{number}") for number in range(1, 6)), last])
    for bend, radius, error in [
        (5, 1134, 0.09),
        (10, 569, 0.09),
        (30, 194, 0.1),
        (-20, 291, 0.2),
    ]:
        frame = np.abs(np.array(folder.motion["input"]) - bend).argmin()
        found = _circle(hinges[:, frame])
        assert found[0] == approx(radius, rel=3e-3) and found[1] < error


def test_the_scales_balance():
    """By virtual work: the counterweight's fall for the load's rise, with the lever held."""
    from axode.api import _worked_out

    def heights(beam):
        model = _worked_out("scales", {"settings.beam": beam})[2]
        poses = {
            each.name: each.poses(np.radians([265, 270, 280, 300, 320])) for each in model.bodies
        }
        return (poses["load-arm"] @ [100, 0, 0, 1])[:, 1], poses["pin-F"][:, 1, 3]

    load, counterweight = np.subtract(heights(180.01), heights(179.99))
    assert -counterweight / load == approx([4.29, 2.38, 1.17, 0.54, 0.33], abs=0.006)


@pytest.mark.parametrize(
    ("template", "stroke", "band"),
    [
        ("peaucellier", 3.886, 0),
        ("hoeken", 4, 0.00975),
        ("rowing", 1.320, 0.00566),
        ("watt", 0.626, 0.000167),
    ],
)
def test_straight_paths(built, template, stroke, band):
    folder = built(template, "dxf")
    results, scale = folder.report["results"], folder.design["scale"]
    path = between(folder, traced(folder), *folder.design.get("working_range", [0, 360]))
    path /= np.exp(1j * np.radians(results["line_angle"]))
    assert (np.ptp(path.real), np.ptp(path.imag)) == approx((stroke, band), rel=3e-3, abs=1e-9)
    assert (results["stroke"] / scale, results["band"] / scale) == approx(
        (stroke, band), rel=3e-3, abs=1e-9
    )
