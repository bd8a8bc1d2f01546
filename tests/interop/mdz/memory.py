"""The streams of version 2: their memory, and the phrases of drawings."""

from collections import defaultdict

from .stream import G, Stream, within


def mix(h, *items):
    for n in items:
        h = (h * G + n + 1) * G % 2**32
        h ^= h >> 15
    return h


def cut_quotient(a, b):
    return a // b if a >= 0 else -(-a // b)


def gain(table, index, amount):
    table[index] = within(table[index] + amount, -(2**21), 2**21)


class Tallies(dict):
    def __missing__(self, key):
        n0, n1 = key[2]
        return (n1 - n0) * (49152 // (n0 + n1 + 1))


class RememberingStream(Stream):
    version = 2

    def __init__(self, data):
        super().__init__(data)
        self.z = 16 + super().raw(3)
        self.slots, self.tally, self.trust = {}, Tallies(), defaultdict(int)
        self.was = self.curve = self.last_curve = self.drawing = self.drawings = 0

    def begin(self, kind, keys):
        self.trail, self.keys = kind, [mix(key, i) for i, key in enumerate(keys)]

    def follow(self, trail, n):
        self.trail = mix(trail, n)

    def raw(self, n):
        value = 0
        for _ in range(n):
            value = 2 * value + self.bit()
        return value

    def bit(self, *features):
        c, places, tallies = len(features), [], []
        for key in self.keys:
            h = mix(key, self.trail)
            places.append((h >> 32 - self.z, h % 1024))
            check, counts = self.slots.get(places[-1][0], (0, (0, 0)))
            tallies.append(counts if check == h % 1024 else (0, 0))
        votes = (c, *((n0 > 0) + (n1 > 0) for n0, n1 in tallies[:5]))
        own = within(sum(self.weights[t][index] for t, index in features), -12 << 16, 12 << 16)
        total = own + cut_quotient(own * self.trust[votes], 2**16)
        bit, p = self.decide(total + sum(self.tally[c, i, t] for i, t in enumerate(tallies)))
        e = 65536 * bit - p
        for table, index in features:
            gain(self.weights[table], index, cut_quotient(e, 4 if c <= 2 else 16 if c <= 6 else 64))
        for i, ((slot, check), counts) in enumerate(zip(places, tallies)):
            gain(self.tally, (c, i, counts), cut_quotient(e, 64))
            after = (n + (n < 7) if k == bit else n - (n > 2) for k, n in enumerate(counts))
            self.slots[slot] = (check, tuple(after))
        gain(self.trust, votes, cut_quotient(e * own, 2**22))
        self.follow(self.trail, bit)
        return bit

    def phrase(self, k, steps, style=None):
        part = self.trail if self.was == 3 else 0
        self.curve = mix(self.curve, self.trail) if self.was == 3 else 0
        if self.was == 3 and k != 3:
            self.last_curve = self.curve
        self.drawing = mix(self.drawing, self.trail) if k else 0
        self.drawings, self.was = self.drawings + (k == 0), k
        last, place = part if k == 3 else self.last_curve, mix(*steps.at[:2])
        parts = (*steps.back(0).local, *steps.back(1).local)
        sketch = mix(steps.back(0).type, *(abs(n) + 8 >> 4 for n in parts))
        if k == 1:
            sketch = mix(style.fill, style.stroke)
        whole = self.curve if k == 3 else self.drawing
        keys = last, whole, place, mix(place, last), sketch, 0, self.drawings
        self.begin(k, [mix(key, steps.grid[1]) for key in keys])
