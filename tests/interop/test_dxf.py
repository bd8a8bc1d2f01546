"""DXF against ezdxf, with svgelements for the source of each drawing."""

import io
import math
import os
import random
from xml.sax.saxutils import quoteattr

import ezdxf
from ezdxf.addons import text2path
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.path import bbox
from ezdxf.tools import fonts

from dxf import as_we_read, edges_of
from dxf_binary import as_mds, reads_alike
from occt import difference, our_edges
from support import ADWAITA, FIXTURES, ScratchTest, info, mdspline, svg_files
from test_cad import ICONS, TOLERANCE, is_plain, source_edges

R12 = ("--dxf-version", "r12")
# R12 has only arcs, which by default stay within this part of the diagonal.
R12_TOLERANCE = 1e-5 + TOLERANCE


class DxfTest(ScratchTest):
    def written(self, source, *options):
        """The drawing that we write, which must pass ezdxf's audit with nothing to mend."""
        self.path = self.folder / "out.dxf"
        mdspline("convert", source, self.path, *options)
        drawing = ezdxf.readfile(self.path)
        audit = drawing.audit()
        self.assertEqual([entry.message for entry in audit.errors + audit.fixes], [])
        return drawing

    def saved(self, drawing):
        drawing.saveas(self.folder / "in.dxf")
        return self.folder / "in.dxf"


class Writing(DxfTest):
    def test_icons_lie_on_their_source(self):
        icons = random.Random(1).sample([p for p in svg_files(ADWAITA) if is_plain(p)], ICONS)
        worst = {(): 0, R12: 0}
        for number, icon in enumerate(icons):
            source = source_edges(icon)
            for options in [(), R12] if number % 10 == 0 else [()]:
                with self.subTest(icon=icon.name, options=options):
                    apart = difference(source, edges_of(self.written(icon, *options)))
                    worst[options] = max(worst[options], apart)
                    self.assertLess(apart, R12_TOLERANCE if options else TOLERANCE)
        os.write(2, f"farthest of {len(icons)} icons: {worst} ".encode())

    def test_every_form_lies_on_the_source(self):
        source = source_edges(FIXTURES / "drawing.svg")
        for form in ("native", "bspline", "bezier", "md", "keep", "arcs", "polyline"):
            with self.subTest(form=form):
                edges = edges_of(self.written(FIXTURES / "drawing.svg", "--form", form))
                lossy = form in ("arcs", "polyline")
                self.assertLess(difference(source, edges), R12_TOLERANCE if lossy else TOLERANCE)

    def test_curves_in_space_are_kept_in_both_versions(self):
        names = ("dxf/entities.dxf", "dxf/blocks.dxf", "iges/entities.igs", "step/entities.step")
        for name in names + ("step/assembly.step", "turtle.mds"):
            source = our_edges(FIXTURES / name)
            for options, limit in (((), TOLERANCE), (R12, R12_TOLERANCE)):
                with self.subTest(name=name, options=options):
                    drawing = self.written(FIXTURES / name, "--units", "mm", *options)
                    self.assertLess(difference(source, edges_of(drawing)), limit)
                    kinds = {entity.dxftype() for entity in drawing.modelspace()}
                    self.assertTrue(not options or kinds <= {"LINE", "ARC", "CIRCLE", "POLYLINE"})

    def test_a_plate_is_one_polyline_and_three_circles(self):
        outline, *holes = self.written(FIXTURES / "rounded-plate.svg").modelspace()
        self.assertTrue(outline.closed)
        bulges = sorted(round(abs(bulge), 12) for (bulge,) in outline.get_points("b"))
        self.assertEqual(bulges, [0] * 4 + [round(math.tan(math.pi / 8), 12)] * 4)
        found = [(hole.dxftype(), round(hole.dxf.radius, 9)) for hole in holes]
        self.assertEqual(found, [("CIRCLE", 10), ("CIRCLE", 3), ("CIRCLE", 3)])

    def test_layers_names_colours_and_inches_are_carried(self):
        for layers in (["Größe", "cut"], ["Резка"], ["切断 表", "Ωmega", "Резка"]):
            shapes = "".join(
                f'<shape layer={quoteattr(layer)} name="名前 Ж {i}" stroke="#1a7f37">'
                f'<curve dimension="2"><breaks>0 1</breaks><degrees>1</degrees>'
                f"<points>0 {i} 2 {i}</points></curve></shape>"
                for i, layer in enumerate(layers)
            )
            source = self.folder / "in.mds"
            source.write_text(
                f'<mdspline xmlns="urn:mdspline" version="1" unit="in">{shapes}</mdspline>', "utf-8"
            )
            drawing = self.written(source)
            self.assertEqual(drawing.units, 1)
            self.assertEqual([line.dxf.layer for line in drawing.modelspace()], layers)
            for i, line in enumerate(drawing.modelspace()):
                self.assertIn(line.dxf.layer, drawing.layers)
                self.assertEqual((line.rgb, line.dxf.end), ((0x1A, 0x7F, 0x37), (2, i, 0)))
                name = decode_dxf_unicode(line.get_xdata("MDSPLINE")[0].value)
                self.assertEqual(name, f"名前 Ж {i}")


class Reading(DxfTest):
    def assert_same_edges(self, path):
        self.assertLess(difference(edges_of(ezdxf.readfile(path)), as_we_read(path)), TOLERANCE)

    def test_fixtures_give_the_same_curves(self):
        for name in ("entities", "blocks", "loose"):
            with self.subTest(name=name):
                self.assert_same_edges(FIXTURES / "dxf" / f"{name}.dxf")

    def test_random_entities_in_nested_blocks_give_the_same_curves(self):
        pick = random.Random(5)
        point = lambda: [pick.uniform(-9, 9) for _ in range(3)]
        for version in ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"):
            drawing = ezdxf.new(version)
            inner, outer = drawing.blocks.new("a", point()), drawing.blocks.new("b", point())
            for space, name in ((inner, None), (outer, "a"), (drawing.modelspace(), "b")):
                tilt = {"extrusion": point()}
                space.add_arc(point(), 3, pick.uniform(-400, 400), pick.uniform(0, 360), True, tilt)
                space.add_polyline2d([point() for _ in range(3)], "xyb", close=True, dxfattribs=tilt)
                if version != "R12":
                    spline = space.add_spline([point() for _ in range(5)])
                    spline.dxf.end_tangent = point()
                    loop = space.add_hatch(dxfattribs=tilt).paths.add_edge_path()
                    arc = loop.add_ellipse((1, 2), (4, 3), 0.4, 20, 250, ccw=pick.random() < 0.5)
                    loop.add_line(arc.end_point, arc.start_point)
                if name:
                    scales = {f"{axis}scale": pick.choice([-2, -1, 0.5, 1.5]) for axis in "xyz"}
                    placed = space.add_blockref(name, point(), {"rotation": 25, **scales, **tilt})
                    placed.grid((2, 1) if name == "a" else (1, 2), (20, 30))
            with self.subTest(version=version):
                self.assert_same_edges(self.saved(drawing))
                stream = io.BytesIO()
                drawing.write(stream, fmt="bin")
                self.assertEqual(as_mds(stream.getvalue()), as_mds(self.saved(drawing).read_bytes()))

    def test_the_binary_form_of_each_fixture_reads_as_it_does(self):
        for name in ("entities", "blocks", "loose", "sign"):
            with self.subTest(name=name):
                self.assertTrue(reads_alike(FIXTURES / "dxf" / f"{name}.dxf", "--expand", "text"))

    def test_text_has_the_place_and_size_that_ezdxf_draws(self):
        """ezdxf aligns the ink and we the advance, which differ by a letter's side bearing."""
        fonts.load()
        pick = random.Random(3)
        for alignment in TextEntityAlignment:
            drawing = ezdxf.new()
            drawing.styles.add("sans", font="DejaVuSans.ttf")
            looks = {"height": 10, "style": "sans", "rotation": pick.uniform(0, 360)}
            text = drawing.modelspace().add_text("Tiny%%d X", dxfattribs=looks)
            x, y = pick.uniform(-99, 99), pick.uniform(-99, 99)
            text.set_placement((x, y), (x + 40, y + 30), alignment)
            theirs = bbox(text2path.make_paths_from_entity(text))
            ours = info(self.saved(drawing), "--expand", "text")["bounds"]
            with self.subTest(alignment=alignment.name):
                limit = 1.5 if alignment.name == "MIDDLE" else 0.6
                self.assertLess(math.dist(ours["min"], theirs.extmin.vec2), limit)
                self.assertLess(math.dist(ours["max"], theirs.extmax.vec2), limit)

    def test_code_pages_give_the_same_layers(self):
        cases = {"cp1252": "Größe", "cp1251": "Резка", "cp932": "表示ソ", "gbk": "切割 é Ж ก"}
        for encoding, layer in cases.items():
            for version in ("R12", "R2000", "R2018"):
                with self.subTest(encoding=encoding, version=version):
                    drawing = ezdxf.new(version)
                    drawing.encoding = encoding
                    drawing.modelspace().add_line((0, 0), (1, 1), {"layer": layer})
                    self.assertEqual(info(self.saved(drawing))["layers"], [layer])
