"""Curves and spaces, against scipy and against geometry."""

import gc
import math
import pickle
import unittest

import mdspline
import numpy as np
from mdspline import ArgumentError, Curve, Space
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import BSpline, splev, splprep, splrep

RANDOM = np.random.default_rng(7)
KNOTS = np.array([0, 0, 0, 0, 1, 2.5, 2.5, 4, 7, 7, 7, 7])
T = np.linspace(0, 7, 57)


def body():
    """The paper's example: degrees 1, 2, 4 and 2."""
    points = [[0, 0], [60, 0], [65, 2.5], [58, 46], [16, 46], [12, 3], [0, 0]]
    return Curve([0, 1, 3, 6, 7], [1, 2, 4, 2], [0, 1, 2], points)


def circle(radius=2.0):
    corners = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]]
    return Curve(range(5), 2, 0, radius * np.array(corners), ([1, 0.5**0.5] * 5)[:9])


class Scipy(unittest.TestCase):
    def test_a_bspline_has_scipys_values_derivatives_and_shapes(self):
        for tail in (), (2,), (3,):
            spline = BSpline(KNOTS, RANDOM.normal(size=(8, *tail)), 3)
            curve = mdspline.from_scipy(spline)
            assert_array_equal(curve.breaks, [0, 1, 2.5, 4, 7])
            assert_array_equal(curve.continuities, [2, 1, 2])
            for t in T, T[::-2], T.reshape(3, 19).T, 2.5, []:
                for order in range(3):
                    self.assertEqual(curve(t, order).shape, spline(t, order).shape)
                    assert_allclose(curve(t, order), spline(t, order), atol=1e-12)

    def test_fitpacks_tuples_are_taken(self):
        tck = splrep(T, np.sin(T))
        assert_allclose(mdspline.from_scipy(tck)(T), np.sin(T), atol=1e-12)
        tck, u = splprep([np.cos(T), np.sin(T)], s=1e-3)
        assert_allclose(mdspline.from_scipy(tck)(u).T, splev(u, tck), atol=1e-12)

    def test_scipy_gets_the_same_function(self):
        bend = {1: [[1, 0], [0, 2]]}
        for space in body().space, Space([0, 2, 3, 7], 3, 2, seam=2), Space([0, 3, 7], 2, 1, None, bend):
            curve = Curve.on(space, RANDOM.normal(size=(space.dimension, 2)))
            assert_allclose(curve.to_scipy()(T), curve(T), atol=1e-12)

    def test_a_weighted_curve_gives_its_homogeneous_form(self):
        spline = circle().to_scipy()
        values = spline(T / 2)
        assert_allclose(np.hypot(values[:, 0], values[:, 1]) / values[:, 2], 2)
        assert_allclose(mdspline.from_scipy(spline, weighted=True).length, 4 * math.pi)

    def test_the_basis_of_one_degree_is_scipys_design_matrix(self):
        space = Space([0, 1, 2.5, 4, 7], 3, [2, 1, 2])
        for method in "joining", "transition", "integral", "cox-de-boor":
            assert_allclose(space.basis(T, method=method).toarray(),
                            BSpline.design_matrix(T, KNOTS, 3).toarray(), atol=1e-13)
        assert_allclose(space.basis(T, 2).toarray(), BSpline(KNOTS, np.eye(8), 3)(T, 2), atol=1e-12)
        assert_allclose(space.integrals(), (KNOTS[4:] - KNOTS[:-4]) / 4)
        assert_allclose(space.greville(), [KNOTS[i + 1 : i + 4].mean() for i in range(8)])
        assert_array_equal(space.supports(), np.column_stack([KNOTS[:-4], KNOTS[4:]]))

    def test_a_short_periodic_basis_sums_to_one(self):
        matrix = Space([0, 3, 7], 3, 2, seam=2).basis(T * 3)
        self.assertEqual(matrix.shape, (57, 2))
        assert_allclose(matrix.toarray().sum(axis=1), 1)


class Operations(unittest.TestCase):
    def test_refinement_keeps_the_curve_and_is_undone(self):
        finer = body().insert_knot(2.6).elevate(2)
        assert_array_equal(finer.degrees, [1, 2, 3, 4, 2])
        assert_allclose(finer(T), body()(T), atol=1e-12)
        assert_allclose(finer.reduce(2).remove_knot(2).points, body().points, atol=1e-10)
        self.assertGreater(body().reduce(2).bound, 1)
        self.assertRaises(mdspline.LimitError, body().reduce, 2, tolerance=1e-3)
        self.assertEqual(len(body().to_bspline().compact().points), 7)
        self.assertEqual(len(body().to_bezier().points), 1 + 1 + 2 + 4 + 2)

    def test_a_circle_measures_as_one(self):
        curve = circle()
        self.assertTrue(curve.closed)
        assert_allclose([curve.length, curve.area, curve.curvature(0.3)], [4 * math.pi] * 2 + [0.5])
        assert_allclose(curve.bounds, [[-2, -2], [2, 2]])
        assert_allclose(curve.closest([0, 5]), [1, 3], atol=1e-7)
        assert_allclose(curve(curve.divide(6))[1], [1, 3**0.5])
        assert_allclose(curve(curve.parameters_at([2]))[0], [2 * math.cos(1), 2 * math.sin(1)])
        assert_allclose(curve.reverse().area, -4 * math.pi)
        left, right = curve.split(1)
        assert_allclose([left.length, right.join(left).length, curve.part(1, 3).length],
                        np.array([1, 4, 2]) * math.pi)
        assert_allclose(left.derivative()(0), [0, 8**0.5], atol=1e-12)
        moved = curve.transform([[0, -1], [1, 0]], [2, 0])
        assert_allclose(moved(0), [2, 2])
        assert_allclose([found.point for found in curve.intersect(moved)],
                        [[1, 3**0.5], [1, -(3**0.5)]])
        self.assertEqual(curve.intersect(circle(1)), [])

    def test_approximations_keep_their_bound(self):
        polygon = circle().convert(form="polyline", tolerance=0.01)
        error = np.abs(np.hypot(*polygon(np.linspace(*polygon.breaks[[0, -1]], 999)).T) - 2).max()
        self.assertTrue(0.001 < error <= polygon.bound <= 0.01)

    def test_a_fit_passes_its_points_and_says_when_they_are_too_noisy(self):
        points = circle(50)(np.linspace(0, 3, 200)) + RANDOM.normal(0, 0.05, (200, 2))
        smooth = mdspline.fit(points, 0.25)
        self.assertLess(len(smooth.points), 15)
        self.assertLessEqual(max(smooth.closest(point)[1] for point in points), 0.25)
        self.assertEqual(smooth.notes, ())
        self.assertRegex(mdspline.fit(points, 0.02, effort=1).notes[0], r"about 0\.0[456]")


class Regions(unittest.TestCase):
    def test_areas_are_those_of_circles_and_lenses(self):
        a = mdspline.Document([circle()], "cm")
        b = circle().transform(np.eye(2), [2, 0])
        disc, lens = 4 * math.pi, 8 * math.pi / 3 - 2 * 3**0.5
        line = Curve([0, 1], 1, 0, [[0, 0], [10, 0]])
        for region, area in (
            (mdspline.union(a), disc),
            (mdspline.union(a, b), 2 * disc - lens),
            (mdspline.intersection(a, b), lens),
            (mdspline.difference(a, b), disc - lens),
            (mdspline.offset(a, "-5mm"), 1.5**2 * math.pi),
            (mdspline.stroke(line, 2, line_cap="round"), 20 + math.pi),
            (mdspline.stroke(line, 2, dashes=[3, 2]), 12),
        ):
            assert_allclose(sum(curve.area for curve in region.curves), area, atol=1e-3)


class Safety(unittest.TestCase):
    def test_wrong_arrays_and_numbers_never_reach_c(self):
        square = np.zeros((4, 2))
        for attempt in (
            lambda: Curve([0, 1], 3, 0, square[:3]),
            lambda: Curve([0, 1], 3, 0, square, [1, 1]),
            lambda: Curve([0, 1], 3, 0, np.zeros((4, 5))),
            lambda: Curve([0, 1], 3, 0, square + np.nan),
            lambda: Space([], 1),
            lambda: Space([0, 1, 2], [1]),
            lambda: Space([0, 1], 2.5),
            lambda: Space([0, 1], 2**32 + 1),
            lambda: Space([0, 1, 2], 2, 1, connections={1: [[1]]}),
            lambda: Space([0, 1, 2], 2, 1, connections={2: np.eye(2)}),
            lambda: body()(8),
            lambda: body()(1, 2**32),
            lambda: body().elevate(-1),
            lambda: body().closest([1]),
            lambda: body().join(None),
            lambda: body().space.basis(1, method="guess"),
            lambda: mdspline.from_scipy((KNOTS, [1, 2], 3)),
            lambda: mdspline.fit([1, 2, 3], 0.1),
            lambda: mdspline.Document([square]),
        ):
            self.assertRaises(ArgumentError, attempt)

    def test_parts_outlive_their_owners_and_cannot_be_changed(self):
        space = mdspline.Document([body()]).curves[0].space
        gc.collect()
        assert_array_equal(space.degrees, [1, 2, 4, 2])
        with self.assertRaises(ValueError):
            body().points[0] = 1

    def test_a_curve_survives_pickling(self):
        space = Space([0, 3, 7], 3, 1, seam=1, connections={0: [[1, 0], [0, 2]]})
        curve = Curve.on(space, RANDOM.normal(size=(4, 3)), [1, 2, 3, 4])
        assert_array_equal(pickle.loads(pickle.dumps(curve))(T), curve(T))
