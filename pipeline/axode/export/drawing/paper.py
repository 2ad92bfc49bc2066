"""A drawing sheet: its frame, title block and tables, and lines, text and dimensions on it.

Callers work in mm of paper. The file is at the part's true size, with the frame scaled to suit, so
that a CAD program measures what the dimensions say.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from axode.export.drawing.fonts import FONT_FILE, text_width
from axode.export.dxf import UNIT_CODES, add_loop, literal, undated, written
from axode.geometry.arrays import Points, xy
from axode.geometry.loops import Loop
from axode.model.shop import PAPERS, Shop

# In mm of paper.
MARGIN, PANEL, TITLE_BLOCK, ROW, TEXT, ARROW, STEP = 10.0, 92.0, 34.0, 4.6, 2.3, 2.2, 6.5

LEAST_TEXT = 1.4

SCALES = (
    100,
    50,
    20,
    10,
    5,
    2,
    1,
    1 / 2,
    1 / 5,
    1 / 10,
    1 / 20,
    1 / 50,
    1 / 100,
    1 / 200,
    1 / 500,
    1 / 2000,
)

# Each layer's line weight in hundredths of a mm, and its dashes and gaps.
LAYERS: dict[str, tuple[int, tuple[float, ...]]] = {
    "FRAME": (35, ()),
    "VISIBLE": (35, ()),
    "THIN": (13, ()),
    "HATCH": (13, ()),
    "DIMENSIONS": (13, ()),
    "TEXT": (18, ()),
    "CENTER": (13, (9, -1.2, 1.2, -1.2)),
    "PITCH": (18, (6, -1, 0, -1)),
}
LINE_TYPES = {"CENTER": "CENTER", "PITCH": "DASHDOT"}


@dataclass(frozen=True)
class Page:
    """`scale` is paper over part."""

    paper: str
    scale: float

    @property
    def size(self) -> complex:
        return complex(*PAPERS[self.paper])

    @property
    def room(self) -> complex:
        """For the views, left of the tables."""
        return self.size - complex(PANEL + 2 * MARGIN + 6, 2 * MARGIN + 6)

    @property
    def rows(self) -> int:
        return int((self.size.imag - 2 * MARGIN - TITLE_BLOCK - 4) / ROW)

    @staticmethod
    def for_views(shop: Shop, needs: Callable[[float], complex], rows: int) -> "Page":
        """A4 if that needs no reduction, and otherwise the least sheet from A3 up that will do."""
        pages = []
        for paper in [shop.paper] if shop.paper else ["A4", "A3", "A2", "A1"]:
            options = (Page(paper, scale) for scale in SCALES)
            fitting = (
                page
                for page in options
                if min((page.room - needs(page.scale)).real, (page.room - needs(page.scale)).imag)
                >= 0
            )
            pages.append(page := next(fitting, Page(paper, SCALES[-1])))
            if page.rows >= rows and page.scale >= (1 if paper == "A4" else 1 / 5):
                break
        return pages[-1]


class Sheet:
    def __init__(self, page: Page, shop: Shop) -> None:
        self.page, self.shop = page, shop
        self.factor, self.digits = 1 / page.scale / shop.unit, 4 if shop.unit > 1 else 3
        self.document: Any = new("R2007", units=UNIT_CODES[shop.output_units])
        self.space, self._taken = self.document.modelspace(), list[tuple[complex, complex]]()
        self.document.styles.get("Standard").dxf.font = FONT_FILE
        for name, (weight, dashes) in LAYERS.items():
            if dashes:
                pattern = [self.factor * each for each in (sum(map(abs, dashes)), *dashes)]
                self.document.linetypes.add(LINE_TYPES[name], pattern)
            self.document.layers.add(
                name, lineweight=weight, linetype=LINE_TYPES.get(name, "Continuous")
            )
        sizes = {"dimtxt": TEXT, "dimasz": ARROW, "dimexo": 1.0, "dimexe": 1.2, "dimgap": 0.8}
        style: dict[str, float | str] = {name: size * self.factor for name, size in sizes.items()}
        style |= {
            "dimtad": 1,
            "dimdec": self.digits,
            "dimadec": 2,
            "dimazin": 2,
            "dimzin": 8,
            "dimdsep": ord("."),
            "dimtih": 0,
            "dimtoh": 0,
            "dimtofl": 1,
        }
        style |= {"dimtsz": 0, "dimblk": "", "dimtxsty": "Standard", "dimlfac": 1, "dimscale": 1}
        # LibreCAD draws dimensions afresh, from the header's settings.
        self.document.dimstyles.new("AXODE", style).copy_to_header(self.document)
        self.box(MARGIN * (1 + 1j), page.size - MARGIN * (1 + 1j), "FRAME")

    def _xy(self, point: complex) -> tuple[float, float]:
        return point.real * self.factor, point.imag * self.factor

    def number(self, millimetres: float) -> str:
        return f"{millimetres / self.shop.unit:.{self.digits}f}".rstrip("0").rstrip(".")

    def line(self, points: Iterable[complex], layer: str) -> None:
        vertices = np.pad(xy(np.array(list(points), complex)) * self.factor, ((0, 0), (0, 3)))
        self.space.add_lwpolyline([], dxfattribs={"layer": layer}).lwpoints.set(vertices.round(7))

    def box(self, low: complex, high: complex, layer: str) -> None:
        self.line(
            [low, complex(high.real, low.imag), high, complex(low.real, high.imag), low], layer
        )

    def loop(self, loop: Loop, layer: str) -> None:
        add_loop(self.space, loop.placed(self.factor), layer)

    def hatch(self, rings: Sequence[Points]) -> None:
        hatch = self.space.add_hatch(dxfattribs={"layer": "HATCH"})
        lines = [[45, (0, 0), self._xy(cmath.rect(2, 3 * math.pi / 4)), []]]
        hatch.set_pattern_fill("ANSI31", color=256, definition=lines, pattern_type=2)
        for ring in rings:
            hatch.paths.add_polyline_path((xy(ring) * self.factor).tolist())

    def reserve(self, middle: complex, size: complex) -> None:
        self._taken.append((middle, size))

    def is_free(self, middle: complex, size: complex) -> bool:
        """Of other text, and within the room for views."""
        low, high = middle - size / 2 - MARGIN * (1 + 1j), self.page.room + 6 + 6j - size
        if not (0.5 < low.real < high.real - 0.5 and 0.5 < low.imag < high.imag - 0.5):
            return False
        gaps = ((middle - other, (size + extent) / 2) for other, extent in self._taken)
        return all(
            abs(gap.real) > reach.real + 0.5 or abs(gap.imag) > reach.imag + 0.5
            for gap, reach in gaps
        )

    def text(
        self,
        text: str,
        at: complex,
        height: float = TEXT,
        width: float = math.inf,
        centred: bool = False,
    ) -> None:
        """`at` is at mid-height. Text wider than `width` is set smaller, or in two lines."""
        if text_width(text, LEAST_TEXT) > width and height > LEAST_TEXT:
            for half, rise in ((text[: len(text) // 2], 1.1j), (text[len(text) // 2 :], -1.1j)):
                self.text(half, at + rise, LEAST_TEXT, width)
            return
        height = min(height, height * width / max(text_width(text, height), 1e-9))
        size = complex(text_width(text, height), 1.4 * height)
        self._taken.append((at if centred else at + size.real / 2, size))
        entity = self.space.add_text(
            literal(text), height=height * self.factor, dxfattribs={"layer": "TEXT"}
        )
        entity.set_placement(
            self._xy(at),
            align=TextEntityAlignment.MIDDLE_CENTER if centred else TextEntityAlignment.MIDDLE_LEFT,
        )

    def dimension(
        self,
        ends: tuple[complex, complex],
        base: complex,
        way: complex,
        text: str = "<>",
        if_free: bool = False,
    ) -> None:
        """Along `way`, on a line through `base`. In `text`, <> stands for the measurement."""
        first, last = sorted(((end - base) / way).real for end in ends)
        shown = text.replace("<>", self.number((last - first) / self.page.scale)).replace(
            "%%c", "Ø"
        )
        width = text_width(shown, TEXT)
        size = complex(
            abs(way.real) * width + abs(way.imag) * TEXT * 1.4,
            abs(way.imag) * width + abs(way.real) * TEXT * 1.4,
        )
        inside = [(first + last) / 2] if width + 2 * ARROW + 1 < last - first else []
        beyond = ARROW + 1.5 + width / 2 + 2 * np.arange(0 if if_free else 8)
        places = [*inside, *np.array([last + beyond, first - beyond]).T.ravel()]
        spots = [base + way * complex(along, 0.8 + TEXT / 2) for along in places]
        free = [spot for spot in spots if self.is_free(spot, size)]
        if if_free and not free:
            return
        middle = (free or spots)[0]
        self.reserve(middle, size)
        dimension = self.space.add_linear_dim(
            self._xy(base),
            self._xy(ends[0]),
            self._xy(ends[1]),
            text=text,
            angle=math.degrees(cmath.phase(way)),
            dimstyle="AXODE",
            dxfattribs={"layer": "DIMENSIONS"},
        )
        dimension.set_location(self._xy(middle))
        dimension.render()

    def angle(self, center: complex, radius: float, first: float, last: float) -> None:
        self.space.add_angular_dim_cra(
            self._xy(center),
            radius * self.factor,
            math.degrees(first),
            math.degrees(last),
            2 * self.factor,
            dimstyle="AXODE",
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()

    def table(
        self, rows: Sequence[Sequence[str]], columns: Sequence[float], first_row: int = 0
    ) -> None:
        """Down from the top of the panel. `columns` are shares of its width."""
        corner = self.page.size - complex(MARGIN + PANEL, MARGIN + first_row * ROW)
        edges = PANEL * np.cumsum([0, *columns])
        for number, row in enumerate(rows):
            for cell, left, right in zip(row, edges, edges[1:], strict=False):
                self.text(
                    cell,
                    corner + complex(left + 1.2, -(number + 0.5) * ROW),
                    width=right - left - 2.4,
                )
        for number in range(len(rows) + 1):
            self.line([corner - 1j * number * ROW, corner + PANEL - 1j * number * ROW], "THIN")
        for edge in edges[:-1]:
            self.line([corner + edge, corner + edge - 1j * len(rows) * ROW], "THIN")

    def title_block(self, title: str, design: str, fields: dict[str, str]) -> None:
        corner, scale = complex(self.page.size.real - MARGIN - PANEL, MARGIN), self.page.scale
        fields = fields | {
            "Scale": f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}",
            "Units": self.shop.output_units,
            "Sheet": self.page.paper,
        }
        self.box(corner, corner + complex(PANEL, TITLE_BLOCK), "FRAME")
        self.text(title, corner + complex(2, 29.5), 4, PANEL - 4)
        self.text(design, corner + complex(2, 22.5), 2.8, PANEL - 4)
        for number, (name, value) in enumerate(fields.items()):
            cell = corner + complex(number % 3 * PANEL / 3, 9 - number // 3 * 9)
            self.box(cell, cell + complex(PANEL / 3, 9), "THIN")
            self.text(name, cell + complex(1.2, 7), 1.6)
            self.text(value, cell + complex(1.2, 2.9), width=PANEL / 3 - 2.4)

    def finished(self) -> bytes:
        # ezdxf registers classes in the order of a set, which differs from one run to the next.
        self.document.classes.add_required_classes(self.document.dxfversion)
        self.document.classes.classes = dict(sorted(self.document.classes.classes.items()))
        with undated():
            return written(self.document, 0j, self.page.size * self.factor)
