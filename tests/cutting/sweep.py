"""Holds tolerances and `check` to GEOS on real drawings.

    sweep.py topology|check COUNT [FOLDER...]

OLD names another build of the command, to compare sizes and times with.
"""

import json
import os
import random
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from outlines import BUILD, Drawing

COMMAND = BUILD / "mdspline"
FOLDERS = ["/usr/share/icons/Papirus", "/usr/share/icons/Adwaita", "/usr/share/openclipart/svg"]
LARGEST = 50_000

# Of the diagonal. Chords cannot tell curves that are nearer than this from ones that touch.
CHORD_ERROR = 2e-7


def convert(command, source, target, extension, *options):
    """Converts a folder, and returns the processor time that took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    arguments = ["convert", source, "--to", extension, "--out-dir", target, "--jobs", "1", *options]
    subprocess.run([command, *arguments], capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def gather(folders, count, target):
    """Copies an equal, seeded share of each folder, and returns the copies' sources."""
    sources = {}
    target.mkdir()
    for folder in folders:
        paths = sorted(path for path in Path(folder).rglob("*.svg") if not path.is_symlink())
        random.Random(16).shuffle(paths)
        small = (path for path in paths if path.stat().st_size <= LARGEST)
        for _, path in zip(range(count // len(folders)), small):
            name = f"{len(sources):05}"
            sources[name] = path
            (target / f"{name}.svg").write_bytes(path.read_bytes())
    return sources


def new_contacts(before, known, after, in_order):
    """Curves may not correspond: DXF is chained anew, and points are not read. Then it is judged whole."""
    if not in_order:
        broken = not known and not after.is_simple() and not after.is_finely_simple()
        return ["somewhere"] if broken and before.is_finely_simple() else []
    margin = CHORD_ERROR * before.diagonal()
    return [pair for pair in after.contacts() - known if after.meets(*pair) and not before.meets(*pair, margin)]


def topology(scratch, sources):
    runs = [(form, tolerance) for tolerance in ("0.1%", "1%") for form in ("mds", "mdz", "svg", "dxf")]
    for form, tolerance in runs:
        target = scratch / f"{form}{tolerance}"
        seconds = convert(COMMAND, scratch / "in", target, form, "--tolerance", tolerance)
        if "OLD" in os.environ and tolerance == "0.1%":
            old = scratch / f"old-{form}"
            old_seconds = convert(os.environ["OLD"], scratch / "in", old, form, "--tolerance", tolerance)
            pairs = [(path, old / path.name) for path in target.iterdir() if (old / path.name).exists()]
            sizes = [sum(pair[side].stat().st_size for pair in pairs) for side in (0, 1)]
            points = [sum(Drawing(pair[side], 0).control_points() for pair in pairs) for side in (0, 1)]
            print(f"{form}: control points {points[0] / points[1] - 1:+.2%}, bytes {sizes[0] / sizes[1] - 1:+.2%},"
                  f" time {seconds / old_seconds - 1:+.0%} of {old_seconds:.1f} s", flush=True)
    tried, broken = Counter(), Counter()
    for name, source in sources.items():
        if not (scratch / "mds1%" / f"{name}.mds").exists():
            continue
        before = Drawing(source)
        if not before.curves:
            continue
        known = before.contacts()
        for form, tolerance in runs:
            after = Drawing(scratch / f"{form}{tolerance}" / f"{name}.{form}")
            assert after.curves, (source, form, tolerance)
            in_order = len(after.curves) == len(before.curves) and (form != "dxf" or follows(before, after))
            tried[form, tolerance] += in_order or not known
            if found := new_contacts(before, known, after, in_order):
                broken[form, tolerance] += 1
                print(f"{source} to {form} at {tolerance}: {found}", flush=True)
    for run in runs:
        print(f"{run[0]} at {run[1]}: {broken[run]} of {tried[run]} drawings gain a crossing or contact")
    return sum(broken.values())


def follows(before, after):
    """Whether each curve has the share of the drawing's length that it had."""
    shares = [[line.length / drawing.diagonal() for line in drawing.lines] for drawing in (before, after)]
    return all(abs(a - b) <= 0.1 * a for a, b in zip(*shares))


def faults(path):
    return json.loads(subprocess.run([COMMAND, "check", path, "--json"], capture_output=True).stdout or "{}")


def check(scratch, sources):
    convert(COMMAND, scratch / "in", scratch / "welded", "mds", "--weld", "all")
    tally = Counter()
    for name, source in sources.items():
        if not (counts := faults(source).get("counts")):
            continue
        drawing = Drawing(source)
        sound = counts["crossing"] + counts["doubled_edge"] == 0
        agrees = not drawing.curves or sound == drawing.is_simple() or sound == drawing.is_finely_simple()
        tally["agrees" if agrees else "GEOS finds more" if sound else "check finds more"] += 1
        if not agrees:
            print(f"{source}: {counts}", flush=True)
        if (welded := scratch / "welded" / f"{name}.mds").exists():
            counts = faults(welded)["counts"]
            tally["weld has faults" if any(counts.values()) else "weld is sound"] += 1
            if any(counts.values()):
                print(f"{source} welded: {counts}", flush=True)
    print(dict(tally))
    return tally["GEOS finds more"] + tally["weld has faults"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        drawings = gather(sys.argv[3:] or FOLDERS, int(sys.argv[2]), Path(folder, "in"))
        sys.exit({"topology": topology, "check": check}[sys.argv[1]](Path(folder), drawings) > 0)
