"""The envelope, the document and its styles."""

import zlib
from itertools import accumulate
from math import inf

from .drawing import norm
from .memory import RememberingStream
from .paths import Paths
from .splines import Splines
from .steps import Steps
from .stream import G, LIMIT, Stream, feature, require


def read_byte(stream, features):
    n = 1
    for b in reversed(range(8)):
        n = 2 * n + stream.bit(
            *features(n, b, lambda g: 1 + (g >> b & 1) if g + 256 >> b + 1 == n else 0)
        )
    return n - 256


class Styles:
    def __init__(self, stream, colors):
        self.stream, self.changed = stream, False
        self.spelled, self.texts, self.colors = ([], []), [None, None], colors
        self.fill = self.stroke = self.rule = self.cap = self.join = 0
        self.width = self.miter_limit = self.dash_offset = 0.0
        self.dashes, self.stroke_first = [], False

    def byte(self, features):
        return read_byte(self.stream, features)

    def spell(self, newest):
        text, run = b"", 2
        while True:
            g = newest[len(text)] if len(text) < len(newest) else 0
            contexts = [(o << 24) + (int.from_bytes(text[-o:], "big") << 8) for o in (1, 2)]
            byte = self.byte(
                lambda n, b, like: [
                    ("TEXT_BYTE", n),
                    feature("TEXT_LIKE", run, (b, 8), (like(g), 3)),
                    *(("TEXT_HASH", (context + n) * G % 2**32 >> 21) for context in contexts),
                ]
            )
            if byte == 0:
                return text
            text, run = text + bytes([byte]), min(run + 1, 2) if byte == g else 0

    def text(self, k):
        stream, spelled, context = self.stream, self.spelled[k], 2 * k + bool(self.texts[k])
        if not stream.flag("text", context):
            return self.texts[k]
        if stream.flag("known_text", context):
            age = stream.count("text")
            require(age <= len(spelled))
            return spelled[-age] if age else None
        text = self.spell(spelled[-1] if spelled else b"")
        require(text and text not in spelled)
        spelled.append(text)
        return text

    def color(self, k, old):
        stream, color = self.stream, 0
        if not stream.flag("color", 2 * k + (old != 0)):
            return old
        if stream.flag("known_color", len(self.colors) > 2):
            index = stream.count("color")
            require(index < len(self.colors))
            color = self.colors.pop(index)
        else:
            for c, first in enumerate(self.colors[0].to_bytes(4, "big")):
                color = color << 8 | self.byte(
                    lambda n, b, like: [
                        feature("COLOR_BYTE", c > 0, (n, 256)),
                        feature("COLOR_LIKE", c, (0, 2), (like(first), 3)),
                        feature("COLOR_LIKE", c, (1, 2), (like(color & 255), 3)),
                    ]
                )
        self.colors = [color, *self.colors][:256]
        return color

    def details(self):
        stream = self.stream
        self.stroke_first = stream.flag("details", 2)
        self.miter_limit, self.dash_offset = stream.real("stroke", 0.0), stream.real("stroke", 0.0)
        self.dashes = []
        while stream.flag("details", 3):
            self.dashes.append(stream.real("stroke", self.width))

    def read(self, fresh):
        stream = self.stream
        self.texts = [self.text(0), self.text(1)]
        self.changed = stream.flag("style", 2 if fresh else self.changed)
        if self.changed:
            had = self.stroke != 0
            self.fill, self.stroke = self.color(0, self.fill), self.color(1, self.stroke)
            self.rule = (self.rule + stream.keyword("fill_rule", 1)) % 2
            if stream.flag("stroke", 2 * had + (self.stroke != 0)):
                self.width = stream.real("stroke", float(self.stroke != 0))
                self.cap = (self.cap + stream.keyword("cap", 2)) % 3
                self.join = (self.join + stream.keyword("join", 2)) % 3
        if stream.version > 1 and stream.flag("details", self.changed):
            self.details()
        name, layer = (text and text.decode() for text in self.texts)
        return {
            "name": name,
            "layer": layer,
            "fill": self.fill,
            "stroke": self.stroke,
            "stroke-width": self.width,
            "fill-rule": ("nonzero", "evenodd")[self.rule],
            "line-cap": ("butt", "round", "square")[self.cap],
            "line-join": ("miter", "round", "bevel")[self.join],
            "miter-limit": self.miter_limit or 4.0,
            "dashes": self.dashes,
            "dash-offset": self.dash_offset,
            "paint-order": "stroke" if self.stroke_first else "fill",
        }


def read_grid(stream, steps):
    fresh = not steps.all
    if not stream.flag("grid", fresh):
        return
    if not stream.flag("grid", 2 + fresh):
        steps.set_grid(steps.other)
        return
    unit, parts = stream.real("grid", 1.0), stream.real("grid", 1.0)
    require(unit > 0 and 1 <= parts <= LIMIT and parts.is_integer())
    steps.set_grid((unit, int(parts)))


def measure(shapes, styles):
    """The control points and the bulk."""
    curves = [curve for shape in shapes for curve in shape["curves"]]
    bulk = sum(128 + 8 * len(shape["dashes"]) for shape in shapes)
    bulk += sum(len(text) for texts in styles.spelled for text in texts)
    for curve in curves:
        entries = sum(map(len, curve["connections"].values()))
        bulk += 192 + 32 * (1 + sum(curve["degrees"])) + 8 * entries
    return sum(len(curve["points"]) // curve["dimension"] for curve in curves), bulk


def extent(shapes):
    ends = []
    for curve in (curve for shape in shapes for curve in shape["curves"]):
        if curve["seam"] is None and not any(curve["continuities"]):
            size = curve["dimension"]
            for i in accumulate([0, *curve["degrees"]]):
                ends.append([*curve["points"][i * size : (i + 1) * size], 0.0][:2])
    return norm([max(axis) - min(axis) for axis in zip(*ends)]) if ends else 0.0


class Drawings:
    def __init__(self, stream):
        self.stream, self.steps = stream, Steps(stream)
        self.paths, self.splines = Paths(self.steps), Splines(self.steps)
        self.colors, self.is_path, self.closed = [0xFF000000, 0], False, False

    def curve(self):
        stream, paths = self.stream, self.paths
        self.is_path = stream.flag("path", self.is_path if self.steps.all else 2)
        if self.is_path and stream.version > 1:
            paths.outline = stream.flag("outline", paths.outline)
        read_grid(stream, self.steps)
        curve = paths.read(self.closed) if self.is_path else self.splines.read()
        self.closed = curve["closed"]
        return curve

    def more(self, topic, items, styles):
        self.stream.phrase(1 if topic == "shape" else 2, self.steps, styles)
        return self.stream.flag(topic, min(len(items), 3))

    def bound(self, shapes):
        stream = self.stream
        stream.phrase(4, self.steps)
        if stream.version == 1 or not stream.flag("bound", 0):
            return 0.0
        scale = extent(shapes) if stream.flag("bound", 1) else 1.0
        bound = stream.real("other", 0.0) * scale
        require(0 < bound < inf)
        return bound

    def read(self):
        stream, steps = self.stream, self.steps
        stream.phrase(0, steps)
        point_blocks, bulk_blocks = stream.count("budget"), stream.count("budget")
        unit = (None, "mm", "cm", "m", "in", "ft", "pt", "px")[stream.keyword("unit", 7)]
        page = None
        if stream.flag("page", 0):
            page = [stream.real("page", guess) for guess in (0.0, 0.0, 16.0)]
            page.append(stream.real("page", page[2]))
        steps.start_drawing(page or [0.0] * 4)
        styles, shapes = Styles(stream, self.colors), []
        while self.more("shape", shapes, styles):
            style, curves = styles.read(not steps.all), []
            while self.more("curve", curves, styles):
                curves.append(self.curve())
            shapes.append(style | {"curves": curves})
        self.colors = styles.colors
        points, bulk = measure(shapes, styles)
        require(points >> 12 <= point_blocks and bulk >> 18 <= bulk_blocks)
        return {"unit": unit, "page": page, "shapes": shapes}, self.bound(shapes)


def read_stream(stream, count):
    drawings = Drawings(stream)
    result = [drawings.read() for _ in range(count)]
    require(not stream.bytes)
    return result, stream.seen


def unsealed(data):
    require(len(data) > 8 and zlib.crc32(data[:-4]) == int.from_bytes(data[-4:], "little"))
    return data[:-4]


def decode(data):
    """The document, and the set of what its stream uses. It is for trusted files: the declared size
    is checked only at the end."""
    data = unsealed(data)
    require(data.startswith((b"MDZ\1", b"MDZ\2\0")))
    stream = Stream(data[4:]) if data[3] == 1 else RememberingStream(data[5:])
    [(document, _)], seen = read_stream(stream, 1)
    return document, seen
