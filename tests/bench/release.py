"""The same work beside the build of the first release, on drawings that neither was tuned on."""

import math
import random
import shutil

import drawings
from harness import MDSPLINE, TOOLS, duration, measure, megabytes, print_row, run, verdict

HEADING = ("work", "now", "c5bcb50", "ratio", "aim")
RELEASE = TOOLS / "release" / "build" / "mdspline"


def both(*arguments, runs=5):
    commands = [(program, *arguments, "--quiet") for program in (MDSPLINE, RELEASE)]
    return measure(*commands, runs=runs, seconds=2)


def print_ratio(work, show, now, before, aim):
    ratio = now / before
    print_row(work, show(now), show(before), verdict(f"{ratio:.2f}", ratio <= aim), f"{aim:.2g}")


def timed(work, aim, *arguments):
    now, before = both(*arguments)
    print_ratio(work, duration, now.cpu, before.cpu, aim)


def to_dxf(folder):
    source = drawings.icon_paths(folder / "paths.svg", 6_600_000, drawings.arc_icons())
    timed(f"{megabytes(source.stat().st_size)} of icon paths to DXF", 0.7,
          "convert", source, folder / "out.dxf", "--jobs=1")


def from_mdz(folder):
    """The release writes the archive, so both read the same bits."""
    source = drawings.icon_paths(folder / "paths.svg", 1_000_000, drawings.arc_icons())
    for kind, options in (("lossless", ()), ("within 0.01 mm", ("--tolerance=0.01mm",))):
        run(RELEASE, "convert", source, folder / "in.mdz", *options)
        timed(f"`info` of their .mdz, {kind}", 0.6, "info", folder / "in.mdz")


def to_mdz(folder):
    (folder / "icons").mkdir()
    for i, icon in enumerate(drawings.arc_icons()[:1000]):
        shutil.copy(icon, folder / "icons" / f"{i}.svg")
    timed("1,000 icons to .mdz within 0.01 px", 0.75, "convert", folder / "icons", "--to=mdz",
          "--tolerance=0.01px", "--out-dir", folder / "out", "--jobs=1")


def arcs(folder):
    source = drawings.outlines(folder / "source.svg", 100_000, 10)
    timed("100,000 pieces to `--form arcs`", 1 / 3, "convert", source, folder / "out.mds",
          "--form=arcs", "--tolerance=0.02mm", "--jobs=1")


def write_table(target, count, noise):
    generator = random.Random(1)
    with open(target, "w") as table:
        table.write("x,y\n")
        for t in (0.02 * i for i in range(count)):
            x = t + 0.5 * math.cos(1.3 * t) + generator.uniform(-noise, noise)
            y = math.sin(t) + 0.3 * math.sin(2.7 * t) + generator.uniform(-noise, noise)
            table.write(f"{x:.6f},{y:.6f}\n")
    return target


def noisy_fit(folder):
    source = write_table(folder / "points.csv", 100_000, 0.003)
    timed("`fit` of 100,000 points, noise of ±3 tolerances", 0.1,
          "fit", source, folder / "out.mds", "--tolerance=0.001")


def memory(folder):
    for work, source in (("a million pieces", drawings.outlines(folder / "a.svg", 10**6, 10**6)),
                         ("4 million points", write_table(folder / "a.csv", 4 * 10**6, 0))):
        now, before = both("convert", source, folder / "out.mds", runs=1)
        print_ratio(f"peak memory: one curve of {work} to .mds", megabytes, now.peak, before.peak,
                    0.5)


def hatch(count, angle):
    """Lines that fill a disc."""
    along = complex(math.cos(angle), math.sin(angle))
    for i in range(count):
        level = 100 * (i + 0.5) / count - 50
        half = math.sqrt(2500 - level * level)
        a, b = (complex(end, level) * along for end in (-half, half))
        yield f"M{a.real:.4f} {a.imag:.4f}L{b.real:.4f} {b.imag:.4f}"


def scribbles(count, seed):
    generator = random.Random(seed)
    for _ in range(count):
        start = f"M{generator.uniform(0, 100):.4f} {generator.uniform(0, 100):.4f}"
        yield start + "c" + " ".join(f"{generator.uniform(-1, 1):.4f}" for _ in range(6))


def comparing(folder):
    """The release takes minutes here, so the row has the growth instead."""
    for work, paths in (("hatches that cross", hatch), ("unrelated short curves", scribbles)):
        files = [drawings.write_svg(folder / f"{count}-{side}.svg",
                                    (f'<path stroke="red" d="{d}"/>' for d in paths(count, side)))
                 for count in (3_000, 30_000) for side in (1, 2)]
        small, large = measure((MDSPLINE, "compare", *files[:2]), (MDSPLINE, "compare", *files[2:]),
                               runs=5, seconds=3)
        growth = large.cpu / small.cpu
        print_row(f"`compare` of {work}: 30,000 curves over 3,000", duration(large.cpu), "",
                  verdict(f"{growth:.0f}", growth <= 15), "15")


ROWS = (to_dxf, from_mdz, to_mdz, arcs, noisy_fit, memory, comparing)
