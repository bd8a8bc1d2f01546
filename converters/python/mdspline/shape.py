"""Shapes: the curves of one outline, and their style."""

from __future__ import annotations

import ctypes
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ._arrays import copied, floats
from ._native import Handle, call, choose, decode, encode, lib, mds_style
from .curve import Curve, handle_of
from .errors import ArgumentError

FillRule = Literal["nonzero", "evenodd"]
LineCap = Literal["butt", "round", "square"]
LineJoin = Literal["miter", "round", "bevel"]

CHOICES: dict[str, Any] = {"fill_rule": FillRule, "line_cap": LineCap, "line_join": LineJoin}
NUMBERS = "stroke_width", "miter_limit", "dash_offset", "stroke_first"


@dataclass(frozen=True)
class Shape:
    """A colour is "#rrggbb" or "#rrggbbaa". A width or limit of 0 is one that is not given."""

    curves: Sequence[Curve]
    name: str | None = None
    layer: str | None = None
    stroke: str | None = None
    fill: str | None = None
    fill_rule: FillRule = "nonzero"
    stroke_width: float = 0
    line_cap: LineCap = "butt"
    line_join: LineJoin = "miter"
    miter_limit: float = 0
    dashes: Sequence[float] = ()
    dash_offset: float = 0
    stroke_first: bool = False


def color_text(color: int) -> str | None:
    opacity = color >> 24
    return f"#{color & 0xFFFFFF:06x}" + f"{opacity:02x}" * (opacity < 255) if color else None


def color_number(text: str | None) -> int:
    if text is None:
        return 0
    if not re.fullmatch("#([0-9a-fA-F]{2}){3,4}", text):
        raise ArgumentError(f"a shape's colour is '#rrggbb' or '#rrggbbaa', not {text!r}")
    return int((text[7:] or "ff") + text[1:7], 16)


def shape_at(document: Handle, index: int) -> Shape:
    style = mds_style.from_address(lib.mds_document_shape_style(document, index))
    return Shape(
        tuple(
            Curve._of(Handle(lib.mds_document_shape_curve(document, index, curve), document))
            for curve in range(lib.mds_document_shape_curve_count(document, index))
        ),
        name=None if style.name is None else decode(style.name),
        layer=None if style.layer is None else decode(style.layer),
        stroke=color_text(style.stroke),
        fill=color_text(style.fill),
        dashes=tuple(copied(style.dashes, np.float64, style.dash_count).tolist()),
        **{field: get_args(words)[getattr(style, field)] for field, words in CHOICES.items()},
        **{field: getattr(style, field) for field in NUMBERS},
    )


def style_of(shape: Shape) -> mds_style:
    dashes = floats("dashes", shape.dashes, -1)
    return mds_style(
        dash_array=dashes,  # No field: it keeps the array alive.
        name=None if shape.name is None else encode(shape.name),
        layer=None if shape.layer is None else encode(shape.layer),
        stroke=color_number(shape.stroke),
        fill=color_number(shape.fill),
        dashes=dashes.ctypes.data if len(dashes) else None,
        dash_count=len(dashes),
        **{field: choose(field, getattr(shape, field), "|".join(get_args(words)))
           for field, words in CHOICES.items()},
        **{field: getattr(shape, field) for field in NUMBERS},
    )


def add_shape(document: Handle, shape: Shape) -> None:
    style = style_of(shape)
    call("document_add_shape_sized", ctypes.sizeof(style), document, ctypes.byref(style))
    for curve in shape.curves:
        call("document_add_curve", document, handle_of(curve))
