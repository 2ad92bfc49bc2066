"""Exact curves and surfaces as the kernel's B-splines."""

from collections.abc import Callable, Sequence

import numpy as np
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from scipy.interpolate import BSpline, make_interp_spline

from axode.geometry.arrays import Floats, split_intervals
from axode.geometry.tolerances import SPLINE_ERROR

DEGREE = 5
MOST_SITES = 1000


def interpolate(sites: Floats, values: Floats, degree: int = DEGREE) -> BSpline:
    return make_interp_spline(sites, values, k=min(degree, len(sites) - 1))


def sites_for(function: Callable[[Floats], Floats]) -> Floats:
    """Parameters in 0 to 1 through which a spline follows `function`, giving arrays (n, ..., 3)."""
    sites = np.array([0.0, 1.0])
    while True:
        places = np.append(sites[:-1, None] + np.diff(sites)[:, None] * [0, 0.2, 0.5, 0.8], 1.0)
        points, is_probe = function(places), np.arange(len(places)) % 4 > 0
        spline = interpolate(sites, points[::4])
        misses = np.linalg.norm(spline(places[is_probe]) - points[is_probe], axis=-1)
        coarse = misses.reshape(len(sites) - 1, -1).max(axis=1) > SPLINE_ERROR / 2
        if not coarse.any() or len(sites) > MOST_SITES:
            return sites
        few = len(sites) <= DEGREE
        sites = np.linspace(0, 1, len(sites) + 1) if few else split_intervals(sites, coarse)


def curve_through(sites: Floats, points: Floats, degree: int = DEGREE) -> Geom_BSplineCurve:
    spline = interpolate(sites, points, degree)
    poles = _filled(TColgp_Array1OfPnt, [gp_Pnt(*pole) for pole in spline.c.tolist()])
    return Geom_BSplineCurve(poles, *_knots(spline), spline.k)


def plane_curve_through(sites: Floats, points: Floats) -> Geom2d_BSplineCurve:
    spline = interpolate(sites, points)
    poles = _filled(TColgp_Array1OfPnt2d, [gp_Pnt2d(*pole) for pole in spline.c.tolist()])
    return Geom2d_BSplineCurve(poles, *_knots(spline), spline.k)


def surface_through(
    u_sites: Floats, v_sites: Floats, points: Floats, degree: int = DEGREE
) -> Geom_BSplineSurface:
    """`points` is (v, u, 3)."""
    along_v = interpolate(v_sites, points, degree)
    along_u = interpolate(u_sites, np.swapaxes(along_v.c, 0, 1), degree)
    poles = TColgp_Array2OfPnt(1, along_u.c.shape[0], 1, along_u.c.shape[1])
    for row, column in np.ndindex(along_u.c.shape[:2]):
        poles.SetValue(row + 1, column + 1, gp_Pnt(*along_u.c[row, column]))
    (u_knots, u_counts), (v_knots, v_counts) = _knots(along_u), _knots(along_v)
    return Geom_BSplineSurface(poles, u_knots, v_knots, u_counts, v_counts, along_u.k, along_v.k)


def _knots(spline: BSpline) -> tuple[TColStd_Array1OfReal, TColStd_Array1OfInteger]:
    knots, counts = np.unique(spline.t, return_counts=True)
    return (
        _filled(TColStd_Array1OfReal, knots.tolist()),
        _filled(TColStd_Array1OfInteger, counts.tolist()),
    )


def _filled(array_type: type, items: Sequence[object]) -> object:
    array = array_type(1, len(items))
    for index, item in enumerate(items, start=1):
        array.SetValue(index, item)
    return array
