"""An indexed triangle mesh, and its passage to and from the boolean library."""

from dataclasses import dataclass

import numpy as np
from manifold3d import Error, Manifold, Mesh64

from axode.errors import KernelError
from axode.geometry.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class Triangles:
    """Vertices (n, 3), and faces (m, 3) that run anticlockwise seen from outside."""

    vertices: Floats
    faces: Indices

    @staticmethod
    def of(solid: Manifold) -> "Triangles":
        mesh = solid.to_mesh64()
        return Triangles(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, np.int64))

    def manifold(self) -> Manifold:
        vertices = np.ascontiguousarray(self.vertices, np.float64)
        solid = Manifold(Mesh64(vertices, np.ascontiguousarray(self.faces, np.uint64)))
        if solid.status() != Error.NoError:
            raise KernelError(f"A mesh is not closed ({solid.status().name}). Please report it.")
        return solid

    def without_slivers(self, height: float) -> "Triangles":
        """A triangle flatter than this gives its long edge up, by a flip with the one beyond it."""
        corners = self.vertices[self.faces]
        lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=-1)
        areas = np.linalg.norm(self._spans(self.faces), axis=-1)
        slivers = np.flatnonzero(areas < height * lengths.max(axis=1))
        if not len(slivers):
            return self
        faces = self.faces.copy()
        near = np.flatnonzero(np.isin(faces, faces[slivers]).any(axis=1))
        owner = {edge: face for face in near for edge in _edges(faces[face])}
        for face in slivers:
            if (faces[face] != self.faces[face]).any():
                continue
            start, end, apex = np.roll(faces[face], -lengths[face].argmax()).tolist()
            other = owner[end, start]
            (far,) = set(faces[other].tolist()) - {start, end}
            flipped = [(start, far, apex), (far, end, apex)]
            before, after = self._spans(faces[[face, other]]), self._spans(np.array(flipped))
            # Their areas, signed by the neighbour's normal, must improve on the sliver's.
            if (apex, far) in owner or (after @ before[1]).min() <= abs(before[0] @ before[1]):
                continue
            del owner[start, end], owner[end, start]
            faces[[face, other]] = flipped
            owner.update((edge, each) for each in (face, other) for edge in _edges(faces[each]))
        return Triangles(self.vertices, faces)

    def _spans(self, faces: Indices) -> Floats:
        """Normals that are twice as long as each face's area."""
        first, second, third = np.moveaxis(self.vertices[faces], 1, 0)
        return np.cross(second - first, third - first)

    def areas(self) -> Floats:
        return np.linalg.norm(self._spans(self.faces), axis=1) / 2

    def normals(self) -> Floats:
        normals = self._spans(self.faces)
        return normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)


def _edges(face: Indices) -> list[tuple[int, int]]:
    first, second, third = face.tolist()
    return [(first, second), (second, third), (third, first)]
