"""Archives: many named drawings in one .mdz file."""

from __future__ import annotations

import ctypes
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from . import _native
from ._job import Job, Option, Report, after_reading, report_of, warn
from ._native import FilePath, Handle, decode, encode, failure_of, lib, make
from .commands import read
from .document import Document
from .errors import ArgumentError, FileError, StrictError, placed


def files_of(source: Path) -> Iterator[tuple[str, Path]]:
    """A folder gives the files below it that are named like drawings and are not hidden.

    It also gives broken links and folders that cannot be read, so that they are reported.
    """
    if not source.is_dir():
        yield source.name, source
        return
    for path in sorted(source.rglob("*")):
        name = path.relative_to(source).as_posix()
        known = lib.mds_format_of_path(encode("".join(path.suffixes)), None)
        is_folder = path.is_dir() and not path.is_symlink()
        shut = is_folder and not os.access(path, os.R_OK | os.X_OK)
        if (shut or known and (path.is_file() or not path.exists())) and "/." not in "/" + name:
            yield name, path


def pack(
    sources: FilePath | Iterable[FilePath] | Mapping[str, FilePath | Document],
    target: FilePath,
    **options: Option,
) -> dict[str, Report]:
    """Packs files and folders, or a mapping from names to files and documents.

    Returns a report for each member. A file that cannot be read is left out with a warning or,
    under `strict=True`, fails the call.
    """
    named: list[tuple[str, FilePath | Document]]
    if isinstance(sources, Mapping):
        named = list(sources.items())
    else:
        paths = [sources] if isinstance(sources, (str, os.PathLike)) else sources
        own = Path(target).resolve()
        named = [file for path in paths for file in files_of(Path(path))
                 if file[1].resolve() != own]
    inputs = (_native.mds_pack_input * len(named))()
    for entry, (name, source) in zip(inputs, named):
        entry.name = encode(name)
        if isinstance(source, Document):
            entry.document = source._handle.address
        else:
            entry.path = encode(source)

    job = Job(options, target)
    reports: dict[str, Report] = {}
    losses: list[str] = []

    def on_packed(context: object, index: int, report: int | None, failure: int) -> None:
        name = named[index][0]
        losses.extend(placed(name, *warning) for warning in job.warnings)
        if report:
            reports[name] = report_of(_native.mds_report.from_address(report), job.notes)
        else:
            cause = failure_of(_native.mds_error.from_address(failure), name)
            losses.append(f"left out {cause}")
            if options.get("strict"):
                job.interrupt(cause)
        job.notes, job.warnings = [], []

    job.run("pack", inputs, len(inputs), encode(target), job.options,
            _native.PackedFunction(on_packed), None)
    for loss in losses:
        warn(loss)
    return reports


@dataclass(frozen=True)
class Member:
    name: str
    document: Document
    """Its `bound` is the distance from its source within which it was stored."""
    size: int
    """About how many bytes of the archive it takes."""


class Archive(Mapping[str, Document]):
    """Maps names to documents. `members` selects some, by their names or folders."""

    def __init__(self, path: FilePath, members: Iterable[str] = (), **options: Option):
        self._path, self._options = path, options
        wanted = [encode(name) for name in ([members] if isinstance(members, str) else members)]
        names = (ctypes.c_char_p * len(wanted))(*wanted) if wanted else None
        self._handle = Handle(None, "archive_close")
        job = Job(options, path)
        job.run("archive_open", encode(path), names, len(wanted), job.options, self._handle.out)
        damage = lib.mds_archive_damage(self._handle)
        if damage:
            self._lose(placed(job.file, 0, decode(damage)))
        self._names = dict.fromkeys(
            os.fsdecode(lib.mds_archive_member_name(self._handle, index))
            for index in range(lib.mds_archive_member_count(self._handle))
        )

    def _lose(self, message: str) -> None:
        if self._options.get("strict"):
            raise StrictError(message)
        warn(message)

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> Document:
        if name not in self._names:
            raise KeyError(name)
        return read(self._path, **self._options, member=name)

    def members(self) -> Iterator[Member]:
        """Each member that is whole, in the order of storage: the fast way to read them all."""
        return self._members({})

    def _members(self, options: dict[str, Option]) -> Iterator[Member]:
        for block in range(lib.mds_archive_block_count(self._handle)):
            yield from self._decode(block, options)

    def _decode(self, block: int, options: dict[str, Option]) -> list[Member]:
        job = Job({**self._options, **options}, self._path)
        members: list[Member] = []
        losses: list[str] = []

        def visit(context: object, address: int) -> bool:
            member = _native.mds_member.from_address(address)
            name = os.fsdecode(member.name)
            try:
                if member.document:
                    copy = make("document_free", "document_copy", member.document)
                    members.append(Member(name, Document._of(copy, (), member.bound), member.bytes))
                else:
                    cause = decode(_native.mds_error.from_address(member.failure).message)
                    losses.append(placed(job.file, 0, f"{name} is lost: {cause}"))
            except BaseException as failure:
                job.interrupt(failure)
            return job.interruption is None

        job.run("archive_read_block", self._handle, block, job.options,
                _native.MemberFunction(visit), None)
        for loss in losses:
            self._lose(loss)
        return members

    def unpack(self, folder: FilePath, to: str, **options: Option) -> dict[Path, Report]:
        """Writes the member `a/b.svg` to `folder/a/b.EXT`, in the format `to`.

        Members such as `a.svg` and `a.dxf` keep their own extension before the new one. A report's
        `bound` is from the member as it was stored.
        """
        Job({**options, "to": to})  # Wrong options fail before a folder is made.
        is_name = lib.mds_format_of_path(encode(to), None) == encode(to.lower())
        extension = decode(lib.mds_format_extension(encode(to))) if is_name else to.lstrip(".")
        stems = {name: os.path.splitext(name.removesuffix(".gz"))[0] for name in self}
        uses = Counter(stems.values())
        root = Path(folder).resolve()
        names = {name: f"{stem if uses[stem] == 1 else name}.{extension}"
                 for name, stem in stems.items()}
        for name, count in Counter(names.values()).items():
            if count > 1:
                raise ArgumentError(f"{count} members would be written to {Path(folder, name)}")
            if (root / name).resolve() != root / name:
                raise FileError("a link is in the way, which could lead out of the folder", name)
            if root / name == Path(self._path).resolve():
                raise ArgumentError(f"the output {Path(folder, name)} is the archive")
        reports = {}
        for member in self._members(options):
            target = Path(folder, names[member.name])
            target.parent.mkdir(parents=True, exist_ok=True)
            reports[target] = member.document.write(target, **after_reading(options))
        return reports
