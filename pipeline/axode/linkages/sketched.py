"""What the synthesised kinds share: a size from an allowed error, and a kit from a sketch."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Annotated, TypeVar

from axode.design.files import design_text
from axode.design.spec import Spec, key
from axode.design.values import Choice, Length
from axode.linkages.analysis.figures import Aim
from axode.linkages.analysis.fits import Fit
from axode.linkages.keys import LinkageSpec
from axode.linkages.kit.keys import KitSpec
from axode.linkages.making import Brief, made
from axode.linkages.synthesis.sketch import OutOfReach, Sketch, size_for_band
from axode.linkages.transcript import in_degrees, keys_of
from axode.model.mechanism import Mechanism

EDITABLE = "# This linkage link by link, to change or refine.\n"


class SketchSpec(KitSpec):
    listed_last = True

    band: Annotated[float | None, Length(1e-6, 100)] = key(
        None,
        "The allowed width of the path. It sets the size in place of rocker.",
        default_is="none",
    )
    travel: Annotated[str, Choice("stroke", "turn")] = key(
        "stroke", "What motion.json covers. A crank is checked over its whole turn either way."
    )


AnySpec = TypeVar("AnySpec", bound=SketchSpec)


def refuse_foreign_keys(spec: Spec, form: str, foreign: Collection[str]) -> None:
    for name in foreign:
        if getattr(spec, name) is not None:
            raise spec.refusal(
                name, f"the {form} form has no use for it", "Leave it out, or choose another form"
            )


def sized(
    spec: AnySpec,
    size_key: str,
    usual: float,
    draw: Callable[[AnySpec], tuple[AnySpec, Sketch]],
    fitting: Callable[..., Fit],
) -> AnySpec:
    """With its size filled in, in place of a `band`."""
    size = getattr(spec, size_key)
    if spec.band and size:
        raise spec.refusal("band", f"{size_key} sets the size already", "Give one of the two")
    if spec.band:
        try:
            size = size_for_band(
                lambda size: draw(spec.updated(**{size_key: size}))[1].band(fitting),
                spec.band,
                usual,
            )
        except OutOfReach as fault:
            raise spec.refusal("band", str(fault), "Allow more, or choose another form") from None
    return spec.updated(band=None, **{size_key: size or usual})


def kit_of(
    spec: AnySpec, sketch: Sketch, target: str, enlarge: str, pins: list[float] | None = None
) -> tuple[AnySpec, Mechanism]:
    """Given `pins`, it is a plain kit."""
    if spec.travel == "turn" and not sketch.has_crank:
        raise spec.refusal(
            "travel", "this linkage has no crank", 'Leave it out, or use form = "lambda"'
        )
    travel, aim = sketch.travel(), Aim(sketch.linkage.tracers[0], sketch.working, target)
    shown = sketch.working if spec.travel == "stroke" else None
    spec, mechanism = made(
        spec, Brief(travel, aim, enlarge, shown=shown, pins=pins, plain=bool(pins))
    )
    editable = LinkageSpec.model_construct(
        **{name: getattr(spec, name) for name in KitSpec.model_fields},
        **keys_of(sketch.linkage),  # type: ignore[arg-type]
        input_range=in_degrees((travel.low, travel.high)),
        working_range=in_degrees(sketch.working),
        target=target,
    )
    text = EDITABLE + design_text({"kind": "linkage"} | editable.updated(name=None).written())
    return spec, replace(
        mechanism, results={**mechanism.results, **sketch.results}, designs={"linkage.toml": text}
    )
