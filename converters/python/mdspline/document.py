"""Documents: shapes in order, with a unit and a page. The y axis is up."""

from __future__ import annotations

import re
import tempfile
import warnings
from collections.abc import Iterable
from ctypes import byref, c_size_t, string_at
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, copied, floats, pointer, whole
from ._job import SELECTING, Job, Option, Report, report_of
from ._native import FilePath, Handle, call, choose, decode, encode, lib, make
from .curve import Curve
from .errors import ArgumentError, LossWarning
from .shape import Shape, add_shape, shape_at

PICTURE_PIXELS = 480, 360


def refuse_selecting(options: dict[str, Option]) -> None:
    for keyword in SELECTING:
        if options.get(keyword):
            raise ArgumentError(f"{keyword} acts on a file as it is read: give it to read")


class Document:
    """A curve among `shapes` is a shape of its own. `page` is x, y, width and height.

    A document never changes. `notes` has the assumptions made in reading or converting it, and
    `bound` the distance that converting it kept.
    """

    notes: tuple[str, ...] = ()
    bound = 0.0

    def __init__(
        self,
        shapes: Iterable[Shape | Curve] = (),
        unit: str | None = None,
        page: ArrayLike | None = None,
    ):
        index = 0 if unit is None else 1 + choose("unit", unit, "mm|cm|m|in|ft|pt|px")
        self._handle = make("document_free", "document_create", index)
        for shape in shapes:
            add_shape(self._handle, shape if isinstance(shape, Shape) else Shape([shape]))
        if page is not None:
            call("document_set_page", self._handle, pointer(floats("page", page, 4)))

    @staticmethod
    def _of(handle: Handle, notes: Iterable[str] = (), bound: float = 0) -> Document:
        document = Document.__new__(Document)
        document._handle, document.notes, document.bound = handle, tuple(notes), bound
        return document

    @cached_property
    def shapes(self) -> tuple[Shape, ...]:
        count = lib.mds_document_shape_count(self._handle)
        return tuple(shape_at(self._handle, index) for index in range(count))

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """Of all shapes, in order."""
        return tuple(curve for shape in self.shapes for curve in shape.curves)

    @property
    def unit(self) -> str | None:
        return decode(lib.mds_unit_name(lib.mds_document_unit(self._handle))) or None

    @property
    def format(self) -> str | None:
        """The one that it was read from."""
        name = lib.mds_document_format(self._handle)
        return decode(name) if name else None

    @property
    def page(self) -> Floats | None:
        address = lib.mds_document_page(self._handle)
        return copied(address, np.float64, 4) if address else None

    @property
    def bounds(self) -> Floats | None:
        """The lowest and the highest corner of the curves' tight box, in x, y and z."""
        box = np.empty((2, 3))
        found = lib.mds_document_bounds(self._handle, pointer(box[0]), pointer(box[1]))
        return box if found else None

    def convert(self, **options: Option) -> Document:
        """Under the command's options. Curves keep their form unless an option asks for one."""
        refuse_selecting(options)
        if not any(options.get(name) for name in ("form", "degree", "tolerance", "to")):
            options["form"] = "keep"
        job = Job(options)
        result, report = Handle(None, "document_free"), _native.mds_report()
        job.run("document_convert", self._handle, job.options, result.out, byref(report))
        return Document._of(result, [*self.notes, *job.notes], report.bound)

    def write(self, target: FilePath, **options: Option) -> Report:
        """Converts to what the format holds. The file appears whole or not at all."""
        refuse_selecting(options)
        job, report = Job(options, target), _native.mds_report()
        job.run("write_file", self._handle, encode(target), job.options, byref(report))
        return report_of(report, job.notes)

    def to_bytes(self, to: str, **options: Option) -> bytes:
        """What `write` would put in a file of the format `to`."""
        refuse_selecting(options)
        job = Job({**options, "to": to})
        result, size = Handle(None, "free"), c_size_t()
        job.run("write_memory", self._handle, job.options, result.out, byref(size), None)
        return string_at(result.address, size.value)

    def plot(
        self,
        title: str | None = None,
        pixels: int = 800,
        detail: Literal["auto", "curves", "joins", "all"] = "auto",
        view: Literal["auto", "top", "front", "right", "iso"] = "auto",
    ) -> str:
        """An SVG picture of the pieces by degree, the joins and the control points."""
        options = _native.mds_plot_options(
            title=None if title is None else encode(title),
            width=whole("pixels", pixels),
            detail=choose("detail", detail, "auto|curves|joins|all"),
            view=choose("view", view, "auto|top|front|right|iso"),
        )
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "plot.svg")
            call("plot_document", self._handle, encode(path), byref(options))
            return path.read_text(encoding="utf-8")

    def _repr_svg_(self) -> str | None:
        """The drawing as it is painted, at a size that suits a notebook, on white."""
        box = self.bounds
        if box is None:
            return None
        if box[0, 2] < box[1, 2] or any(curve.dimension == 1 for curve in self.curves):
            return self.plot(pixels=PICTURE_PIXELS[0])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", LossWarning)
            picture = self.to_bytes("svg").decode()
        size = 'width="{}" height="{}" style="background:white"'.format(*PICTURE_PIXELS)
        return re.sub(r'width="[^"]*" height="[^"]*"', size, picture, count=1)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"notes": self.notes, "bound": self.bound}
        return Document, (self.shapes, self.unit, self.page), state

    def __repr__(self) -> str:
        unit = f", in {self.unit}" if self.unit else ""
        return f"<Document of {len(self.shapes)} shapes and {len(self.curves)} curves{unit}>"
