"""Chebyshev's figures, and kits that assemble and move, from the written files."""

import random

import numpy as np
import pytest
from pytest import approx

import axode
from oracles.files import assert_sound
from oracles.kits import assert_assembles, holes, moved


@pytest.mark.parametrize(("form", "scale"), [("crossed", 1), ("lambda", 2)])
@pytest.mark.parametrize(
    ("stroke", "short", "swing", "band"),
    [(0.64, 0.327139, 79.083, 0.00027089), (0.887412, 0.4, 104.478, 0.00195075)],
)
def test_chebyshevs_figures(built, form, scale, stroke, short, swing, band):
    folder = built("straight-line", "dxf", form=form, stroke=100 * stroke * scale, rocker=100)
    assert holes(folder, "crank" if form == "lambda" else "coupler")[-1] == approx(
        100 * short, abs=1e-4
    )
    assert holes(folder, "base")[1] == approx(100 * (2 + short) / 3, abs=1e-4)
    assert holes(folder, "rocker")[1] == approx(100)
    assert folder.motion["input"][-1] == approx(swing, abs=1e-3)
    coupler = next(body for body in folder.bodies if body["name"] == "coupler")
    path = moved(coupler, holes(folder, "coupler")[2 if form == "lambda" else 1])
    assert np.array(folder.motion["traces"]["tracer"])[:, :2] == approx(
        np.c_[path.real, path.imag], abs=1e-6
    )
    assert np.ptp(path.real) == approx(100 * stroke * scale)
    assert np.ptp(path.imag) == approx(100 * band * scale, rel=2e-3)
    # The best line touches the edges of its band seven times in turn, the ends included.
    assert np.count_nonzero(np.diff(np.sign(np.diff(path.imag)))) == 5


@pytest.mark.parametrize("keys", [{"form": "lambda", "travel": "turn"}, {"form": "crossed"}])
def test_kit_assembles_and_nothing_collides(built, keys):
    folder = built("straight-line", "step,stl,3mf,dxf", stroke=64, rocker=80, **keys)
    assert_sound(folder)
    assert [len(names) for names in assert_assembles(folder).values()] == [3] * 4
    assert sum(part["quantity"] for part in folder.parts.values()) == len(folder.bodies) == 16


@pytest.mark.parametrize("seed", range(8))
def test_random_kits_assemble(built, seed):
    chance = random.Random(seed)
    keys = {"form": "lambda", "travel": "turn"} if seed % 2 else {"form": "crossed"}
    rocker = chance.uniform(20, 400)
    stroke = rocker * chance.uniform(0.1, 1.3) * (1 + seed % 2)
    assert_assembles(built("straight-line", "stl,dxf", stroke=stroke, rocker=rocker, **keys))


@pytest.mark.parametrize("form", ["lambda", "crossed"])
@pytest.mark.parametrize("stroke", [20, 47, 300])
def test_a_stroke_alone_gives_a_kit_without_warnings(form, stroke):
    checks = axode.check("straight-line", form=form, stroke=stroke).checks
    assert {check.status for check in checks} == {"pass"}
