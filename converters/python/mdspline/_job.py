"""One call that takes the command's options, with its messages and its progress."""

from __future__ import annotations

import itertools
import numbers
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable, Optional, Union

from . import _native
from ._native import FilePath, call, decode, encode, lib, make
from .errors import ArgumentError, LossWarning, placed

Progress = Callable[[str, float], Optional[bool]]
Option = Union[None, bool, float, FilePath, Iterable[FilePath], Progress]

INPUT_GROUP = 1
NOTE = 0
SELECTING = "layer", "name", "color", "input_units", "join_tolerance"

TABLE = {
    decode(row.name): row
    for row in map(
        _native.mds_option.from_address,
        itertools.takewhile(bool, map(lib.mds_option_at, itertools.count())),
    )
}


@dataclass(frozen=True)
class Report:
    """What a conversion did. Lengths are in `unit`, the output's."""

    curves: int
    control_points_before: int
    control_points_after: int
    unit: str | None
    size: tuple[float, ...]
    """Of the curves' box, along x, y and z."""
    bound: float
    """No point moved farther. It is 0 if the conversion was exact."""
    notes: tuple[str, ...]


def report_of(report: _native.mds_report, notes: Iterable[str]) -> Report:
    return Report(
        report.curves,
        report.control_points_before,
        report.control_points_after,
        decode(lib.mds_unit_name(report.unit)) or None,
        tuple(high - low for low, high in zip(report.min, report.max)),
        report.bound,
        tuple(notes),
    )


def after_reading(options: Mapping[str, Option]) -> dict[str, Option]:
    return {keyword: value for keyword, value in options.items() if keyword not in SELECTING}


def name_of(keyword: str) -> str:
    """max_degree is --max-degree, and for_ is --for."""
    return keyword.rstrip("_").replace("_", "-")


def text_of(keyword: str, value: object) -> bytes:
    if isinstance(value, (str, os.PathLike)):
        return encode(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return repr(float(value)).removesuffix(".0").encode()
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return b",".join(text_of(keyword, item) for item in value)
    raise ArgumentError(f"{keyword} takes text, a number or a list of those, not {value!r}")


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    frame: Any = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, LossWarning, stacklevel=level)


class Job:
    """The callbacks only take note of things: an exception cannot pass through C."""

    def __init__(self, options: Mapping[str, Any], file: FilePath | None = None):
        self.file = None if file is None else os.fspath(file)
        self.notes: list[str] = []
        self.warnings: list[tuple[int, str]] = []
        self.interruption: BaseException | None = None
        self._progress = options.get("progress")
        self._settings = make("settings_free", "settings_create")
        for keyword, value in {"jobs": min(os.cpu_count() or 1, 256), **options}.items():
            if keyword != "progress":
                self._set(keyword, value)
        self.options = _native.Handle(lib.mds_settings_options(self._settings), self._settings)

    def _set(self, keyword: str, value: object) -> None:
        name = name_of(keyword)
        text = None
        if name in TABLE:
            if value is None or value is False:
                return
            if TABLE[name].value is not None:
                text = None if value is True else text_of(keyword, value)
            elif value not in (True, False):
                raise ArgumentError(f"{keyword} takes True or False, not {value!r}")
            elif not value:
                return
        call("settings_set", self._settings, encode(name), text)

    def _on_message(self, context: object, severity: int, line: int, message: bytes) -> None:
        if severity == NOTE:
            self.notes.append(decode(message))
        else:
            self.warnings.append((line, decode(message)))

    def _on_progress(self, context: object, stage: bytes, done: float) -> bool:
        try:
            if self._progress and self._progress(decode(stage), done) is False:
                return False
        except BaseException as failure:
            self.interruption = failure
        return self.interruption is None

    @contextmanager
    def _interrupts_deferred(self) -> Iterator[None]:
        """Ctrl-C would be raised in a callback, and lost there. It cancels the call instead."""
        ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if ours:
            signal.signal(signal.SIGINT, lambda *_: self.interrupt(KeyboardInterrupt()))
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt(self, cause: BaseException) -> None:
        self.interruption = cause

    def run(self, name: str, *arguments: object) -> None:
        """Calls a function that was given `self.options`, then passes its warnings on."""
        hear = _native.MessageFunction(self._on_message)
        watch = _native.ProgressFunction(self._on_progress)
        lib.mds_settings_listen(self._settings, hear, watch, None)
        try:
            with self._interrupts_deferred():
                call(name, *arguments, file=self.file)
        finally:
            if self.interruption:
                raise self.interruption from None
        heard, self.warnings = self.warnings, []
        for line, message in heard:
            warn(placed(self.file, line, message))
