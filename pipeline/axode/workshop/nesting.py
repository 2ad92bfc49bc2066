"""Shapes laid out on sheets: the largest first, each as low and as far left as it fits.

Shapes are drawn on a grid, a little too large, and a correlation finds every free place at once.
That lets a small part lie in a large one's hollow or hole.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from axode.geometry.arrays import Floats

CELLS = 250_000


@dataclass(frozen=True)
class Place:
    """Shape number `shape` is multiplied by `turn` and then shifted, onto sheet number `sheet`."""

    shape: int
    sheet: int
    turn: complex
    shift: complex


class TooLarge(Exception):
    def __init__(self, shape: int, size: tuple[float, float]) -> None:
        self.shape, self.size = shape, size


def nest(
    shapes: Sequence[Any], counts: Sequence[int], size: tuple[float, float], spacing: float
) -> list[Place]:
    """`shapes` are polygons. They keep `spacing` from each other and from the sheet's edges."""
    cell = math.sqrt(size[0] * size[1] / CELLS)
    sheets: list[_Sheet] = []
    places = []
    for index in sorted(range(len(shapes)), key=lambda index: -shapes[index].convex_hull.area):
        stamps = _stamps(shapes[index], size, spacing, cell)
        if not stamps:
            sides = np.abs(
                np.diff(np.array(shapes[index].minimum_rotated_rectangle.exterior.coords) @ [1, 1j])
            )
            raise TooLarge(index, (float(sides.max()), float(sides.min())))
        number = 0
        for _ in range(counts[index]):
            while not (found := number < len(sheets) and sheets[number].take(stamps)):
                if number == len(sheets):
                    sheets.append(_Sheet(size, cell))
                else:
                    number += 1
            places.append(Place(index, number, *found))
    return places


def fits(shape: Any, size: tuple[float, float], spacing: float) -> bool:
    points, turns = (
        np.array(shape.convex_hull.exterior.coords) @ [1, 1j],
        np.concatenate(_angles(shape)),
    )
    turned = points * np.exp(1j * turns)[:, None]
    widths, heights = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)
    return bool(((widths <= size[0] - 2 * spacing) & (heights <= size[1] - 2 * spacing)).any())


def _angles(shape: Any) -> tuple[Floats, Floats]:
    """The turns that lay it square to the sheet, and those that lay it at a slant."""
    box = np.array(shape.minimum_rotated_rectangle.exterior.coords) @ [1, 1j]
    side = max(np.diff(box), key=abs)
    is_round = (
        shape.convex_hull.area > 0.97 * math.pi / 4 * abs(side) ** 2
        and shape.convex_hull.area < 0.8 * abs(side) ** 2
    )
    square = np.zeros(1) if is_round else np.arange(4) * math.pi / 2 - cmath.phase(side)
    return square, np.radians(np.arange(0, 91, 2)) - cmath.phase(side)


@dataclass(frozen=True, eq=False)
class _Stamp:
    """One turn of a shape. At the grid's first cell it needs `shift`, and it has `free` cells."""

    turn: complex
    shift: complex
    cells: Floats
    free: tuple[int, int]
    spectrum: Any


def _grid(size: tuple[float, float], cell: float) -> tuple[int, int]:
    from scipy.fft import next_fast_len

    rows, columns = (next_fast_len(math.ceil(side / cell) + 6, True) for side in size[::-1])
    return rows, columns


def _stamps(shape: Any, size: tuple[float, float], spacing: float, cell: float) -> list[_Stamp]:
    """Square to the sheet if it fits so, and otherwise at a slant."""
    for angles in _angles(shape):
        stamps = (_stamp(shape, cmath.rect(1, angle), size, spacing, cell) for angle in angles)
        if found := [stamp for stamp in stamps if stamp][:4]:
            return found
    return []


def _stamp(
    shape: Any, turn: complex, size: tuple[float, float], spacing: float, cell: float
) -> _Stamp | None:
    import shapely
    from scipy.fft import rfft2
    from shapely import affinity

    turned = affinity.affine_transform(shape, [turn.real, -turn.imag, turn.imag, turn.real, 0, 0])
    low, high = np.reshape(turned.bounds, (2, 2))
    spare = np.array(size) - (high - low) - 2 * spacing
    if spare.min() < 0:
        return None
    # Two shapes whose grown forms share no cell's centre are at least the spacing apart.
    grown, shift = turned.buffer(spacing / 2 + 0.75 * cell), complex(*(spacing - low))
    shapely.prepare(grown)
    x, y = (
        np.arange(-2, (high - low + 2 * spacing)[axis] / cell + 2) * cell - (spacing - low)[axis]
        for axis in (0, 1)
    )
    cells = shapely.contains_xy(grown, x, y[:, None]).astype(np.float32)
    spectrum = rfft2(cells, _grid(size, cell)).conj()
    return _Stamp(
        turn, shift, cells, (int(spare[1] / cell) + 1, int(spare[0] / cell) + 1), spectrum
    )


class _Sheet:
    def __init__(self, size: tuple[float, float], cell: float) -> None:
        self.cell, self.taken = cell, np.zeros(_grid(size, cell), np.float32)

    def take(self, stamps: list[_Stamp]) -> tuple[complex, complex] | None:
        """The turn and shift of the place that keeps the used strip shortest, if there is one."""
        from scipy.fft import irfft2, rfft2

        spectrum, options = rfft2(self.taken), []
        for stamp in stamps:
            clashes = irfft2(spectrum * stamp.spectrum, self.taken.shape)[
                : stamp.free[0], : stamp.free[1]
            ]
            if (is_free := clashes.T < 0.5).any():
                column, row = np.unravel_index(is_free.argmax(), is_free.shape)
                options.append((column + stamp.cells.shape[1], row, column, stamp))
        if not options:
            return None
        _, row, column, stamp = min(options, key=lambda option: option[:2])
        window = self.taken[
            row : row + stamp.cells.shape[0], column : column + stamp.cells.shape[1]
        ]
        np.maximum(window, stamp.cells, out=window)
        return stamp.turn, stamp.shift + self.cell * complex(column, row)
