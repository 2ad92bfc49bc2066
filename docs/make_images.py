"""Remake docs/images from the templates of the same names: python docs/make_images.py [NAME ...]"""

import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image

import axode

IMAGES = Path(__file__).parent / "images"
ANIMATED = ("plantigrade",)

for name in sys.argv[1:] or [path.stem for path in IMAGES.glob("*.png")]:
    with tempfile.TemporaryDirectory() as out:
        axode.build(name, out=out, formats="png,gif" if name in ANIMATED else "png")
        if name in ANIMATED:
            shutil.copy(Path(out, name, "motion.gif"), IMAGES / f"{name}.gif")
        with Image.open(Path(out, name, "preview.png")) as picture:
            picture.resize((720, 540), Image.Resampling.LANCZOS).quantize().save(
                IMAGES / f"{name}.png"
            )
