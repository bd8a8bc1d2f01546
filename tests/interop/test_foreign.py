"""The commands that a refusal of another format recommends, run as the message gives them."""

import math
import re
import subprocess

from support import COMMAND, ScratchTest, info, mdspline

# A frame of 144 by 72 points, and a line of 60 inside it.
PAGE = b"36 36 144 72 re S 50 50 m 98 86 l S"
PDF = (b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
       b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
       b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 216 144]/Contents 4 0 R>>endobj\n"
       b"4 0 obj<</Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>\n%%%%EOF\n"
       % (len(PAGE), PAGE))
DISC = ("<svg xmlns='http://www.w3.org/2000/svg' width='40mm' height='40mm' viewBox='0 0 40 40'>"
        "<circle cx='20' cy='20' r='15'/></svg>")


class Recipes(ScratchTest):
    def follow(self, source, target, pattern):
        """Runs the command in the refusal to convert `source` to `target`."""
        refusal = subprocess.run([COMMAND, "convert", source, target], cwd=self.folder,
                                 capture_output=True, text=True)
        self.assertNotEqual(refusal.returncode, 0)
        command = re.search(pattern, refusal.stderr).group().split()
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)

    def test_a_pdf_keeps_its_size_through_pdftocairo(self):
        (self.folder / "IN.pdf").write_bytes(PDF)
        self.follow("IN.pdf", "out.dxf", r"pdftocairo .*?OUT\.svg")
        mdspline("convert", self.folder / "OUT.svg", self.folder / "out.dxf", "--strict")
        facts = info(self.folder / "out.dxf", "--units", "mm")
        self.assertEqual((facts["curves"], facts["closed_curves"]), (2, 1))
        self.assertAlmostEqual(facts["length"], (432 + 60) * 25.4 / 72, delta=0.01)

    def test_a_drawing_keeps_its_size_through_rsvg_convert(self):
        (self.folder / "disc.svg").write_text(DISC)
        mdspline("convert", self.folder / "disc.svg", self.folder / "IN.svg")
        self.follow("disc.svg", "disc.pdf", r"rsvg-convert .*?IN\.svg")
        (self.folder / "OUT.pdf").rename(self.folder / "IN.pdf")
        self.follow("IN.pdf", "out.dxf", r"pdftocairo .*?OUT\.svg")
        length = info(self.folder / "OUT.svg", "--units", "mm")["length"]
        self.assertAlmostEqual(length, 30 * math.pi, delta=0.05)
