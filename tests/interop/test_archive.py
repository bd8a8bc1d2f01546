""".mds and .mdz against readers that follow their specifications, xmllint, and other compilers."""

import json
import os
import platform
import random
import re
import shutil
import subprocess
from pathlib import Path

import mds
import mdz
import numpy as np
from mdz.stream import COUNTS, FLAGS, MORE_FLAGS, REALS
from support import (
    ADWAITA,
    COMMAND,
    FIXTURES,
    ROOT,
    ScratchTest,
    distances_to_polylines,
    mdspline,
    sample,
    svg_files,
)

FROZEN = {
    xml.with_name(xml.name.split(".")[0] + ".mdz"): xml
    for xml in sorted(FIXTURES.glob("v[12]/*.mds*"))
}
# Each lies beside a folder of what it unpacks to.
COLLECTIONS = [FIXTURES / "v2" / name for name in ("exact.mdz", "within.mdz")]
SOURCES = [
    path
    for path in sorted(FIXTURES.rglob("*"))
    if path.suffix in (".svg", ".dxf", ".igs", ".step", ".mds")
    and not any(archive.with_suffix("") in path.parents for archive in COLLECTIONS)
]


def icons(count):
    return random.Random(1).sample(svg_files(ADWAITA), count)


def reuse_objects(build):
    """Only what decoding runs is compiled again: make takes the other objects as built."""
    objects = Path(COMMAND).parent / "obj"
    for folder in ("converters", "formats", "lib"):
        shutil.copytree(
            objects / folder,
            build / "obj" / folder,
            dirs_exist_ok=True,
            ignore=shutil.ignore_patterns("mdz", "text", "curve", "space", "document"),
        )


class Archive(ScratchTest):
    def assert_same(self, archive, xml):
        """The text of a float tells every double apart, and the two zeros."""
        document, seen = mdz.decode(archive.read_bytes())
        self.assertTrue(repr(document) == repr(mds.read(xml)), f"{archive} differs from {xml}")
        return seen

    def test_the_second_decoder_reads_the_frozen_files_which_use_every_feature(self):
        seen = set().union(*(self.assert_same(archive, xml) for archive, xml in FROZEN.items()))
        ranges = dict(
            unit=8, fill_rule=2, cap=3, join=3, facing=4, dimension=3, lone=3, form=4, type=15
        )
        wanted = {(topic, value) for topic, count in ranges.items() for value in range(count)}
        wanted |= {("mode", handle, mode) for handle in (0, 1) for mode in range(5)}
        wanted |= {("count", topic) for topic in COUNTS} | {("real", kind) for kind in REALS}
        for topic in FLAGS:
            contexts = range(4 if topic in ("property", "layout") else 1)
            wanted |= {(topic, context, flag) for context in contexts for flag in (False, True)}
        self.assertEqual(wanted - seen, set())

    def assert_unpacks_to(self, archive, folder):
        members, seen = mdz.unpack(archive.read_bytes())
        listed = json.loads(mdspline("list", archive, "--json").stdout)["members"]
        self.assertEqual(
            [(name, bound) for name, (_, bound) in members.items()],
            [(member["name"], member["bound"]) for member in listed],
        )
        self.assertEqual(len(members), len(list(folder.rglob("*.mds"))))
        for name, (document, _) in members.items():
            xml = (folder / name).with_suffix(".mds")
            self.assertTrue(repr(document) == repr(mds.read(xml)), f"{name} differs from {xml}")
        return seen

    def test_the_second_decoder_reads_the_frozen_collections_which_use_every_new_feature(self):
        seen = set()
        for archive in COLLECTIONS:
            seen |= self.assert_unpacks_to(archive, archive.with_suffix(""))
            unpacked = self.folder / archive.stem
            mdspline("unpack", archive, "--to", "mds", "--out-dir", unpacked)
            self.assert_unpacks_to(archive, unpacked)
        wanted = {(topic, 0, flag) for topic in MORE_FLAGS for flag in (False, True)}
        wanted |= {("outline type", kind) for kind in (0, 1, 2, 4, 5, 6, 8, 10)}
        self.assertEqual(wanted - seen, set())

    def test_the_second_decoder_reads_the_collections_of_today(self):
        sources = {path.stem: path for path in icons(12)}.values()
        for name, options in (("exact", ()), ("within", ("--tolerance", "0.1%"))):
            archive, folder = self.folder / f"{name}.mdz", self.folder / name
            mdspline("pack", *sources, archive, *options)
            mdspline("unpack", archive, "--to", "mds", "--out-dir", folder)
            self.assert_unpacks_to(archive, folder)

    def test_the_second_decoder_reads_what_is_written_today(self):
        archive, xml = self.folder / "a.mdz", self.folder / "a.mds"
        for source in SOURCES + icons(10):
            for options in ((), ("--tolerance", "0.05%")) if source.parent.name not in ("v1", "v2") else ((),):
                mdspline("convert", source, archive, *options)
                mdspline("convert", archive, xml)
                with self.subTest(source=source.name, options=options):
                    self.assert_same(archive, xml)

    def test_the_basis_of_the_specification_gives_our_curves(self):
        checked = 0
        for path in [*FIXTURES.glob("*.mds"), FIXTURES / "v1" / "splines.mds"]:
            curves = [curve for shape in mds.read(path)["shapes"] for curve in shape["curves"]]
            for curve, points in zip(curves, sample(path, 2), strict=True):
                if max(curve["degrees"]) < 10:
                    ours = points[1::2, : curve["dimension"]]
                    np.testing.assert_allclose(
                        ours, list(mds.middles(curve)), rtol=1e-12, atol=1e-12
                    )
                    checked += 1
        self.assertGreater(checked, 8)

    def test_every_icon_as_mds_is_valid_and_survives_both_formats(self):
        first, second, packed, third = (self.folder / name for name in "abcd")
        mdspline("convert", ADWAITA / "scalable", "--to", "mds", "--out-dir", first)
        mdspline("convert", first, "--to", "mds", "--out-dir", second)
        mdspline("convert", first, "--to", "mdz", "--out-dir", packed)
        mdspline("convert", packed, "--to", "mds", "--out-dir", third)
        files = sorted(first.rglob("*.mds"))
        self.assertGreater(len(files), 100)
        schema = ROOT / "formats" / "mds" / "mdspline.xsd"
        subprocess.run(["xmllint", "--quiet", "--noout", "--schema", schema, *files], check=True)
        for path in files:
            for folder in (second, third):
                self.assertEqual(
                    path.read_bytes(), (folder / path.relative_to(first)).read_bytes(), path.name
                )

    def test_icons_come_back_within_the_bound_that_is_reported(self):
        archive = self.folder / "a.mdz"
        for source in icons(20):
            summary = mdspline("convert", source, archive, "--tolerance", "0.01").stderr
            bound = float((re.search(r"at most (\S+)", summary) or (0, 0))[1])
            self.assertLessEqual(bound, 0.01)
            for a, b in zip(sample(source, 200), sample(archive, 200), strict=True):
                for points, line in ((a, b), (b, a)):
                    points = points[::13]
                    distances = distances_to_polylines(points, [line])
                    if (far := distances > bound).any():
                        distances[far] = distances_to_polylines(points[far], [line], len(line))
                    # The chords of 200 samples miss a piece by up to 2e-4.
                    self.assertLessEqual(distances.max(), bound + 2e-4, source.name)

    def test_every_compiler_and_level_decodes_the_same_bits(self):
        x86 = platform.machine() == "x86_64"
        if x86 and " fma " not in Path("/proc/cpuinfo").read_text():
            self.skipTest("this processor has no FMA")
        environment = {
            name: value for name, value in os.environ.items() if not name.startswith("MAKE")
        }
        for compiler in ("gcc", "clang"):
            for flags in ("-O0", "-O3 -ffp-contract=fast" + " -mavx2 -mfma" * x86):
                build = ROOT / "build" / "same-bits" / (compiler + flags[:3])
                reuse_objects(build)
                make = [
                    "make",
                    "-s",
                    "-j2",
                    "-C",
                    ROOT,
                    f"BUILD={build}",
                    f"CC={compiler}",
                    f"CFLAGS={flags}",
                ]
                subprocess.run(
                    [*make, build / "mdspline"],
                    check=True,
                    env=environment,
                    stdout=subprocess.DEVNULL,
                )
                for archive in COLLECTIONS:
                    folder = self.folder / build.name / archive.stem
                    unpack = ["unpack", archive, "--to", "mds", "--out-dir", folder, "--quiet"]
                    subprocess.run([build / "mdspline", *unpack], check=True)
                    self.assert_unpacks_to(archive, folder)
                for archive, xml in FROZEN.items():
                    (self.folder / "a.mds").write_bytes(
                        subprocess.check_output(
                            [build / "mdspline", "convert", archive, "-", "--to", "mds", "--quiet"]
                        )
                    )
                    with self.subTest(compiler=compiler, flags=flags, archive=archive.name):
                        self.assertTrue(
                            repr(mds.read(self.folder / "a.mds")) == repr(mds.read(xml))
                        )
