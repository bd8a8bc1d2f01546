"""solids.py COUNT FOLDER...: extrudes a sample of real drawings, and has FreeCAD check the solids.

A drawing passes if every solid is valid, is fit for booleans, and their volume is within 1% of the
weld's area times the height. OPTIONS may give more options for the command.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import programs
from support import COMMAND, sample, svg_files

HEIGHT = 3
AIMS = {"step": 0.99, "igs": 0.97}
LARGEST_FILE = 60_000  # bytes; the check takes minutes on larger clip art
OPTIONS = os.environ.get("OPTIONS", "").split()


def convert(source, target, *options):
    command = [COMMAND, "convert", source, target, *options, *OPTIONS]
    return subprocess.run(command, capture_output=True).returncode == 0


def area_of(path):
    """By the shoelace formula, in which a weld's holes count against it."""
    loops = [loop - loop[0] for loop in sample(path, 64, "--units", "mm")]
    return sum(np.cross(loop[:-1], loop[1:])[:, 2].sum() for loop in loops) / 2


def verdict(items, area):
    if not items:
        return "nothing opened"
    faults = {item["fault"] or ("" if item["solids"] else "no solid") for item in items} - {""}
    ratio = sum(item["volume"] for item in items) / (HEIGHT * area)
    return "; ".join(sorted(faults)) or (f"volume {ratio:.4f}" if abs(ratio - 1) > 0.01 else "")


def sweep(count, folders, scratch):
    cases = []
    for number, folder in enumerate(folders):
        files = [path for path in svg_files(folder) if path.stat().st_size <= LARGEST_FILE]
        random.Random(1).shuffle(files)
        while files and len(cases) < count * (number + 1) // len(folders):
            source, weld = files.pop(), scratch / f"{len(cases)}.mds"
            welded = convert(source, weld, "--weld", "all")
            if not welded or "<curve" in weld.read_text():
                cases.append((source, weld, area_of(weld) if welded else None))
    reached = True
    for extension, aim in AIMS.items():
        paths = [weld.with_suffix(f".{extension}") for _, weld, _ in cases]
        made = [
            convert(case[0], path, "--extrude", f"{HEIGHT}mm") for case, path in zip(cases, paths)
        ]
        found = iter(programs.freecad([path for path, ok in zip(paths, made) if ok], "fault"))
        passed = 0
        for (source, _, area), path, ok in zip(cases, paths, made):
            fault = verdict(next(found), area or np.nan) if ok else "not converted"
            passed += not fault
            if fault:
                print(f"{path.name} {source}: {fault}", flush=True)
        print(f"{extension}: {passed} of {len(cases)} are sound", flush=True)
        reached = reached and passed >= aim * len(cases)
    return reached


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        kept = Path(os.environ.get("KEEP", temporary))
        sys.exit(not sweep(int(sys.argv[1]), sys.argv[2:], kept))
