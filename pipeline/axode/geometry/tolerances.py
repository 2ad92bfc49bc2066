"""How a design's `tolerance` is shared out. Lengths are in mm."""

import math

DEFAULT_TOLERANCE = 0.01

# Chords and fitted arcs take half; the rest covers what their error estimates miss, and rounding.
OUTLINE_SHARE = 0.5

# Backlash is the sum of the errors of four flanks, so each flank gets a smaller share.
FLANK_SHARE = 0.3

# Generated spatial teeth are splines through exact points. Meshes and STEP both start from those.
FLANK_FIT_SHARE, FILLET_FIT_SHARE = 0.1, 0.25

# However loose the tolerance, a flank stays within this many modules of its true shape.
COARSEST_FLANK = 0.005

# However loose the tolerance, a chord spans no more of a turn than this.
WIDEST_CHORD = math.tau / 32

# Splines converge so fast that they are always fitted this closely: a fifth of the least tolerance.
SPLINE_ERROR = 2e-5

# Outlines that are measured for their play are followed this closely.
MEASURING_ERROR = 5e-4

# STL holds 32-bit floats: a coordinate is rounded by up to this fraction of its size.
STL_ROUNDING = 2.0**-24


def flank_error(tolerance: float, slant: float, module: float) -> float:
    """How far a facet may stand off a flank.

    An error e normal to a flank shows as e / `slant` in the last gear's backlash.
    """
    return min(FLANK_SHARE * tolerance * slant, COARSEST_FLANK * module)
