"""Splines."""

from itertools import accumulate
from math import isnan, nan, sqrt

from .stream import LIMIT, divide, feature, hashed


def look_up(table, key):
    stored, value = table.get(key % 1021, (None, nan))
    return value if stored == key else nan


def distance(a, b):
    square = 0.0
    for p, q in zip(a, b):
        square += (p - q) * (p - q)
    return sqrt(square)


class Splines:
    def __init__(self, steps):
        self.steps, self.stream = steps, steps.stream
        self.prior, self.last_bases = [0.0] * 3, [0] * 3
        self.coordinates, self.distances = {}, {}

    def space(self, periodic):
        """The degrees, and the continuities by break-point: 0 first, and last the seam's or 0."""
        n, d, k = 1 + self.stream.count("pieces"), [], [0]

        def continuity(j):
            a, b = d[j - 1], d[j % n]
            last = 1 + min(k[j - 1], 2) if j > 1 else 0
            row = feature("CONTINUITY", min(a - 1, 3), (min(b - 1, 3), 4), (last, 4), (0, 4))
            return self.stream.choice(
                min(a, b) - (a == b), 4, row, feature("HASHED", hashed(n, j) // 8, (4, 8))
            )

        for j in range(n):
            before, last = (min(degree, 3) for degree in [0, 0, *d[-2:]][-2:])
            rows = feature("DEGREE", last, (before, 4), (0, 4)), feature(
                "HASHED", hashed(n, j) // 8, (0, 8)
            )
            d.append(1 + self.stream.choice(31, 4, *rows))
            k += [continuity(j)] if j else []
        return d, k + [continuity(n) if periodic else 0]

    def breaks(self, k):
        stream = self.stream
        if stream.flag("layout", 0):
            return [float(j) for j in range(len(k))]
        x = [stream.real("other", 0.0)]
        for j in range(1, len(k)):
            if j > 1 and stream.flag("ratio", min(k[j - 1], 2)):
                x.append(stream.real("ratio", 1.0, x[-1], x[-1] - x[-2]))
            else:
                x.append(stream.real("width", 1.0, x[-1]))
        return x

    def coordinate(self, point, e, r, leg):
        steps, axis = self.steps, len(point)
        p, o, top = steps.at[axis], self.prior[axis], steps.page[1] + steps.page[3]
        key = 3 * (p + LIMIT) + axis + 1
        lengths = [look_up(self.distances, abs(e) + more) for more in (0, 1, -1)]
        length = next((length for length in lengths if not isnan(length)), nan)
        bases = [
            look_up(self.coordinates, key),
            steps.value(p),
            o + steps.value(e),
            top - steps.value(steps.place(top) - p) if axis == 1 else nan,
            o - length if e < 0 else o + length,
            o + divide((point[0] - self.prior[0]) * leg[1], leg[0]) if axis == 1 else nan,
        ]
        b = self.stream.choice(
            5,
            5,
            feature(
                "BASE_KNOWN", axis, *((not isnan(bases[i]), 2) for i in (0, 4)), (e == 0, 2), (0, 5)
            ),
            feature("BASE_LAST", axis, (self.last_bases[axis], 6), (0, 5)),
            feature("BASE_ROLE", axis == 1, (r, 4), (bases[1] == bases[2], 2), (0, 5)),
        )
        self.last_bases[axis] = b or self.last_bases[axis]
        value = self.stream.nudge(f"base{b}", bases[b])
        self.coordinates[key % 1021] = (key, value)
        if e != 0:
            self.distances[abs(e) % 1021] = (abs(e), abs(value - o))
        return value

    def points(self, count, dimension, corners, may_repeat):
        steps = self.steps
        on_grid = self.stream.flag("layout", 2)
        repeats = may_repeat and self.stream.flag("layout", 3)
        points, tangent, leg, start = [], (0.0, 0.0), [0.0, 0.0], None
        for i in range(count):
            self.stream.phrase(3, steps)
            before, again = list(steps.at), repeats and i == count - 1
            r = i and (i - 1 not in corners) + 2 * (i not in corners)
            if dimension > 1 and i == 0:
                start = steps.move()
            elif dimension > 1:
                steps.look(tangent, start)
                delta = steps.take(11 + r, start if again else steps.read(11 + r)).delta
                tangent = tuple(map(float, delta)) if any(delta) else tangent
            if dimension != 2 and not again:
                steps.lone(dimension - 1)
            point = points[0] if again else []
            for axis in range(len(point), dimension):
                p = steps.at[axis]
                point.append(
                    steps.value(p) if on_grid else self.coordinate(point, p - before[axis], r, leg)
                )
            leg = [a - b for a, b in zip(point, self.prior)]
            self.prior[:dimension] = point
            points.append(point)
        return points

    def weights(self, points, d, f):
        w = []
        for i in range(len(points)):
            self.stream.phrase(3, self.steps)
            j = next(j for j in range(len(d)) if i <= f[j] + d[j])
            guess = w[f[j] if d[j] == 2 and i == f[j] + 2 else i - 1] if i else 1.0
            if d[j] == 2 and i == f[j] + 1 < len(points) - 1:
                guess *= divide(
                    distance(points[i - 1], points[i + 1]), 2 * distance(points[i - 1], points[i])
                )
            w.append(self.stream.real("weight", guess))
        return w

    def read(self):
        stream = self.stream
        stream.phrase(3, self.steps)
        dimension = 1 + stream.keyword("dimension", 2)
        closed = stream.flag("property", 0)
        periodic = closed and stream.flag("property", 1)
        weighted, connected = stream.flag("property", 2), stream.flag("property", 3)
        d, k = self.space(periodic)
        n, breaks = len(d), self.breaks(k)
        f = [0, *accumulate(d[j] - k[j + 1] for j in range(n))]
        corners = {0} | {f[j] + d[j] for j in range(n) if j == n - 1 or k[j + 1] == 0}
        points = self.points(f[n] + (not periodic), dimension, corners, closed and not periodic)
        weights = self.weights(points, d, f) if weighted else None
        connections = {}
        for j in range(not periodic, n) if connected else ():
            if stream.flag("layout", 1):
                order = range(k[j or n] + 1)
                connections[j] = [stream.real("other", float(a == b)) for a in order for b in order]
        return {
            "dimension": dimension,
            "closed": closed,
            "seam": k[n] if periodic else None,
            "breaks": breaks,
            "degrees": d,
            "continuities": k[1:n],
            "points": [number for point in points for number in point],
            "weights": weights,
            "connections": connections,
        }
