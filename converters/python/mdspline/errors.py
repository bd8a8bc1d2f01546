"""What the library's failures and warnings become."""

from __future__ import annotations


class Error(Exception):
    """Any failure of the library. `line` and `offset` count from 1, and are 0 if there is none."""

    def __init__(self, message: str, file: str | None = None, line: int = 0, offset: int = 0):
        super().__init__(message)
        self.message, self.file, self.line, self.offset = message, file, line, offset

    def __str__(self) -> str:
        byte = f"byte {self.offset}: " if self.offset and not self.line else ""
        return placed(self.file, self.line, byte + self.message)


class ArgumentError(Error, ValueError):
    """An argument or an option is wrong."""


class InputError(Error, ValueError):
    """A file is malformed."""


class UnsupportedError(Error):
    """Well formed, but not something that this release can do."""


class LimitError(Error):
    """Too large, too deep, or a tolerance too fine."""


class OutOfMemoryError(Error, MemoryError):
    """Memory ran out."""


class FileError(Error, OSError):
    """A file cannot be opened, read or written."""


class StrictError(Error):
    """A warning, under `strict=True`."""


class CancelledError(Error):
    """The `progress` function returned False."""


class LossWarning(UserWarning):
    """Something was left out, repaired or projected."""


# In the order of mds_status.
BY_STATUS = dict(
    enumerate(
        (ArgumentError, InputError, UnsupportedError, LimitError, OutOfMemoryError, FileError,
         StrictError, CancelledError),
        start=1,
    )
)


def placed(file: str | None, line: int, message: str) -> str:
    if file is None:
        return f"line {line}: {message}" if line else message
    return f"{file}:{line}: {message}" if line else f"{file}: {message}"
