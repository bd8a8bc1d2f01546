"""Drawing the segments of a path. A vector is a pair of floats."""

from math import inf, sqrt

from .stream import divide, require

ZERO = (0.0, 0.0)


def add(a, b):
    return a[0] + b[0], a[1] + b[1]


def sub(a, b):
    return a[0] - b[0], a[1] - b[1]


def times(a, s):
    return a[0] * s, a[1] * s


def dot(a, b):
    return a[0] * b[0] + a[1] * b[1]


def cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def norm(a):
    return sqrt(dot(a, a))


def left(a):
    return -a[1], a[0]


def unit(a, otherwise):
    return (a[0] / norm(a), a[1] / norm(a)) if 0 < norm(a) < inf else otherwise


def floats(a):
    return float(a[0]), float(a[1])


def combine(axes, values):
    total = ZERO
    for axis, value in zip(axes, values):
        total = add(total, times(axis, value))
    return total


def bow(p, q, half, across, cosine, sine, depth=0):
    """Pairs of a point and its weight, without p."""
    middle, square = times(add(p, q), 0.5), cosine * cosine + sine * sine
    if depth == 2 or cosine >= 0.875 * abs(sine):
        weight = sqrt(divide(cosine * cosine, square))
        require(0 < weight < 1)
        return [(sub(middle, times(across, sine / cosine)), weight), (q, 1.0)]
    c = cosine + sqrt(square)
    rise, lean = times(across, sine / c), times(half, sine / c)
    m = sub(middle, rise)
    first = bow(
        p, m, times(sub(half, rise), 0.5), times(add(across, lean), 0.5), c, sine, depth + 1
    )
    return first + bow(
        m, q, times(add(half, rise), 0.5), times(sub(across, lean), 0.5), c, sine, depth + 1
    )


class Pen:
    def __init__(self, start, value):
        self.at, self.value = floats(start), value
        self.tangent = self.first_tangent = ZERO
        self.points, self.weights, self.degrees = [tuple(map(value, self.at))], [1.0], []

    def axes(self, step, i):
        d, inward = floats(step.delta), -1.0 if i else 1.0
        along = unit(d, (1.0, 0.0))
        return [
            [times(along, inward), left(along)],
            [(-inward if d[0] < 0 else inward, 0.0)],
            [(0.0, -inward if d[1] < 0 else inward)],
            [],
            [times(self.first_tangent, -1.0) if i else self.tangent],
        ][step.modes[i]]

    def handle(self, step, i):
        return combine(self.axes(step, i), [value / 4 for value in step.values[i]])

    def arc(self, step, q):
        d, h = floats(step.delta), float(step.h)
        half = times(d, 0.5)
        by_height = (dot(d, d) - h * h / 4, h * norm(d))
        bend = (dot(self.tangent, d), cross(self.tangent, d))
        cosine, sine = {2: (1.0, h), 3: bend, 6: (0.0, h), 8: (1.0, h), 9: (0.0, 1.0)}.get(
            step.type, by_height
        )
        across = self.handle(step, 0) if step.type > 8 else left(half)
        if step.type == 8:
            across = times((-half[0], half[1]), -1.0 if (d[0] < 0) != (d[1] < 0) else 1.0)
        require(d != ZERO and sine != 0 and abs(sine) * 2**20 >= -cosine)
        return bow(self.at, q, half, across, cosine, sine)

    def draw(self, step):
        q = add(self.at, step.delta)
        degree = {0: 1, 1: 3}.get(step.type, 2)
        if step.type in (0, 1, 5):
            inner = [
                add(end, self.handle(step, i)) for i, end in enumerate((self.at, q)[: degree - 1])
            ]
            drawn = [(point, 1.0) for point in (*inner, q)]
        else:
            drawn = self.arc(step, q)
        self.add(drawn, degree)

    def add(self, drawn, degree):
        points = self.points[-1:] + [tuple(map(self.value, point)) for point, _ in drawn]
        for point in points[1:]:
            if self.first_tangent == ZERO:
                self.first_tangent = unit(sub(point, points[0]), ZERO)
        before = next((point for point in reversed(points) if point != points[-1]), points[0])
        self.tangent, self.at = unit(sub(points[-1], before), self.tangent), drawn[-1][0]
        self.points += points[1:]
        self.weights += [weight for _, weight in drawn]
        self.degrees += [degree] * (len(drawn) // degree)
