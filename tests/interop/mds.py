"""A reader of .mds that follows docs/mds.md, with its basis in exact arithmetic."""

import gzip
import xml.etree.ElementTree as ET
from fractions import Fraction
from math import comb, perm

NS = "{urn:mdspline}"


def numbers(text, kind=float):
    return None if text is None else [kind(word) for word in text.split()]


def color(text):
    return int((text[7:] or "ff") + text[1:7], 16) if text else 0


def read_curve(curve):
    periodic = curve.get("periodic") in ("true", "1")
    degrees = numbers(curve.findtext(NS + "degrees"), int)
    return {
        "dimension": int(curve.get("dimension")),
        "closed": periodic or curve.get("closed") in ("true", "1"),
        "seam": int(curve.get("seam-continuity", 0)) if periodic else None,
        "breaks": numbers(curve.findtext(NS + "breaks")),
        "degrees": degrees,
        "continuities": numbers(curve.findtext(NS + "continuities"), int)
        or [0] * (len(degrees) - 1),
        "points": numbers(curve.findtext(NS + "points")),
        "weights": numbers(curve.findtext(NS + "weights")),
        "connections": {
            int(c.get("break")): numbers(c.text) for c in curve.findall(NS + "connection")
        },
    }


def read(path):
    data = path.read_bytes()
    root = ET.fromstring(gzip.decompress(data) if path.suffix == ".gz" else data)
    shapes = [
        {
            "name": shape.get("name") or None,
            "layer": shape.get("layer") or None,
            "fill": color(shape.get("fill")),
            "stroke": color(shape.get("stroke")),
            "stroke-width": float(shape.get("stroke-width", 0)),
            "fill-rule": shape.get("fill-rule", "nonzero"),
            "line-cap": shape.get("line-cap", "butt"),
            "line-join": shape.get("line-join", "miter"),
            "miter-limit": float(shape.get("miter-limit", 4)),
            "dashes": numbers(shape.get("dashes", "")),
            "dash-offset": float(shape.get("dash-offset", 0)),
            "paint-order": shape.get("paint-order", "fill"),
            "curves": [read_curve(curve) for curve in shape],
        }
        for shape in root
    ]
    return {"unit": root.get("unit"), "page": numbers(root.get("page")), "shapes": shapes}


def solve(rows):
    """Gauss-Jordan on a square system, whose right side is its last column."""
    assert len(rows[0]) == len(rows) + 1
    for i in range(len(rows)):
        pivot = rows.pop(next(j for j in range(i, len(rows)) if rows[j][i]))
        pivot = [Fraction(n) / pivot[i] for n in pivot]
        rows = [[a - row[i] * b for a, b in zip(row, pivot)] if row[i] else row for row in rows]
        rows.insert(i, pivot)
    return [row[-1] for row in rows]


class Space:
    """Pieces and functions are numbered on, both ways, round a periodic curve."""

    def __init__(self, curve):
        self.curve, self.n = curve, len(curve["degrees"])
        self.k = [curve["seam"] or 0, *curve["continuities"]]
        self.period = sum(curve["degrees"]) - sum(self.k)

    def d(self, j):
        return self.curve["degrees"][j % self.n]

    def f(self, j):
        return j // self.n * self.period + sum(self.d(i) - self.k[i + 1] for i in range(j % self.n))

    def derivative(self, j, order, at_end):
        """As factors on the Bernstein coefficients of piece j."""
        d, x = self.d(j), self.curve["breaks"]
        scale = perm(d, order) / (Fraction(x[j % self.n + 1]) - Fraction(x[j % self.n])) ** order
        factors = [scale * (-1) ** (order - i) * comb(order, i) for i in range(order + 1)]
        return [0] * (d - order) + factors if at_end else factors + [0] * (d - order)

    def tail_sum(self, i, j):
        """The Bernstein coefficients of F(i) on piece j, where f(j) < i <= f(j) + d(j)."""
        a = b = j
        periodic = self.curve["seam"] is not None
        while (periodic or a > 0) and self.f(a - 1) + self.d(a - 1) >= i:
            a -= 1
        while (periodic or b < self.n - 1) and self.f(b + 1) <= i - 1:
            b += 1
        unknowns = [(piece, z) for piece in range(a, b + 1) for z in range(self.d(piece) + 1)]
        equations = [({(a, z): 1}, 0) for z in range(i - self.f(a))]
        equations += [({(b, z): 1}, 1) for z in range(i - self.f(b), self.d(b) + 1)]
        for join in range(a + 1, b + 1):
            size, matrix = self.k[join % self.n] + 1, self.curve["connections"].get(join % self.n)
            for row in range(size):
                terms = {(join, z): n for z, n in enumerate(self.derivative(join, row, False))}
                for column in range(row + 1):
                    entry = Fraction(matrix[row * size + column]) if matrix else row == column
                    for z, n in enumerate(self.derivative(join - 1, column, True)):
                        terms[join - 1, z] = terms.get((join - 1, z), 0) - entry * n
                equations.append((terms, 0))
        values = solve([[terms.get(u, 0) for u in unknowns] + [side] for terms, side in equations])
        return [value for (piece, _), value in zip(unknowns, values) if piece == j]


def middles(curve):
    """The point in the middle of each piece."""
    space, size = Space(curve), curve["dimension"]
    count = len(curve["points"]) // size
    for j, d in enumerate(curve["degrees"]):
        first = space.f(j)
        tails = [space.tail_sum(i, j) for i in range(first + 1, first + d + 1)]
        sums = [1, *(sum(comb(d, z) * c for z, c in enumerate(tail)) / 2**d for tail in tails), 0]
        indices = [(first + z) % count for z in range(d + 1)]
        weights = curve["weights"] or [1] * count
        shares = [float(a - b) * weights[i] for i, a, b in zip(indices, sums, sums[1:])]
        yield [
            sum(share * curve["points"][i * size + axis] for i, share in zip(indices, shares))
            / sum(shares)
            for axis in range(size)
        ]
