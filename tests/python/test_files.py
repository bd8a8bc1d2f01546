"""Documents, files and options, against the command."""

import os
import pickle
import signal
import threading
from dataclasses import replace
from unittest import mock
from xml.etree import ElementTree

import mdspline
from mdspline import ArgumentError, Curve, Document, LossWarning, Shape
from numpy.testing import assert_allclose, assert_array_equal
from support import FIXTURES, ScratchTest, info
from support import mdspline as command

DRAWING = FIXTURES / "drawing.svg"
TRIANGLE = Curve(range(4), 1, 0, [[0, 0], [30, 0], [0, 40], [0, 0]])
PICTURE = b'<svg width="9mm" height="9mm"><image href="a.png"/><circle r="4"/></svg>'


class Files(ScratchTest):
    @mock.patch.dict(os.environ, SOURCE_DATE_EPOCH="0")
    def test_keywords_give_the_bytes_of_the_commands_options(self):
        command(DRAWING, self.folder / "a.dxf", "--width", "2in", "--max-degree", 2, "--no-join",
                "--tolerance", "1e-05", "--layer", "cut", "--from", "svg")
        report = mdspline.convert(DRAWING, self.folder / "b.dxf", width="2in", max_degree=2,
                                  no_join=True, tolerance=1e-5, layer=["cut"], from_="svg",
                                  hidden=False, scale=None)
        self.assertEqual((self.folder / "a.dxf").read_bytes(), (self.folder / "b.dxf").read_bytes())
        assert_allclose(report.size[0], 50.8, atol=1e-4)
        self.assertEqual((report.unit, report.curves), ("mm", info(self.folder / "a.dxf")["curves"]))

    def test_a_document_has_what_the_command_counts(self):
        facts, document = info(DRAWING, "--units", "in"), mdspline.read(DRAWING, units="in")
        self.assertEqual((document.format, document.unit, len(document.shapes), len(document.curves)),
                         ("svg", "in", facts["shapes"], facts["curves"]))
        self.assertEqual(sum(len(curve.points) for curve in document.curves), facts["control_points"])
        assert_allclose(document.bounds[1, :2], facts["bounds"]["max"])

    def test_a_style_reaches_svg_and_comes_back(self):
        shape = Shape([TRIANGLE], name="a<b", layer="層", stroke="#102030", fill="#ff000080",
                      fill_rule="evenodd", stroke_width=2, line_cap="round", dashes=(3, 1))
        document = pickle.loads(pickle.dumps(Document([shape], "mm", [0, 0, 50, 50])))
        self.assertEqual(replace(document.shapes[0], curves=()), replace(shape, curves=()))
        root = ElementTree.fromstring(document.to_bytes("svg"))
        path = root.find(".//{*}path").attrib
        self.assertEqual((root.get("width"), path["stroke"], path["stroke-linecap"], path["fill-rule"]),
                         ("50mm", "#102030", "round", "evenodd"))
        document.write(self.folder / "a.mds")
        assert_array_equal(mdspline.read(self.folder / "a.mds").curves[0].points, TRIANGLE.points)

    def test_a_notebook_gets_a_picture_of_a_fixed_size(self):
        for thing in mdspline.read(DRAWING), Document([TRIANGLE], "m"), TRIANGLE:
            root = ElementTree.fromstring(thing._repr_svg_())
            self.assertEqual(root.get("width"), "480")
            self.assertIsNotNone(root.find(".//{*}path"))
        self.assertIsNone(Document()._repr_svg_())

    def test_compare_takes_files_documents_and_curves(self):
        moved = TRIANGLE.transform([[1, 0], [0, 1]], [0, -3])
        assert_allclose(mdspline.compare(TRIANGLE, moved).distance, 3)
        mdspline.convert(DRAWING, self.folder / "a.igs", scale=2)
        self.assertLess(mdspline.compare(DRAWING, self.folder / "a.igs", scale=2).distance, 1e-6)

    def test_a_weld_gives_the_area_that_is_painted(self):
        squares = b"""<svg width="30mm" height="30mm" viewBox="0 0 30 30">
            <rect width="20" height="20"/><rect x="10" y="10" width="20" height="20"/></svg>"""
        (outline,) = mdspline.read(squares, weld="all").curves
        assert_allclose(outline.area, 700)
        self.assertEqual(len(mdspline.check(squares)), 2)
        self.assertEqual(mdspline.check(squares, offset=-1), [])
        self.assertEqual(mdspline.read(squares).to_bytes("step", extrude="3mm").count(b"MANIFOLD_SOLID"), 1)

    def test_check_locates_faults(self):
        self.assertEqual(mdspline.check(TRIANGLE), [])
        bow = Curve(range(5), 1, 0, [[0, 0], [4, 4], [4, 0], [0, 4], [0, 0]])
        (fault,) = mdspline.check(Document([TRIANGLE.transform([[1, 0], [0, 1]], [9, 0]), bow]),
                                  plot=self.folder / "faults.svg")
        self.assertEqual((fault.kind, fault.curves), ("crossing", (1, 1)))
        assert_allclose(fault.point, [2, 2, 0])
        ElementTree.parse(self.folder / "faults.svg")
        chipped = Document([Curve(range(5), 1, 0, [[0, 0], [3, 0], [3, 0.01], [0, 4], [0, 0]])], "cm")
        for tolerance, kinds in ("0.01mm", []), ("0.5mm", ["tiny_edge"]), ("1%", ["tiny_edge"]):
            self.assertEqual([fault.kind for fault in mdspline.check(chipped, tolerance)], kinds)

    def test_a_file_of_points_is_fitted(self):
        document = mdspline.fit(FIXTURES / "airfoil.dat", "0.05mm", width="250mm")
        self.assertTrue(len(document.curves[0].points) < 30 and 0 < document.bound <= 0.05)


class Messages(ScratchTest):
    def test_an_error_has_our_message_and_its_place(self):
        path = self.folder / "bad.svg"
        path.write_text("<svg>\n<g>\n</svg>")
        with self.assertRaisesRegex(mdspline.InputError, r"bad\.svg:3: malformed XML") as caught:
            mdspline.read(path)
        copy = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((copy.file, copy.line), (str(path), 3))
        with self.assertRaisesRegex(OSError, "none.svg: cannot open"):
            mdspline.read(self.folder / "none.svg")

    def test_wrong_options_are_explained(self):
        for options, message in (
            ({"tolerence": 1}, "did you mean '--tolerance'"),
            ({"tolerence": None}, "did you mean '--tolerance'"),
            ({"form": "arc"}, "did you mean 'arcs'"),
            ({"weld": True}, "needs a value: all"),
            ({"hidden": "no"}, "True or False"),
            ({"layer": "a\0b"}, "NUL"),
            ({"width": float("nan")}, "a length above 0"),
        ):
            self.assertRaisesRegex(ArgumentError, message, mdspline.read, DRAWING, **options)

    def test_a_loss_is_a_warning_at_the_callers_line_or_an_error_if_strict(self):
        with self.assertWarnsRegex(LossWarning, "left out 1 image") as caught:
            self.assertEqual(len(mdspline.read(PICTURE).curves), 1)
        self.assertEqual(caught.filename, __file__)
        self.assertRaises(mdspline.StrictError, mdspline.read, PICTURE, strict=True)

    def test_progress_an_exception_and_an_interrupt_each_cancel(self):
        # A shell starts its background jobs with interrupts ignored.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        for progress, raised in (
            (lambda stage, done: False, mdspline.CancelledError),
            (lambda stage, done: 1 / 0, ZeroDivisionError),
            (lambda stage, done: signal.raise_signal(signal.SIGINT), KeyboardInterrupt),
        ):
            with self.assertRaises(raised):
                mdspline.convert(DRAWING, self.folder / "a.dxf", progress=progress)
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_other_threads_run_during_a_call(self):
        """With the GIL held, the read would wait for ever for a writer that cannot run."""
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        writer = threading.Timer(0.05, pipe.write_bytes, [DRAWING.read_bytes()])
        writer.start()
        signal.alarm(60)
        self.addCleanup(signal.alarm, 0)
        self.assertEqual(mdspline.read(pipe).format, "svg")
        writer.join()
