"""Is a weld the picture that resvg paints, and does GEOS find its outlines simple?

    picture.py [--weld all|color] [--sheet OUT.png] [--jobs N] FILE... [-- OPTION...]

A pixel is wrong if resvg paints it opaque and the weld leaves it bare, or the other way round. For
`--weld color` it is also wrong if their colours differ, unless a gradient or translucent paint
shows there. A drawing fails on any patch of 3 by 3 wrong pixels at 600 px.
$RESVG names the program, and $RESVG_OPTIONS gives it more options.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from PIL import Image
from shapely.geometry import MultiLineString

from support import COMMAND, mdspline

RESVG = [os.environ.get("RESVG", "resvg"), *shlex.split(os.environ.get("RESVG_OPTIONS", "--skip-system-fonts"))]
PIXELS = 600


def paint(path, png, tall):
    size = ["-h" if tall else "-w", str(PIXELS)]
    done = subprocess.run([*RESVG, "--quiet", "--dpi", "96", *size, str(path), str(png)], capture_output=True)
    return np.array(Image.open(png).convert("RGBA")) if done.returncode == 0 else None


def has_patch(wrong):
    rows = wrong[:-2] & wrong[1:-1] & wrong[2:]
    return bool((rows[:, :-2] & rows[:, 1:-1] & rows[:, 2:]).any())


def wrong_pixels(wanted, found, colors):
    """resvg rounds the page to whole pixels, so the two sizes may differ. `colors` says where to
    compare those."""
    if wanted.shape != found.shape:
        found = np.array(Image.fromarray(found).resize(wanted.shape[1::-1], Image.NEAREST))
    opaque, bare = wanted[..., 3] == 255, wanted[..., 3] == 0
    wrong = (opaque & (found[..., 3] < 128)) | (bare & (found[..., 3] >= 128))
    if np.any(colors):
        differs = np.abs(wanted[..., :3].astype(np.int16) - found[..., :3]).max(2) > 8
        wrong |= opaque & colors & (found[..., 3] == 255) & differs
    return wrong


def flat_and_opaque(path, wanted, folder, tall):
    """The pixels that stay as they are when the drawing's gradients and opacities are changed."""
    text = Path(path).read_bytes()
    text = re.sub(rb"((?:fill|stroke)\s*[:=]\s*['\"]?)url\([^)]*\)", rb"\1#fe01fd", text)
    text = re.sub(rb"(opacity\s*[:=]\s*['\"]?)0?\.\d+", rb"\g<1>0", text)
    (folder / "changed.svg").write_bytes(text)
    return (paint(folder / "changed.svg", folder / "changed.png", tall) == wanted).all(2)


def polylines(path, per_piece, *options):
    text = mdspline("sample", path, "--per-piece", per_piece, *options).stdout.partition("\n")[2]
    table = np.array(text.replace(",", " ").split(), dtype=float).reshape(-1, 4)
    return np.split(table[:, 2:], np.flatnonzero(np.diff(table[:, 0])) + 1) if len(table) else []


def is_simple(path, *options):
    """Chords cut across what runs close beside a curve, so a contact must outlast finer ones."""
    for per_piece in (8, 96, 2048):
        lines = polylines(path, per_piece, *options)
        if all((line[0] == line[-1]).all() for line in lines) and MultiLineString(lines).is_simple:
            return True
    return False


def judge(path, weld="all", options=(), keep=None):
    """None if all is well; else what is wrong. `keep` names a file for the two pictures."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [COMMAND, "convert", str(path), str(folder / "weld.mds"), "--weld", weld, "--dpi", "96",
                   "--jobs", "1", *options]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode != 0:
            return f"refused: {done.stderr.strip()[-200:]}"
        if "may still touch" in done.stderr:
            return "unsettled"
        if weld == "all" and "cut lines" not in done.stderr and not is_simple(folder / "weld.mds"):
            return "crossing"
        mdspline("convert", folder / "weld.mds", folder / "weld.svg", "--jobs", 1)
        found = paint(folder / "weld.svg", folder / "found.png", False)
        tall = found is not None and found.shape[0] > found.shape[1]
        found = paint(folder / "weld.svg", folder / "found.png", True) if tall else found
        wanted = paint(path, folder / "wanted.png", tall)
        if wanted is None or found is None:
            return "unpainted: resvg refuses the " + ("source" if wanted is None else "weld")
        wrong = wrong_pixels(wanted, found, weld == "color")
        if weld == "color" and has_patch(wrong):
            wrong = wrong_pixels(wanted, found, flat_and_opaque(path, wanted, folder, tall))
    if keep:
        marked = Image.fromarray(found).resize(wanted.shape[1::-1], Image.NEAREST)
        marked.paste((255, 0, 255, 255), mask=Image.fromarray(wrong))
        pair = Image.new("RGB", (2 * PIXELS, PIXELS), (200, 215, 230))
        for place, picture in enumerate((Image.fromarray(wanted), marked)):
            pair.paste(picture, (place * PIXELS, 0), picture)
        pair.resize((400, 200), Image.LANCZOS).save(keep)
    if not has_patch(wrong):
        return None
    causes = [cause for cause in ("cut lines", "faint", "left out") if cause in done.stderr]
    return f"picture: {wrong.sum()} pixels {causes or ''}"


def write_sheet(pairs, path):
    pictures = [Image.open(pair) for pair in pairs if pair.exists()]
    columns = max(1, round((len(pictures) / 2) ** 0.5))
    sheet = Image.new("RGB", (404 * columns, 204 * -(-len(pictures) // columns)), "white")
    for place, picture in enumerate(pictures):
        sheet.paste(picture, (404 * (place % columns), 204 * (place // columns)))
    sheet.save(path)


def sweep(files, weld="all", options=(), sheet=None, jobs=1):
    """Prints each failure, and returns how many there were."""
    with tempfile.TemporaryDirectory() as folder, Pool(jobs) as pool:
        pairs = [Path(folder, f"{i}.png") if sheet else None for i in range(len(files))]
        results = [pool.apply_async(judge, (path, weld, options, pair)) for path, pair in zip(files, pairs)]
        failures = 0
        for path, result in zip(files, results):
            if verdict := result.get():
                failures += 1
                print(f"{path}: {verdict}", flush=True)
        if sheet:
            write_sheet(pairs, sheet)
    print(f"--weld {weld}: {len(files) - failures} of {len(files)} are the picture")
    return failures


if __name__ == "__main__":
    words = sys.argv[1:]
    own = words.index("--") if "--" in words else len(words)
    parser = argparse.ArgumentParser(description=__doc__, fromfile_prefix_chars="@")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--weld", default="all")
    parser.add_argument("--sheet")
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args(words[:own])
    sys.exit(sweep(given.files, given.weld, words[own + 1:], given.sheet, given.jobs) > 0)
