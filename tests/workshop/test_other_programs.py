"""Programs that we did not write accept the files."""

import os
import re
import shutil
import subprocess

import pytest
from pypdf import PdfReader


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def run(home, *words):
    environment = os.environ | {"HOME": str(home), "QT_QPA_PLATFORM": "offscreen"}
    done = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def repairs(home, *paths):
    """The slicer lists each kind of repair only if it made one."""
    info = run(home, "prusa-slicer", "--info", *paths)
    assert info.count("manifold = ") >= len(paths)
    faults = (
        "manifold = "
        "no|open_edges|degenerate_facets|edges_fixed|facets_removed|facets_reversed|backwards_edges"
    )
    return re.findall(faults, info)


@needs("prusa-slicer")
@pytest.mark.parametrize(
    ("template", "sliced", "process"),
    [
        ("inch-pinion", "gear", "print"),
        ("hyperboloidal-pair", "pinion", None),
        ("straight-line", "coupler", "print"),
    ],
)
def test_prusa_slicer_slices_without_repairs(built, tmp_path, template, sliced, process):
    folder = built(template, "stl,3mf", process=process)
    assert not repairs(tmp_path, *folder.path.glob("*.stl"), *folder.path.glob("*.3mf"))
    both = [folder.file(sliced, "stl"), folder.file(sliced, "3mf")]
    for path in [both[0], folder.path / "all-parts.3mf"] if process else both:
        bed = ("--bed-shape", "0x0,250x0,250x210,0x210", "--center", "125,105")
        quick = (
            "--fill-density",
            "0",
            "--perimeters",
            "1",
            "--layer-height",
            "0.4",
            "--first-layer-height",
            "0.4",
        )
        run(
            tmp_path,
            "prusa-slicer",
            "--export-gcode",
            *bed,
            *quick,
            "-o",
            tmp_path / "out.gcode",
            path,
        )
        assert (tmp_path / "out.gcode").read_text().count(";LAYER_CHANGE") > 5
        (tmp_path / "out.gcode").unlink()


@needs("prusa-slicer")
def test_the_slicer_notices_a_broken_mesh(built, tmp_path):
    mesh = built("spur", teeth=12, module=1).mesh("gear")
    mesh.update_faces(range(3, len(mesh.faces)))
    mesh.export(tmp_path / "broken.stl")
    assert repairs(tmp_path, tmp_path / "broken.stl")


@needs("librecad")
@pytest.mark.parametrize("keys", [{"kerf": 0.2}, {"dxf_version": "R12", "output_units": "in"}])
def test_librecad_prints_every_dxf(built, tmp_path, keys):
    folder = built("spur", "dxf,sheet,drawing", **keys)
    (folder.path / "empty.dxf").write_text("0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n")
    paths = sorted(folder.path.glob("*.dxf"))
    for path in paths:
        run(tmp_path, "librecad", "dxf2pdf", "--fit", "-o", path.with_suffix(".pdf"), path)
        strokes = len(PdfReader(path.with_suffix(".pdf")).pages[0].get_contents().get_data())
        assert (strokes > 5000) == (path.stem != "empty"), path.name
