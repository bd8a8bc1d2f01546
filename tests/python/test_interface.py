"""What the package believes about the C interface, against the headers and a compiler."""

import ctypes
import re
import subprocess

from mdspline import _native, errors
from support import ROOT, ScratchTest

INCLUDE = ROOT / "lib" / "include"
HEADERS = re.sub(
    r"/\*.*?\*/", "", "".join(path.read_text() for path in INCLUDE.glob("*/*.h")), flags=re.S
)


def letter(declaration):
    if re.match(r"\s*const char \*\w*$", declaration):
        return "s"
    if re.search(r"[*[]|_function ", declaration):
        return "p"
    kind = declaration.split()[0]
    return {"void": "v", "bool": "b", "size_t": "z", "double": "d", "mds_status": "e"}.get(kind, "i")


class Interface(ScratchTest):
    def test_each_signature_is_that_of_its_header(self):
        declared = {}
        for result, name, parameters in re.findall(r"MDS_API ([\w *]+?)mds_(\w+)\((.*?)\);",
                                                   HEADERS, re.S):
            letters = letter(result) + "".join(map(letter, parameters.split(","))).replace("v", "")
            declared[name] = letters[:-1] if letters[0] == "e" else letters
        self.assertEqual(_native.SIGNATURES, {name: declared[name] for name in _native.SIGNATURES})

    def test_each_field_is_where_a_compiler_puts_it(self):
        checks = ["#include <mdspline/mdspline.h>"]
        for name, struct in vars(_native).items():
            if name.startswith("mds_"):
                checks.append(f"_Static_assert(sizeof({name}) == {ctypes.sizeof(struct)}, \"\");")
                for field, _ in struct._fields_:
                    place = getattr(struct, field)
                    checks.append(f"_Static_assert(offsetof({name}, {field}) == {place.offset} && "
                                  f"sizeof((({name} *)0)->{field}) == {place.size}, \"\");")
        self.assertGreater(len(checks), 50)
        subprocess.run(["cc", "-fsyntax-only", f"-I{INCLUDE}", "-x", "c", "-"],
                       input="\n".join(checks), text=True, check=True)

    def test_each_status_has_its_exception(self):
        statuses = re.findall(r"MDS_ERROR_(\w+)", re.search(r"enum mds_status {.*?}", HEADERS, re.S)[0])
        names = {"MEMORY": "OUTOFMEMORY", "IO": "FILE"}
        self.assertEqual([names.get(status, status) + "ERROR" for status in statuses],
                         [kind.__name__.upper() for kind in errors.BY_STATUS.values()])
