"""With its --for, each program shows a drawing whole, at its size and within the stated bound.

ICONS sets how many icons are tried beside the fixtures.
"""

import contextlib
import os
import random
import re
import sys

import ezdxf
import numpy as np

import dxf
import programs
from support import (
    ADWAITA,
    FIXTURES,
    ScratchTest,
    distances_to_polylines,
    mdspline,
    sample,
    svg_files,
)
from test_cad import is_plain, source_edges
from test_solids import PLATE_AREA

ICONS = int(os.environ.get("ICONS", 1))
# Of the diagonal: what sampling the curves here may add.
SAMPLING = 3e-6
# In millimetres: Inkscape prints lines, and OpenSCAD everything, with six digits.
PRINTING = 0.002


def sampled(edges):
    return [edge.at(np.linspace(0, 1, 1025)) for edge in edges]


def drawings():
    """Each file, and its outlines as svgelements reads them."""
    pick = random.Random(2)
    icons = svg_files(ADWAITA)
    pick.shuffle(icons)
    plain = (icon for icon in icons if is_plain(icon))
    for path in [FIXTURES / "drawing.svg"] + [next(plain) for _ in range(ICONS)]:
        yield path, sampled(source_edges(path))
    yield FIXTURES / "turtle.mds", sample(FIXTURES / "turtle.mds", 1024)


def farthest(lines, others):
    """From the vertices of some polylines, and points between them, to others."""
    size = np.linalg.norm(np.ptp(np.vstack(others), axis=0))

    def divided(line, step):
        along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
        marks = np.union1d(along, np.arange(0, along[-1], step))
        return np.column_stack([np.interp(marks, along, column) for column in line.T])

    points = np.vstack([divided(line, size / 300) for line in lines])
    points = points[:: 1 + len(points) // 20000]
    near = [line for line in (divided(line, size / 2000) for line in others) if len(line) > 1]
    return distances_to_polylines(points, near, 32).max()


def is_inside(points, lines):
    """By the even-odd rule, on a ray to the right."""
    (x0, y0, _), (x1, y1, _) = (
        np.vstack([line[part] for line in lines]).T for part in np.s_[:-1, 1:]
    )
    inside = []
    for x, y, _ in points:
        met = np.flatnonzero((y0 > y) != (y1 > y))
        crossings = x0[met] + (y - y0[met]) * (x1 - x0)[met] / (y1 - y0)[met]
        inside.append((crossings > x).sum() % 2)
    return np.array(inside)


class Shown(ScratchTest):
    def written(self, source, name, *options):
        """The file, and the bound that the command states."""
        summary = mdspline("convert", source, self.folder / name, *options).stderr
        bound = re.search(r"error at most (\S+) mm", summary)
        return self.folder / name, float(bound[1]) if bound else 0

    def assert_within(self, apart, source, bound):
        size = np.linalg.norm(np.ptp(np.vstack(source), axis=0))
        self.worst = max(getattr(self, "worst", 0), apart / size)
        self.assertLess(apart, bound + SAMPLING * size)

    def assert_shows(self, shown, source, bound):
        self.assertTrue(shown, "the program shows nothing")
        self.assert_within(max(farthest(source, shown), farthest(shown, source)), source, bound)

    def tearDown(self):
        if hasattr(self, "worst"):
            print(f"at most {self.worst:.1e} of the diagonal ", end="", file=sys.stderr)

    def each(self, program, name="out.dxf"):
        for number, (path, source) in enumerate(drawings()):
            yield (path.name, source, *self.written(path, f"{number}{name}", "--for", program))

    def test_freecad(self):
        names = ("out.step", "out.igs", "out.dxf")
        cases = [case for name in names for case in self.each("freecad", name)]
        found = programs.freecad_lines([path for _, _, path, _ in cases])
        for (name, source, path, bound), shown in zip(cases, found):
            with self.subTest(name, format=path.suffix):
                self.assert_shows(shown, source, bound)

    def test_openscad(self):
        # It fills a DXF file by the even-odd rule, and closes an open curve by its chord.
        for name, source, path, bound in self.each("openscad"):
            with self.subTest(name):
                wave = [np.array([[18, 11.3, 0], [102, 11.3, 0]])] * (name == "drawing.svg")
                shown, corners = programs.openscad(path), np.vstack(source)
                self.assert_within(farthest(shown, source + wave), source, bound + PRINTING)
                points = np.random.default_rng(1).uniform(corners.min(0), corners.max(0), (2000, 3))
                wrong = points[is_inside(points, shown) != is_inside(points, source + wave)]
                clearances = distances_to_polylines(wrong, source) if len(wrong) else [0]
                self.assertLess(max(clearances), bound + PRINTING)

    def test_openscad_gives_a_welded_svg_its_area(self):
        path, _ = self.written(
            FIXTURES / "rounded-plate.svg", "out.svg", "--for", "openscad", "--weld", "all"
        )
        area = sum(np.cross(*line)[2] for line in programs.openscad(path)) / 2
        self.assertAlmostEqual(abs(area) / PLATE_AREA, 1, 4)

    def test_inkscape(self):
        for name, source, path, bound in self.each("inkscape"):
            with self.subTest(name):
                self.assert_shows(programs.inkscape(path), source, bound + PRINTING)

    def test_inkscape_needs_no_option_for_quadratics_or_slight_bends(self):
        for name in ("quadratic-spline.svg", "c0-knots.svg"):
            with self.subTest(name):
                shown = programs.inkscape(self.written(FIXTURES / name, "out.dxf")[0])
                self.assert_shows(shown, sampled(source_edges(FIXTURES / name)), PRINTING)

    def test_librecad(self):
        # It draws a spline with a few chords for each control point, on a grid of 1200 dpi.
        for name, source, path, bound in self.each("librecad"):
            with self.subTest(name):
                extent = np.ptp(np.vstack(source), axis=0).max()
                shown = programs.librecad(path, extent)
                shift = np.vstack(source).min(0) - np.vstack(shown).min(0)
                self.assert_shows([line + shift for line in shown], source, bound + extent / 500)

    def test_solvespace(self):
        with contextlib.ExitStack() as stack:
            solvespace = programs.SolveSpace(stack, self.folder)
            cases = list(self.each("solvespace"))
            # Its dialogs take seconds for each file.
            for name, source, path, bound in cases if "ICONS" in os.environ else cases[-1:]:
                shown = sampled(dxf.edges_of(ezdxf.readfile(solvespace.lines(path))))
                with self.subTest(name):
                    self.assert_shows(shown, source, bound)
