"""The mechanism in 3D: one mesh for each part, drawn once for each of its bodies."""

from typing import Any

import numpy as np
from viser.transforms import SO3

from axode.export.palette import part_colors
from axode.export.preview import TRACE_COLOR
from axode.geometry.poses import placed
from axode.geometry.tolerances import DEFAULT_TOLERANCE
from axode.model.job import Job
from axode.solids.mesh import mesh_of

# How far a full explosion spreads a stack of flat parts, and anything else.
STACK_SPREAD, SPREAD = np.array([0, 0, 5.0]), np.full(3, 0.8)


class Model:
    """It is scaled to about one unit across, which suits viser's camera and lights."""

    def __init__(self, job: Job) -> None:
        self.mechanism = mechanism = job.mechanism
        self._meshes = {
            part: mesh_of(part.shape, max(job.tolerance, DEFAULT_TOLERANCE))
            for part in mechanism.parts
        }
        moments = mechanism.inputs[:: len(mechanism.inputs) // 4]
        clouds = [
            placed(body.poses(moments), self._meshes[body.part].vertices[::3])
            for body in mechanism.bodies
        ]
        boxes = np.array([(cloud.min(axis=(0, 1)), cloud.max(axis=(0, 1))) for cloud in clouds])
        low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        self._center, self._scale = (low + high) / 2, 1 / float(np.linalg.norm(high - low))
        self._spreads = (boxes.mean(axis=1) - self._center) * (
            STACK_SPREAD if mechanism.assembly else SPREAD
        )
        self._members = {
            part: [at for at, body in enumerate(mechanism.bodies) if body.part is part]
            for part in mechanism.parts
        }
        self.parts: dict[str, Any] = {}
        self.traces: list[Any] = []

    def _seen(self, points: np.ndarray) -> np.ndarray:
        return (points - self._center) @ self.mechanism.view[:3, :3].T * self._scale

    def add_to(self, scene: Any) -> None:
        """viser takes these colours as linear."""
        for number, (part, color) in enumerate(part_colors(self.mechanism).items()):
            mesh, count = self._meshes[part], len(self._members[part])
            self.parts[part.name] = scene.add_batched_meshes_simple(
                f"/part-{number}",
                mesh.vertices * self._scale,
                mesh.faces,
                np.tile([1.0, 0, 0, 0], (count, 1)),
                np.zeros((count, 3)),
                batched_scales=np.zeros(count),
                batched_colors=tuple(round(255 * share**2.2) for share in color),
                lod="off",
                flat_shading=True,
                cast_shadow=False,
                receive_shadow=False,
            )
        for number, trace in enumerate(self.mechanism.traces.values()):
            points = self._seen(trace)
            segments = np.stack([points[:-1], points[1:]], axis=1)
            self.traces.append(
                scene.add_line_segments(f"/trace-{number}", segments, TRACE_COLOR, thickness=0.004)
            )

    def pose(self, degrees: float, explosion: float, is_open: bool) -> None:
        bodies, moment = self.mechanism.bodies, np.radians([degrees])
        poses = np.concatenate([body.poses(moment) for body in bodies])
        turns = SO3.from_matrix(self.mechanism.view[:3, :3] @ poses[:, :3, :3]).wxyz
        places = self._seen(poses[:, :3, 3] + explosion * self._spreads)
        scales = np.array(
            [0.0 if is_open and body.name in self.mechanism.covers else 1.0 for body in bodies]
        )
        for part, members in self._members.items():
            handle = self.parts[part.name]
            handle.batched_wxyzs, handle.batched_positions = turns[members], places[members]
            handle.batched_scales = scales[members]

    def remove(self) -> None:
        for handle in (*self.parts.values(), *self.traces):
            handle.remove()
