"""Rigid placements as 4 x 4 matrices. Arguments broadcast, giving arrays (..., 4, 4)."""

import numpy as np
from numpy.typing import ArrayLike

from axode.geometry.arrays import Floats, Points

X_AXIS, Y_AXIS, Z_AXIS = range(3)


def rotation(angle: ArrayLike, axis: int = Z_AXIS) -> Floats:
    cosine, sine = np.cos(angle), np.sin(angle)
    first, second = (axis + 1) % 3, (axis + 2) % 3
    pose = np.tile(np.eye(4), (*np.shape(angle), 1, 1))
    pose[..., first, first] = pose[..., second, second] = cosine
    pose[..., second, first], pose[..., first, second] = sine, -sine
    return pose


def translation(x: ArrayLike = 0.0, y: ArrayLike = 0.0, z: ArrayLike = 0.0) -> Floats:
    shift = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    pose = np.tile(np.eye(4), (*shift.shape[:-1], 1, 1))
    pose[..., :3, 3] = shift
    return pose


def in_plane(poses: Floats) -> tuple[Points, Points]:
    """Level poses (n, 4, 4) as turns and shifts (n, 1), by which to multiply and move points."""
    turns, shifts = (poses[:, 0, at, None] + 1j * poses[:, 1, at, None] for at in (0, 3))
    return turns, shifts


def placed(pose: Floats, points: Floats) -> Floats:
    """Points (..., n, 3) under poses (..., 4, 4)."""
    return points @ np.swapaxes(pose[..., :3, :3], -1, -2) + pose[..., None, :3, 3]
