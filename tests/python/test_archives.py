"""Archives, against the command."""

import json
import shutil

import mdspline
from mdspline import Archive, Curve, Document, LossWarning
from numpy.testing import assert_array_equal
from support import FIXTURES, ScratchTest
from support import mdspline as command

LINE = Document([Curve([0, 1], 1, 0, [[0, 0], [3, 4]])], "mm")


def tree(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Archives(ScratchTest):
    def setUp(self):
        super().setUp()
        self.source, self.archive = self.folder / "source", self.folder / "a.mdz"
        for name in "plate.svg", "deep/er/plate.v2.svg", ".hidden/plate.svg", "notes.bak", "svg":
            (self.source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(FIXTURES / "drawing.svg", self.source / name)
        shutil.copy(FIXTURES / "turtle.mds", self.source / "deep")

    def test_a_folder_packs_and_unpacks_as_the_command_does_it(self):
        reports = mdspline.pack(self.source, self.archive, tolerance="0.1mm")
        command("pack", self.source, self.folder / "b.mdz", "--tolerance", "0.1mm")
        self.assertEqual(self.archive.read_bytes(), (self.folder / "b.mdz").read_bytes())
        self.assertEqual(sorted(reports), list(Archive(self.archive)))
        self.assertIn(json.dumps("deep/turtle.mds"), command("list", self.archive, "--json").stdout)
        for to in "mds", "svgz":
            Archive(self.archive).unpack(self.folder / "ours", to)
            command("unpack", self.archive, "--to", to, "--out-dir", self.folder / "theirs")
        self.assertEqual(len(tree(self.folder / "ours")), 6)
        self.assertEqual(tree(self.folder / "ours"), tree(self.folder / "theirs"))
        for member in Archive(self.archive, "deep/er").members():
            distance = mdspline.compare(self.source / member.name, member.document).distance
            self.assertTrue(0 < distance <= member.document.bound <= 0.1 and member.size > 0)

    def test_an_archive_maps_names_to_documents(self):
        mdspline.pack({"a/line": LINE, "plate": FIXTURES / "drawing.svg"}, self.archive)
        archive = Archive(self.archive)
        self.assertEqual((list(archive), "a" in archive, archive.get("a")), (["a/line", "plate"], False, None))
        assert_array_equal(archive["a/line"].curves[0].points, [[0, 0], [3, 4]])
        self.assertRaises(mdspline.Error, mdspline.pack, {"../up": LINE}, self.archive)

    def test_a_bad_file_is_left_out_with_a_warning_unless_strict(self):
        (self.source / "bad.svg").write_text("<svg><g></svg>")
        with self.assertRaisesRegex(mdspline.InputError, "bad.svg:1: malformed"):
            mdspline.pack(self.source, self.archive, strict=True)
        self.assertFalse(self.archive.exists())
        with self.assertWarnsRegex(LossWarning, "left out .*bad.svg:1: malformed"):
            self.assertEqual(len(mdspline.pack(self.source, self.archive)), 3)

    def test_unpacking_overwrites_no_member_and_follows_no_link(self):
        mdspline.pack({"in/a.svg": LINE, "in/a.dxf": LINE}, self.archive)
        written = Archive(self.archive).unpack(self.folder / "out", "iges")
        self.assertEqual(sorted(path.name for path in written), ["a.dxf.igs", "a.svg.igs"])
        (self.source / "in").symlink_to(self.folder)
        with self.assertRaisesRegex(mdspline.FileError, "a link is in the way"):
            Archive(self.archive).unpack(self.source, "dxf")

    def test_a_broken_link_is_reported(self):
        (self.source / "gone.svg").symlink_to("nowhere")
        with self.assertWarnsRegex(LossWarning, "left out .*gone.svg"):
            self.assertEqual(len(mdspline.pack(self.source, self.archive)), 3)

    def test_a_selection_is_made_or_refused_but_never_ignored(self):
        mdspline.pack(self.source / "plate.svg", self.archive)
        (report,) = Archive(self.archive).unpack(self.folder / "out", "mds", layer="cut").values()
        (member,) = Archive(self.archive, layer="cut").members()
        document = mdspline.read(self.source / "plate.svg", layer="cut", units="in")
        self.assertEqual((report.curves, len(member.document.curves), len(document.curves)), (6, 6, 6))
        with self.assertRaisesRegex(mdspline.ArgumentError, "give it to read"):
            document.write(self.folder / "x.dxf", layer="cut")

    def test_damage_is_a_warning(self):
        mdspline.pack(self.source, self.archive)
        damaged = bytearray(self.archive.read_bytes())
        damaged[len(damaged) // 2] ^= 1
        self.archive.write_bytes(damaged)
        with self.assertWarnsRegex(LossWarning, "is lost"):
            self.assertLess(len(list(Archive(self.archive).members())), 3)
        with self.assertRaises(mdspline.StrictError):
            list(Archive(self.archive, strict=True).members())
