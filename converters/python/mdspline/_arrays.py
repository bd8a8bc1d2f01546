"""Arrays on their way to and from C, which checks their values but trusts their lengths."""

from __future__ import annotations

import ctypes
import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ArgumentError

Floats = NDArray[np.float64]
Ints = NDArray[np.intc]


def floats(name: str, values: ArrayLike, *shape: int) -> Floats:
    """A contiguous array of this shape, in which -1 stands for any length."""
    array = np.asarray(values, dtype=np.float64, order="C")
    if array.ndim != len(shape) or any(n not in (-1, m) for n, m in zip(shape, array.shape)):
        wanted = str(shape).replace("-1", "n")
        raise ArgumentError(f"{name} must have the shape {wanted}, not {array.shape}")
    return array


def ints(name: str, values: ArrayLike, count: int) -> Ints:
    """One number stands for `count` of it."""
    array = floats(name, np.full(count, values) if np.ndim(values) == 0 else values, count)
    if not np.all((array == np.floor(array)) & (np.abs(array) < 2**31)):
        raise ArgumentError(f"{name} must be whole numbers")
    return array.astype(np.intc)


def rows(name: str, values: ArrayLike, count: int = -1) -> Floats:
    """Points, one a row. A flat array has points of dimension 1."""
    array = np.asarray(values, dtype=np.float64)
    return floats(name, array[:, None] if array.ndim == 1 else array, count, -1)


def whole(name: str, value: int) -> int:
    """ctypes would wrap a number that is too large."""
    if not 0 <= operator.index(value) < 2**31:
        raise ArgumentError(f"{name} must be from 0 to {2**31 - 1}, not {value}")
    return int(value)


def pointer(array: NDArray[Any] | None) -> object:
    """It keeps the array alive."""
    return None if array is None else array.ctypes


def copied(address: int | None, kind: Any, *shape: int) -> NDArray[Any]:
    """A read-only copy of the library's memory: changing it could not change the object."""
    array = np.empty(shape, dtype=kind)
    if address:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    array.flags.writeable = False
    return array
