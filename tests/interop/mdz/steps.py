"""Grids and steps."""

from collections import defaultdict

from .sizes import Size
from .stream import (
    G,
    LIMIT,
    both_near,
    divide,
    feature,
    near,
    nearest,
    remember,
    require,
    sign,
    signs,
)

MOVE = 7
GROUPS = [1, 3, 2, 2, 2, 3, 2, 0, 2, 2, 2, 1, 3, 3, 3, 3]


class Step:
    def __init__(self, kind=MOVE, delta=(0, 0), local=(0, 0)):
        self.type, self.delta, self.local, self.group = kind, delta, local, GROUPS[kind]
        self.closes = self.same_side = False
        self.level, self.height = -1, 0
        self.modes, self.records = [0, 0], [(0, 0, 0), (0, 0, 0)]
        self.h, self.values, self.radii = 0, [(), ()], (0, 0)


NO_STEP = Step()


class Steps:
    def __init__(self, stream):
        self.stream = stream
        self.all, self.at, self.typical = [], [0, 0, 0], 0
        self.places, self.lengths, self.is_round = [[], [], []], [], [False] * 3
        self.echoes, self.pairs = [(0, 0), (0, 0)], defaultdict(int)
        self.turned_right, self.flipped = False, [False, False]
        self.grid, self.other = (1.0, 0), None

    def start_drawing(self, page):
        self.page, self.at, other = page, [0, 0, 0], self.other
        if other:
            self.set_grid(self.grid)
            self.other = other
        else:
            self.grid = (1.0, 1)
            self.set_grid((1.0, 80))

    def value(self, n):
        return n * self.grid[0] / self.grid[1] + 0.0

    def place(self, value):
        return nearest(value * self.grid[1] / self.grid[0])

    def set_grid(self, grid):
        values = [self.value(n) for n in (*self.at, self.typical)]
        self.other, self.grid = self.grid, grid
        *self.at, self.typical = map(self.place, values)
        self.typical = self.typical if self.all else grid[1]
        x, y, w, h = self.page
        self.mirror = (self.place(2 * x + w), self.place(2 * y + h), 0)

    def step(self, number):
        return (
            self.all[number - 1]
            if max(0, len(self.all) - 16000) < number <= len(self.all)
            else NO_STEP
        )

    def back(self, age):
        return self.step(len(self.all) - age)

    def local(self, d):
        return self.s[0] * d[self.axis], self.s[1] * d[1 - self.axis]

    def look(self, tangent=(0.0, 0.0), start=None):
        self.tangent = tangent
        self.axis = int(abs(tangent[1]) > 1.001 * abs(tangent[0]))
        forward, sideways = tangent[self.axis], tangent[1 - self.axis]
        self.heading = 0 if forward == 0 else 1 if sideways == 0 else 2
        self.s = [-1 if forward < 0 else 1, -1 if sideways < 0 else 1]
        if self.heading == 1:
            self.s[1] = self.s[0] * (-1) ** (self.axis + self.turned_right)
        self.home = self.local([a - b for a, b in zip(start or self.at, self.at)])
        self.echoed = [self.step(number) for number, _ in self.echoes]
        self.trust = [
            0 if step is NO_STEP else (1, 2, 3, 3, 4)[run]
            for step, (_, run) in zip(self.echoed, self.echoes)
        ]
        mirrored = [-n if flip else n for n, flip in zip(self.echoed[1].delta, self.flipped)]
        self.expected = [self.echoed[0].local, self.local(mirrored)]

    def size(self, family, role, guesses, typical, axis, s):
        at, places, parts = self.at[axis], self.places[axis], self.grid[1]
        lists = [
            self.lengths,
            [s * (p - at) for p in places],
            [s * (self.mirror[axis] - p - at) for p in places],
        ]
        ruler = (s * at % parts, parts, self.is_round[axis])
        return Size(self.stream, family, role, guesses, lists, ruler).read(typical)

    def other_guesses(self, role, k, v, c):
        g, last = GROUPS[role], self.back(0).local
        if k == 0:
            return [(abs(self.home[0]), g > 0), (abs(last[1] or last[0]), g > 1)]
        guess = (0, 2 + g)
        if self.heading == 2:
            slope = abs(self.tangent[1 - self.axis] / self.tangent[self.axis])
            if (v < 0) == (c == 2):
                guess = (nearest(abs(v) * slope), 2 + g)
            else:
                guess = (nearest(divide(abs(v), slope)), 6 + (g == 1))
        return [guess, (abs(v), 6 + (self.heading == 2) if role == 2 else 2 + g)]

    def part(self, role, k, v):
        """`v` is the first part, or 0 while that is being read."""
        axis, g, last = self.axis ^ k, GROUPS[role], self.back(0)
        state = (1 + sign(v) if k else 0, 4)
        t = [0 if k and not near(v, self.expected[i][0]) else self.trust[i] for i in (0, 1)]
        sides = [sign(self.s[k] * (p - self.at[axis])) for p in self.places[axis]]
        spread = [(min(sides.count(side).bit_length(), 3), 4) for side in (1, 2)]
        c = self.stream.choice(
            2,
            2,
            feature("SIGN_ROLE", role, (self.heading, 3), state, (0, 2)),
            feature("SIGN_HOME", g, (signs(self.home), 9), state, (0, 2)),
            feature("SIGN_LAST", g, (last.group, 4), (signs(last.local), 9), state, (0, 2)),
            feature("SIGN_PLACES", g, (k, 2), *spread, (0, 2)),
            *(
                feature("SIGN_ECHO", i, (t[i], 5), (sign(self.expected[i][k]), 3), (k, 2), (0, 2))
                for i in (0, 1)
            ),
        )
        if c == 0:
            return 0
        guesses = [
            (abs(self.expected[i][k]), 5 + min(t[i] - 1, 2) if t[i] and v else t[i]) for i in (0, 1)
        ] + self.other_guesses(role, k, v, c)
        s, family = -1 if c == 2 else 1, int(11 <= role <= 14)
        return s * self.size(
            family, 2 * role + k, guesses, abs(v) or self.typical, axis, s * self.s[k]
        )

    def read(self, role):
        forward = self.part(role, 0, 0)
        to = self.at[:2]
        to[1 - self.axis] += self.s[1] * self.part(role, 1, forward)
        to[self.axis] += self.s[0] * forward
        require(max(map(abs, to)) <= LIMIT)
        return to

    def move_along(self, axis, p):
        if p != self.at[axis]:
            self.is_round[axis] = 2 * p % self.grid[1] == 0
            remember(self.lengths, abs(p - self.at[axis]))
            remember(self.places[axis], p)
            self.at[axis] = p

    def lone(self, axis):
        s = (0, 1, -1)[self.stream.keyword("lone", 2)]
        size = s and self.size(1, 32, [(0, 0)] * 4, (self.lengths or [0])[0], axis, s)
        require(abs(self.at[axis] + s * size) <= LIMIT)
        self.move_along(axis, self.at[axis] + s * size)

    def is_like(self, number, field):
        a, b = self.step(number), self.all[-1]
        return number > 0 and a.group == b.group and both_near(getattr(a, field), getattr(b, field))

    def found(self, field):
        n = len(self.all)
        return next((i for i in range(n - 1, max(n - 49, 0), -1) if self.is_like(i, field)), 0)

    def forward_echo(self, step):
        n, (e, run), h = len(self.all), self.echoes[0], 0
        for part in (*step.local, *self.back(1).local):
            h = (h + (abs(part) + 4 >> 3) + 1) * G % 2**32
        m, self.pairs[h >> 20] = self.pairs[h >> 20], n
        if self.is_like(e, "local"):
            return e + 1, min(run + 1, 4)
        if e > 0 and run == 4:
            return e + 1, 1
        if self.is_like(m, "local"):
            return m + 1, 1
        if step.type == MOVE:
            age = next((age for age in range(1, 48) if self.back(age).type == MOVE), 48)
            return (n - age + 1 if age < n else 0), 0
        found = self.found("local")
        return (found and found + 1), 0

    def backward_echo(self, step):
        f, run = self.echoes[1]
        if self.is_like(f, "delta"):
            run = min(run + 1, 4)
        else:
            f = self.found("delta")
            run = int(f > 0)
        for axis, (a, b) in enumerate(zip(self.step(f).delta, step.delta)):
            if a and b:
                self.flipped[axis] = sign(a) != sign(b)
            elif f == 0:
                self.flipped[axis] = b == 0
        return (f or len(self.all)) - 1, run

    def take(self, kind, to):
        delta = (to[0] - self.at[0], to[1] - self.at[1])
        self.all.append(step := Step(kind, delta, self.local(delta)))
        self.stream.seen.add(("type", kind))
        turn = self.tangent[0] * delta[1] - self.tangent[1] * delta[0]
        self.turned_right = turn < 0 if turn else self.turned_right
        if kind != MOVE or len(self.all) == 1:
            self.typical = (self.typical + max(map(abs, delta))) // 2
        self.move_along(0, to[0])
        self.move_along(1, to[1])
        self.echoes = [self.forward_echo(step), self.backward_echo(step)]
        return step

    def move(self):
        self.look()
        self.take(MOVE, self.read(MOVE))
        return self.at[:2]
