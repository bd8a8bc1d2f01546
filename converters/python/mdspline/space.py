"""Multi-degree spline spaces, and their bases."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Ints, copied, floats, ints, pointer, whole
from ._native import Handle, call, choose, lib, make
from .errors import ArgumentError

Method = Literal["joining", "transition", "integral", "cox-de-boor"]


class Space:
    """Rising break-points, a degree for each piece, and a continuity for each inner break-point.

    One degree or continuity stands for all. `seam` makes the space periodic, with that continuity
    between the last piece and the first. `connections` gives geometric continuity: it maps the
    index of a break-point to the matrix that takes the derivatives on its left to those on its
    right.
    """

    def __init__(
        self,
        breaks: ArrayLike,
        degrees: ArrayLike,
        continuities: ArrayLike = 0,
        seam: int | None = None,
        connections: Mapping[int, ArrayLike] | None = None,
    ):
        places = floats("breaks", breaks, -1)
        count = len(places) - 1
        if count < 1:
            raise ArgumentError("a space needs at least two break-points")
        orders = ints("continuities", continuities, count - 1)
        arrays = pointer(places), pointer(ints("degrees", degrees, count)), pointer(orders)
        if seam is None:
            self._handle = make("space_free", "space_create", count, *arrays)
        else:
            periodic = "space_create_periodic"
            self._handle = make("space_free", periodic, count, *arrays, whole("seam", seam))
        if connections:
            self._handle = self._connected(connections)

    def _connected(self, connections: Mapping[int, ArrayLike]) -> Handle:
        orders = self._orders()
        addresses = (ctypes.c_void_p * len(self.degrees))()
        matrices = {}
        for index, matrix in connections.items():
            if index not in orders:
                raise ArgumentError(f"break-point {index} is not a join")
            matrices[index] = floats(f"connection {index}", matrix, orders[index], orders[index])
            addresses[index] = matrices[index].ctypes.data
        return make("space_free", "space_with_connections", self._handle, addresses)

    def _orders(self) -> dict[int, int]:
        """Of the connection matrix that each join would have."""
        joins = enumerate([self.seam, *self.continuities])
        return {index: int(order) + 1 for index, order in joins if order is not None}

    @classmethod
    def _of(cls, handle: Handle) -> Space:
        space = cls.__new__(cls)
        space._handle = handle
        return space

    @cached_property
    def breaks(self) -> Floats:
        return copied(lib.mds_space_breaks(self._handle), np.float64, len(self.degrees) + 1)

    @cached_property
    def degrees(self) -> Ints:
        count = lib.mds_space_piece_count(self._handle)
        return copied(lib.mds_space_degrees(self._handle), np.intc, count)

    @cached_property
    def continuities(self) -> Ints:
        return copied(lib.mds_space_continuities(self._handle), np.intc, len(self.degrees) - 1)

    @property
    def seam(self) -> int | None:
        """The continuity at the seam, or None unless the space is periodic."""
        order: int = lib.mds_space_seam_continuity(self._handle)
        return None if order < 0 else order

    @property
    def connections(self) -> dict[int, Floats]:
        return {
            index: copied(address, np.float64, order, order)
            for index, order in self._orders().items()
            if (address := lib.mds_space_connection(self._handle, index))
        }

    @property
    def dimension(self) -> int:
        """The number of basis functions, and so of control points."""
        return int(lib.mds_space_dimension(self._handle))

    def basis(self, t: ArrayLike, derivative: int = 0, method: Method = "joining") -> Any:
        """A scipy.sparse.csr_array: a row for each parameter, and a column for each function."""
        from scipy.sparse import csr_array  # type: ignore[import]

        parameters = floats("t", np.atleast_1d(t), -1)
        count = len(parameters)
        room = count * (int(self.degrees.max()) + 1)
        starts, columns = np.zeros(count + 1, np.intp), np.empty(room, np.intp)
        values = np.empty(room)
        call("basis_collocation", self._basis(method), count, pointer(parameters),
             whole("derivative", derivative), pointer(starts), pointer(columns), pointer(values))
        used = starts[-1]
        matrix = csr_array((values[:used], columns[:used], starts), shape=(count, self.dimension))
        matrix.sum_duplicates()
        return matrix

    def _basis(self, method: Method) -> Handle:
        index = choose("method", method, "joining|transition|integral|cox-de-boor")
        return make("basis_free", "basis_create", self._handle, index)

    def integrals(self) -> Floats:
        """Of each basis function, over the whole domain."""
        result = np.empty(self.dimension)
        lib.mds_basis_integrals(self._basis("joining"), pointer(result))
        return result

    def greville(self) -> Floats:
        """The coefficients of t itself."""
        result = np.empty(self.dimension)
        call("space_greville", self._handle, pointer(result))
        return result

    def supports(self) -> Floats:
        """The extended partitions: a row for each basis function, with its start and its end."""
        starts, ends = np.empty(self.dimension), np.empty(self.dimension)
        lib.mds_space_partitions(self._handle, pointer(starts), pointer(ends))
        return np.column_stack([starts, ends])

    def __reduce__(self) -> tuple[Any, ...]:
        return Space, (self.breaks, self.degrees, self.continuities, self.seam, self.connections)

    def __repr__(self) -> str:
        return f"<Space of dimension {self.dimension} on [{self.breaks[0]:g}, {self.breaks[-1]:g}]>"
