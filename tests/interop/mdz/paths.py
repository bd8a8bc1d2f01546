"""Paths, and the shapes of their segments."""

from collections import defaultdict
from math import sqrt

from .drawing import Pen, combine, cross, dot, floats, norm, unit
from .outlines import read_arc, read_legs
from .sizes import Size
from .steps import MOVE, NO_STEP, Step
from .stream import LIMIT, both_near, divide, feature, hashed, near, nearest, remember, require
from .stream import sign, signs, within

NO_TWIN = Step()
NO_TWIN.modes = [5, 5]


class Shape:
    """Reads the shape of the step that was just taken, into that step."""

    def __init__(self, paths, pen, step):
        self.paths, self.stream, self.pen, self.step = paths, paths.stream, pen, step
        self.chord = 4 * norm(floats(step.delta))
        self.along = unit(floats(step.delta), (1.0, 0.0))
        self.lean = cross(self.along, pen.tangent)
        self.handles = {1: 2, 5: 1, 9: 1, 10: 1}.get(step.type, 0)
        self.twin, self.w, self.rev = NO_TWIN, 0, 0

    def rise(self, x):
        return nearest(self.chord / 2 * abs(x) / (1 + sqrt(1 - x * x if 1 - x * x > 0 else 0)))

    def find_twin(self):
        steps, step = self.paths.steps, self.step
        order = (1, 0) if steps.trust[1] > steps.trust[0] else (0, 1)
        candidates = [(steps.echoed[i], 2, i) for i in order] + [
            (steps.back(a), 1, 0) for a in range(1, 49)
        ]
        for other, w, rev in candidates:
            if other.type == step.type or (other.type, step.type) == (3, 4):
                if both_near(other.delta, step.delta) or both_near(other.delta, step.delta[::-1]):
                    self.twin, self.w, self.rev = other, w, rev
                    return

    def modes_and_level(self, smooth, at_start):
        step, (x, y), tangent = self.step, self.step.delta, self.pen.tangent
        slant = x == 0 if x == 0 or y == 0 else 2 + (abs(y) > abs(x))
        aim = (tangent[1] != 0) + (0 if tangent[0] == 0 else 2)
        step.modes[0] = 4 * smooth
        for i in range(smooth, self.handles):
            before = step.modes[0] if i else 5
            twins = [self.twin.modes[i ^ j ^ self.rev] for j in (0, 1)]
            step.modes[i] = self.stream.choice(
                4 if i and at_start else 3,
                4,
                feature(
                    "MODE_OWN", i, (step.closes if step.type == 1 else 2, 3), (before, 6), (0, 4)
                ),
                feature("MODE_CHORD", i + (before == 4), (aim, 4), (slant, 4), (0, 4)),
                *(feature("MODE_TWIN", i, (j, 2), (twins[j], 6), (0, 4)) for j in (0, 1)),
            )
        self.stream.seen |= {("mode", i, step.modes[i]) for i in range(self.handles)}
        values = sum(len(self.pen.axes(step, i)) for i in range(self.handles))
        step.level = self.stream.choice(
            7,
            7,
            feature("LEVEL_TYPE", {1: values, 4: 5, 5: 6}.get(step.type, 7), (0, 7)),
            feature("LEVEL_CHORD", within(nearest(self.chord).bit_length() - 3, 0, 11), (0, 7)),
            feature("LEVEL_TWIN", self.w == 2, (self.twin.level + 1, 9), (0, 7)),
        )

    def number(self, what, c, *guesses):
        level = self.step.level
        what = 8 + what // 2 if self.step.type > 8 else what

        def scaled(numbers):
            return [abs(n) + (2**level >> 1) >> level for n in numbers]

        small = scaled(guesses)
        s = self.stream.choice(
            2,
            2,
            feature("VALUE_SIGN", what, (c, 4), (0, 2)),
            feature(
                "VALUE_TWIN", what, (self.w, 3), (sign(guesses[0]) if small[0] else 0, 3), (0, 2)
            ),
        )
        if s == 0:
            return 0
        trusts = [2 * self.w + what % 2] * 2 + [min(what, 7)] * 2
        size = Size(
            self.stream, 2, 34 + what, list(zip(small, trusts)), [scaled(self.paths.values)]
        )
        value = size.read(small[2]) << level
        require(value <= LIMIT)
        remember(self.paths.values, value)
        return -value if s == 2 else value

    def height(self):
        kind, lean = self.step.type, self.lean
        side = -1 if lean > 0 and kind != 10 else 1
        c = 0 if lean == 0 else 1 + (abs(lean) > 0.5) + (abs(lean) > 0.875)
        if kind in (2, 6, 8):
            return (
                -side if self.stream.bit(feature("VALUE_SIGN", 7, (c, 4), (kind == 6, 2))) else side
            )
        if kind not in (4, 10):
            return 0
        sines = min(map(abs, self.along)), lean, divide(self.chord, self.paths.radius) / 2
        return side * self.number(6, c, self.twin.height, *map(self.rise, sines))

    def usual(self, x):
        cubic = self.step.type == 1
        return nearest(
            2 * self.chord / (3 * (1 + max(x, 0))) if cubic else self.chord / (2 * max(x, 0.5))
        )

    def handle(self, i, side):
        step, first, inward = self.step, self.step.records[0], -1 if i else 1
        if i:
            gaps = [abs(first[0] - r[0]) + abs(first[1] - r[1]) for r in self.twin.records]
            self.rev = int(gaps[1] < gaps[0])
        which = i ^ self.rev if step.type == 1 else 0
        x, y = self.twin.records[which], self.twin.records[1 - which]
        c = first[1] > 0 if i else 2 + (self.lean != 0)
        axes = self.pen.axes(step, i)
        if len(axes) == 2:
            a = self.number(2 + i, c, x[0], y[0], self.usual(1), first[0])
            third = nearest(divide(float(first[1]) * a, first[0]) if i else self.chord / 8)
            like = -x[1] if i and not self.twin.same_side else x[1]
            step.values[i] = (a, side * self.number(4 + i, c, like, y[1], third, first[1]))
        elif axes:
            usual = self.usual(dot(axes[0], self.along) * inward)
            step.values[i] = (self.number(i, c, x[2], y[2], usual, first[2]),)
        vector = combine(axes, step.values[i])
        across = nearest(cross(self.along, vector))
        step.records[i] = (
            nearest(dot(vector, self.along)) * inward,
            abs(across),
            nearest(norm(vector)),
        )
        new = (side, 1, -1)[sign(across)]
        step.same_side = i == 1 and new == side
        return new

    def read(self, smooth, at_start):
        step, chord = self.step, self.chord
        if self.handles or step.type == 4:
            self.find_twin()
            self.modes_and_level(smooth, at_start)
        step.h, side = self.height(), -1 if self.lean < 0 else 1
        for i in range(self.handles):
            side = self.handle(i, side)
        step.height = self.rise(self.lean) if step.type == 3 else abs(step.h)
        if step.type in (2, 6):
            self.paths.radius = chord * (sqrt(0.5) if step.type == 2 else 0.5)
        elif step.type in (3, 4) and step.height:
            self.paths.radius = chord * chord / (8 * step.height) + step.height / 2


class Paths:
    def __init__(self, steps):
        self.steps, self.stream = steps, steps.stream
        self.values, self.radius, self.offset = [], 0.0, 0.0
        self.count, self.last, self.copy = 0, 0, False
        self.originals, self.moves = {}, defaultdict(int)
        self.outline, self.radii = False, []

    def original(self):
        """The steps of the original that the next path copies, or None."""
        stream, last = self.stream, self.last
        copy = self.count > 0 and stream.flag("copy", 2 * self.copy + (self.count > 2))
        n = 0 if copy else self.count % 1024
        if copy:
            for b in reversed(range((min(self.count, 1024) - 1).bit_length())):
                like = 1 + (last >> b & 1) if last >> b + 1 == n else 0
                contexts = [("HASHED", hashed(a, 16 * n + b)) for a in (0, last + 1)]
                n = 2 * n + stream.bit(feature("COPY_LIKE", self.copy, (like, 3)), *contexts)
            require(n in self.originals and self.steps.step(self.originals[n][0]) is not NO_STEP)
            if self.moves[hashed(last, n)]:
                self.steps.echoes[0] = (self.moves[hashed(last, n)], 2)
        self.moves[hashed(last, n)] = len(self.steps.all) + 1
        self.last, self.copy = n, copy
        return self.originals[n][1] if copy else None

    def segment(self, pen, start, index, was_closed):
        steps, stream = self.steps, self.stream
        stream.phrase(3, steps)
        steps.look(pen.tangent, start)
        home, heading = steps.home, steps.heading
        where = 2 * signs(home) + near(*home)
        last, before = (min(steps.back(age).type, 8) for age in (0, 1))
        echoes = list(zip((0, 1), steps.trust, steps.echoed, steps.expected))
        kind = stream.choice(
            8,
            8,
            feature("TYPE_HEADING", last, (heading, 3), (0, 10)),
            feature("TYPE_PAIR", last, (before, 9), (0, 8)),
            feature("TYPE_HOME", where, (0, 8)),
            *(
                feature("TYPE_ECHO", i, (t, 5), (min(e.type, 8), 9), (0, 8))
                for i, t, e, _ in echoes
            ),
        )
        if kind == 8:
            kind += stream.choice(2, 2, feature("TYPE_HEADING", last, (heading, 3), (8, 10)))
        if kind == MOVE:
            require(index > 0)
            return None
        smooth = kind in (1, 5) and not self.outline and stream.bit(
            ("SMOOTH", 3 * last + heading),
            *(("SMOOTH", 27 + 2 * (5 * i + t) + (e.modes[0] == 4)) for i, t, e, _ in echoes),
        )
        reach = within(max(map(abs, home)).bit_length() - steps.typical.bit_length(), -4, 4)
        closes = stream.bit(
            feature("CLOSE_HOME", min(kind, 8), (where, 18)),
            feature("CLOSE_REACH", reach + 4, (kind == 0, 2)),
            feature("CLOSE_COUNT", min(index, 7), (was_closed, 2), (kind == 0, 2)),
            *(
                feature("CLOSE_ECHO", i, (t, 5), (e.closes, 2), (both_near(home, x), 2))
                for i, t, e, x in echoes
            ),
        )
        if self.outline:
            require(kind not in (3, 9))
            stream.seen.add(("outline type", kind))
            if kind in (1, 5):
                return read_legs(steps, pen, start, kind, closes)
        to = start if closes else steps.read(15 if smooth else kind)
        step = steps.take(kind, to)
        step.closes = closes
        if self.outline and kind in (4, 10):
            read_arc(steps, pen, step, self.radii)
            return step
        if kind != 0:
            Shape(self, pen, step).read(smooth, to == start)
        pen.draw(step)
        return step

    def read(self, was_closed):
        segments = self.original() if self.stream.version == 1 else None
        facing = self.stream.keyword("facing", 3)
        self.offset = self.stream.real("other", self.offset) if facing else 0.0
        start = self.steps.move()
        pen, move = Pen(start, self.steps.value), len(self.steps.all)
        for step in segments or ():
            pen.draw(step)
        if not segments:
            segments = []
            while not (segments and segments[-1].closes):
                if not (step := self.segment(pen, start, len(segments), was_closed)):
                    break
                segments.append(step)
            self.originals[self.count % 1024] = (move, segments)
            self.count += 1
        o, pieces = self.offset + 0.0, len(pen.degrees)
        return {
            "dimension": 3 if facing else 2,
            "closed": segments[-1].closes,
            "seam": None,
            "breaks": [float(j) for j in range(pieces + 1)],
            "degrees": pen.degrees,
            "continuities": [0] * (pieces - 1),
            "points": [
                n for a, b in pen.points for n in ((a, b), (a, b, o), (a, o, b), (o, a, b))[facing]
            ],
            "weights": pen.weights if min(pen.weights) < 1 else None,
            "connections": {},
        }
