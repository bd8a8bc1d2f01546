"""Notation, decisions and reals."""

import math
import re
import struct
from collections import defaultdict
from pathlib import Path

G = 0x9E3779B1
LIMIT = 2**48
LOGISTIC = [round(65536 / (1 + math.exp(-i / 4))) for i in range(46)]
TEXT = (Path(__file__).resolve().parents[3] / "formats" / "mdz" / "priors.inc").read_text()
PRIORS = {
    name: [4096 * int(number) for number in re.findall(r"-?\d+", numbers)]
    for name, numbers in re.findall(r"/\* (\w+) \*/([^/]*)", TEXT)
} | {"HASHED": [0] * 4096}

FLAGS = """page shape curve style color known_color stroke text known_text grid path copy property
    layout ratio sign""".split()
MORE_FLAGS = "details outline mirrors against large bound cursor".split()
KEYWORDS = "unit fill_rule cap join facing dimension lone".split()
COUNTS = """budget text color recent page_digits grid_digits digits exponent fraction pieces
    round_nudge real_nudge base0 base1 base2 base3 base4 base5""".split()
REALS = "page grid stroke other weight width ratio".split()


class Invalid(Exception):
    pass


def require(condition):
    if not condition:
        raise Invalid


def divide(a, b):
    if b != 0:
        return a / b
    return math.nan if a == 0 or a != a else math.copysign(math.inf, a) * math.copysign(1, b)


def sign(n):
    return 0 if n == 0 else 1 if n > 0 else 2


def signs(pair):
    return 3 * sign(pair[0]) + sign(pair[1])


def nearest(x):
    return int(x + math.copysign(0.5, x)) if abs(x) <= LIMIT else 0


def near(a, b):
    return abs(abs(a) - abs(b)) <= 2


def both_near(a, b):
    return near(a[0], b[0]) and near(a[1], b[1])


def within(n, low, high):
    return max(low, min(high, n))


def hashed(a, b):
    return (a * G + b) * G % 2**32 >> 20


def remember(recent, n):
    recent[:] = [n, *(other for other in recent if other != n)][:32]


def feature(table, index, *more):
    """feature("NAME", i, (j, 5), (k, 3)) is NAME[i, j:5, k:3]."""
    for value, size in more:
        assert 0 <= value < size
        index = index * size + value
    return table, index


class Stream:
    version, trail = 1, 0

    def __init__(self, data):
        self.bytes = list(reversed(data + bytes(3)))
        self.weights = {name: list(table) for name, table in PRIORS.items()}
        self.weights["FLAG"] += [0] * 4 * len(MORE_FLAGS)
        self.range, self.code = 2**32 - 1, 0
        for _ in range(4):
            self.take_byte()
        require(self.code != self.range)
        self.forms, self.recent = defaultdict(int), defaultdict(list)
        self.seen = set()  # what the stream has used, for tests of coverage

    def take_byte(self):
        require(self.bytes)
        self.code = self.code << 8 | self.bytes.pop()

    def refill(self):
        while self.range < 2**24:
            self.range <<= 8
            self.take_byte()

    def raw(self, n):
        value = 0
        while n > 0:
            bits = min(8, n)
            self.range >>= bits
            group, self.code = divmod(self.code, self.range)
            require(group < 2**bits)
            self.refill()
            value, n = value << bits | group, n - bits
        return value

    def phrase(self, *_):
        """Version 1 has no phrases, and no trail to follow."""

    follow = phrase

    def decide(self, total):
        i, rest = divmod(min(abs(total), 11 << 16), 2**14)
        q = LOGISTIC[i] + ((LOGISTIC[i + 1] - LOGISTIC[i]) * rest >> 14)
        p = 65536 - q if total < 0 else q
        split = self.range * p >> 16
        bit = self.code < split
        if bit:
            self.range = split
        else:
            self.range, self.code = self.range - split, self.code - split
        self.refill()
        return bit, p

    def bit(self, *features):
        bit, p = self.decide(sum(self.weights[table][index] for table, index in features))
        error = 65536 - p if bit else p
        move = error >> (2 if len(features) <= 2 else 4 if len(features) <= 6 else 6)
        for table, index in features if error >= 16 else ():
            weights = self.weights[table]
            weights[index] = within(weights[index] + (move if bit else -move), -(2**21), 2**21)
        return bit

    def choice(self, last, width, *rows):
        for i in range(last):
            if self.bit(*((table, index + min(i, width - 1)) for table, index in rows)):
                return i
        return last

    def flag(self, topic, context):
        flag = self.bit(feature("FLAG", (FLAGS + MORE_FLAGS).index(topic), (context, 4)))
        self.seen.add((topic, int(context) if topic in ("property", "layout", "bound") else 0, flag))
        return flag

    def keyword(self, topic, last):
        value = self.choice(last, 8, feature("KEYWORD", KEYWORDS.index(topic), (0, 8)))
        self.seen.add((topic, value))
        return value

    def count(self, topic):
        def node(n):
            return self.bit(feature("COUNT", COUNTS.index(topic), (n, 128)))

        self.seen.add(("count", topic))
        if node(0):
            return 0
        n = 1
        for _ in range(6):
            n = 2 * n + node(n)
        digits, n = n - 64, 1
        if digits > 5:
            return 2**digits + self.raw(digits)
        for _ in range(digits):
            n = 2 * n + node(64 + 2**digits + n)
        return n

    def nudge(self, topic, base):
        n = self.count(topic)
        (bits,) = struct.unpack("<Q", struct.pack("<d", base))
        rank = 2**64 - 1 - bits if bits >> 63 else bits + 2**63
        rank = (rank + (-(n + 1) // 2 if n % 2 else n // 2)) % 2**64
        (value,) = struct.unpack(
            "<d", struct.pack("<Q", rank - 2**63 if rank >> 63 else 2**64 - 1 - rank)
        )
        require(math.isfinite(base) and math.isfinite(value))
        return value

    def decimal(self, kind):
        negative = self.flag("sign", 0)
        digits = self.count(f"{kind}_digits" if kind in ("page", "grid") else "digits")
        exponent = self.count("exponent")
        require(digits < 10**17 and exponent <= 400)
        if exponent > 0 and self.flag("sign", 1 + (kind == "grid")):
            exponent = -exponent
        return float(f"{'-' * negative}{digits}e{exponent}")

    def real(self, kind, guess, origin=0.0, scale=1.0):
        number, recent = REALS.index(kind), self.recent[kind]
        form = self.choice(3, 3, feature("REAL_FORM", number, (self.forms[kind], 4), (0, 3)))
        self.forms[kind] = form
        self.seen |= {("form", form), ("real", kind)}
        if form == 0:
            r = guess
        elif form == 1:
            index = self.count("recent")
            require(index < len(recent))
            recent.insert(0, r := recent.pop(index))
        elif form == 2:
            r = self.decimal(kind)
        else:
            a, b = self.count("fraction"), self.count("fraction")
            require(max(a, b) < 2**53)
            r = divide(float(a), float(b))
        value = self.nudge("round_nudge" if number <= 3 else "real_nudge", origin + scale * r)
        if form >= 2:
            if kind == "ratio":
                recent.insert(0, divide(scale, value - origin))
            recent.insert(0, divide(value - origin, scale))
            del recent[256:]
        return value
