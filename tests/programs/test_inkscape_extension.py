"""The extension as `make install` leaves it, in Inkscape with no window."""

import math
import os
import subprocess
import sys
from pathlib import Path

import gmsh
from occt import empty_model, load
from PIL import Image
from support import COMMAND, ROOT, ScratchTest, mdspline

# Two bars that overlap in an L of 40 by 30 mm, with a hole in one.
BRACKET = """<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="30mm" viewBox="0 0 40 30">
<path fill-rule="evenodd" d="M0 20h40v10H0zM27 25a3 3 0 0 0 6 0a3 3 0 0 0-6 0z"/>
<rect width="10" height="30"/>{}</svg>"""
AREA = 400 + 300 - 100 - 9 * math.pi


class Extension(ScratchTest):
    def setUp(self):
        super().setUp()
        self.profile = self.folder / "profile"
        subprocess.run(["make", "-s", "-C", ROOT, "install-inkscape", f"BINDIR={Path(COMMAND).parent}",
                        f"INKSCAPEDIR={self.profile}/extensions"], check=True, capture_output=True)
        self.drawing = self.folder / "bracket.svg"
        self.drawing.write_text(BRACKET.format(""))

    def inkscape(self, *arguments):
        hidden = "MDSPLINE", "DISPLAY", "WAYLAND_DISPLAY"
        environment = {name: value for name, value in os.environ.items() if name not in hidden}
        environment.update(INKSCAPE_PROFILE_DIR=str(self.profile), HOME=str(self.folder))
        subprocess.run(["inkscape", *map(str, arguments)], env=environment, timeout=120,
                       capture_output=True, check=True)

    def save(self, extension, **dialog):
        name = f"org.mdspline.save.{extension}"
        values = " ".join(f'{name}.{key}="{value}"' for key, value in dialog.items())
        (self.profile / "preferences.xml").write_text(
            f'<inkscape version="1"><group id="extensions" {values}/></inkscape>')
        path = self.folder / f"saved.{extension}"
        self.inkscape(self.drawing, f"--export-extension={name}", "-o", path)
        return path

    def measure(self, path, dimension):
        with empty_model():
            load(path)
            return [gmsh.model.occ.getMass(*entity) for entity in gmsh.model.getEntities(dimension)]

    def test_a_drawing_is_saved_as_one_step_solid(self):
        (volume,) = self.measure(self.save("step", height=5), 3)
        self.assertAlmostEqual(volume, 5 * AREA, delta=0.01)

    def test_the_dialog_chooses_faces_and_offsets(self):
        (area,) = self.measure(self.save("step", make="faces"), 2)
        (volume,) = self.measure(self.save("igs"), 3)
        self.assertAlmostEqual(area, AREA, delta=0.01)
        self.assertAlmostEqual(volume, 3 * AREA, delta=0.01)
        facts = mdspline("info", self.save("dxf", offset=0.5, program="laser")).stdout
        self.assertRegex(facts, r"curves +2 \(2 closed\)(.|\n)*size +41 x 31 mm")

    def test_an_archive_and_a_step_file_open_at_their_size(self):
        mdspline(self.drawing, self.folder / "wires.stp")
        picture = self.folder / "picture.png"
        self.inkscape(self.save("mdz"), "--export-dpi=254", "-o", picture)
        with Image.open(picture) as image:
            self.assertEqual(image.size, (400, 300))
            painted = [image.getpixel(at)[3] for at in ((50, 50), (200, 250), (300, 250), (300, 50))]
        self.assertEqual(painted, [255, 255, 0, 0])
        self.inkscape(self.folder / "wires.stp", "--export-dpi=254", "-o", picture)
        with Image.open(picture) as image:
            self.assertEqual(image.size, (401, 301))

    def test_warnings_and_errors_go_where_a_window_shows_them(self):
        """With no window Inkscape drops standard error, so this calls the script as it does."""

        def run(*words):
            script = self.profile / "extensions" / "mdspline" / "run_mdspline.py"
            return subprocess.run([sys.executable, script, *words, self.drawing],
                                  capture_output=True, text=True)

        self.assertEqual(run("--to=step", "--make=solid", "--height=3", "--id=rect1").stderr, "")
        self.drawing.write_text(BRACKET.format('<image width="1" height="1" href="a.png"/>'))
        done = run("--to=step", "--make=wires")
        self.assertRegex(done.stderr, r"^mdspline: warning: left out 1 image.*\n$")
        self.assertIn("END-ISO-10303-21", done.stdout)
        self.drawing.write_text("<svg><g></svg>")
        done = run()
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("bracket.svg:1: malformed XML", done.stderr)
