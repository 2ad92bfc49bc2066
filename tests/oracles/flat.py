"""Turning two flat gears through their whole cycle, as polygons cut from the written files."""

import ezdxf
import numpy as np
import shapely
from ezdxf.math import bulge_to_arc
from scipy.optimize import newton
from shapely import affinity

from oracles.files import dxf_region, section
from oracles.running import Run, free_travel


def _placed(region, origin, angle):
    cosine, sine = np.cos(angle), np.sin(angle)
    return affinity.affine_transform(
        region, [cosine, -sine, sine, cosine, origin.real, origin.imag]
    )


def _region(folder, body, format):
    if format == "dxf":
        return dxf_region(folder.file(body["part"], "dxf"))
    solid = folder.manifolds[body["part"]]
    return section(solid, sum(solid.bounding_box()[2::3]) / 2)


def run_flat(folder, law, last=None, positions=41, format="stl", second=None):
    """`law` gives the follower's angle for the driver's. Of motion.json it needs only the start.

    The error is how far the middle of the follower's play is from the law, peak to peak.
    """
    bodies = folder.bodies[:2]
    regions = [_region(folder, body, format) for body in bodies]
    regions[1] = regions[1] if second is None else second(regions[1])
    starts = [np.array(body["poses"][0]) for body in bodies]
    origins = [complex(*pose[:2, 3]) for pose in starts]
    angles = [np.arctan2(pose[1, 0], pose[0, 0]) for pose in starts]
    module = folder.parts[bodies[0]["part"]]["dimensions"]["module"]
    last = last or np.radians(folder.motion["input"][-1])
    overlaps, gaps = [], []
    # The golden step keeps the positions from all falling at one phase of the teeth.
    for turn in np.append(np.arange(positions - 1) * 0.6180339887 % 1, 1) * last:
        speed = (law(turn + 1e-5) - law(turn - 1e-5)) / 2e-5
        pitch_point = origins[0] + (origins[1] - origins[0]) * speed / (speed - 1)
        radius = abs(pitch_point - origins[1])
        driver = _placed(regions[0], origins[0] - origins[1], angles[0] + turn)
        follower = _placed(regions[1], 0j, angles[1] + law(turn))
        shapely.prepare(driver)
        overlaps.append(driver.intersection(follower).area if driver.intersects(follower) else 0.0)
        middle = pitch_point - origins[1]
        near = shapely.clip_by_rect(
            follower,
            *np.array([middle.real, middle.imag] * 2) + 12 * module * np.array([-1, -1, 1, 1]),
        )

        def touches(distance, driver=driver, near=near, radius=radius):
            return driver.intersects(_placed(near, 0j, distance / radius))

        gaps.append([free_travel(touches, side * 0.6 * module) for side in (1, -1)])
    play = np.sum(gaps, axis=1)
    return Run(max(overlaps), play.min(), play.max(), np.ptp(gaps, axis=0).max())


def steady(folder):
    first, second = folder.design["teeth"]
    return lambda turn: turn * first / second * (1 if folder.design.get("internal") else -1)


def dxf_arcs(path, near=None):
    """The centre and radius of each arc of the outline, those whose middle is `near` first."""
    corners = list(ezdxf.readfile(path).modelspace())[-1].get_points("xyb")
    arcs = []
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        if abs(start[2]) > 1e-9:
            center, _, _, radius = bulge_to_arc(start[:2], end[:2], start[2])
            arcs.append((complex(*np.add(start[:2], end[:2])) / 2, complex(*center), radius))
    return [arc[1:] for arc in sorted(arcs, key=lambda arc: abs(arc[0] - (near or 0)))]


def follower_turn(face, flank, distance, turn, guess):
    """At which two bulging arcs touch. The follower is on +X, and its frame faces the driver."""

    def gap(angle):
        return (
            abs(face[0] * np.exp(1j * turn) - distance + flank[0] * np.exp(1j * angle))
            - face[1]
            - flank[1]
        )

    return newton(gap, guess, tol=1e-14)


def arc_pair_error(face, flank, radii, roll, at_end=False):
    """From the line of centres on, for the arcs on the anticlockwise side of two round gears."""
    starts = []
    for (center, radius), pitch in zip((face, flank), radii, strict=True):
        cosine = (pitch**2 + abs(center) ** 2 - radius**2) / (2 * pitch * abs(center))
        starts.append(-np.angle(center) - np.arccos(cosine))
    errors = []
    for rolled in np.linspace(0, roll, 201):
        ideal = starts[1] - rolled / radii[1]
        errors.append(
            radii[1]
            * (follower_turn(face, flank, sum(radii), starts[0] + rolled / radii[0], ideal) - ideal)
        )
    return errors[-1] if at_end else np.ptp(errors)
