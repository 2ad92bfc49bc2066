"""Every check of a mechanism."""

from dataclasses import replace

from axode.checks.collisions import collision_check
from axode.checks.meshing import meshing_checks
from axode.model.mechanism import Mechanism
from axode.model.verdicts import Check


def run_checks(mechanism: Mechanism, tolerance: float) -> tuple[Check, ...]:
    """Those measured on the bodies come first, then those that the kind worked out."""
    checks = []
    for pair in mechanism.engagements:
        found = meshing_checks(pair)
        if len(mechanism.engagements) > 1 or mechanism.assembly:
            where = f"Between {pair.driver.name} and {pair.driven.name}: "
            found = [
                replace(each, part=pair.driver.part.name, finding=where + each.finding)
                for each in found
            ]
        checks += found
    if len(mechanism.bodies) > 1:
        checks.append(collision_check(mechanism, tolerance))
    return (*checks, *mechanism.checks)
