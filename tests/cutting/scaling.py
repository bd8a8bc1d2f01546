"""Times --clean and check on loose entities, half of them copies, at two sizes ten times apart."""

import math
import os
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

COMMAND = Path(os.environ.get("BUILD", "build"), "mdspline")


def entities(x, y):
    """A plate with one round end."""
    corners = [(x + 6, y), (x, y), (x, y + 4), (x + 6, y + 4)]
    for (x0, y0), (x1, y1) in zip(corners, corners[1:]):
        yield f"0\nLINE\n10\n{x0}\n20\n{y0}\n11\n{x1}\n21\n{y1}\n"
    yield f"0\nARC\n10\n{x + 6}\n20\n{y + 2}\n40\n2\n50\n270\n51\n90\n"


def write(path, count):
    plates = count // 8
    side = math.isqrt(plates)
    once = [entity for i in range(plates) for entity in entities(10 * (i % side), 6 * (i // side))]
    copies = random.Random(16).sample(once, len(once))
    path.write_text("0\nSECTION\n2\nENTITIES\n" + "".join(once + copies) + "0\nENDSEC\n0\nEOF\n")
    return plates


def run(*arguments):
    """The processor time, and what the command printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout + done.stderr


def measure(folder, count, repeats):
    source, once, twice = folder / "loose.dxf", folder / "once.mds", folder / "twice.mds"
    plates = write(source, count)
    clean = min(run("convert", source, once, "--clean", "--jobs", "1") for _ in range(repeats))
    check = min(run("check", source) for _ in range(repeats))
    assert f"{plates} curves" in clean[1], clean[1]
    assert f"{4 * plates} doubled edges" in check[1], check[1]
    run("convert", once, twice, "--clean")
    assert once.read_bytes() == twice.read_bytes()
    return clean[0], check[0]


if __name__ == "__main__":
    large = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    with tempfile.TemporaryDirectory() as scratch:
        times = zip(measure(Path(scratch), large // 10, 2), measure(Path(scratch), large, 1))
    for name, (small, big) in zip(("--clean", "check"), times):
        print(f"{name}: {small:.2f} s for {large // 10:,}, {big:.2f} s for {large:,}: {big / small:.1f} times")
