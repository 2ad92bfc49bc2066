"""The bill of materials, as CSV that a spreadsheet opens without running anything in it."""

import csv
import io
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from axode.model.job import Job
from axode.model.mechanism import Part
from axode.model.shop import DENSITIES
from axode.solids.mesh import mesh_of
from axode.workshop.cutting import nominal_profile

HEADINGS = (
    "design",
    "item",
    "part",
    "quantity",
    "source",
    "material",
    "size",
    "mass_each_g",
    "mass_g",
)


class Row(NamedTuple):
    part: str
    quantity: int
    source: str
    material: str
    size: str
    mass: float


def rows_of(job: Job) -> list[Row]:
    """The parts in the report's order, then the keys and screws that their bores call for."""
    parts = job.mechanism.parts
    return [
        *(_made(job, part) for part in parts),
        *(row for part in parts for row in _fixings(job, part)),
    ]


def _made(job: Job, part: Part) -> Row:
    shop, mesh = job.shop, mesh_of(part.shape, job.tolerance)
    material, density = shop.stuff, shop.density or DENSITIES[shop.stuff.lower()]
    source = shop.process or "make"
    if part.is_bought:
        source, material, density = (
            f"buy: {part.dimensions['buy'].value}",
            "steel",
            DENSITIES["steel"],
        )
    elif shop.process not in (None, "print") and not nominal_profile(part.shape, job.tolerance):
        source = "make from the solid model"
    sides = np.ptp(mesh.vertices, axis=0) / shop.unit
    size = (
        " x ".join(f"{side:.{3 if shop.unit > 1 else 1}f}" for side in sides)
        + f" {shop.output_units}"
    )
    return Row(
        part.name,
        job.mechanism.quantity(part),
        source,
        material,
        size,
        mesh.manifold().volume() * density / 1000,
    )


def _fixings(job: Job, part: Part) -> Iterator[Row]:
    sizes, quantity, steel = (
        part.dimensions,
        job.mechanism.quantity(part),
        DENSITIES["steel"] / 1000,
    )
    if "keyway_width" in sizes:
        width = float(sizes["keyway_width"])
        length = round(float(np.ptp(mesh_of(part.shape, job.tolerance).vertices[:, 2])))
        yield Row(
            f"key for {part.name}",
            quantity,
            "buy: parallel key",
            "steel",
            f"{width:g} mm wide, {length} mm long",
            width**2 * length * steel,
        )
    if "set_screw" in sizes:
        drill, depth = (
            float(sizes["set_screw"]),
            (float(sizes["hub_diameter"]) - float(sizes["bore"])) / 2,
        )
        size = f"for a {drill:g} mm tap drill, {depth:.0f} mm long"
        yield Row(
            f"set screw for {part.name}",
            quantity,
            "buy: set screw",
            "steel",
            size,
            drill**2 * depth * steel,
        )


def bill_bytes(job: Job) -> bytes:
    text, rows = io.StringIO(), rows_of(job)
    table = csv.writer(text)
    table.writerow(HEADINGS)
    for item, row in enumerate(rows, 1):
        masses = round(row.mass, 2), round(row.mass * row.quantity, 2)
        table.writerow(
            [
                _inert(job.name),
                item,
                _inert(row.part),
                row.quantity,
                row.source,
                _inert(row.material),
                row.size,
                *masses,
            ]
        )
    return text.getvalue().encode("utf-8-sig")


def _inert(text: str) -> str:
    """A spreadsheet takes a leading apostrophe to mean text, not a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
