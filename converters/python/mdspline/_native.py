"""The public C interface, as ctypes sees it. Every call releases the GIL."""

from __future__ import annotations

import ctypes
import os
from ctypes import c_bool, c_char, c_char_p, c_double, c_int, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any, Union

from . import errors

FilePath = Union[str, "os.PathLike[str]"]

TYPES: dict[str, Any] = {
    "v": None, "b": c_bool, "i": c_int, "z": c_size_t, "d": c_double, "s": c_char_p, "p": c_void_p,
}

# The result and the parameters of each function, in the letters of TYPES. The result "e" is a
# status, and its last parameter, the mds_error, is left out. A test holds this to the headers.
SIGNATURES = dict(entry.split("=") for entry in """
    version=s free=vp unit_name=si
    option_at=pz settings_create=ep settings_free=vp settings_set=epss settings_listen=vpppp
    settings_options=pp choice_parse=esssp length_parse=essp unit_factor=dii

    space_create=ezpppp space_create_periodic=ezpppip space_with_connections=eppp space_free=vp
    space_piece_count=zp space_dimension=zp space_breaks=pp space_degrees=pp space_continuities=pp
    space_connection=ppz space_seam_continuity=ip space_partitions=vppp space_greville=epp
    basis_create=epip basis_free=vp basis_collocation=epzpippp basis_integrals=vpp

    curve_create=epippbp curve_from_bspline=eizpippddp curve_free=vp curve_space=pp curve_points=pp
    curve_weights=pp curve_dimension=ip curve_is_closed=bp curve_evaluate_many=epzpip
    curve_bounds=vppp curve_length=dp curve_area=dp curve_curvature=epdip curve_closest=epppp
    curve_parameters_at_lengths=epzpp curve_divide=epzp curve_intersect=epppp curve_transform=eppp
    curve_part=epddp curve_split=epdpp curve_join=eppdp curve_reverse=epp curve_derivative=epp
    curve_insert_knot=epdp curve_elevate=epzp curve_remove_knot=epzpdpp curve_reduce=epzdpp
    curve_to_bezier=epp curve_to_bspline=epip curve_knots=epp curve_compact=epp curve_convert=epppp
    curve_fit=eizpppp

    document_create=eip document_copy=epp document_free=vp document_add_shape_sized=ezpp
    document_add_curve=epp document_set_page=epp document_page=pp document_unit=ip
    document_format=sp document_bounds=bppp document_shape_count=zp document_shape_style=ppz
    document_shape_curve_count=zpz document_shape_curve=ppzz document_convert=epppp
    document_compare=eppp document_check=epdppp fault_name=si plot_document=epsp
    plot_faults=eppzsp
    region_boolean=eppidpp region_offset=epddpp region_stroke=eppdpp

    read_file=espp read_memory=epzpp write_file=epspp write_memory=eppppp convert_file=esspp
    format_of_path=ssp format_extension=ss

    pack=epzsppp archive_open=espzpp archive_close=vp archive_damage=sp archive_member_count=zp
    archive_member_name=spz archive_block_count=zp archive_read_block=epzppp
""".split())


class Library:
    """Gives each function its signature when it is first used."""

    def __init__(self) -> None:
        # A checkout has no library in the package, and MDSPLINE_LIBRARY names its build.
        packed = Path(__file__).with_name("libmdspline.so")
        path = packed if packed.exists() else os.environ.get("MDSPLINE_LIBRARY", packed)
        try:
            self._library = ctypes.CDLL(str(path))
        except OSError as failure:
            raise ImportError(f"mdspline cannot load its C library: {failure}") from failure

    def __getattr__(self, name: str) -> Any:
        function = getattr(self._library, name)
        result, *parameters = list(SIGNATURES[name.removeprefix("mds_")])
        function.restype = c_int if result == "e" else TYPES[result]
        function.argtypes = [TYPES[letter] for letter in parameters + ["p"] * (result == "e")]
        setattr(self, name, function)
        return function


lib = Library()


class Sized(ctypes.Structure):
    """A struct that starts with its own size."""

    def __init__(self, **fields: object):
        super().__init__(size=ctypes.sizeof(self), **fields)


class mds_error(ctypes.Structure):
    _fields_ = [("status", c_int), ("file", c_char_p), ("line", c_size_t), ("offset", c_size_t),
                ("message", c_char * 512)]


class mds_option(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("value", c_char_p), ("help", c_char_p), ("group", c_int)]


class mds_report(Sized):
    _fields_ = [("size", c_size_t), ("curves", c_size_t), ("control_points_before", c_size_t),
                ("control_points_after", c_size_t), ("unit", c_int), ("min", c_double * 3),
                ("max", c_double * 3), ("bound", c_double), ("sliver", c_double)]


class mds_style(Sized):
    _fields_ = [("size", c_size_t), ("name", c_char_p), ("layer", c_char_p), ("stroke", c_uint32),
                ("fill", c_uint32), ("fill_rule", c_int), ("line_cap", c_int), ("line_join", c_int),
                ("stroke_width", c_double), ("miter_limit", c_double), ("dashes", c_void_p),
                ("dash_count", c_size_t), ("dash_offset", c_double), ("stroke_first", c_bool)]


class mds_comparison(Sized):
    _fields_ = [("size", c_size_t), ("distance", c_double), ("one_sided", c_double * 2),
                ("farthest", c_int), ("curves", c_size_t * 2), ("parameters", c_double * 2),
                ("points", c_double * 3 * 2)]


class mds_length(ctypes.Structure):
    _fields_ = [("value", c_double), ("unit", c_int), ("percent", c_bool)]


class mds_fault(ctypes.Structure):
    _fields_ = [("kind", c_int), ("curves", c_size_t * 2), ("point", c_double * 3),
                ("size", c_double)]


class mds_intersection(ctypes.Structure):
    _fields_ = [("from", c_double * 2), ("to", c_double * 2), ("point", c_double * 3)]


class mds_plot_options(Sized):
    _fields_ = [("size", c_size_t), ("title", c_char_p), ("width", c_int), ("detail", c_int),
                ("view", c_int)]


class mds_pack_input(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("path", c_char_p), ("document", c_void_p)]


class mds_member(ctypes.Structure):
    _fields_ = [("index", c_size_t), ("name", c_char_p), ("document", c_void_p),
                ("failure", c_void_p), ("bound", c_double), ("bytes", c_size_t)]


MessageFunction = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_size_t, c_char_p)
ProgressFunction = ctypes.CFUNCTYPE(c_bool, c_void_p, c_char_p, c_double)
PackedFunction = ctypes.CFUNCTYPE(None, c_void_p, c_size_t, c_void_p, c_void_p)
MemberFunction = ctypes.CFUNCTYPE(c_bool, c_void_p, c_void_p)


class Handle:
    """A pointer for calls. `owner` names the function that frees it, or is the handle that does."""

    def __init__(self, address: int | None, owner: str | Handle):
        self._as_parameter_ = c_void_p(address)
        self._owner = owner
        self._free = getattr(lib, "mds_" + owner) if isinstance(owner, str) else None

    @property
    def address(self) -> int:
        return self._as_parameter_.value or 0

    @property
    def out(self) -> Any:
        """For the parameter that receives it."""
        return ctypes.byref(self._as_parameter_)

    def __del__(self) -> None:
        if self._free:
            self._free(self._as_parameter_)

    def __reduce__(self) -> str:
        raise TypeError("a pointer into the C library cannot be copied")


def encode(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise errors.ArgumentError(f"{text!r} has a NUL character")
    return encoded


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def failure_of(error: mds_error, file: str | None = None) -> errors.Error:
    kind = errors.BY_STATUS.get(error.status, errors.Error)
    if error.file:
        file = os.fsdecode(error.file)
    elif kind is errors.ArgumentError:
        file = None
    return kind(decode(error.message), file, error.line, error.offset)


def call(name: str, *arguments: object, file: str | None = None) -> None:
    """Calls a function that can fail. `file` is blamed if the error names none."""
    error = mds_error()
    if getattr(lib, "mds_" + name)(*arguments, ctypes.byref(error)):
        raise failure_of(error, file)


def make(free: str, name: str, *arguments: object) -> Handle:
    """Calls a function whose last parameter receives a new object."""
    result = Handle(None, free)
    call(name, *arguments, result.out)
    return result


def choose(name: str, word: str, choices: str) -> int:
    """The place of `word` in "a|b|c"."""
    index = c_int()
    try:
        call("choice_parse", name.encode(), encode(word), choices.encode(), ctypes.byref(index))
    except errors.ArgumentError as failure:
        raise errors.ArgumentError(failure.message.lstrip("-")) from None
    return index.value
