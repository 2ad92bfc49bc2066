"""The curves in a DXF drawing, joined into chains of points in mm."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from axode.design.values import INCH, BadValue
from axode.geometry.arrays import Points

LARGEST_FILE, MOST_PIECES = 50_000_000, 20_000

# As shares of a drawing's size: how closely chords follow a curve, and a gap that still joins.
CHORD_ERROR, WIDEST_GAP = 2e-6, 2e-4

# Between two lines, a smaller turn marks a sample of a smooth curve, and a larger one a corner.
CORNER = math.radians(35)

MILLIMETRES = {1: INCH, 2: 12 * INCH, 4: 1.0, 5: 10.0, 6: 1000.0, 13: 0.001}


@dataclass(frozen=True)
class Chain:
    """A closed one does not repeat its first point."""

    points: Points
    is_closed: bool

    @property
    def is_frame(self) -> bool:
        """A rectangle, such as the border of a sheet."""
        area = abs((self.points.conj() * np.roll(self.points, -1)).imag.sum()) / 2
        return self.is_closed and area > 0.9999 * np.ptp(self.points.real) * np.ptp(
            self.points.imag
        )


def read_chains(path: Path, inches: bool) -> list[Chain]:
    """A drawing that declares no unit is in the design's."""
    from ezdxf import recover
    from ezdxf.lldxf.const import DXFError

    try:
        if path.stat().st_size > LARGEST_FILE:
            raise BadValue("the file is too large", "Save the one curve in a drawing of its own")
        document = _opened(path, recover)
        entities = list(_curves(document.modelspace(), 0))
        rough = [_sampled(entity, None) for entity in entities]
        if not rough:
            raise BadValue(
                "the drawing has no lines, arcs or splines", "Draw the curve in model space"
            )
        size = float(np.abs(np.concatenate(rough) - rough[0][0]).max())
        pieces = [_sampled(entity, CHORD_ERROR * size) for entity in entities if size]
    except OSError as error:
        raise BadValue(f"the file cannot be read: {error.strerror}", "Check its path") from None
    except (DXFError, ValueError, ArithmeticError, IndexError, TypeError, StopIteration) as error:
        if isinstance(error, BadValue):
            raise
        raise BadValue("the file is not a sound DXF drawing", "Save it again as DXF") from None
    unit = MILLIMETRES.get(document.header.get("$INSUNITS", 0), INCH if inches else 1.0)
    return [
        Chain(chain.points * unit, chain.is_closed)
        for chain in _chains(pieces, WIDEST_GAP * size, size)
    ]


def _opened(path: Path, recover: Any) -> Any:
    from ezdxf.filemanagement import readfile
    from ezdxf.lldxf.validator import is_binary_dxf_file

    return readfile(path) if is_binary_dxf_file(str(path)) else recover.readfile(path)[0]


def _curves(entities: Iterable[Any], depth: int) -> Iterator[Any]:
    for count, entity in enumerate(entities):
        kind = entity.dxftype()
        if count > MOST_PIECES:
            raise BadValue(
                "the drawing has too many pieces", "Save the one curve in a drawing of its own"
            )
        if kind in ("LWPOLYLINE", "POLYLINE", "INSERT") and depth < 6:
            yield from _curves(entity.virtual_entities(), depth + 1)
        elif kind in ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"):
            yield entity


def _sampled(entity: Any, error: float | None) -> Points:
    """With no `error`, only roughly."""
    if entity.dxftype() == "LINE":
        vertices = [entity.dxf.start, entity.dxf.end]
    elif entity.dxftype() in ("ARC", "CIRCLE"):
        first = entity.dxf.get("start_angle", 0) if entity.dxftype() == "ARC" else 0
        sweep = ((entity.dxf.end_angle - first) % 360 if entity.dxftype() == "ARC" else 0) or 360
        steps = 4 + int(
            math.radians(sweep) * math.sqrt(entity.dxf.radius / 8 / (error or math.inf))
        )
        vertices = list(entity.vertices(first + np.linspace(0, sweep, min(steps, 4000))))
    else:
        vertices = list(entity.flattening(error or 1e9, segments=8))
    return np.array([complex(vertex.x, vertex.y) for vertex in vertices])


def _chains(pieces: list[Points], gap: float, size: float) -> Iterator[Chain]:
    """A piece that is drawn twice counts once."""
    single: dict[object, Points] = {}
    for piece in pieces:
        if np.abs(piece - piece[0]).max() > gap / 100:
            marks = np.round(np.array([piece[0] + piece[-1], piece.mean()]) / gap * 100)
            single.setdefault((*marks.tolist(), len(piece)), piece)
    pieces = list(single.values())
    ends = np.array([piece[[0, -1]] for piece in pieces]).reshape(-1, 2)
    for start in range(len(pieces)):
        if np.isinf(ends[start, 0]):
            continue
        chain, ends[start] = [pieces[start]], np.inf
        for _ in range(2):
            while not (
                len(chain) > 1
                and abs(chain[-1][-1] - chain[0][0]) <= min(gap, np.abs(ends - chain[-1][-1]).min())
            ):
                index, end = np.unravel_index(np.abs(ends - chain[-1][-1]).argmin(), ends.shape)
                if abs(ends[index, end] - chain[-1][-1]) > gap:
                    break
                chain.append(pieces[index][:: -1 if end else 1])
                ends[index] = np.inf
            chain = [piece[::-1] for piece in chain[::-1]]
        yield _joined(chain, abs(chain[-1][-1] - chain[0][0]) <= gap, size)


def _joined(chain: list[Points], is_closed: bool, size: float) -> Chain:
    """A true line gets points along it, so that a spline through them stays straight."""
    parts = []
    for index, piece in enumerate(chain):
        if len(piece) == 2:
            beside = [
                chain[at % len(chain)]
                for at in (index - 1, index + 1)
                if is_closed or 0 <= at < len(chain)
            ]
            turns = (
                abs(np.angle((other[-1] - other[0]) / (piece[1] - piece[0]))) for other in beside
            )
            if any(len(other) > 2 for other in beside) or max(turns, default=0) > CORNER:
                piece = np.linspace(
                    piece[0], piece[1], 4 + int(200 * abs(piece[1] - piece[0]) / size)
                )
        parts.append(piece[:-1])
    return Chain(np.concatenate([*parts, chain[-1][-1:][: not is_closed]]), is_closed)
