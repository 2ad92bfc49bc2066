"""A checked design: all that the exporters need."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from axode.model.mechanism import Mechanism
from axode.model.shop import Shop
from axode.model.verdicts import Check, Status


@dataclass(frozen=True)
class Job:
    name: str
    kind: str
    tolerance: float
    design_text: str
    mechanism: Mechanism
    checks: tuple[Check, ...]
    shop: Shop = field(default_factory=Shop)
    notes: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # for the report, by part

    @property
    def ok(self) -> bool:
        return all(check.status is not Status.FAIL for check in self.checks)
