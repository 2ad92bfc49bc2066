"""Reading a drawing as an inspector would: its text, and its dimensions against the part."""

import math
import re
from itertools import combinations

import ezdxf
import numpy as np
import shapely
from matplotlib.textpath import TextPath
from shapely import affinity

CAPITAL = TextPath((0, 0), "H", size=100).get_extents().height


class Drawing:
    def __init__(self, path):
        self.document = ezdxf.readfile(path)
        assert not self.document.audit().has_errors
        self.space = self.document.modelspace()
        self.unit = {4: 1, 1: 25.4}[self.document.header["$INSUNITS"]]
        self.dimensions = list(self.space.query("DIMENSION"))
        inner = [each for one in self.dimensions for each in one.virtual_entities()]
        self.texts = [each for each in (*self.space, *inner) if "TEXT" in each.dxftype()]
        self.words = [each.plain_text() for each in self.texts]

    def row(self, heading):
        return self.words[self.words.index(heading) + 1]

    def clashes(self):
        """Texts that overlap another, or that leave the frame."""
        boxes = [_box(each) for each in self.texts]
        frames = self.space.query('LWPOLYLINE[layer=="FRAME"]')
        frame = max((shapely.Polygon(each.get_points("xy")) for each in frames), key=shapely.area)
        pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
        return [
            *((self.words[one], self.words[two]) for one, two in pairs if one < two),
            *(word for word, box in zip(self.words, boxes, strict=True) if not frame.covers(box)),
        ]

    def lengths(self):
        """Each linear dimension's text, the number in it, and the distance between its points."""
        for dimension in self.dimensions:
            if dimension.dimtype in (0, 1):
                (text,) = (
                    e.plain_text() for e in dimension.virtual_entities() if "TEXT" in e.dxftype()
                )
                number = float(re.search(r"[\d.]+", re.sub(r"^\d+x ", "", text))[0])
                yield text, number * self.unit, dimension.get_measurement() * self.unit


def _box(entity):
    if entity.dxftype() == "TEXT":
        at, height, degrees = entity.dxf.align_point, entity.dxf.height, entity.dxf.rotation
    else:
        at, height, degrees = entity.dxf.insert, entity.dxf.char_height, entity.get_rotation()
    ink = TextPath((0, 0), entity.plain_text().replace("$", "S"), size=100).vertices
    (left, low), (right, high) = ink.min(axis=0), ink.max(axis=0)
    shift = (left + right) / 2 if entity.dxftype() == "MTEXT" or entity.dxf.halign else 0
    box = shapely.box(left, low - CAPITAL / 2, right, high - CAPITAL / 2)
    box = affinity.rotate(affinity.translate(box, -shift), degrees, (0, 0))
    return affinity.affine_transform(box, [height / CAPITAL, 0, 0, height / CAPITAL, at.x, at.y])


def measurements(mesh):
    """What calipers find on a part: across it, between its faces, and at and between its holes."""
    points, heights = mesh.vertices[:, :2] @ [1, 1j], mesh.vertices[:, 2]
    level = np.abs(mesh.face_normals[:, 2]) > 1 - 1e-9
    levels = np.unique(np.append(mesh.triangles_center[level, 2], heights.max()).round(4))
    found = {
        "plain": [*mesh.extents, *(levels - heights.min())],
        "round": [2 * np.abs(points).max()],
        "hole circle": [],
    }
    centers = []
    for height in np.append((levels[1:] + levels[:-1]) / 2, levels[:-1] + 1e-3):
        for loop in mesh.section([0, 0, 1], [0, 0, height]).discrete:
            loop = loop[:, :2] @ [1, 1j]
            found["round"] += [2 * np.abs(loop).max(), 2 * _least_radius(loop)]
            found["plain"] += [np.ptp(loop.real), np.ptp(loop.imag)]
            found["plain"] += [np.ptp(loop.imag[loop.real > loop.real.max() - 1e-4])]
            for center, radius in _circles(loop):
                centers.append(center)
                found["round"].append(2 * radius)
                found["hole circle"].append(2 * abs(center))
    for one, two in combinations(np.unique(np.round(centers, 4)), 2):
        found["plain"] += [abs(one - two), abs((one - two).real), abs((one - two).imag)]
    return found


def _least_radius(loop):
    return shapely.LineString(np.c_[loop.real, loop.imag]).distance(shapely.Point(0, 0))


def _circles(loop):
    """Each circle on which five corners in a row lie."""
    ring = shapely.LinearRing(np.c_[loop.real, loop.imag]).simplify(1e-5)
    corners = (np.array(ring.coords) @ [1, 1j])[:-1]
    rows = np.array([np.roll(corners, -step) for step in range(5)])
    first, ratio = rows[0], (rows[4] - rows[0]) / (rows[2] - rows[0] + 1e-30)
    centers = first + (rows[2] - first) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag + 1e-30)
    radii = np.abs(rows - centers)
    is_round = (np.ptp(radii, axis=0) < 1e-4) & (
        radii[0] < math.dist(*np.reshape(ring.bounds, (2, 2)))
    )
    return set(zip(centers[is_round].round(3), radii[0, is_round].round(3), strict=True))


def unmeasured(drawing, mesh, slack=0.012):
    """The dimensions that do not state their own length, or none that the part has."""
    found, wrong = measurements(mesh), []
    for text, number, distance in drawing.lengths():
        sort = "hole circle" if "circle" in text else "round" if "Ø" in text else "plain"
        candidates = found["round"] if "flats" in text else found[sort]
        is_on_part = "pitch" in text or np.abs(np.subtract(candidates, number)).min() < slack
        if abs(number - distance) > 0.0013 or not is_on_part:
            wrong.append(text)
    return wrong
