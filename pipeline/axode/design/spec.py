"""The base of every kind's spec: the keys that all kinds have."""

from typing import Annotated

from axode.design.keyed import REQUIRED, Key, key
from axode.design.shop_keys import ShopKeys
from axode.design.values import Choice, Length, Name
from axode.geometry.tolerances import DEFAULT_TOLERANCE

__all__ = ["REQUIRED", "Key", "Spec", "key"]


class Spec(ShopKeys):
    """A design's keys, with lengths in mm and angles in degrees."""

    listed_last = True

    name: Annotated[str, Name()] = key(
        "design", "Name of the output folder.", default_is="the file's stem"
    )
    units: Annotated[str, Choice("mm", "in", inch="in", inches="in")] = key(
        "mm", "Unit of the lengths that carry none. For that of the files, see output_units."
    )
    tolerance: Annotated[float, Length(0.0001, 1)] = key(
        DEFAULT_TOLERANCE, "Most that an exported curve or surface may stand off the exact one."
    )
