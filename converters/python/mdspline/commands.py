"""What the commands of these names do. Each takes the command's options as keywords."""

from __future__ import annotations

import os
from ctypes import byref, c_bool, c_double, c_size_t
from dataclasses import dataclass
from typing import Union, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, floats, pointer
from ._job import INPUT_GROUP, TABLE, Job, Option, Report, after_reading, name_of, report_of, warn
from ._native import FilePath, Handle, call, decode, encode, lib
from .curve import Curve
from .document import Document
from .errors import ArgumentError

Drawing = Union[FilePath, bytes, Document, Curve]


def convert(source: FilePath, target: FilePath, **options: Option) -> Report:
    """Converts one file to another: `convert("logo.svg", "logo.step", extrude="3mm")`."""
    job, report = Job(options, source), _native.mds_report()
    job.run("convert_file", encode(source), encode(target), job.options, byref(report))
    return report_of(report, job.notes)


def changes_the_drawing(keyword: str) -> bool:
    row = TABLE.get(name_of(keyword))
    return keyword not in ("progress", "jobs") and (row is None or row.group != INPUT_GROUP)


def changed(document: Document, options: dict[str, Option]) -> Document:
    asked = any(map(changes_the_drawing, options))
    return document.convert(**after_reading(options)) if asked else document


def read(source: FilePath | bytes, **options: Option) -> Document:
    """Reads a file, or its bytes. Options beyond those of input go on to `Document.convert`."""
    result = Handle(None, "document_free")
    if isinstance(source, bytes):
        job = Job(options)
        job.run("read_memory", source, len(source), job.options, result.out)
    else:
        job = Job(options, source)
        job.run("read_file", encode(source), job.options, result.out)
    document = Document._of(result, job.notes)
    return changed(document, options)


def document_of(drawing: Drawing, options: dict[str, Option]) -> Document:
    if isinstance(drawing, (str, bytes, os.PathLike)):
        return read(drawing, **options)
    return changed(drawing if isinstance(drawing, Document) else Document([drawing]), options)


@overload
def fit(  # type: ignore[misc]  # to numpy, text is array-like too
    points: FilePath, tolerance: float | str, closed: bool = False, **options: Option
) -> Document: ...


@overload
def fit(
    points: ArrayLike, tolerance: float | str, closed: bool = False, **options: Option
) -> Curve: ...


def fit(
    points: FilePath | ArrayLike, tolerance: float | str, closed: bool = False, **options: Option
) -> Document | Curve:
    """A curve of few control points that passes within `tolerance` of each point, in order.

    A file gives a document, with a curve for each of its tables or polylines.
    """
    options.update(tolerance=tolerance, fit="closed" if closed else "points")
    if isinstance(points, (str, os.PathLike)):
        return read(points, **options)
    array = floats("points", points, -1, -1)
    job = Job(options)
    result, bound = Handle(None, "curve_free"), c_double()
    job.run("curve_fit", array.shape[1], len(array), pointer(array), job.options, result.out,
            byref(bound))
    return Curve._of(result, bound.value, job.notes)


@dataclass(frozen=True)
class Comparison:
    """Each pair has the first drawing, then the second. Lengths are in `unit`."""

    distance: float
    """The Hausdorff distance."""
    one_sided: tuple[float, ...]
    unit: str | None
    points: Floats
    """The two points that are `distance` apart, which lie on `curves`, at `parameters`."""
    curves: tuple[int, ...]
    parameters: tuple[float, ...]


def compare(first: Drawing, second: Drawing, **options: Option) -> Comparison:
    """How far apart two drawings are, as sets of points.

    Options that change a drawing, and `input_units`, are for the first, of which the second is
    taken to be a conversion.
    """
    if "tolerance" in options:
        raise ArgumentError("compare takes no tolerance: test the `distance` that it returns")
    reading = {keyword: value for keyword, value in options.items()
               if not changes_the_drawing(keyword) and keyword != "input_units"}
    a, b = document_of(first, options), document_of(second, reading)
    found = _native.mds_comparison()
    call("document_compare", a._handle, b._handle, byref(found))
    return Comparison(found.distance, tuple(found.one_sided), a.unit or b.unit,
                      np.array(found.points), tuple(found.curves), tuple(found.parameters))


@dataclass(frozen=True)
class Fault:
    kind: str
    """One of open_end, doubled_edge, crossing, tiny_edge and out_of_plane."""
    point: Floats
    curves: tuple[int, ...]
    """The index of the curve at fault, and of the other one involved, or else the same."""
    size: float
    """The gap, the length or the distance, in the drawing's unit."""


def length_in(document: Document, keyword: str, value: float | str) -> float:
    """A number, or a length as the command takes it, in the document's unit."""
    if not isinstance(value, str):
        return float(value)
    length, box = _native.mds_length(), document.bounds
    call("length_parse", encode(keyword), encode(value.removeprefix("-")), byref(length))
    length.value *= -1 if value.startswith("-") else 1
    if length.percent:
        return 0 if box is None else float(length.value / 100 * np.linalg.norm(box[1] - box[0]))
    unit = lib.mds_document_unit(document._handle)
    return float(length.value * lib.mds_unit_factor(length.unit, unit))


def check(
    drawing: Drawing, tolerance: float | str = 0, plot: FilePath | None = None, **options: Option
) -> list[Fault]:
    """What stops a cut or an extrusion; nothing, if the drawing is sound.

    `tolerance` also counts what `clean` would take at it. `plot` names an SVG file, in which each
    fault is ringed.
    """
    if isinstance(drawing, (str, os.PathLike)) and plot is not None and os.path.exists(plot):
        if os.path.samefile(drawing, plot):
            raise ArgumentError(f"the output {plot} is the input; nothing was written")
    document = document_of(drawing, options)
    found, count, complete = Handle(None, "free"), c_size_t(), c_bool()
    limit = length_in(document, "tolerance", tolerance)
    call("document_check", document._handle, limit, found.out, byref(count), byref(complete))
    if plot is not None:
        call("plot_faults", document._handle, found, count, encode(plot), None)
    if not complete:
        warn("there are too many crossings to list them all")
    return [
        Fault(decode(lib.mds_fault_name(at.kind)), np.array(at.point), tuple(at.curves), at.size)
        for at in (_native.mds_fault * count.value).from_address(found.address)
    ]
