"""Turning exported meshes against each other, with mesh booleans alone."""

from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

TOUCHING = 1e-10  # mm^3
RESOLUTION = 0.0003  # mm


@dataclass
class Run:
    overlap: float
    least_play: float
    most_play: float
    transmission_error: float

    def assert_good(self, backlash):
        assert self.overlap < TOUCHING
        assert abs(self.least_play - backlash) < 0.02
        assert abs(self.most_play - backlash) < 0.02
        assert self.transmission_error < 0.02


def _travel(amount, slides):
    pose = np.eye(4)
    if slides:
        pose[0, 3] = amount
    else:
        pose[:2, :2] = [[np.cos(amount), -np.sin(amount)], [np.sin(amount), np.cos(amount)]]
    return pose


def pitch_radii(design):
    teeth = np.array(design["teeth"])
    if design["kind"] != "hyperboloidal":
        return teeth * design["module"] / np.cos(np.radians(design.get("helix_angle", 0))) / 2
    shafts = np.radians(design["shaft_angle"])
    leans = np.arctan2(np.sin(shafts), teeth[::-1] / teeth + np.cos(shafts))
    throats = design["center_distance"] * np.tan(leans) / np.tan(leans).sum()
    return np.hypot(throats, design["throat_distance"] * np.sin(leans))


def run_pair(folder, driven=None, positions=7):
    """Turn the first body through a pitch, with the ratio that the tooth counts demand.

    Only the starting poses and the sense of turning come from motion.json.
    """
    design, slides = folder.design, folder.report["kind"] == "rack"
    first_teeth, second_teeth = design["teeth"]
    radii = pitch_radii(design)
    frame = len(folder.motion["input"]) // 2
    first, second = (np.array(body["poses"])[frame : frame + 2] for body in folder.bodies)
    step = np.linalg.inv(second[0]) @ second[1]
    ratio = (
        np.sign(step[0, 3]) * radii[0]
        if slides
        else np.sign(step[1, 0]) * first_teeth / second_teeth
    )
    per_mm = 1 if slides else 1 / radii[1]
    driver, made = (folder.manifolds[body["part"]] for body in folder.bodies)
    driven = made if driven is None else driven
    limit = design["backlash"] + 0.4 * radii[1] / second_teeth
    overlaps, gaps = [], []
    for turn in np.arange(positions) / positions * 2 * np.pi / first_teeth:
        pose = second[0] @ _travel(ratio * turn, slides)
        held = driver.transform((np.linalg.inv(pose) @ first[0] @ _travel(turn, False))[:3])
        overlaps.append((held ^ driven).volume())
        held, near = _cropped(held, driven, 2 * limit)

        def touches(distance, held=held, near=near):
            return (
                held ^ near.transform(_travel(distance * per_mm, slides)[:3])
            ).volume() > TOUCHING

        gaps.append([free_travel(touches, side * limit) for side in (1, -1)])
    play = np.sum(gaps, axis=1)
    return Run(max(overlaps), play.min(), play.max(), np.ptp(gaps, axis=0).max())


def _cropped(one, two, margin):
    """Only what lies within reach of the other's bounding box, to save time."""
    boxes = np.array([one.bounding_box(), two.bounding_box()])
    low, high = boxes[:, :3].max(axis=0) - margin, boxes[:, 3:].min(axis=0) + margin
    box = Manifold.cube(high - low).translate(low)
    return one ^ box, two ^ box


def free_travel(touches, limit):
    free, blocked = 0.0, limit
    while abs(blocked - free) > RESOLUTION:
        middle = (free + blocked) / 2
        free, blocked = (free, middle) if touches(middle) else (middle, blocked)
    return abs(free + blocked) / 2


def placed_solids(folder, frame, solids=None):
    solids = folder.manifolds | (solids or {})
    return [
        solids[body["part"]].transform(np.array(body["poses"][frame])[:3]) for body in folder.bodies
    ]


def sharing(solid, others, boxes=None):
    """The volume that it shares with each of the others whose bounding box meets its own."""
    box = np.array(solid.bounding_box())
    if boxes is None:
        boxes = np.array([other.bounding_box() for other in others]).reshape(-1, 6)
    near = ((boxes[:, :3] < box[3:]) & (box[:3] < boxes[:, 3:])).all(axis=1)
    return ((solid ^ others[index]).volume() for index in np.flatnonzero(near))


def worst_overlap(folder, every=1, solids=None):
    """The largest volume that any two bodies share, placed by motion.json."""
    volumes = [0.0]
    for frame in range(0, len(folder.motion["input"]), every):
        bodies = placed_solids(folder, frame, solids)
        boxes = np.array([body.bounding_box() for body in bodies])
        for index, body in enumerate(bodies):
            volumes += sharing(body, bodies[:index], boxes[:index])
    return max(volumes)
