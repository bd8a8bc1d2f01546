"""Inkscape's Save As and Open, through the mdspline command.

Inkscape passes the values of a dialog and a file, takes the result from standard output, and shows
the user whatever comes on standard error.
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys

# `make install` fills this in: a desktop's PATH often lacks the folder.
INSTALLED_COMMAND = "@BINDIR@/mdspline"


def parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("--to", default="svg")
    for name in "make", "weld", "program", "text":
        parser.add_argument(f"--{name}", default="none")
    for name in "height", "offset", "tolerance":
        parser.add_argument(f"--{name}", type=float, default=0)
    parser.add_argument("file")
    return parser.parse_known_args(words)[0]


def options_for(dialog: argparse.Namespace) -> list[str]:
    # Inkscape shows text that names no font, or a missing one, in a sans-serif.
    options = [f"--to={dialog.to}", "--font=sans-serif"]
    if dialog.make == "faces":
        options.append("--faces")
    if dialog.make == "solid":
        options.append(f"--extrude={dialog.height}mm")
    if dialog.text == "true":
        options.append("--expand=text")
    words = {"weld": dialog.weld, "for": dialog.program}
    options += [f"--{name}={word}" for name, word in words.items() if word != "none"]
    lengths = {"offset": dialog.offset, "tolerance": dialog.tolerance}
    return options + [f"--{name}={length}mm" for name, length in lengths.items() if length]


def main() -> int:
    dialog = parse(sys.argv[1:])
    choices = os.environ.get("MDSPLINE", ""), INSTALLED_COMMAND, "mdspline"
    command = next((path for path in choices if shutil.which(path)), None)
    if not command:
        sys.exit("The mdspline command is not installed, or not on the PATH.")
    done = subprocess.run(
        [command, "convert", *options_for(dialog), "--", dialog.file, "-"], capture_output=True
    )
    failed = done.returncode != 0
    # The file that is saved is a temporary copy, whose name and lines would tell the user nothing.
    place = f"mdspline: {dialog.file}"
    for line in done.stderr.decode(errors="replace").splitlines():
        if failed or ": warning: " in line:
            hidden = dialog.to != "svg" and line.startswith(place)
            shown = "mdspline: " + line[len(place) :].lstrip(":0123456789")[1:] if hidden else line
            print(shown, file=sys.stderr)
    if failed:
        sys.exit(1 if done.stderr else f"mdspline ended with status {done.returncode}.")
    sys.stdout.buffer.write(done.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main())
