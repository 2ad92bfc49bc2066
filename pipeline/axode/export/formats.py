"""The table of formats, and the files that a job gives in them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from axode.errors import did_you_mean, refusal
from axode.export.stl import stl_bytes
from axode.geometry.tolerances import DEFAULT_TOLERANCE, OUTLINE_SHARE
from axode.model.job import Job
from axode.model.mechanism import Part
from axode.model.shapes import Toothed, as_extrusion
from axode.solids.mesh import mesh_of
from axode.solids.walls import wall_error

if TYPE_CHECKING:
    from cadquery import Solid

PICTURES = ("png", "gif")
FORMATS = ("step", "stl", "3mf", "dxf", *PICTURES)

NOT_FLAT = "Its section is not constant, so it cannot be cut from sheet."


@dataclass(frozen=True)
class Output:
    """A file with its content, or the reason why a part has none in this format."""

    format: str
    file: str
    content: bytes | str
    part: str | None = None


def chosen_formats(formats: str | Iterable[str] | None) -> tuple[str, ...] | None:
    if formats is None:
        return None
    words = formats.split(",") if isinstance(formats, str) else list(formats)
    names = [word.strip().lower().lstrip(".") for word in map(str, words) if word.strip()]
    choose = f"Choose from {','.join(FORMATS)}"
    if not names:
        raise refusal("formats", formats, "no format is named", choose)
    for name in names:
        if name not in FORMATS:
            raise refusal(
                "formats", name, "there is no such format", did_you_mean(name, FORMATS) + choose
            )
    return tuple(name for name in FORMATS if name in names)


def usual_formats(job: Job) -> tuple[str, ...]:
    """Only a mechanism that traces a path is animated unasked."""
    return tuple(name for name in FORMATS if name != "gif" or job.mechanism.traces)


@dataclass(frozen=True)
class Exporter:
    """Each writer is imported on use: most take longer to load than to run."""

    job: Job

    def outputs(self, formats: Iterable[str]) -> Iterator[Output]:
        writers: dict[str, Callable[[Part], bytes | str]] = {
            "step": self._step,
            "stl": self._stl,
            "3mf": self._threemf,
            "dxf": self._dxf,
        }
        for name in formats:
            for part in self.job.mechanism.parts if name in writers else ():
                yield Output(name, f"{part.name}.{name}", writers[name](part), part.name)
            if name == "step":
                yield Output(name, "assembly.step", self._assembly())
            if name == "png":
                yield Output(name, "preview.png", self._preview())
                yield from self._plots()
            if name == "gif":
                yield Output(name, "motion.gif", self._animation())

    @cached_property
    def _solids(self) -> dict[Part, "Solid"]:
        from axode.solids.brep.solid import solid_of

        return {part: solid_of(part) for part in self.job.mechanism.parts}

    def _step(self, part: Part) -> bytes:
        solid = self._solids[part]  # first, for its clear message if the kernel cannot load
        from axode.export.step import part_bytes

        return part_bytes(solid, part.name)

    def _assembly(self) -> bytes:
        from axode.export.step import assembly_bytes

        return assembly_bytes(self.job.mechanism, self._solids, self.job.name)

    def _stl(self, part: Part) -> bytes:
        return stl_bytes(mesh_of(part.shape, self.job.tolerance))

    def _threemf(self, part: Part) -> bytes:
        from axode.export.threemf import threemf_bytes

        return threemf_bytes(mesh_of(part.shape, self.job.tolerance), part.name)

    def _dxf(self, part: Part) -> bytes | str:
        if not (flat := as_extrusion(part.shape)):
            return NOT_FLAT
        from axode.export.dxf import dxf_bytes

        tolerance = self.job.tolerance
        if isinstance(part.shape, Toothed):
            return dxf_bytes(flat.region, wall_error(part.shape, tolerance))
        return dxf_bytes(flat.region, min(OUTLINE_SHARE * tolerance, flat.mesh_error))

    def _preview(self) -> bytes:
        from axode.export.preview import preview_bytes

        return preview_bytes(self.job.mechanism, max(self.job.tolerance, DEFAULT_TOLERANCE))

    def _plots(self) -> Iterator[Output]:
        from axode.export.plots import plot_bytes

        for plot in self.job.mechanism.plots:
            yield Output("png", f"{plot.name}.png", plot_bytes(plot))

    def _animation(self) -> bytes:
        from axode.export.animation import animation_bytes

        return animation_bytes(self.job.mechanism, max(self.job.tolerance, DEFAULT_TOLERANCE))
