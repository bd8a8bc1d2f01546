"""Booleans, offsets and strokes, on the curves themselves.

The region of a drawing is all that its shapes would fill, whatever their colours. A result has one
shape for each face: its outer loop, then its holes. Its `bound` is at most `tolerance`, which is
0.001% of the diagonal by default. To weld a drawing's paint, give `read` the option `weld`.
"""

from __future__ import annotations

from ctypes import byref, c_double
from typing import Any

from ._native import Handle, call
from .commands import Drawing, document_of, length_in
from .curve import Curve, handle_of
from .document import Document
from .shape import Shape, style_of


def _region(name: str, *arguments: object) -> Document:
    result, bound = Handle(None, "document_free"), c_double()
    call(name, *arguments, result.out, byref(bound))
    return Document._of(result, (), bound.value)


def _boolean(
    operation: int, first: Drawing, second: Drawing | None, tolerance: float | str
) -> Document:
    document = document_of(first, {})
    other = None if second is None else document_of(second, {})._handle
    limit = length_in(document, "tolerance", tolerance)
    return _region("region_boolean", document._handle, other, operation, limit)


def union(first: Drawing, second: Drawing | None = None, tolerance: float | str = 0) -> Document:
    """Of two drawings, or of the shapes of one. Each boolean gives the first one's unit."""
    return _boolean(0, first, second, tolerance)


def intersection(first: Drawing, second: Drawing, tolerance: float | str = 0) -> Document:
    return _boolean(1, first, second, tolerance)


def difference(first: Drawing, second: Drawing, tolerance: float | str = 0) -> Document:
    """The first less the second."""
    return _boolean(2, first, second, tolerance)


def offset(drawing: Drawing, distance: float | str, tolerance: float | str = 0) -> Document:
    """Grows the region, or shrinks it if the distance is negative, with round corners."""
    document = document_of(drawing, {})
    return _region("region_offset", document._handle, length_in(document, "distance", distance),
                   length_in(document, "tolerance", tolerance))


def stroke(curve: Curve, width: float, tolerance: float = 0, **pen: Any) -> Document:
    """What a pen covers. `pen` takes a Shape's `line_cap`, `line_join`, `miter_limit` and dashes."""
    style = style_of(Shape((), stroke_width=width, **pen))
    return _region("region_stroke", handle_of(curve), byref(style), float(tolerance))
