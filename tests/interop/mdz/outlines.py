"""The curves and arcs of outlines."""

from math import sqrt

from .drawing import bow, cross, dot, floats, times
from .sizes import Size
from .stream import LIMIT, divide, nearest, remember, require


def read_legs(steps, pen, start, kind, closes):
    cubic, last, tangent, points = kind == 1, steps.back(0), pen.tangent, []
    mirrors = last.type == 12 and steps.stream.flag("mirrors", 1 + cubic)
    for role in (13, 14, 12) if cubic else (13, 12):
        if role != 13:
            steps.look(tangent, start)
        if role == 13 and mirrors:
            to = [a + b for a, b in zip(steps.at, last.delta)]
            require(max(map(abs, to)) <= LIMIT)
        else:
            to = start if role == 12 and closes else steps.read(role)
        step = steps.take(role, to)
        step.closes = closes
        tangent = floats(step.delta) if any(step.delta) else tangent
        points.append((floats(to), 1.0))
    pen.add(points, len(points))
    return step


def read_arc(steps, pen, step, radii):
    stream, d = steps.stream, floats(step.delta)
    square, lean, back = dot(d, d), cross(d, pen.tangent), dot(d, pen.tangent) < 0
    against = stream.flag("against", 2 * back + (lean != 0))
    large = stream.flag("large", 2 * back + against)
    own = []
    for i in range(1 + (step.type == 10)):
        guesses = [(echo.radii[i], trust) for echo, trust in zip(steps.echoed, steps.trust)]
        guesses.append((nearest(divide(square, 2 * abs(lean))), 0 if against else 7))
        guesses.append((nearest(divide(square, 2 * min(map(abs, d)))), 1))
        lists = [steps.lengths, radii, [-radius for radius in radii]]
        size = Size(stream, 1, 33, guesses, lists, (0, steps.grid[1], True))
        own.append(size.read(nearest(sqrt(square))))
        require(own[-1] <= LIMIT)
        remember(radii, own[-1])
    step.radii = own[0], own[-1]
    k, (r, other) = times(d, 0.5), floats(step.radii)
    q = r / other
    s = k[0] * k[0] + (k[1] * q) * (k[1] * q)
    cosine = sqrt(max(r * r - s, 0)) * (-1 if large else 1)
    sine = sqrt(s) * (-1 if (lean > 0) != against else 1)
    require(sine != 0 and abs(sine) * 2**20 >= -cosine)
    pen.add(bow(pen.at, floats(steps.at), k, (-k[1] * q, k[0] / q), cosine, sine), 2)
