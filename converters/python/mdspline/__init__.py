"""Multi-degree splines, and curves between SVG, DXF, STEP, IGES, CSV and a compact archive.

Functions take the command's options as keywords: `max_degree=3` is `--max-degree 3`, and `for_`
and `from_` are `--for` and `--from`. `progress` is called with a stage and the share of it that is
done, and cancels the call by returning False.
"""

from ._job import Report
from ._native import decode, lib
from .archive import Archive, Member, pack
from .commands import Comparison, Fault, check, compare, convert, fit, read
from .curve import Curve, Intersection
from .document import Document
from .errors import (
    ArgumentError,
    CancelledError,
    Error,
    FileError,
    InputError,
    LimitError,
    LossWarning,
    OutOfMemoryError,
    StrictError,
    UnsupportedError,
)
from .regions import difference, intersection, offset, stroke, union
from .shape import Shape
from .space import Space

__version__ = decode(lib.mds_version())
from_scipy = Curve.from_scipy

__all__ = [
    "Archive", "ArgumentError", "CancelledError", "Comparison", "Curve",
    "Document", "Error", "Fault", "FileError", "InputError", "Intersection", "LimitError",
    "LossWarning", "Member", "OutOfMemoryError", "Report", "Shape", "Space", "StrictError",
    "UnsupportedError", "check", "compare", "convert", "difference", "fit", "from_scipy",
    "intersection", "offset", "pack", "read", "stroke", "union",
]
