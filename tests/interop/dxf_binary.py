"""ezdxf's binary form of a DXF file, group for group.

    /usr/bin/python3 tests/interop/dxf_binary.py FILE...

says whether we read each file's binary forms, with codes of one byte and of two, as we read it.
"""

import io
import subprocess
import sys

from ezdxf.lldxf.tagger import ascii_tags_loader
from ezdxf.lldxf.tagwriter import BinaryTagWriter
from ezdxf.lldxf.types import BINARY_DATA, TYPE_TABLE

from support import COMMAND


def binary_form(text, version):
    """Latin-1 passes the bytes of any code page through."""
    stream = io.BytesIO()
    writer = BinaryTagWriter(stream, dxfversion=version, encoding="latin-1")
    writer.write_signature()
    for code, value in ascii_tags_loader(io.StringIO(text.decode("latin-1"), newline=None)):
        if version == "AC1009" and 255 <= code < 1000:
            continue  # ezdxf writes no such code in one byte, and R12 has none
        if code in BINARY_DATA:
            value = bytes.fromhex(value)
        elif code in TYPE_TABLE:
            value = TYPE_TABLE[code](float(value))
        writer.write_tag2(code, value)
    return stream.getvalue()


def as_mds(data, *options):
    command = [COMMAND, "convert", "-", "-", "--to", "mds", "--quiet", *options]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def reads_alike(path, *options):
    """The version 2000 and later have codes that one byte cannot hold."""
    with open(path, "rb") as file:
        text = file.read()
    versions = ["AC1015"] if b"AcDbEntity" in text else ["AC1009", "AC1015"]
    expected = as_mds(text, *options)
    return all(as_mds(binary_form(text, version), *options) == expected for version in versions)


if __name__ == "__main__":
    different = [path for path in sys.argv[1:] if not reads_alike(path, "--expand", "text")]
    print(f"{len(sys.argv) - 1 - len(different)} alike, {len(different)} different", *different)
    sys.exit(bool(different))
