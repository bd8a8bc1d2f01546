"""Seeded hard cases of the weld, against GEOS.

    hard_regions.py FIRST_SEED COUNT [JOBS]    prints each failure
    hard_regions.py SEED                       prints that case as SVG

Shapes are drawn on a small grid, so that they share edges, touch and are tangent. Then they are
disturbed by anything from nothing to ten times the bound, and given a size from 1 um to 10 km.
"""

import math
import random
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from functools import lru_cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.ops import polygonize, unary_union
from shapely.prepared import prep

from support import COMMAND

BOUND = 1e-5  # of the diagonal
MICROSCOPIC = 1e-7
SAG = 4e-6  # of the polygons that stand for curves
BATCH = 250


@lru_cache(maxsize=None)
def bernstein(degree, steps):
    t = np.linspace(0, 1, steps + 1)[1:, None]
    i = np.arange(degree + 1)
    return np.array([math.comb(degree, k) for k in i]) * t**i * (1 - t) ** (degree - i)


def flatten(pieces, sag):
    """A piece is its control points, as complex numbers, and their weights."""
    parts = [np.array([pieces[0][0][0]])]
    for points, weights in pieces:
        degree = len(points) - 1
        if degree == 1:
            parts.append(points[1:])
            continue
        bend = degree * (degree - 1) * np.abs(points[2:] - 2 * points[1:-1] + points[:-2]).max()
        basis = bernstein(degree, 4 * int(math.sqrt(bend / (8 * sag)) / 4 + 1))
        part = (basis * (points - points[0]) * weights).sum(1) / (basis * weights).sum(1) + points[0]
        part[-1] = points[-1]
        parts.append(part)
    return np.concatenate(parts).view(float).reshape(-1, 2)


def winding(ring, x, y):
    a, b = ring[:-1], ring[1:]
    side = (b[:, 0] - a[:, 0]) * (y - a[:, 1]) - (b[:, 1] - a[:, 1]) * (x - a[:, 0])
    return ((a[:, 1] <= y) & (b[:, 1] > y) & (side > 0)).sum() - ((a[:, 1] > y) & (b[:, 1] <= y) & (side < 0)).sum()


def fill_of(ring, evenodd):
    if not (ring[0] == ring[-1]).all():
        ring = np.vstack([ring, ring[:1]])
    if len(ring) < 4:
        return Polygon()
    if (polygon := Polygon(ring)).is_valid:
        return polygon
    faces = [(face, winding(ring, *face.representative_point().coords[0]))
             for face in polygonize(unary_union(LineString(ring)))]
    return unary_union([face for face, turns in faces if (turns % 2 if evenodd else turns)] or [Polygon()])


class Case:
    """Each shape is its SVG attributes, its pieces, its stroke's width or 0, and whether it erases."""

    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        self.shake = rng.choice([0, 0, 10 ** rng.uniform(-15, -7), 10 ** rng.uniform(-7, -3), 10 ** rng.uniform(-5.5, -4)])
        self.scale = 10 ** rng.uniform(-3, 7) / 6
        self.turn = rng.choice([0, 0, 45, rng.uniform(0, 360)])
        self.shapes = []
        kinds = [self.rectangle, self.circle, self.through_a_point, self.cusp, self.shared_curve, self.stroke]
        chosen = rng.sample(kinds, rng.choice([1, 1, 2]))
        self.cubic = [self.node() for _ in range(4)]
        for _ in range(rng.randint(2, 12 if chosen == [self.through_a_point] else 5)):
            rng.choice(chosen)()

    def near(self, z):
        return z + self.shake * complex(self.random.uniform(-1, 1), self.random.uniform(-1, 1))

    def node(self):
        return complex(self.random.randint(0, 4), self.random.randint(0, 4))

    def add(self, chains, width=0, close=True):
        """The chains are of control points, and follow one another."""
        text = f"M{chains[0][0].real!r} {chains[0][0].imag!r}" + "".join(
            " LQC"[len(chain) - 1] + " ".join(f"{z.real!r} {z.imag!r}" for z in chain[1:]) for chain in chains)
        self.paint(f'path d="{text}{"Z" * close}"', [(np.array(chain), 1) for chain in chains], width)

    def paint(self, element, pieces, width):
        erases = bool(self.shapes) and self.random.random() < 0.25
        color = "white" if erases else "black"
        evenodd = self.random.random() < 0.5
        if width:
            style = f'fill="none" stroke="{color}" stroke-width="{width!r}" stroke-linecap="round" stroke-linejoin="round"'
        else:
            style = f'fill="{color}" fill-rule="{"evenodd" if evenodd else "nonzero"}"'
        self.shapes.append((f"<{element} {style}/>", pieces, width, erases, evenodd))

    def polygon(self, corners):
        corners = [self.near(z) for z in corners]
        self.add(list(zip(corners, corners[1:])))

    def rectangle(self):
        a, width, height = self.node(), self.random.randint(1, 2), self.random.randint(1, 2) * 1j
        self.polygon([a, a + width, a + width + height, a + height][:: self.random.choice([1, -1])])

    def circle(self, center=None, radius=None, width=0):
        center = self.near(self.node() if center is None else center)
        radius = self.near(radius or self.random.choice([0.5, 1, 1, 1.5, 2, math.sqrt(2)])).real
        arcs = [(center + radius * 1j**k * np.array([1, 1 + 1j, 1j]), np.array([1, 0.5**0.5, 1])) for k in range(4)]
        self.paint(f'circle cx="{center.real!r}" cy="{center.imag!r}" r="{radius!r}"', arcs, width)

    def through_a_point(self):
        hub, way = 2 + 2j, 1j ** (self.random.randrange(48) / 12)
        kind = self.random.randrange(3)
        if kind == 0:
            radius = self.random.choice([1, 1, 2])
            self.circle(hub + radius * way, radius)
        else:
            self.polygon([hub - (kind - 1) * 2 * way, hub + 2 * way, hub + 2 * way * 1j ** (self.random.randint(1, 6) / 12)])

    def cusped(self):
        a, way = self.node(), self.random.choice([1, 1j, -1, 2, 1 + 1j])
        shape = self.random.choice([(0, 1 + 1j, 1j, 1), (0, 0, 1 + 1j, 1), (0, 2 + 1j, -1 + 1j, 1), (0, 2, -1, 1), (0, 1 + 1j, -1 + 1j, 0)])
        return [self.near(a + way * z) for z in shape]

    def cusp(self):
        self.add([self.cusped()])

    def shared_curve(self):
        """A part of the case's one cubic, with a side of its own."""
        low, high = sorted(self.random.sample([0, 0.25, 1 / 3, 0.5, 0.7, 1], 2))

        def blossom(*parameters):
            points = self.cubic
            for t in parameters:
                points = [a + (b - a) * t for a, b in zip(points, points[1:])]
            return self.near(points[0])

        part = [blossom(*[low] * (3 - k), *[high] * k) for k in range(4)]
        self.add([part, [part[3], self.node()]])

    def stroke(self):
        width = self.random.choice([0.1, 1, 1, 2, 3])
        kind = self.random.randrange(4)
        if kind == 0:
            self.circle(width=width)
        elif kind == 1:
            corners = [self.near(self.node()) for _ in range(self.random.randint(2, 5))]
            self.add(list(zip(corners, corners[1:])), width, False)
        else:
            self.add([self.cusped() if kind == 2 else [self.near(self.node()) for _ in range(4)]], width, False)

    def svg(self):
        body = "\n".join(shape[0] for shape in self.shapes)
        size = 6 * self.scale
        return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{size!r}mm" height="{size!r}mm" viewBox="0 0 6 6">'
                f'<g transform="rotate({self.turn!r})">\n{body}\n</g></svg>\n')

    def on_grid(self, points):
        """From the output's coordinates back to those of the shapes."""
        return (points / self.scale - 6j).conjugate() * 1j ** (-self.turn / 90)

    def truth(self, sag):
        region = Polygon()
        for _, pieces, width, erases, evenodd in self.shapes:
            line = flatten(pieces, sag)
            if width:
                steps = int(math.pi / 2 / math.sqrt(16 * sag / width)) + 1
                area = band(line, width / 2, steps)
            else:
                area = fill_of(line, evenodd)
            region = region.difference(area) if erases else region.union(area)
        return region


def band(line, radius, steps):
    if (line == line[0]).all():
        return Point(line[0]).buffer(radius, steps)
    return LineString(line).buffer(radius, steps)


def read_curves(path):
    curves = []
    for curve in ElementTree.parse(path).iter("{urn:mdspline}curve"):
        lists = {item.tag.partition("}")[2]: np.array((item.text or "").split(), dtype=float) for item in curve}
        points = lists["points"].view(complex)
        weights = lists.get("weights", np.ones(len(points)))
        ends = np.cumsum([0, *lists["degrees"]]).astype(int)
        if curve.get("closed") != "true":
            raise ValueError("an open curve")
        curves.append([(points[a : b + 1], weights[a : b + 1]) for a, b in zip(ends, ends[1:])])
    return curves


def is_painted(case, point, sag):
    """By distances and winding numbers, since GEOS simplifies a line before it buffers it."""
    painted = False
    for _, pieces, width, erases, evenodd in case.shapes:
        line = flatten(pieces, sag)
        if width:
            inside = (LineString(line) if np.ptp(line, axis=0).any() else Point(line[0])).distance(point) <= width / 2
        else:
            turns = winding(np.vstack([line, line[:1]]), point.x, point.y)
            inside = turns % 2 if evenodd else turns
        painted = not erases if inside else painted
    return painted


def fault_of(case, path):
    curves = [[(case.on_grid(points), weights) for points, weights in curve] for curve in read_curves(path)]
    everything = np.concatenate([points for shape in case.shapes for points, _ in shape[1]])
    diagonal = math.hypot(np.ptp(everything.real), np.ptp(everything.imag)) + 1.5 * max(shape[2] for shape in case.shapes)
    sag = max(SAG * diagonal, 1e-9)
    rings = [flatten(curve, sag) for curve in curves]
    if rings:
        size = math.hypot(*np.ptp(np.vstack(rings), axis=0))
        if min(np.abs(np.diff(points)).sum() for curve in curves for points, _ in curve) < MICROSCOPIC * size:
            return "a microscopic edge"
        # Chords cut across what runs close beside a curve, so a contact must outlast finer ones.
        finer = (MultiLineString([flatten(curve, size * share) for curve in curves]) for share in (1e-7, 1e-9, 1e-11))
        if not MultiLineString(rings).is_simple and not any(lines.is_simple for lines in finer):
            return "curves cross or touch"
    found = Polygon()
    for ring in rings:
        found = found.symmetric_difference(fill_of(ring, True))
    # The grid is mirrored, so the inside is on the right.
    signed = sum(np.cross(ring[1:] - ring[0], ring[:-1] - ring[0]).sum() / 2 for ring in rings)
    if abs(signed - found.area) > 4 * sag * found.length + 1e-12:
        return "a curve runs the wrong way"
    truth = case.truth(sag)
    margin = BOUND * diagonal + 2 * sag
    if all(b.is_empty or prep(a.buffer(margin, 2)).contains(b) for a, b in ((found, truth), (truth, found))):
        return None
    wrong = found.symmetric_difference(truth)
    for part in getattr(wrong, "geoms", [wrong]):
        if part.area > margin**2 and (part.area > margin * part.length / 4 or part.area > 1e-4):
            core = part.buffer(-margin, 1, join_style=2)
            for spot in getattr(core, "geoms", [core]):
                if not spot.is_empty and is_painted(case, point := spot.representative_point(), sag / 8) != found.contains(point):
                    return f"wrong at {point.x:.6f}, {point.y:.6f}, over an area of {part.area:.3g}"
    return None


def try_batch(seeds):
    cases = {seed: Case(seed) for seed in seeds}
    with tempfile.TemporaryDirectory() as name:
        for seed, case in cases.items():
            Path(name, f"{seed}.svg").write_text(case.svg())
        done = subprocess.run([COMMAND, "convert", name, "--to", "mds", "--out-dir", f"{name}/out", "--form", "keep", "--jobs", "1",
                               "--erase", "white", "--strokes", "paint"], capture_output=True, text=True)
        faults = [line for line in done.stderr.splitlines() if "may still touch" in line]
        for seed, case in cases.items():
            path = Path(name, "out", f"{seed}.mds")
            if fault := fault_of(case, path) if path.exists() else "refused":
                faults.append(f"{seed}: {fault}")
    return faults


def sweep(first, count, jobs=1):
    batches = [range(start, min(start + BATCH, first + count)) for start in range(first, first + count, BATCH)]
    faults = []
    with Pool(jobs) as pool:
        for found in pool.imap(try_batch, batches):
            faults += found
            print("".join(f"{fault}\n" for fault in found), end="", flush=True)
    print(f"{count - len(faults)} of {count} hard cases keep the promise")
    return faults


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:]]
    if len(numbers) == 1:
        print(Case(numbers[0]).svg(), end="")
    else:
        sys.exit(bool(sweep(*numbers)))
