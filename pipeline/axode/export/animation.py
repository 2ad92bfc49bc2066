"""The motion as a looping GIF. Flat bodies are drawn from the front; others as in the preview."""

import io
import math
from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageDraw

from axode.export.palette import part_colors
from axode.export.preview import TRACE_COLOR, pictures
from axode.geometry.arrays import Floats, Points, xy
from axode.geometry.chords import polyline
from axode.geometry.poses import in_plane
from axode.model.mechanism import Mechanism
from axode.model.shapes import level_slabs, teeth_of

SIZE, OVERSAMPLING, FILL = (560, 420), 2, 0.94
FLAT_FRAMES, SHADED_FRAMES, LOOP_MILLISECONDS = 60, 24, 3600
TEETH_SHOWN = 2
EDGE_COLOR = (45, 45, 52)


def animation_bytes(mechanism: Mechanism, tolerance: float) -> bytes:
    """A motion that does not end where it began plays forwards and then back."""
    reach = mechanism.inputs if mechanism.reach is None else mechanism.reach
    is_flat = all(level_slabs(body.part.shape, body.poses(reach)) for body in mechanism.bodies)
    count, span = FLAT_FRAMES if is_flat else SHADED_FRAMES, float(np.ptp(reach))
    ends = np.array([body.poses(reach[[0, -1]]) for body in mechanism.bodies])
    loops = np.allclose(ends[:, 0], ends[:, 1], atol=0.1)
    if mechanism.engagements and not mechanism.engagements[0].outlines:
        # Steps through a whole turn would make the teeth seem to stand still.
        teeth = teeth_of(mechanism.engagements[0].driver.part.shape)
        loops, span = False, min(span, TEETH_SHOWN * math.tau / teeth.count)
    elif mechanism.axes:
        loops, span = False, min(span, math.tau)
    there_and_back = (1 - np.cos(np.linspace(0, np.pi, count // 2 + 1))) / 2
    inputs = reach[0] + span * (np.arange(count) / count if loops else there_and_back)
    drawn = _flat(mechanism, inputs) if is_flat else pictures(mechanism, tolerance, inputs, SIZE)
    first = next(drawn).quantize(128)
    frames = [
        first,
        *(picture.quantize(palette=first, dither=Image.Dither.NONE) for picture in drawn),
    ]
    frames += [] if loops else frames[-2:0:-1]
    buffer = io.BytesIO()
    first.save(
        buffer,
        "GIF",
        save_all=True,
        append_images=frames[1:],
        duration=LOOP_MILLISECONDS // count,
        loop=0,
        optimize=False,
    )
    return buffer.getvalue()


def _flat(mechanism: Mechanism, inputs: Floats) -> Iterator[Image.Image]:
    colors, slabs = part_colors(mechanism), []
    for body in mechanism.shown:
        poses = body.poses(inputs)
        turns, shifts = in_plane(poses)
        color = tuple(round(255 * share) for share in colors[body.part])
        for slab in level_slabs(body.part.shape, poses):
            contours = (polyline(contour, 0.05) for contour in slab.region.contours)
            slabs.append(
                (slab.top, color, [np.append(loop, loop[0]) * turns + shifts for loop in contours])
            )
    slabs.sort(key=lambda slab: slab[0])
    traces = [trace[:, 0] + 1j * trace[:, 1] for trace in mechanism.traces.values()]
    everything = xy(np.concatenate([*(loops[0].ravel() for _, _, loops in slabs), *traces]))
    low, high, size = everything.min(axis=0), everything.max(axis=0), OVERSAMPLING * np.array(SIZE)
    scale = FILL * (size / (high - low)).min()

    def on_screen(points: Points) -> Floats:
        return (xy(points) - (low + high) / 2) * [scale, -scale] + size / 2

    for frame in range(len(inputs)):
        image = Image.new("RGB", (size[0], size[1]), "white")
        pen = ImageDraw.Draw(image)
        for _, color, loops in slabs:
            outline, *holes = (on_screen(loop[frame]) for loop in loops)
            _fill(image, outline, holes, color)
            for loop in (outline, *holes):
                pen.line(loop.ravel().tolist(), EDGE_COLOR)
        for trace in traces:
            pen.line(on_screen(trace).ravel().tolist(), TRACE_COLOR, width=2 * OVERSAMPLING)
        yield image.reduce(OVERSAMPLING)


def _fill(image: Image.Image, outline: Floats, holes: list[Floats], color: tuple[int, ...]) -> None:
    corner = np.floor(outline.min(axis=0)).astype(int)
    width, height = np.ceil(outline.max(axis=0) - corner).astype(int) + 1
    mask = Image.new("1", (width, height))
    for loop in (outline, *holes):
        ImageDraw.Draw(mask).polygon((loop - corner).ravel().tolist(), loop is outline)
    image.paste(color, (corner[0], corner[1], corner[0] + width, corner[1] + height), mask)
