"""A file's curves as GEOS geometry, and which of them cross or touch."""

import ctypes as c
import os
from pathlib import Path

import numpy as np
from shapely.geometry import LineString, MultiLineString
from shapely.prepared import prep

BUILD = Path(os.environ.get("BUILD", "build"))
LIBRARY = c.CDLL(str(next(BUILD.glob("libmdspline.so.*.*.*"))))


def declare(name, result, *arguments):
    function = getattr(LIBRARY, "mds_" + name)
    function.restype, function.argtypes = result, arguments
    return function


POINTER, SIZE = c.c_void_p, c.c_size_t
read_file = declare("read_file", c.c_int, c.c_char_p, POINTER, POINTER, POINTER)
free = declare("document_free", None, POINTER)
curve_count = declare("document_curve_count", SIZE, POINTER)
curve_at = declare("document_curve", POINTER, POINTER, SIZE)
space_of = declare("curve_space", POINTER, POINTER)
point_count = declare("curve_point_count", SIZE, POINTER)
is_closed = declare("curve_is_closed", c.c_bool, POINTER)
piece_count = declare("space_piece_count", SIZE, POINTER)
breaks_of = declare("space_breaks", c.POINTER(c.c_double), POINTER)
degrees_of = declare("space_degrees", c.POINTER(c.c_int), POINTER)
evaluate = declare("curve_evaluate_many", c.c_int, POINTER, SIZE, POINTER, c.c_int, POINTER, POINTER)


def flatten(curve, steps):
    space = space_of(curve)
    pieces = piece_count(space)
    degrees = np.array(degrees_of(space)[:pieces])
    marks = np.concatenate([[0], np.cumsum(np.where(degrees == 1, 1, steps * np.maximum(degrees // 2, 1)))])
    parameters = np.interp(np.arange(marks[-1] + 1), marks, breaks_of(space)[: pieces + 1])
    points = np.empty((len(parameters), 2))
    assert evaluate(curve, len(parameters), parameters.ctypes.data, 0, points.ctypes.data, None) == 0
    if is_closed(curve):
        points[-1] = points[0]
    return points


class Drawing:
    """The curves of a file in the plane, each curved piece as `steps` chords or more."""

    def __init__(self, path, steps=32):
        self.document = POINTER()
        read = read_file(bytes(path), None, c.byref(self.document), None) == 0
        self.curves = [curve_at(self.document, i) for i in range(curve_count(self.document) if read else 0)]
        self.points = [flatten(curve, steps) for curve in self.curves] if steps else []
        self.lines = [LineString(points) for points in self.points]

    def __del__(self):
        free(self.document)

    def control_points(self):
        return sum(map(point_count, self.curves))

    def diagonal(self):
        return np.linalg.norm(np.ptp(np.concatenate(self.points), axis=0))

    def is_simple(self):
        return MultiLineString(self.lines).is_simple

    def fine(self, index, steps=1024):
        return LineString(flatten(self.curves[index], steps))

    def is_finely_simple(self):
        return MultiLineString([self.fine(i) for i in range(len(self.curves))]).is_simple

    def contacts(self):
        """The pairs i <= j of curves that meet."""
        if self.is_simple():
            return set()
        found = {(i, i) for i, line in enumerate(self.lines) if not line.is_simple}
        lows = np.array([points.min(0) for points in self.points])
        highs = np.array([points.max(0) for points in self.points])
        for i, line in enumerate(self.lines):
            near = ((lows[i + 1 :] <= highs[i]) & (highs[i + 1 :] >= lows[i])).all(1)
            prepared = prep(line)
            found.update((i, j) for j in np.flatnonzero(near) + i + 1 if prepared.intersects(self.lines[j]))
        return found

    def meets(self, i, j, margin=0.0):
        """The same for one pair, on far shorter chords."""
        if i == j:
            return not self.fine(i).is_simple
        first, second = self.fine(i), self.fine(j)
        if margin > 0:
            first = first.buffer(margin, resolution=1)
        return prep(first).intersects(second)
