"""The weld beside Skia's stroker and PathOps, and how it grows."""

import contextlib
import random
import statistics
import sys
from pathlib import Path

from harness import TOOLS, Failure, convert, duration, measure, megabytes, print_row, run, verdict

sys.path.append(str(Path(__file__).resolve().parents[1] / "interop"))
from real_drawings import real_drawings  # noqa: E402

HEADING = ("welding", "ours", "beside", "ratio", "aim")
SIZE = 1000  # Skia's tolerances are absolute, and made for pixels


def skia(folder):
    """Both get the same paths. Drawings on which Skia fails are left out."""
    files = []
    for source in real_drawings(1100, TOOLS / "node_modules"):
        target = folder / f"{len(files)}.mds"
        with contextlib.suppress(Failure):  # some hold nothing but a gradient
            run(*convert(source, target, "--form", "keep", "--width", SIZE, "--height", SIZE))
            files.append(target)
    files = files[:1000]
    ours = [min(times) for times in zip(*(map(float, run(TOOLS / "weld", *files).stdout.split()) for _ in range(2)))]
    theirs = run(TOOLS / "skia/bin/python3", Path(__file__).with_name("skia_weld.py"), *files).stdout.split()
    pairs = [(own, float(other)) for own, other in zip(ours, theirs) if other != "failed"]
    for name, summary in (("in all", sum), ("the median one", statistics.median)):
        own, other = (summary(times) for times in zip(*pairs))
        print_row(f"{len(pairs)} drawings, {name}", f"{1000 * own:.2f} ms", f"Skia, {1000 * other:.2f} ms",
                  verdict(f"{own / other:.2f}", own <= 2 * other), "at most 2")


def write_scatter(path, count):
    """Discs, boxes and stroked cubics, each of which overlaps a few others."""
    rng = random.Random(count)
    side = 10 * count**0.5
    with path.open("w") as file:
        file.write(f'<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}">')
        for i in range(count):
            x, y, *rest = (f"{value:.3f}" for value in (rng.uniform(0, side), rng.uniform(0, side), *(rng.uniform(2, 9) for _ in range(6))))
            file.write((f'<circle cx="{x}" cy="{y}" r="{rest[0]}"/>', f'<rect x="{x}" y="{y}" width="{rest[0]}" height="{rest[1]}"/>',
                        f'<path d="M{x} {y}c{" ".join(rest)}" fill="none" stroke="black" stroke-linecap="round"/>')[i % 3])
        file.write("</svg>")


def growth(folder):
    sources = [folder / "small.svg", folder / "large.svg"]
    write_scatter(sources[0], 5000)
    write_scatter(sources[1], 50000)
    small, large = measure(*(convert(source, folder / "out.mds", "--weld", "all", "--jobs", 1) for source in sources), runs=3)
    time, memory = large.cpu / small.cpu, large.peak / small.peak
    print_row("50,000 shapes, time", duration(large.cpu), f"5,000, {duration(small.cpu)}", verdict(f"{time:.1f}", time <= 15), "at most 15")
    print_row("50,000 shapes, memory", megabytes(large.peak), f"5,000, {megabytes(small.peak)}", verdict(f"{memory:.1f}", memory <= 12), "at most 12")


ROWS = (skia, growth)
