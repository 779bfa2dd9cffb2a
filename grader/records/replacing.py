"""Replacing the files of a folder all together, or not at all."""

import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from grader.errors import GraderError
from grader.records.files import unwritable

_PREFIX = ".unfinished-"


class Replacement:
    """Files are written under `draft`, and none of the folder's own is touched before `publish`."""

    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder, self.draft, self._earlier = folder, scratch / "new", scratch / "earlier"
        self.draft.mkdir()
        self._earlier.mkdir()

    def files(self) -> list[str]:
        """Those written so far, by their paths within the folder."""
        return sorted(
            (Path(parent).relative_to(self.draft) / name).as_posix()
            for parent, _, names in os.walk(self.draft)
            for name in names
        )

    def publish(self, obsolete: Iterable[str] = (), inputs: Collection[Path] = ()) -> None:
        """Move the new files in and the `obsolete` ones out. Nothing among `inputs` may be replaced."""
        new = self.files()
        gone = sorted(set(filter(_is_within, obsolete)).difference(new))
        self._spare(inputs, {name.partition("/")[0] for name in (*new, *gone)})
        done: list[tuple[Path, Path]] = []
        try:
            # The obsolete go first: on a disk that ignores case, one may have a new file's name.
            for name in gone:
                self._set_aside(self.folder / name, done)
            for name in new:
                self._move_in(name, done)
        except BaseException:
            for source, target in reversed(done):
                with suppress(OSError):
                    target.replace(source)
            raise
        for parent in {(self.folder / name).parent for name in gone}:
            with suppress(OSError):
                parent.rmdir()

    def _spare(self, inputs: Collection[Path], names: Collection[str]) -> None:
        written = [(self.folder / name).resolve() for name in names]
        for path in inputs:
            if any(map(path.resolve().is_relative_to, written)):
                raise GraderError(
                    f"{path} is an input, and the results would be written over it; choose another --out"
                )

    def _set_aside(self, path: Path, done: list[tuple[Path, Path]]) -> None:
        if path.is_file():
            _move(path, self._earlier / str(len(done)), path, done)

    def _move_in(self, name: str, done: list[tuple[Path, Path]]) -> None:
        target = self.folder / name
        self._set_aside(target, done)
        _move(self.draft / name, target, target, done)


def _move(source: Path, target: Path, shown: Path, done: list[tuple[Path, Path]]) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)
    except OSError as error:
        raise unwritable(shown, error) from error
    done.append((source, target))


def _is_within(name: str) -> bool:
    path = PurePosixPath(name)
    return bool(path.parts) and not (path.is_absolute() or ".." in path.parts or "\\" in name or ":" in name)


@contextmanager
def replacing(folder: Path) -> Iterator[Replacement]:
    """Hold the folder's lock around this, since it clears away what a killed run left."""
    for leftover in folder.glob(f"{_PREFIX}*"):
        shutil.rmtree(leftover, ignore_errors=True)
    scratch = None
    try:
        scratch = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
        yield Replacement(folder, scratch)
    except OSError as error:
        raise GraderError(f"{unwritable(folder, error)} Nothing in it was changed.") from error
    except GraderError as error:
        cause = str(error).replace(str(scratch / "new"), str(folder)) if scratch else str(error)
        raise GraderError(f"{cause.removesuffix('.')}. Nothing in {folder} was changed.") from error
    finally:
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
