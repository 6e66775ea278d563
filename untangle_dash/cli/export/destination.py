"""The file that an export goes to. It ends up whole, or stays as it was."""

import os
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from untangle_dash.core.errors import InputError

_KINDS = ("html", "svg", "png", "pdf", "json", "csv")


@dataclass(frozen=True)
class Destination:
    path: Path

    @property
    def kind(self) -> str:
        kind = self.path.suffix.lower().removeprefix(".")
        if kind not in _KINDS:
            endings = ", ".join(f".{each}" for each in _KINDS)
            raise InputError(f"The output's name must end in one of {endings}; got '{self.path}'.")
        return kind

    @property
    def _target(self) -> Path:
        """Where a symbolic link leads, so that the link stays."""
        return Path(os.path.realpath(self.path.expanduser()))

    def check(self, inputs: Iterable[str | Path | None]) -> None:
        """Refuse, before any long work, what cannot be written or would replace an input."""
        try:
            if fault := self._fault([Path(each).expanduser() for each in inputs if each]):
                raise InputError(f"Cannot write {self.path}: {fault}. Name another with -o.")
        except OSError as error:
            raise self._failure(error) from error

    def _fault(self, inputs: list[Path]) -> str | None:
        target = self._target
        if not target.parent.is_dir():
            return "its folder does not exist"
        if not os.access(target.parent, os.W_OK):
            return "its folder is read-only"
        if not target.exists():
            return None
        if not target.is_file():
            return "it is not a plain file"
        if any(each.exists() and target.samefile(each) for each in inputs):
            return "the export is made from it"
        return None if os.access(target, os.W_OK) else "it is read-only"

    def write(self, content: bytes) -> None:
        from untangle_dash.storage.store.files import UnconfirmedError, drafting, publish

        target = self._target
        try:
            with drafting(target.parent) as draft:
                draft.touch()
                if target.exists():
                    shutil.copymode(target, draft)
                draft.write_bytes(content)
                publish(draft, target)
        except UnconfirmedError as error:
            raise InputError(
                f"{self.path} was written, in place of any earlier file, but the disk did not "
                f"confirm it: {error.strerror}. Check the file, or export again."
            ) from error
        except OSError as error:
            raise self._failure(error) from error

    def _failure(self, error: OSError) -> InputError:
        return InputError(
            f"Cannot write {self.path}: {error.strerror}. An earlier file of that name is unharmed."
        )
