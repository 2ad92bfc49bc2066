"""Remake docs/images from the templates of the same names: python docs/make_images.py [NAME ...]

The drawing needs poppler's pdftoppm.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf
from ezdxf.addons.drawing.matplotlib import qsave
from PIL import Image

import axode

IMAGES = Path(__file__).parent / "images"
ANIMATED = ("plantigrade",)


def picture_of(name, out):
    if name == "drawing":
        folder = axode.build("spur", out=out, formats="pdf").folder
        subprocess.run(
            ["pdftoppm", "-png", "-singlefile", "pinion.pdf", name], cwd=folder, check=True
        )
    elif name == "sheet":
        folder = axode.build("jansen", out=out, formats="sheet", sheet_size=(300, 200)).folder
        qsave(
            ezdxf.readfile(folder / "sheet-3mm-1.dxf").modelspace(),
            folder / "sheet.png",
            bg="#FFFFFF",
        )
    else:
        folder = axode.build(name, out=out, formats="png,gif" if name in ANIMATED else "png").folder
        if name in ANIMATED:
            shutil.copy(folder / "motion.gif", IMAGES / f"{name}.gif")
        return folder / "preview.png"
    return folder / f"{name}.png"


for name in sys.argv[1:] or [path.stem for path in IMAGES.glob("*.png") if path.stem != "page"]:
    with tempfile.TemporaryDirectory() as out, Image.open(picture_of(name, out)) as picture:
        picture.thumbnail(
            (1000, 750) if name == "drawing" else (720, 540), Image.Resampling.LANCZOS
        )
        picture.convert("RGB").quantize().save(IMAGES / f"{name}.png")
