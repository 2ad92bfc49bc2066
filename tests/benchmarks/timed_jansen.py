"""Solve 3,600 positions of Jansen's leg here: timed_jansen.py axode|axode-afresh|pylinkage.

It prints the foot's stride, which shows that all solve one leg, and the seconds for one solution.
Each side is set up and warmed beforehand; "afresh" also chooses its branches every time.
"""

import math
import statistics
import sys
import timeit

import numpy as np

POSITIONS = 3600


def axode_solver(afresh):
    from axode.design.files import read_design
    from axode.design.sources import template_paths
    from axode.linkages.description import linkage_of
    from axode.linkages.keys import LinkageSpec
    from axode.linkages.solver.survey import survey

    values = read_design(template_paths()["jansen"]) | {"scale": 1}
    leg = linkage_of(LinkageSpec.read(values.pop("kind"), values))
    motion, inputs = survey(leg, 0, math.tau, 0.005), np.arange(POSITIONS) * math.tau / POSITIONS
    if afresh:
        return lambda: survey(leg, 0, math.tau, 0.005).positions(inputs)["F"].real
    return lambda: motion.positions(inputs)["F"].real


def peer_solver():
    import numba  # noqa: F401 - without it the peer falls back to plain Python
    from pylinkage.actuators import Crank
    from pylinkage.components import Ground
    from pylinkage.dyads import RRRDyad
    from pylinkage.simulation import Linkage

    hip, shaft = Ground(0, 0), Ground(38, 7.8)
    crank = Crank(shaft, 15, math.tau / POSITIONS)
    upper = RRRDyad(crank.output, hip, 50, 41.5, 14, 39)
    lower = RRRDyad(crank.output, hip, 61.9, 39.3, 11, -38)
    back = RRRDyad(upper, hip, 55.8, 40.1, -37, 16)
    knee = RRRDyad(back, lower, 39.4, 36.7, -21, -20)
    foot = RRRDyad(knee, lower, 65.7, 49, -5, -84)
    leg = Linkage([hip, shaft, crank, upper, lower, back, knee, foot])
    return lambda: leg.step_fast(POSITIONS)[:, -1, 0]


name = sys.argv[1]
solve = peer_solver() if name == "pylinkage" else axode_solver(name == "axode-afresh")
stride = np.ptp(solve())
print(f"{stride:.4f}", statistics.median(timeit.repeat(solve, number=20, repeat=15)) / 20)
