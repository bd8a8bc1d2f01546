"""IGES and STEP against Open CASCADE, with svgelements for the source of each drawing."""

import math
import os
import random
import re
import xml.etree.ElementTree as ElementTree

import gmsh
import numpy as np
import svgelements

import occt
from support import ADWAITA, FIXTURES, ScratchTest, info, mdspline, svg_files

FORMATS = ("igs", "step")
# Of the diagonal.
TOLERANCE = 1e-6
ICONS = int(os.environ.get("ICONS", 200))
# What svgelements is known to read right.
PLAIN = {"svg", "g", "path", "rect", "circle", "ellipse", "title"}


def is_plain(path):
    tags = {element.tag.split("}")[-1] for element in ElementTree.parse(path).iter()}
    return tags <= PLAIN and not re.search('display|visibility|opacity[:=]"?0[;"]', path.read_text())


def source_edges(path):
    """The painted outlines of an SVG file in millimetres, with y up. A fill closes its outline."""
    drawing = svgelements.SVG.parse(str(path), reify=False, ppi=96)
    # svgelements rounds the millimetre, so the page's size is taken from the file.
    height, unit = re.fullmatch(r"([\d.]+)(\w*)", drawing.values["height"]).groups()
    scale = float(height) * (1 if unit == "mm" else 25.4 / 96) / drawing.height

    def edge(segment, m):
        def at(t):
            x, y = np.asarray(segment.npoint(t)).T
            x, y = m.a * x + m.c * y + m.e, m.b * x + m.d * y + m.f
            return np.column_stack([x, drawing.height - y, 0 * x]) * scale

        return occt.Edge(at)

    edges = []
    for shape in drawing.elements():
        if not isinstance(shape, svgelements.Shape):
            continue
        filled, stroked = shape.fill.value is not None, shape.stroke.value is not None
        for subpath in svgelements.Path(shape.segments(False)).as_subpaths():
            segments = [s for s in subpath if not isinstance(s, svgelements.Move)]
            if segments and filled and not stroked:
                segments.append(svgelements.Line(segments[-1].end, segments[0].start))
            found = [edge(s, shape.transform) for s in segments if filled or stroked]
            edges += found if found and occt.diagonal(found) > 0 else []
    return edges


class CadTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.enterContext(occt.empty_model())

    def written(self, source, extension, *options):
        path = self.folder / f"out.{extension}"
        mdspline("convert", source, path, *options)
        return path


class Writing(CadTest):
    def test_every_icon_goes_through_mds_to_iges(self):
        icons = svg_files(ADWAITA)
        for number, icon in enumerate(icons):
            (self.folder / f"{number}.svg").write_bytes(icon.read_bytes())
        for before, after in (("svg", "mds"), ("mds", "igs")):
            inputs = self.folder.glob(f"*.{before}")
            mdspline("convert", *inputs, "--to", after, "--out-dir", self.folder)
        self.assertEqual(len(list(self.folder.glob("*.igs"))), len(icons))

    def test_icons_lie_on_their_source(self):
        icons = random.Random(1).sample([p for p in svg_files(ADWAITA) if is_plain(p)], ICONS)
        worst = dict.fromkeys(FORMATS, 0)
        for icon in icons:
            source = source_edges(icon)
            kept = self.written(icon, "mds").rename(self.folder / "icon.mds")
            for extension, start in zip(FORMATS, (kept, icon)):
                with self.subTest(icon=icon.name, extension=extension):
                    apart = occt.difference(source, occt.load(self.written(start, extension)))
                    worst[extension] = max(worst[extension], apart)
                    self.assertLess(apart, TOLERANCE)
        os.write(2, f"farthest of {len(icons)} icons: {worst} ".encode())

    def test_every_form_and_unit_lies_on_the_source(self):
        source = source_edges(FIXTURES / "drawing.svg")
        forms = [("--form", form) for form in ("native", "bspline", "bezier")]
        for extension in FORMATS:
            for options in forms + [("--units", unit) for unit in ("cm", "m", "in", "ft")]:
                with self.subTest(extension=extension, options=options):
                    path = self.written(FIXTURES / "drawing.svg", extension, *options)
                    self.assertLess(occt.difference(source, occt.load(path)), TOLERANCE)

    def test_curves_in_space_and_of_high_degree_are_kept(self):
        cases = [("iges/entities.igs",), ("step/entities.step",), ("turtle.mds",)]
        for name, *options in cases + [("turtle.mds", "--form", "bspline", "--degree", 25)]:
            source = occt.our_edges(FIXTURES / name)
            for extension in FORMATS:
                with self.subTest(name=name, extension=extension, options=options):
                    edges = occt.load(self.written(FIXTURES / name, extension, *options))
                    self.assertLess(occt.difference(source, edges), TOLERANCE)

    def test_a_plate_extrudes_to_its_volume_with_round_holes(self):
        area = 90 * 50 - (4 - math.pi) * 8**2 - math.pi * (10**2 + 2 * 3**2)
        for extension in FORMATS:
            with self.subTest(extension=extension):
                edges = occt.load(self.written(FIXTURES / "rounded-plate.svg", extension))
                kinds = [edge.kind for edge in edges]
                self.assertEqual(sorted(kinds), ["Circle"] * 7 + ["Line"] * 4)
                # The outline's edges come first, and share their vertices. A hole is one edge.
                self.assertEqual(len(gmsh.model.getEntities(0)), 8 + 3)
                loops = (range(1, 9), [9], [10], [11])
                make = occt.geometry
                faces = [(2, make.addPlaneSurface([make.addCurveLoop(loop)])) for loop in loops]
                made = make.extrude(make.cut(faces[:1], faces[1:])[0], 0, 0, 4)
                (solid,) = (tag for dimension, tag in made if dimension == 3)
                self.assertAlmostEqual(make.getMass(3, solid) / (4 * area), 1, places=9)

    def test_coloured_faces_and_solids_have_the_welds_area(self):
        source = self.folder / "in.svg"
        source.write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" width="9mm" height="9mm" viewBox="0 0 9 9">'
            '<rect width="9" height="8" fill="teal"/><circle cx="4" cy="4" r="2" fill="red"/></svg>'
        )
        for extension in FORMATS:
            for dimension, options in ((2, ["--faces"]), (3, ["--extrude", "1mm"])):
                with self.subTest(extension=extension, options=options):
                    occt.load(self.written(source, extension, "--weld", "color", *options))
                    bodies = gmsh.model.getEntities(dimension)
                    sizes = sorted(occt.geometry.getMass(*body) for body in bodies)
                    np.testing.assert_allclose(sizes, [4 * math.pi, 72 - 4 * math.pi], rtol=1e-9)


class Reading(CadTest):
    def assert_same_edges(self, path):
        self.assertLess(occt.difference(occt.load(path), occt.our_edges(path)), TOLERANCE)

    def test_fixtures_give_the_same_curves(self):
        for name in ("iges/entities.igs", "step/entities.step", "step/assembly.step"):
            with self.subTest(name=name):
                self.assert_same_edges(FIXTURES / name)

    def test_a_solid_gives_each_edge_once(self):
        make = occt.geometry
        box = make.addBox(0, 0, 0, 40, 30, 20)
        rounded = make.fillet([box], [1, 3], [6])
        tools = [(3, make.addCylinder(20, 15, -5, 4, 2, 30, 5)), (3, make.addSphere(40, 0, 20, 9))]
        make.cut(rounded, tools)
        make.synchronize()
        lengths = [make.getMass(*edge) for edge in gmsh.model.getEntities(1)]
        path = self.folder / "solid.step"
        gmsh.write(str(path))
        self.assert_same_edges(path)
        self.assertAlmostEqual(info(path)["length"] / sum(lengths), 1, places=5)
