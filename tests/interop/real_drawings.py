"""A seeded sample of real drawings with no text, image or pattern.

    real_drawings.py COUNT NODE_MODULES    prints their paths
"""

import random
import re
import sys
from pathlib import Path

from support import svg_files

UNWANTED = re.compile(rb"<(\w+:)?(text|flowRoot|image|pattern|foreignObject)\b")


def collections(node_modules):
    return [Path("/usr/share/icons/Papirus"), Path("/usr/share/openclipart/svg"),
            Path(node_modules, "@tabler/icons/icons"), Path(node_modules, "openmoji/color/svg")]


def real_drawings(count, node_modules, seed=1):
    """As many from each collection, in turn."""
    samples = []
    for folder in collections(node_modules):
        files = svg_files(folder)
        random.Random(seed).shuffle(files)
        plain = (path for path in files if not UNWANTED.search(path.read_bytes()))
        samples.append([path for _, path in zip(range(-(-count // 4)), plain)])
    return [path for turn in zip(*samples) for path in turn][:count]


if __name__ == "__main__":
    print(*real_drawings(int(sys.argv[1]), sys.argv[2]), sep="\n")
