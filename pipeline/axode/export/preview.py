"""A shaded picture of the assembled bodies and their traced paths."""

import io
import math
from collections.abc import Iterator
from itertools import chain

import numpy as np
from PIL import Image, ImageDraw

from axode.export.palette import part_colors
from axode.export.raster import rasterize
from axode.geometry.arrays import Flags, Floats, Indices
from axode.geometry.poses import X_AXIS, Y_AXIS, placed, rotation
from axode.model.mechanism import Mechanism
from axode.solids.mesh import mesh_of

SIZE, OVERSAMPLING, FILL = (1000, 750), 2, 0.9
CAMERA = rotation(math.radians(36), X_AXIS) @ rotation(math.radians(-14), Y_AXIS)
LIGHTS = np.array([[-0.42, -0.18, 0.89], [0.25, 0.85, 0.46]])
CREASE = math.cos(math.radians(28))
TRACE_COLOR = (200, 30, 40)


def preview_bytes(mechanism: Mechanism, tolerance: float) -> bytes:
    """A third of the way through the motion."""
    moment, buffer = mechanism.inputs[[len(mechanism.inputs) // 3]], io.BytesIO()
    next(pictures(mechanism, tolerance, moment, SIZE)).save(buffer, "PNG")
    return buffer.getvalue()


def pictures(
    mechanism: Mechanism, tolerance: float, inputs: Floats, size: tuple[int, int]
) -> Iterator[Image.Image]:
    """One for each input, all from one standpoint."""
    width, height = (OVERSAMPLING * side for side in size)
    traces = [placed(CAMERA @ mechanism.view, trace) for trace in mechanism.traces.values()]
    clouds = (_facets(mechanism, tolerance, input)[0].reshape(-1, 3) for input in inputs)
    boxes = np.array([(cloud.min(axis=0), cloud.max(axis=0)) for cloud in chain(clouds, traces)])
    low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
    scale = FILL * min(width / (high - low)[0], height / (high - low)[1])

    def on_screen(points: Floats) -> Floats:
        return (points - (low + high) / 2) * scale * [1, -1, 1] + [width / 2, height / 2, 0]

    for input in inputs:
        corners, normals, colors = _facets(mechanism, tolerance, input)
        image = _shaded(on_screen(corners), normals, colors, width, height)
        for trace in traces:
            path = on_screen(trace)[:, :2].ravel().tolist()
            ImageDraw.Draw(image).line(path, TRACE_COLOR, width=3 * OVERSAMPLING, joint="curve")
        yield image.reduce(OVERSAMPLING)


def _shaded(
    corners: Floats, normals: Floats, colors: Floats, width: int, height: int
) -> Image.Image:
    nearest, depths = rasterize(corners, width, height)
    shades = colors * (0.38 + np.clip(normals @ LIGHTS.T, 0, 1) @ [0.6, 0.38])[:, None]
    # The background, index -1, takes the row that is added last.
    pixels = (255 * np.vstack([shades, [1, 1, 1]]).clip(0, 1)).astype(np.uint8)[nearest]
    pixels[_edges(nearest, depths, np.vstack([normals, [0, 0, -1]]))] = (45, 45, 52)
    return Image.fromarray(pixels)


def _facets(mechanism: Mechanism, tolerance: float, input: float) -> tuple[Floats, Floats, Floats]:
    """Corners, normals and colours of the triangles that face the camera."""
    moment, palette = np.array([input]), part_colors(mechanism)
    corners, normals, colors = [], [], []
    for body in mechanism.shown:
        mesh, view = (
            mesh_of(body.part.shape, tolerance),
            CAMERA @ mechanism.view @ body.poses(moment)[0],
        )
        turned = mesh.normals() @ view[:3, :3].T
        seen = turned[:, 2] > 0
        corners.append(placed(view, mesh.vertices)[mesh.faces[seen]])
        normals.append(turned[seen])
        colors.append(np.tile(palette[body.part], (seen.sum(), 1)))
    return np.concatenate(corners), np.concatenate(normals), np.concatenate(colors)


def _edges(nearest: Indices, depths: Floats, normals: Floats) -> Flags:
    """Pixels at a crease, or at a step in depth that the surface's slope does not explain."""
    edges = np.zeros(nearest.shape, bool)
    depths = np.maximum(depths, -1e9)
    for down, right in ((0, 1), (1, 0)):
        rows, columns = np.nonzero(np.diff(nearest, axis=right))
        here, there = (rows, columns), (rows + down, columns + right)
        one, two = normals[nearest[here]], normals[nearest[there]]
        slope = 1 / np.maximum(np.minimum(np.abs(one[:, 2]), np.abs(two[:, 2])), 0.02)
        is_step = np.abs(depths[here] - depths[there]) > 2 + 2 * slope
        edges[here] |= is_step | ((one * two).sum(axis=1) < CREASE)
    return edges
