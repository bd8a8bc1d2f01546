"""The benchmarks' inputs: real icons, and seeded drawings of any size."""

import functools
import math
import random
import re
from pathlib import Path

from harness import TOOLS

ICONS = Path("/usr/share/icons/Papirus")
HEAD = '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">\n'


@functools.cache
def icons():
    """The theme's files, without its links, in a seeded order."""
    paths = sorted(path for path in ICONS.rglob("*.svg") if not path.is_symlink())
    random.Random(1).shuffle(paths)
    return paths


@functools.cache
def arc_icons():
    """Bootstrap's and Tabler's, which are rich in arcs, in a seeded order."""
    folders = ("bootstrap-icons/icons", "@tabler/icons/icons")
    paths = sorted(path for name in folders
                   for path in (TOOLS / "node_modules" / name).rglob("*.svg"))
    if not paths:
        raise FileNotFoundError("the icons are missing: run make bench")
    random.Random(1).shuffle(paths)
    return paths


def write_svg(target, elements):
    target.write_text(HEAD + "\n".join(elements) + "\n</svg>\n")
    return target


def icon_paths(target, size, files=None):
    """An SVG of up to `size` bytes that holds the data of the icons' paths."""
    elements = []
    for icon in files or icons():
        for data in re.findall(r'<path\b[^>]*?\sd="([^"]+)"', icon.read_text()):
            elements.append(f'<path d="{data}"/>')
            size -= len(elements[-1]) + 1
        if size <= 0:
            break
    return write_svg(target, elements)


def wander(generator, pieces):
    """Relative path data: lines, arcs, and cubics with corners and with smooth joins."""
    heading = 0
    for _ in range(pieces):
        heading += generator.uniform(-1, 1)
        x, y = 3 * math.cos(heading), 3 * math.sin(heading)
        bend = generator.uniform(-0.3, 0.3)
        control = f"{0.7 * x - bend * y:.3f} {0.7 * y + bend * x:.3f}"
        end = f"{x:.3f} {y:.3f}"
        cubic = f"c{0.3 * x:.3f} {0.3 * y:.3f} {control} {end}"
        yield generator.choice((f"l{end}", f"a4 4 0 0 1 {end}", cubic, f"s{control} {end}"))


def outlines(target, pieces, pieces_a_curve):
    generator = random.Random(2)
    elements = []
    for _ in range(pieces // pieces_a_curve):
        start = f"M{generator.uniform(0, 1000):.3f} {generator.uniform(0, 1000):.3f}"
        elements.append(f'<path d="{start}{"".join(wander(generator, pieces_a_curve - 1))}z"/>')
    return write_svg(target, elements)
