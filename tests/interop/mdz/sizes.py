"""Sizes."""

from .stream import feature, within


def witnesses(sizes):
    return [(size, 2 if place < 4 else 1) for place, size in enumerate(sizes) if size > 0]


class Size:
    """`guesses` are pairs of a guess and its trust. `ruler` is (phase, parts, is_round) or None."""

    def __init__(self, stream, family, role, guesses, lists, ruler=None):
        self.stream, self.family, self.role, self.guesses = stream, family, role, guesses
        self.lists, self.ruler = [witnesses(sizes) for sizes in lists], ruler
        self.lo, self.hi = 1, 2**50
        self.trail = stream.trail

    def hundredths(self, j, n):
        phase, parts, _ = self.ruler
        return 100 * ((0 if j else phase) + n - 1) // parts

    def mark(self, j, a, b):
        a, b = self.hundredths(j, a), self.hundredths(j, b)
        if b // 100 - a // 100 >= 2:
            return 6
        return next((5 - i for i, n in enumerate((100, 50, 25, 10, 1)) if b // n > a // n), 0)

    def position(self, guess, m):
        above = guess >= m
        if guess <= 0:
            return 0
        if self.lo <= guess < self.hi:
            return 3 + 2 * min((guess - m + 1 if above else m - guess).bit_length(), 4) + above
        miss = guess - self.hi + 1 if above else self.lo - guess
        return 1 + above if miss <= 2 else 3 + above if miss <= guess // 4 else 0

    def cut(self, m, node, scale):
        family, halves = self.family, ((self.lo, m), (m, self.hi))
        stage = 0 if scale < 16 else 1 if self.hi - self.lo > 4 else 2
        features = [
            feature("SIZE_NODE", self.role, (node, 14)),
            feature("SIZE_SCALE", family, (self.role % 2, 2), (scale, 32)),
        ]
        for i, (guess, trust) in enumerate(self.guesses):
            place = (self.position(guess, m), 13)
            features.append(
                feature("SIZE_GUESS", family == 2, (i, 4), (trust, 8), (stage, 3), place)
            )
        agreement = []
        for i, sizes in enumerate(self.lists):
            weights = [sum(weight for size, weight in sizes if a <= size < b) for a, b in halves]
            grades = [((0, 1, 2, 3, 3, 3, 4)[min(weight, 6)], 5) for weight in weights]
            features.append(feature("SIZE_LIST", family, (i, 3), (stage, 3), *grades))
            agreement += [(weight > 0, 2) for weight in weights]
        if self.ruler:
            for j in (0, 1):
                marks = [(self.mark(j, a, b), 7) for a, b in halves]
                features.append(feature("SIZE_ROUND", j, (stage, 3), (self.ruler[2], 2), *marks))
            agreement += [(self.mark(0, a, b) > 3, 2) for a, b in halves]
            features.append(feature("SIZE_AGREE", stage > 0, *agreement))
        self.stream.follow(self.trail, m)
        bit = self.stream.bit(*features)
        self.lo, self.hi = halves[bit]
        return bit

    def blank(self):
        lo, hi = self.lo, self.hi
        return not (
            any(lo <= size < hi for sizes in self.lists for size, _ in sizes)
            or any(lo - 2 <= guess < hi + 2 for guess, _ in self.guesses)
            or self.ruler
            and any(self.hundredths(j, lo) // 10 != self.hundredths(j, hi) // 10 for j in (0, 1))
        )

    def read(self, typical):
        size = self.narrow(typical)
        self.stream.follow(self.trail, -1 - size)
        return size

    def narrow(self, typical):
        k = first = within(typical.bit_length() - 1, 1, 48)
        while self.hi > 2 * self.lo:
            k += 1 if self.cut(2**k, 5 + within(k - first, -5, 5), min(k, 15)) else -1
        depth = 0
        while self.hi - self.lo > 1:
            digits = (self.hi - self.lo).bit_length() - 1
            if depth >= 3 and self.blank():
                return self.lo + self.stream.raw(digits)
            self.cut((self.lo + self.hi) // 2, 11 + min(depth, 2), 16 + min(digits, 15))
            depth += 1
        return self.lo
