"""Faces and solids in FreeCAD, against areas that are known exactly."""

import math

import programs
from support import FIXTURES, ScratchTest, mdspline

FORMATS = ("step", "igs")
PLATE_AREA = 90 * 50 - (4 - math.pi) * 8**2 - math.pi * (10**2 + 2 * 3**2)
PLATE_OUTLINE = 2 * (74 + 34) + 2 * math.pi * (8 + 10 + 2 * 3)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="40mm" viewBox="0 0 40 40">{}</svg>'


class Solids(ScratchTest):
    def opened(self, source, *options, wanted=()):
        """FreeCAD's objects from each format, which must all pass its checks."""
        if isinstance(source, str):
            (self.folder / "in.svg").write_text(SVG.format(source))
            source = self.folder / "in.svg"
        paths = [self.folder / f"out.{extension}" for extension in FORMATS]
        for path in paths:
            mdspline("convert", source, path, "--strict", *options)
        found = programs.freecad(paths, "fault", *wanted)
        for items in found:
            self.assertTrue(items)
            self.assertEqual({item["fault"] for item in items}, {""})
        return found

    def assert_total(self, items, key, expected, places=9):
        self.assertAlmostEqual(sum(item[key] for item in items) / expected, 1, places)

    def test_a_plate_has_its_volume_and_round_holes_and_can_be_machined(self):
        options = ("--extrude", "4mm")
        for (plate,) in self.opened(FIXTURES / "rounded-plate.svg", *options, wanted=["machined"]):
            self.assert_total([plate], "volume", 4 * PLATE_AREA)
            self.assertEqual(sorted(plate["surfaces"]), ["Cylinder"] * 7 + ["Plane"] * 6)
            rounded, drilled = plate["machined"]
            # The fillet's section runs all round, a little inside the edges.
            removed = (1 - math.pi / 4) * 0.5**2 * PLATE_OUTLINE
            self.assertAlmostEqual((plate["volume"] - rounded) / removed, 1, 2)
            self.assertAlmostEqual(plate["volume"] - drilled, 4 * math.pi * 2**2, 6)

    def test_a_face_has_its_area_in_any_unit(self):
        options = ("--faces", "--units", "in")
        for items in self.opened(FIXTURES / "rounded-plate.svg", *options):
            self.assert_total(items, "area", PLATE_AREA)

    def test_each_colour_is_a_body_and_they_fill_the_whole(self):
        drawing = (
            '<rect width="30" height="20" fill="red"/><circle cx="30" cy="10" r="5" fill="blue"/>'
        )
        for items in self.opened(drawing, "--weld", "color", "--extrude", "2mm"):
            self.assert_total(items, "volume", 2 * (600 + 12.5 * math.pi))
            self.assertEqual(sum(item["solids"] for item in items), 2)
            if programs.freecad_command()[1] >= (1, 0):
                self.assertEqual(sorted(item["color"] for item in items), [[0, 0, 1], [1, 0, 0]])
                self.assertEqual(
                    sorted(item["name"] for item in items), ["#0000ff part", "#ff0000 part"]
                )

    def test_free_form_walls_ellipses_and_a_loop_of_one_cubic_are_sound(self):
        # The parabola's segment is 2/3 of its triangle, and the cubic's loop 3/10 of its own.
        drawing = (
            '<path fill-rule="evenodd" d="M0 40V20Q20 0 40 20V40Z M10 38C2 22 18 22 10 38Z'
            'M22 30a6 3 0 0 1 12 0a6 3 0 0 1 -12 0Z"/>'
        )
        area = 800 + 400 * 2 / 3 - 128 * 3 / 10 - 18 * math.pi
        for items in self.opened(drawing, "--extrude", "3mm"):
            self.assert_total(items, "volume", 3 * area, places=4)

    def test_an_ellipse_may_start_anywhere(self):
        drawing = '<circle cx="9" cy="9" r="4" transform="skewX(30)"/><ellipse cx="30" cy="30" rx="2" ry="5"/>'
        for items in self.opened(drawing, "--extrude", "3mm"):
            self.assert_total(items, "volume", 3 * math.pi * (16 + 10), places=4)

    def test_squares_that_touch_at_a_corner_are_manifold(self):
        drawing = (
            '<path fill-rule="evenodd" d="M0 0H30V20H20V30H0Z M10 10H20V20H10Z M30 20h9v9h-9Z"/>'
        )
        for items in self.opened(drawing, "--extrude", "1mm"):
            self.assert_total(items, "volume", 700 + 81, places=4)

    def test_slight_bends_pass_the_check_for_booleans_with_no_option(self):
        for name in ("c0-knots.svg", "quadratic-spline.svg"):
            self.opened(FIXTURES / name, "--for", "freecad")
            if programs.freecad_command()[1] < (1, 0):
                self.opened(FIXTURES / name)
