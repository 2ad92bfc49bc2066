"""The adder and the governor, as exported."""

import numpy as np
import pytest
import shapely
from pytest import approx

import axode
from oracles.files import section
from oracles.kits import body, direction, moved
from oracles.machines import assert_meshes, assert_runs_and_assembles, free_plays, loose_bodies

# A numeral's strokes: top, upper left and right, middle, lower left and right, bottom.
SEGMENTS = [
    "1110111",
    "",
    "1011101",
    "1011011",
    "0111010",
    "1101011",
    "1101111",
    "1010010",
    "1111111",
    "1111011",
]
SPOTS = [(0, 1), (-1, 0.5), (1, 0.5), (0, 0), (-1, -0.5), (1, -0.5), (0, -1)]


def numeral(folder, drum, frame):
    """Read off the mesh: the first at or above the pointer, as a reader on the +X side sees it."""
    solid = folder.manifolds["drum"]
    radius, step = solid.bounding_box()[3], 12
    past = (direction(folder, drum)[frame] + 1e-6) % step
    placed = solid.transform(np.array(body(folder, drum)["poses"][frame])[:3]).rotate([0, 0, -past])
    cut = section(placed.rotate([0, -90, 0]), radius - 0.4)
    left, low, right, high = cut.bounds
    groove = shapely.box(left + 0.01, -0.1 * radius, right - 0.01, 0.1 * radius) - cut
    groove = min(
        shapely.get_parts(groove), key=lambda each: each.distance(shapely.Point(each.centroid.x, 0))
    )
    left, low, right, high = groove.bounds
    if right - left < (high - low) / 4:
        return 1
    half = ((right - left) / 2 - 0.3, (high - low) / 2 - 0.3)
    lit = (
        groove.contains(shapely.Point((left + right) / 2 + x * half[0], y * half[1]))
        for x, y in SPOTS
    )
    return SEGMENTS.index("".join(str(int(each)) for each in lit))


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"digits": 4, "numbers": [4678, 2795, -1], "teeth": [14, 40, 12, 42], "module": 1.5},
        {"digits": 2, "numbers": [13, -28]},
    ],
)
def test_the_adder_adds(built, keys):
    folder = built("adder", **keys)
    digits, numbers = folder.design["digits"], folder.design["numbers"]
    places = range(1, digits + 1)
    entered = sum(
        np.ptp(direction(folder, f"input-wheel-{k}")[[0, -1]])
        * np.sign(np.diff(direction(folder, f"input-wheel-{k}")[[0, -1]])[0])
        * 27
        / 360
        * 10 ** (k - 1)
        for k in places
    )
    assert entered == approx(sum(numbers))
    read = [
        sum(numeral(folder, f"drum-{k}", frame) * 10 ** (k - 1) for k in places)
        for frame in (0, -1)
    ]
    assert read == [0, sum(numbers) % 10**digits] == [0, folder.report["results"]["total"]]
    # The drums are where the gears put them only if every mesh keeps its play all along.
    assert_meshes(
        folder,
        [(f"{level}-sun-{k}", f"{level}-planet-{k}") for level in ("low", "high") for k in places],
        3,
    )
    assert_runs_and_assembles(folder, 3)
    assert free_plays(folder, ["pawl-1"], "input-wheel-1", 60, 1).max() < 0.3
    assert keys or not loose_bodies(folder)


def balance(folder, with_all):
    """The speed in each frame, from the meshes' masses and the poses."""
    energy = inertia = 0
    for each in folder.bodies:
        mesh, poses = folder.mesh(each["part"]), np.array(each["poses"])
        if with_all or each["part"] in ("ball-half", "sleeve"):
            center = (poses @ [*mesh.center_mass, 1])[:, :3]
            own = np.einsum("fi,ij,fj->f", poses[:, 1, :3], mesh.moment_inertia, poses[:, 1, :3])
            energy = energy + mesh.volume * 9806.65 * center[:, 1]
            inertia = inertia + mesh.volume * (center[:, 0] ** 2 + center[:, 2] ** 2) + own
    return (
        np.sqrt(2 * np.gradient(energy, edge_order=2) / np.gradient(inertia, edge_order=2))
        * 30
        / np.pi
    )


def test_the_books_governor(built):
    folder = built("governor", speed=100, arm=80.5, droop=0)
    results, deviations = folder.report["results"], balance(folder, False) - 100
    assert (results["least_speed_deviation"], results["greatest_speed_deviation"]) == approx(
        (-0.040, 0.047), abs=0.001
    )
    # The sleeve's mass on the mesh is true to a few parts in ten thousand, which shifts the whole
    # curve.
    assert np.ptp(deviations) == approx(0.087, abs=0.015) and np.abs(deviations).max() < 0.12
    assert results["ball_arm"] / 80.5 == approx(1.72115, rel=0.001)
    assert results["sleeve_mass"] / results["ball_mass"] == approx(4.06355, rel=0.001)
    assert np.ptp(moved(body(folder, "sleeve"), 0).imag) / 80.5 == approx(0.632, abs=0.001)
    assert folder.check("stability")["status"] == "warn"


@pytest.mark.parametrize(
    "keys",
    [{}, {"speed": 45}, {"speed": 200, "arm": 12}, {"speed": 90, "arm": 130, "ball_mass": 300}],
)
def test_a_governor_is_stable_and_goes_together(built, keys):
    folder = built("governor", "stl,png", **keys)
    speeds, heights = balance(folder, True), moved(body(folder, "sleeve"), 0).imag
    assert (np.diff(speeds) * np.diff(heights) > 0).all() and folder.check("stability")[
        "status"
    ] == "pass"
    assert speeds[[-1, 0]] == approx(folder.report["results"]["speeds_with_all_masses"], rel=0.002)
    assert_runs_and_assembles(folder)
    assert not loose_bodies(folder) and (folder.path / "speed.png").exists()
    ends = moved(body(folder, "link-1"), folder.report["results"]["link"])
    assert ends == approx(moved(body(folder, "pin-sleeve.1"), 0), abs=1e-6)


def test_the_adder_refuses_numbers_that_it_cannot_hold():
    with pytest.raises(axode.DesignError, match="at most 2 digits"):
        axode.check("adder", digits=2, numbers=[100])


def test_the_adders_window_holds_together_when_cut():
    checks = axode.check("adder", digits=2, process="laser").checks
    web = next(each for each in checks if (each.name, each.part) == ("thin_web", "window"))
    assert web.status == "pass" and web.value > 2
