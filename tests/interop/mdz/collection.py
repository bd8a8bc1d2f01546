"""Collections: their records, and their pages of names."""

import zlib

from .document import read_byte, read_stream, unsealed
from .memory import RememberingStream, mix
from .stream import require


class Name:
    def __init__(self, stream):
        self.stream, self.text = stream, b""
        self.recent = self.word = self.last_word = 0

    def letter(self, kind, novel, g, shared):
        recent, word = self.recent, self.word
        keys = [recent % 2**16, recent % 2**24, word, mix(word, self.last_word), mix(novel, g)]
        self.stream.begin(kind, [mix(key, shared) for key in (*keys, recent % 2**8, recent)])

    def append(self, byte):
        self.text += bytes([byte])
        self.recent, self.word = (self.recent << 8 | byte) % 2**32, mix(self.word, byte)
        if byte < ord("0") or byte == ord("_"):
            self.last_word, self.word = self.word, 0

    def read(self, old):
        padded = old + bytes(1)
        for j, byte in enumerate(old):
            left = min(len(old) - j, 15)
            self.letter(0, mix(padded[j + 1], left), byte, byte)
            if not self.stream.bit(("HASHED", 32 + left)):
                break
            self.append(byte)
        g, novel = padded[len(self.text)], 0
        while True:
            self.letter(1, novel, g, 256)
            byte = read_byte(
                self.stream,
                lambda n, b, like: [("TEXT_BYTE", n), ("HASHED", 3 * b + (g < 256 and like(g)))],
            )
            require(g == 256 or byte > g)
            if byte == 0:
                require(len(self.text) < 4096 and not {b"", b".", b".."} & {*self.text.split(b"/")})
                return self.text
            novel, g = mix(novel, byte), 256
            self.append(byte)


def read_page(data, count):
    stream, name, cursors, w, members = RememberingStream(data), b"", [0, 0], 0, []
    for _ in range(count):
        name = Name(stream).read(name)
        stream.begin(2, [0] * 7)
        w = stream.flag("cursor", w)
        n = stream.count("text" if w else "budget")
        drawing = cursors[w] + (-(n + 1) // 2 if n % 2 else n // 2)
        cursors[w] = drawing + 1
        members.append((name, drawing))
    require(not stream.bytes)
    return members, stream.seen


def numbers(data):
    number = shift = 0
    for byte in data:
        number, shift = number | (byte & 127) << shift, shift + 7
        if byte < 128:
            require(number)
            yield number
            number = shift = 0


def unpack(data):
    """Each member's name with its document and bound, and the set of what the streams use."""
    rest = unsealed(data)
    require(rest[:5] == b"MDZ\2\1")
    word, rest = rest[5:9], rest[9:]

    def record(size):
        nonlocal rest
        own, checksum, rest = rest[:size], rest[size : size + 4], rest[size + 4 :]
        require(zlib.crc32(own).to_bytes(4, "little") == checksum)
        return own

    directory = record(int.from_bytes(word, "little"))
    pages, blocks, *table = numbers(directory)
    require(len(table) == 2 * (pages + blocks))
    members, drawings, seen = [], [], set()
    for i, (count, size) in enumerate(zip(table[::2], table[1::2])):
        if i < pages:
            items, used = read_page(record(size), count)
        else:
            items, used = read_stream(RememberingStream(record(size)), count)
        (members if i < pages else drawings).extend(items)
        seen |= used
    require(record(len(directory)) == directory and rest == word)
    require(members == sorted(members) and all(0 <= n < len(drawings) for _, n in members))
    return {name.decode(): drawings[n] for name, n in members}, seen
