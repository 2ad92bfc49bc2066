"""Why a linkage cannot be solved, in the user's terms."""

import math

from axode.errors import DesignError
from axode.linkages.analysis.structure import counted_mobility
from axode.linkages.keys import LinkageSpec
from axode.linkages.planar import Linkage
from axode.linkages.solver.survey import Loose, Open, Undecided, Unsolvable
from axode.linkages.solver.travel import Stopped


def explained(spec: LinkageSpec, linkage: Linkage, fault: Unsolvable) -> DesignError:
    is_locked = counted_mobility(linkage) < 1 + len(linkage.settings)
    match fault:
        case Stopped(stop=stop, reach=(low, high)):
            problem = (
                f"joint {stop.joint} cannot close beyond input {math.degrees(stop.input):.1f} deg"
            )
            low, high = math.ceil(math.degrees(low) + 0.1), math.floor(math.degrees(high) - 0.1)
            remedy = f"From this pose the {linkage.input} can go from {low} to {high} deg. Set input_range within that, or change the lengths"
            if high - low < 2:
                remedy = (
                    "The linkage is locked. Take a link or a pivot away"
                    if is_locked
                    else "Change the lengths"
                )
            if spec.input_range:
                return spec.refusal("input_range", problem, remedy)
            return DesignError(
                f'input = "{linkage.input}" cannot turn fully: {problem}. {remedy}.', "input"
            )
        case Open(joint=joint, input=input, gap=gap):
            remedy = "Check the lengths that meet there, or pose the linkage where it closes"
            problem = f"joint {joint} is {gap:.3g} mm from closing in the pose, at input {math.degrees(input):.1f} deg"
            more = (
                " It has more constraints than freedoms, so its lengths must agree exactly."
                * is_locked
            )
            return DesignError(f"links: {problem}.{more} {remedy}.", "links")
        case Loose(links=links, freedoms=freedoms) if counted_mobility(linkage) > 1 + len(
            linkage.settings
        ):
            problem = f"with the input held, {', '.join(links)} can still move in {freedoms} way{'s' * (freedoms > 1)}"
            remedy = "Check the spelling of the points, add a link or a slider, or hold a link with settings"
            return DesignError(f"links: {problem}. {remedy}.", "links")
        case Undecided(joint=where) | Loose(links=[where, *_]):
            problem = (
                f"the pose has {where} at a dead point or a change point, so it picks no branch"
            )
            return DesignError(f"joints: {problem}. Pose the linkage at another input.", "joints")
    raise fault
