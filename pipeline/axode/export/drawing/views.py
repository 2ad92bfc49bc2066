"""The lines that are seen of meshes from one side, and a cut through one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from axode.export.raster import rasterize
from axode.geometry.arrays import Floats, Indices, Points, xy
from axode.geometry.poses import X_AXIS, placed, rotation
from axode.solids.triangles import Triangles

PIXELS, STEP = 1800, 4
CREASE = np.cos(np.radians(25))

# Turns a part so that it is seen from -Y, with its Z axis up the page.
FROM_THE_SIDE = rotation(-np.pi / 2, X_AXIS).round()


@dataclass(frozen=True, eq=False)
class View:
    """`spots` has a point on each mesh: one that is seen, if any is."""

    lines: list[Points]
    spots: list[complex]
    low: complex
    high: complex

    @property
    def size(self) -> complex:
        return self.high - self.low


def view_of(meshes: Sequence[tuple[Triangles, Floats]]) -> View:
    """From +Z, of meshes with their poses: creases and outlines that nothing hides."""
    import shapely

    vertices = [placed(pose, mesh.vertices) for mesh, pose in meshes]
    low, high = np.concatenate(vertices).min(axis=0), np.concatenate(vertices).max(axis=0)
    pixel = (high - low)[:2].max() / PIXELS
    width, height = ((high - low)[:2] / pixel).astype(int) + 6
    edges, triangles = [], []
    for (mesh, pose), points in zip(meshes, vertices, strict=True):
        normals, points = mesh.normals() @ pose[:3, :3].T, (points - low) / pixel + [2.5, 2.5, 0]
        edges.append(points[_sharp_edges(mesh.faces, normals)])
        triangles.append(points[mesh.faces[normals[:, 2] > 1e-9]])
    nearest, depths = rasterize(np.concatenate(triangles), width, height)
    # An edge straight behind another is drawn once, or the two would not merge into long lines.
    pieces = np.unique(
        np.sort(_seen(np.concatenate(edges), depths)[..., :2].round(3) @ [1, 1j]), axis=0
    )
    merged = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(xy(pieces + 0j))))
    lines = shapely.simplify(
        _uncrowded(shapely.get_parts(merged), depths.shape), 0.2, preserve_topology=False
    )
    corner = complex(*low[:2]) - 2.5 * pixel * (1 + 1j)
    owners = np.append(np.repeat(np.arange(len(meshes)), [len(each) for each in triangles]), -1)[
        nearest[::3, ::3]
    ]
    spots = [
        _spot(owners == index, each[:, :2].mean(axis=0) @ [1, 1j], corner, 3 * pixel)
        for index, each in enumerate(vertices)
    ]
    drawn = [
        shapely.get_coordinates(line) @ [1, 1j] * pixel + corner
        for line in lines
        if line.length > 3
    ]
    return View(drawn, spots, complex(*low[:2]), complex(*high[:2]))


def _uncrowded(lines: Any, shape: tuple[int, ...]) -> Any:
    """A wall seen almost edge-on gives many lines in one place. The longest stand for them all."""
    import shapely

    inked, kept = np.zeros((shape[0] // STEP + 3, shape[1] // STEP + 3), bool), []
    for index in np.argsort(-shapely.length(lines), kind="stable"):
        points = shapely.get_coordinates(lines[index])
        columns, rows = ((points[1:] + points[:-1]) / (2 * STEP)).astype(int).T
        if not inked[rows, columns].all():
            inked[rows, columns] = True
            kept.append(index)
    return lines[kept]


def _sharp_edges(faces: Indices, normals: Floats) -> Indices:
    """Those at a crease, or where the surface turns away, with a face that looks this way."""
    edges = np.sort(np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2))
    order = np.lexsort(edges.T)
    one, two = normals[order[::2] // 3], normals[order[1::2] // 3]
    facing = one[:, 2] > 1e-6, two[:, 2] > 1e-6
    is_sharp = ((one * two).sum(axis=1) < CREASE) & (facing[0] | facing[1]) | (
        facing[0] != facing[1]
    )
    return edges[order[::2][is_sharp]]


def _seen(edges: Floats, depths: Floats) -> Floats:
    """Short pieces (n, 2, 3) of the edges that lie in front of some neighbouring pixel."""
    counts = np.ceil(np.linalg.norm(np.diff(edges[..., :2], axis=1)[:, 0], axis=1) / STEP).astype(
        int
    )
    owner = np.repeat(np.arange(len(edges)), counts)
    steps = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    shares = (steps[:, None] + np.array([0, 1])) / counts[owner, None]
    pieces = edges[owner, :1] + shares[..., None] * np.diff(edges, axis=1)[owner]
    column, row, depth = pieces.mean(axis=1).T
    around = [
        depths[row.astype(int) + down, column.astype(int) + right]
        for down in (0, 1)
        for right in (0, 1)
    ]
    return pieces[depth > np.min(around, axis=0) - 1.5]


def _spot(seen: np.ndarray, middle: complex, corner: complex, pixel: float) -> complex:
    """The middle of its longest unbroken stretch down the page."""
    columns, rows = np.nonzero(np.diff(seen.T, prepend=False, append=False))
    if not len(rows):
        return complex(middle)
    best = 2 * int((rows[1::2] - rows[::2]).argmax())
    return corner + pixel * complex(columns[best], (rows[best] + rows[best + 1]) / 2)


def section_of(mesh: Triangles) -> list[Points]:
    """The rings in which the plane y = 0 cuts it, as x + i z."""
    import shapely

    rings = mesh.manifold().transform(FROM_THE_SIDE[:3]).slice(1e-7).to_polygons()
    simple = (shapely.LinearRing(xy(ring @ [1, 1j])).simplify(0.002) for ring in rings)
    return [shapely.get_coordinates(ring) @ [1, 1j] for ring in simple]
