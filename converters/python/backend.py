"""Builds the wheel and the source distribution (PEP 517), with make and the standard library.

`python backend.py LIBRARY FOLDER` packs a shared library that is already built.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SOURCES = ["Makefile", "README.md", ".make", "lib", "formats", "converters", "docs", "tests"]
NEEDS = (
    "mdspline's C library did not build. It needs GNU make, a C compiler, pkg-config and the "
    "headers of libxml2, zlib and libcsv; for text, also those of HarfBuzz, fontconfig and FriBidi. "
    "On Debian: apt-get install make gcc pkg-config libxml2-dev zlib1g-dev libcsv-dev "
    "libharfbuzz-dev libfontconfig-dev libfribidi-dev"
)


def version() -> str:
    header = (ROOT / "lib/include/mdspline/base.h").read_text(encoding="utf-8")
    return str(re.findall(r'#define MDS_VERSION "(.*)"', header)[0])


def metadata() -> bytes:
    fields = f"""Metadata-Version: 2.1
Name: mdspline
Version: {version()}
Summary: Multi-degree splines, and curves between SVG, DXF, STEP, IGES, CSV and a compact archive
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Provides-Extra: scipy
Requires-Dist: scipy>=1.8; extra == "scipy"
Description-Content-Type: text/markdown

"""
    return fields.encode() + (ROOT / "docs/python.md").read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def without_debugging(library: Path) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copy(library, scratch))
        if shutil.which("strip"):
            subprocess.run(["strip", "-S", copy], check=True)
        return copy.read_bytes()


def pack_wheel(library: Path, folder: Path) -> str:
    # ctypes loads the library, so one wheel serves every version of Python.
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"mdspline-{version()}.dist-info"
    modules = sorted((HERE / "mdspline").glob("*.py"))
    files = {f"mdspline/{module.name}": module.read_bytes() for module in modules}
    files["mdspline/py.typed"] = b""
    files["mdspline/libmdspline.so"] = without_debugging(library)
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: mdspline\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()
    name = f"mdspline-{version()}-{tag}.whl"
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as build:
        make = [os.environ.get("MAKE", "make"), "-s", f"-j{os.cpu_count() or 1}", "-C", str(ROOT)]
        flags = "CFLAGS=" + os.environ.get("CFLAGS", "-O2")
        if not shutil.which(make[0]) or subprocess.call([*make, f"BUILD={build}", flags, "shared"]):
            sys.exit(NEEDS)
        return pack_wheel(next(Path(build).glob("libmdspline*")), Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The project's tree, with a pyproject.toml at its top."""
    stem = f"mdspline-{version()}"
    project = (HERE / "pyproject.toml").read_bytes().replace(b'["."]', b'["converters/python"]')
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in SOURCES:
            archive.add(
                ROOT / name,
                f"{stem}/{name}",
                filter=lambda entry: None if "__pycache__" in entry.name else entry,
            )
        for name, content in ("PKG-INFO", metadata()), ("pyproject.toml", project):
            entry = tarfile.TarInfo(f"{stem}/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    print(Path(sys.argv[2], pack_wheel(Path(sys.argv[1]), Path(sys.argv[2]))))
