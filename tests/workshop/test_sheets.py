"""Nested sheets, the other cut formats and the bill of materials."""

import csv
from collections import Counter

import ezdxf
import numpy as np
import pytest
import shapely
import svgelements
from ezdxf.path import make_path
from pytest import approx

from oracles.files import dxf_region


def dxf_rings(path, layer="0"):
    entities = ezdxf.readfile(path).modelspace().query(f'*[layer=="{layer}"]')
    return [
        shapely.Polygon([each.vec2 for each in make_path(entity).flattening(2e-5)])
        for entity in entities
    ]


def svg_rings(path):
    """In mm, with Y up from the page's lower edge."""
    page, rings = svgelements.SVG.parse(path, ppi=25.4), []
    for shape in page.elements(lambda each: isinstance(each, svgelements.Shape)):
        pieces = [piece for piece in abs(svgelements.Path(shape)) if piece.start and piece.end]
        points = np.concatenate(
            [np.array(piece.npoint(np.linspace(0, 1, 90)), float) for piece in pieces]
        )
        rings.append(shapely.Polygon(points * [1, -1] + [0, page.height]))
    return rings, (page.width, page.height)


def parts_on(rings):
    """A part's holes come just before its outline."""
    parts = []
    for ring in reversed(rings):
        if parts and parts[-1].covers(ring):
            parts[-1] -= ring
        else:
            parts.append(ring)
    return parts


@pytest.mark.parametrize(
    ("template", "size", "keys"),
    [
        ("jansen", (230, 170), {"kerf": 0.2}),
        ("ring", (130, 130), {"face_width": 6}),
        ("rack", (110, 110), {}),
    ],
)
def test_sheets_hold_every_flat_part_apart(built, template, size, keys):
    folder = built(template, "sheet,dxf,stl", sheet_size=size, sheet_spacing=4, **keys)
    wanted, found = [], []
    for name, part in folder.parts.items():
        assert (
            ("dxf" in part["files"]) == ("sheet" in part["files"]) != ("sheet" in part["skipped"])
        )
        if "dxf" in part["files"]:
            thickness, region = folder.mesh(name).extents[2], dxf_region(folder.file(name, "dxf"))
            wanted += [(round(thickness, 3), region.area)] * part["quantity"]
    sheets = sorted(folder.path.glob("sheet-*.dxf"))
    for path in sheets:
        rings = dxf_rings(path, "CUT")
        parts = parts_on(rings)
        found += [(float(path.name.split("-")[1][:-2]), part.area) for part in parts]
        assert all(shapely.box(0, 0, *size).buffer(-3.999).covers(parts))
        assert shapely.STRtree(parts).query(parts, "dwithin", 4).shape[1] == len(parts)
        for label in ezdxf.readfile(path).modelspace().query("TEXT"):
            assert label.dxf.layer == "ENGRAVE" and label.dxf.text in folder.parts
            assert any(shapely.contains_xy(parts, *label.dxf.align_point.vec2))
        drawn, page = svg_rings(path.with_suffix(".svg"))
        assert page == approx(size, abs=0.001)
        assert shapely.bounds(drawn) == approx(shapely.bounds(rings), abs=0.1)
        assert shapely.area(drawn) == approx(shapely.area(rings), rel=0.003)
    assert np.array(sorted(found)) == approx(np.array(sorted(wanted)), rel=0.002)
    # The pinion lies inside its ring, and the rack only fits at a slant.
    thicknesses = Counter(path.name.split("-")[1] for path in sheets)
    assert (
        len(sheets) == 1
        if template == "ring"
        else template == "rack" or max(thicknesses.values()) > 1
    )


@pytest.mark.parametrize(("units", "unit"), [("mm", 1), ("in", 25.4)])
@pytest.mark.parametrize("version", ["R2000", "R12"])
def test_versions_and_units_give_the_same_path(built, version, units, unit):
    keys = {"teeth": 16, "module": 2, "bore": 8, "keyway": True}
    plain = dxf_rings(built("spur", "dxf", name="plain", **keys).file("gear", "dxf"))
    folder = built("spur", "dxf,svg", dxf_version=version, output_units=units, **keys)
    document = ezdxf.readfile(folder.file("gear", "dxf"))
    assert document.acad_release == version and not document.audit().has_errors
    assert version == "R12" or document.header["$INSUNITS"] == {"mm": 4, "in": 1}[units]
    assert shapely.area(dxf_rings(folder.file("gear", "dxf"))) * unit**2 == approx(
        shapely.area(plain), rel=0.002
    )
    assert shapely.area(svg_rings(folder.file("gear", "svg"))[0]) == approx(
        shapely.area(plain), rel=0.002
    )


def test_the_bill_counts_and_weighs(built):
    folder = built("four-bar", "bom,stl", fastener="bolt", material="aluminium")
    with (folder.path / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["part"]: row for row in csv.DictReader(file)}
    assert {name: int(row["quantity"]) for name, row in rows.items()} == Counter(
        body["part"] for body in folder.bodies
    )
    assert "DIN 985" in rows["nut"]["source"]
    for name, density in (("base", 2.7), ("nut", 7.85)):
        grams = folder.mesh(name).volume * density / 1000 * int(rows[name]["quantity"])
        assert float(rows[name]["mass_g"]) == approx(grams, abs=0.01)
