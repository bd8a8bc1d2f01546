"""Curves. They never change: each operation makes a new one."""

from __future__ import annotations

import math
from collections.abc import Iterable
from ctypes import byref, c_double, c_size_t
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Ints, copied, floats, pointer, rows, whole
from ._job import Job, Option
from ._native import Handle, call, choose, lib, make, mds_intersection
from .errors import ArgumentError
from .space import Space


class Intersection(NamedTuple):
    """A pair has the parameters on both curves. `end` differs from `start` along an overlap."""

    point: Floats
    start: tuple[float, ...]
    end: tuple[float, ...]


class Curve:
    """A multi-degree spline. The first three arguments are those of `Space`.

    `points` has a row of 2 or 3 numbers for each basis function, or is flat for a function of t.
    By default the curve is closed if its last point is its first. `Curve.on` takes any space.

    A curve that an approximating step made has the distance that the step is proved to keep in
    `bound`, and its advice in `notes`.
    """

    bound = 0.0
    notes: tuple[str, ...] = ()

    def __init__(
        self,
        breaks: ArrayLike,
        degrees: ArrayLike,
        continuities: ArrayLike,
        points: ArrayLike,
        weights: ArrayLike | None = None,
        closed: bool | None = None,
    ):
        space = Space(breaks, degrees, continuities)
        self._handle: Handle = Curve.on(space, points, weights, closed)._handle

    @staticmethod
    def on(
        space: Space,
        points: ArrayLike,
        weights: ArrayLike | None = None,
        closed: bool | None = None,
    ) -> Curve:
        array = rows("points", points, space.dimension)
        factors = None if weights is None else floats("weights", weights, space.dimension)
        if closed is None:
            closed = array.shape[1] > 1 and np.array_equal(array[0], array[-1])
        return _new("create", space._handle, array.shape[1], pointer(array), pointer(factors),
                    bool(closed))

    @staticmethod
    def _of(handle: Handle, bound: float = 0, notes: Iterable[str] = ()) -> Curve:
        curve = Curve.__new__(Curve)
        curve._handle, curve.bound, curve.notes = handle, bound, tuple(notes)
        return curve

    @staticmethod
    def from_scipy(spline: Any, weighted: bool = False) -> Curve:
        """From a BSpline, or the (t, c, k) of splrep or splprep. `weighted` undoes `to_scipy`."""
        if isinstance(spline, (tuple, list)):
            t, c, degree = spline[0], np.transpose(spline[1]), spline[2]
        else:
            t, c, degree = spline.tck
        knots = floats("the knots", t, -1)
        count = whole("the number of coefficients", len(knots) - whole("the degree", degree) - 1)
        points, weights = rows("the coefficients", c[:count], count), None
        if weighted:
            weights = points[:, -1].copy()
            points = rows("the coefficients", points[:, :-1] / weights[:, None])
        return _new("from_bspline", int(degree), count, pointer(knots), points.shape[1],
                    pointer(points), pointer(weights), 0.0, 0.0)

    def to_scipy(self) -> Any:
        """The same function as a scipy.interpolate.BSpline, of the curve's highest degree.

        scipy has no weights, so a weighted curve gives its homogeneous form, with one more
        coordinate: where `v = spline(t)`, the point is `v[..., :-1] / v[..., -1:]`.
        """
        from scipy.interpolate import BSpline  # type: ignore[import]

        plain = self.to_bspline()
        degree, points = int(plain.degrees[0]), np.array(plain.points)
        knots = np.empty(len(points) + degree + 1)
        call("curve_knots", plain._handle, pointer(knots))
        if self.weights is not None:
            weights = np.ones(len(points)) if plain.weights is None else plain.weights
            points = np.column_stack([points, np.ones(len(points))]) * weights[:, None]
        return BSpline(knots, points, degree, self.space.seam is not None and "periodic")

    # What it is

    @cached_property
    def space(self) -> Space:
        return Space._of(Handle(lib.mds_curve_space(self._handle), self._handle))

    @property
    def breaks(self) -> Floats:
        return self.space.breaks

    @property
    def degrees(self) -> Ints:
        return self.space.degrees

    @property
    def continuities(self) -> Ints:
        return self.space.continuities

    @cached_property
    def points(self) -> Floats:
        address = lib.mds_curve_points(self._handle)
        return copied(address, np.float64, self.space.dimension, *self._point_shape)

    @cached_property
    def weights(self) -> Floats | None:
        address = lib.mds_curve_weights(self._handle)
        return copied(address, np.float64, self.space.dimension) if address else None

    @property
    def dimension(self) -> int:
        return int(lib.mds_curve_dimension(self._handle))

    @property
    def _point_shape(self) -> tuple[int, ...]:
        return (self.dimension,) if self.dimension > 1 else ()

    @property
    def closed(self) -> bool:
        return bool(lib.mds_curve_is_closed(self._handle))

    # Measures

    def __call__(self, t: ArrayLike, derivative: int = 0) -> Floats:
        """The point, or a derivative from the right, at each parameter. Sorted ones are fastest."""
        parameters = np.asarray(t, dtype=np.float64, order="C")
        result = np.empty(parameters.shape + self._point_shape)
        call("curve_evaluate_many", self._handle, parameters.size, pointer(parameters),
             whole("derivative", derivative), pointer(result))
        return result

    @property
    def length(self) -> float:
        return float(lib.mds_curve_length(self._handle))

    @property
    def area(self) -> float:
        """Seen from +z, and positive if counter-clockwise. A chord closes an open curve."""
        return float(lib.mds_curve_area(self._handle))

    @property
    def bounds(self) -> Floats:
        """The lowest and the highest corner of the tight box."""
        box = np.empty((2, 3))
        lib.mds_curve_bounds(self._handle, pointer(box[0]), pointer(box[1]))
        return box[:, : self.dimension]

    def curvature(self, t: float, side: Literal["right", "left"] = "right") -> float:
        """In the plane, positive where the curve turns left."""
        result = c_double()
        call("curve_curvature", self._handle, float(t), choose("side", side, "right|left"),
             byref(result))
        return result.value

    def closest(self, point: ArrayLike) -> tuple[float, float]:
        """The parameter of the closest point, and its distance."""
        given = floats("point", np.atleast_1d(point), self.dimension)
        t, distance = c_double(), c_double()
        call("curve_closest", self._handle, pointer(given), byref(t), byref(distance))
        return t.value, distance.value

    def parameters_at(self, lengths: ArrayLike) -> Floats:
        """The parameters at these arc lengths from the start, which must not fall."""
        result = np.array(lengths, dtype=np.float64, order="C")
        call("curve_parameters_at_lengths", self._handle, result.size, pointer(result),
             pointer(result))
        return result

    def divide(self, parts: int) -> Floats:
        """The parameters, ends included, that cut the curve into equal lengths."""
        result = np.empty(whole("parts", parts) + 1)
        call("curve_divide", self._handle, len(result) - 1, pointer(result))
        return result

    def intersect(self, other: Curve) -> list[Intersection]:
        """Crossings, contacts and overlaps. With itself, where the curve meets itself."""
        found, count = Handle(None, "free"), c_size_t()
        call("curve_intersect", self._handle, handle_of(other), found.out, byref(count))
        dimension = max(self.dimension, other.dimension)
        return [
            Intersection(np.array(at.point[:dimension]), tuple(getattr(at, "from")), tuple(at.to))
            for at in (mds_intersection * count.value).from_address(found.address)
        ]

    # The same shape in another space

    def insert_knot(self, t: float) -> Curve:
        """Makes t a break-point or, if it is one, lowers its continuity."""
        return _new("insert_knot", self._handle, float(t))

    def elevate(self, piece: int) -> Curve:
        """Raises one piece by one degree."""
        return _new("elevate", self._handle, whole("piece", piece))

    def to_bezier(self) -> Curve:
        return _new("to_bezier", self._handle)

    def to_bspline(self, degree: int = 0) -> Curve:
        """With one degree throughout: by default, the highest."""
        return _new("to_bspline", self._handle, whole("degree", degree))

    def compact(self) -> Curve:
        """On the fewest control points found. The parameter may change."""
        return _new("compact", self._handle)

    # Nearly the same shape

    def remove_knot(self, index: int, tolerance: float = math.inf) -> Curve:
        """Raises the continuity at a break-point by one."""
        return self._undo("curve_remove_knot", whole("index", index), None, float(tolerance))

    def reduce(self, piece: int, tolerance: float = math.inf) -> Curve:
        """Lowers one piece by one degree."""
        return self._undo("curve_reduce", whole("piece", piece), float(tolerance))

    def _undo(self, name: str, *arguments: object) -> Curve:
        result, bound = Handle(None, "curve_free"), c_double()
        call(name, self._handle, *arguments, result.out, byref(bound))
        return Curve._of(result, bound.value)

    def convert(self, **options: Option) -> Curve:
        """Under the command's options: `form="arcs", tolerance=0.01`."""
        job = Job(options)
        result, bound = Handle(None, "curve_free"), c_double()
        job.run("curve_convert", self._handle, job.options, result.out, byref(bound))
        return Curve._of(result, bound.value, job.notes)

    # Other shapes

    def part(self, start: float, end: float) -> Curve:
        return _new("part", self._handle, float(start), float(end))

    def split(self, t: float) -> tuple[Curve, Curve]:
        left, right = Handle(None, "curve_free"), Handle(None, "curve_free")
        call("curve_split", self._handle, float(t), left.out, right.out)
        return Curve._of(left), Curve._of(right)

    def join(self, other: Curve, gap: float = 0) -> Curve:
        """This curve, then the other, whose start must be within `gap` of this one's end."""
        return _new("join", self._handle, handle_of(other), float(gap))

    def reverse(self) -> Curve:
        return _new("reverse", self._handle)

    def derivative(self) -> Curve:
        return _new("derivative", self._handle)

    def transform(self, matrix: ArrayLike, shift: ArrayLike | None = None) -> Curve:
        """Maps each point p to `matrix @ p + shift`, where the matrix is 2 by 2 or 3 by 3."""
        size = 2 if np.shape(matrix) == (2, 2) else 3
        affine = np.eye(3, 4)
        affine[:size, :size] = floats("matrix", matrix, size, size)
        if shift is not None:
            affine[:size, 3] = floats("shift", shift, size)
        return _new("transform", self._handle, pointer(affine))

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"bound": self.bound, "notes": self.notes}
        return Curve.on, (self.space, self.points, self.weights, self.closed), state

    def __repr__(self) -> str:
        degrees = "/".join(map(str, np.unique(self.degrees)))
        return (f"<{'closed ' * self.closed}{self.dimension}D Curve of degree {degrees}, "
                f"{self.space.dimension} control points>")

    def _repr_svg_(self) -> str:
        from .document import Document

        return Document([self]).plot(pixels=480)


def handle_of(curve: Curve) -> Handle:
    if not isinstance(curve, Curve):
        raise ArgumentError(f"a Curve is needed, not {curve!r}")
    return curve._handle


def _new(name: str, *arguments: object) -> Curve:
    return Curve._of(make("curve_free", "curve_" + name, *arguments))
