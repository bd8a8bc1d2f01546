"""A million sorted parameters, here and in scipy: the best processor time of nine calls."""

import time
import timeit

import mdspline
import numpy as np
from scipy.interpolate import BSpline

RANDOM = np.random.default_rng(1)
T = np.linspace(0, 1, 1_000_000)


def milliseconds(function):
    return 1e3 * min(timeit.repeat(lambda: function(T), timer=time.process_time, number=1, repeat=9))


print("| dimension | degree | pieces | mdspline | scipy | ratio |\n|---|---|---|---|---|---|")
for dimension, degree, pieces in (2, 3, 10), (2, 3, 1000), (3, 3, 1000), (3, 7, 1000), (2, 1, 1000):
    knots = np.pad(np.linspace(0, 1, pieces + 1), degree, "edge")
    spline = BSpline(knots, RANDOM.normal(size=(pieces + degree, dimension)), degree)
    curve = mdspline.from_scipy(spline)
    assert np.abs(curve(T) - spline(T)).max() < 1e-11
    ours, theirs = milliseconds(curve), milliseconds(spline)
    print(f"| {dimension} | {degree} | {pieces} | {ours:.1f} ms | {theirs:.0f} ms | {theirs / ours:.1f} |")
