"""Runs the real programs. Most give the polylines that they show of a file, in millimetres."""

import contextlib
import functools
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np
import svgelements

INKSCAPE_IMPORTER = Path("/usr/share/inkscape/extensions/dxf_input.py")
PRINT_SCALE_LIMIT = 190  # millimetres of an A4 page


def need(*commands):
    for command in commands:
        if not shutil.which(command):
            raise unittest.SkipTest(f"{command} is not installed")


def environment(home, **more):
    """With an empty home, a program has its default settings."""
    kept = {
        name: value for name, value in os.environ.items() if not name.startswith(("XDG", "PYTHON"))
    }
    return {**kept, "HOME": str(home), "QT_QPA_PLATFORM": "offscreen", "LC_ALL": "C.UTF-8", **more}


def run(*command, check=True, **more):
    with tempfile.TemporaryDirectory() as home:
        done = subprocess.run(
            list(map(str, command)),
            env=environment(home, **more),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=300,
        )
    if check and done.returncode != 0:
        raise AssertionError(f"{command}: status {done.returncode}: {done.stderr[-2000:]}")
    return done.stdout


def svg_lines(text, millimetres, height):
    """The paths of an SVG file, in its user units times `millimetres`, with y up from `height`."""
    body = text[text.index(">", text.index("<svg")) + 1 :]
    head = '<svg xmlns="http://www.w3.org/2000/svg" ' + " ".join(
        f'xmlns:{name}="urn:{name}"' for name in ("inkscape", "sodipodi", "xlink")
    )
    lines = []
    for path in svgelements.SVG.parse(io.StringIO(f"{head}>{body}")).elements():
        for segment in path.segments() if isinstance(path, svgelements.Path) else []:
            if not isinstance(segment, svgelements.Move):
                steps = 2 if isinstance(segment, svgelements.Linear) else 1025
                x, y = np.asarray(segment.npoint(np.linspace(0, 1, steps))).T
                lines.append(np.column_stack([x, height - y, 0 * x]) * millimetres)
    return lines


def freecad_version(command):
    """Debian's build crashes on --version."""
    said = run(command, "-c", "import FreeCAD; print('version', *FreeCAD.Version()[:2])")
    return tuple(map(int, re.findall(r"version (\d+) (\d+)", said)[0]))


@functools.cache
def freecad_command():
    """$FREECAD, or else the newest freecadcmd on the PATH, and its version."""
    found = [shutil.which("freecadcmd", path=folder) for folder in os.get_exec_path()]
    given = os.environ.get("FREECAD")
    commands = [given] if given else {os.path.realpath(path) for path in found if path}
    if not commands:
        raise unittest.SkipTest("FreeCAD is not installed")
    version, command = max((freecad_version(command), command) for command in commands)
    skipped = "" if version >= (1, 1) else ", and skipping 1.1, which FREECAD may name"
    print(f"using FreeCAD {version[0]}.{version[1]}{skipped}", file=sys.stderr)
    return command, version


def freecad(paths, *wanted):
    """For each file, what freecad_probe.py finds of each object; None if FreeCAD gave up on it."""
    results = []
    while len(results) < len(paths):
        with tempfile.TemporaryDirectory() as folder:
            job, answers = Path(folder, "job"), Path(folder, "answers")
            rest = list(map(str, paths[len(results) :]))
            job.write_text(json.dumps({"paths": rest, "wanted": wanted, "answers": str(answers)}))
            answers.touch()
            probe = Path(__file__).with_name("freecad_probe.py")
            stopped = False
            try:
                run(freecad_command()[0], probe, check=False, PROBE_JOB=str(job))
            except subprocess.TimeoutExpired:
                stopped = True
            found = [json.loads(line) for line in answers.read_text().split("\n")[:-1]]
        # A file is to blame if FreeCAD crashed on it, or if it had all the time to itself.
        results += found + [None] * (len(found) < len(rest) and not (stopped and found))
    return results


def freecad_lines(paths):
    found = freecad(paths, "lines")
    return [[np.array(line) for item in items or [] for line in item["lines"]] for items in found]


def openscad(path):
    need("openscad")
    script = path.with_suffix(".scad")
    script.write_text(f'import("{path.name}");')
    run("openscad", "-o", path.with_name("shown.svg"), script)
    return svg_lines(path.with_name("shown.svg").read_text(), 1, 0)


def inkscape(path):
    """Inkscape asks for its importer's settings in a dialog, so this runs the importer itself."""
    if not INKSCAPE_IMPORTER.exists():
        raise unittest.SkipTest("Inkscape is not installed")
    return svg_lines(run(sys.executable, INKSCAPE_IMPORTER, path), 25.4 / 96, 297 * 96 / 25.4)


def librecad(path, extent):
    """Prints a drawing of this size in the middle of a page, as large as it fits."""
    need("librecad", "pdftocairo")
    scale = PRINT_SCALE_LIMIT / extent
    run("librecad", "dxf2pdf", "-c", "-s", scale, "-t", path.parent, path)
    text = run("pdftocairo", "-svg", path.with_suffix(".pdf"), "-")
    return svg_lines(text, 25.4 / 72 / scale, 842)


class SolveSpace:
    """SolveSpace imports only through its menu, so this works the menu on a display of its own."""

    def __init__(self, stack, folder):
        need("solvespace", "solvespace-cli", "Xvfb", "xdotool")
        self.stack = stack
        self.env = environment(folder, GSETTINGS_BACKEND="memory", NO_AT_BRIDGE="1")
        server = self.start(
            "Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"
        )
        self.env["DISPLAY"] = ":" + server.stdout.readline().strip()

    def start(self, *command, stack=None):
        stack = stack or self.stack
        process = subprocess.Popen(
            command, env=self.env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        stack.enter_context(process)
        stack.callback(process.terminate)
        return process

    def do(self, *words):
        return (
            subprocess.run(["xdotool", *words], env=self.env, capture_output=True).returncode == 0
        )

    def shows(self, title):
        return self.do("search", "--onlyvisible", "--name", title)

    def wait(self, condition, action=lambda: None):
        """Repeats an action that the program may not have been ready for."""
        for _ in range(8):
            action()
            for _ in range(30):
                if condition():
                    return
                time.sleep(0.1)
        raise unittest.SkipTest("SolveSpace's windows did not answer")

    def choose(self, opening, title, path):
        self.wait(lambda: self.shows(title), opening)

        def answer():
            self.do(
                "mousemove", "600", "500", "sleep", "0.5", "key", "ctrl+l", "ctrl+a", "sleep", "0.3"
            )
            self.do("type", "--delay", "4", str(path))
            self.do("sleep", "0.3", "key", "Return")

        self.wait(lambda: not self.shows(title), answer)

    def lines(self, path):
        sketch = path.with_suffix(".slvs")
        with contextlib.ExitStack() as stack:
            self.start("solvespace", stack=stack)
            self.wait(lambda: self.do("search", "--onlyvisible", "--class", "solvespace"))
            menu = "key Escape mousemove 18 14 sleep 0.3 click 1 sleep 0.3 key Up Up Return"
            self.choose(lambda: self.do(*menu.split()), "Open File", path)
            self.choose(
                lambda: self.do("mousemove", "300", "200", "key", "ctrl+s"), "Save File", sketch
            )
            self.wait(sketch.exists)
            time.sleep(0.5)
        shown = path.with_name("shown.dxf")
        run("solvespace-cli", "export-wireframe", "-t", "0.0001", "-o", shown, sketch)
        return shown
