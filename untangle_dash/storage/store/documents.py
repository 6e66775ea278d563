"""The JSON documents of the store. A change that older versions cannot read raises FORMAT."""

import json
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import AwareDatetime, Field

from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.core.options import Scale
from untangle_dash.storage.store.files import ID, own

FORMAT = 2
"""Format 2 added the truth, what is known of the labels, owners and the trash. Format 1 is read
as having none of these."""
MOST_COLUMNS = 10_000
TRASH_DAYS = 30

SideFile = Literal["metadata", "truth_file", "label_info", "terms"]
SIDE_FILES: tuple[SideFile, ...] = get_args(SideFile)

Id = Annotated[str, Field(pattern=f"^{ID}$")]
Key = Annotated[str, Field(max_length=100)]
Title = Annotated[str, Field(min_length=1, max_length=200)]
Text = Annotated[str, Field(max_length=200_000)]
Columns = Annotated[tuple[Name, ...], Field(max_length=MOST_COLUMNS)]


class NewerFormatError(InputError):
    """A later version wrote this."""


class Document(Model):
    format: int = FORMAT
    made: AwareDatetime = Field(default_factory=lambda: datetime.now(UTC))


class Upload(Document):
    name: Title
    """The file's name on the user's machine. It is shown, and is never part of a path."""
    size: Annotated[int, Field(ge=0)]
    owner: Title | None = None


class Reading(Model):
    """What to read and how. Whatever is None is worked out from the source."""

    source: Key
    """The id of an upload, or the key of a dataset."""
    metadata: Id | None = None
    """The upload that is the side file."""
    truth: Text | None = None
    """The columns of true labels; empty for none. A `truth_file` comes before them."""
    truth_file: Id | None = None
    label_info: Id | None = None
    terms: Id | None = None
    id: Name | None = None
    value: Name | None = None
    labels: Text | Columns | None = None
    """Names, or the text that `--labels` takes."""
    groups: Annotated[dict[Name, Columns], Field(max_length=200)] | None = None
    scale: Scale = "auto"
    transpose: bool | None = None
    sheet: Name | None = None
    encoding: Annotated[str, Field(max_length=40)] | None = None

    @property
    def automatic(self) -> "Reading":
        """The same files, with no option."""
        return Reading.checked(source=self.source, **self.files)

    @property
    def files(self) -> dict[str, str]:
        """The uploads beside the source, by their option."""
        return {option: upload for option in SIDE_FILES if (upload := getattr(self, option))}


class Found(Model):
    """What the readers saw in a source and chose, for the controls that correct them."""

    columns: Columns = ()
    sheets: Columns = ()
    sheet: Text | None = None
    encoding: Text | None = None
    id: Text | None = None
    value: Text | None = None
    transposed: bool = False


class Names(Model):
    """What a user chose to call a dataset and its labels."""

    title: Title | None = None
    display: dict[Name, Title] = Field(default_factory=dict, max_length=MOST_COLUMNS)


class Record(Document):
    """All of a stored dataset that is not in its tables."""

    name: str
    items: int
    labels: tuple[str, ...]
    display: tuple[str, ...]
    groups: dict[str, tuple[str, ...]]
    scale: Scale
    fingerprint: str
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    descriptions: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    truth: tuple[str, ...] | None = None
    has_terms: bool = False
    reading: Reading | None = None
    """None for a dataset that was kept as it was."""
    found: Found | None = None
    names: Names = Names()
    owner: Title | None = None
    successor: Id | None = None
    """The dataset that corrects this one."""
    origin: Id | None = None
    """A digest of the path of the server's own file that it was read from."""

    @property
    def title(self) -> str:
        return self.names.title or self.name

    @property
    def listed_title(self) -> str:
        return earlier(self.title) if self.successor else self.title

    @property
    def uploads(self) -> set[str]:
        reading = self.reading
        return {reading.source, *reading.files.values()} if reading else set()


class SavedView(Document):
    id: Id
    name: Title
    datasets: tuple[str, ...]
    """The keys of the datasets that it shows."""
    state: dict[str, Any]
    owner: Title | None = None


class Deletion(Document):
    """Puts the dataset or view of the same id in the trash. That itself stays as it is."""

    by: Title | None = None
    views: tuple[Id, ...] = ()
    """The views that went with a dataset."""

    @property
    def lapses(self) -> datetime:
        return self.made + timedelta(days=TRASH_DAYS)


D = TypeVar("D", bound=Document)


def load(kind: type[D], path: Path, subject: str) -> D | None:
    """Return the document in a file, None if there is no file, or raise InputError."""
    try:
        document = _parse(kind, path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError) as error:
        raise InputError(f"{subject} is damaged. Restore it from a backup.") from error
    if not isinstance(document, kind):
        raise NewerFormatError(
            f"{subject} has format {document}, and this version of untangle-dash reads formats up "
            f"to {FORMAT}. Nothing was changed. Upgrade untangle-dash, or use another --store."
        )
    return document


def dump(document: Document, path: Path) -> None:
    """Write in today's format, also what was read in an earlier one."""
    path.write_text(document.but(format=FORMAT).model_dump_json(indent=1) + "\n", encoding="utf-8")


@lru_cache(maxsize=256)
def _parse(kind: type[Document], content: bytes) -> Document | int:
    """Return the document, or the number of its format if that is newer."""
    fields = json.loads(content)
    if not isinstance(fields, dict) or not isinstance(fields.get("format"), int):
        raise ValueError("no format version")
    return fields["format"] if fields["format"] > FORMAT else kind.model_validate(fields)


def gather(folder: Path, find: Callable[[str], D | None]) -> tuple[dict[str, D], list[str]]:
    """Return the documents by id, the newest first, and why the others cannot be read."""
    found, faults = {}, []
    for path in own(folder):
        try:
            if document := find(path.stem):
                found[path.stem] = document
        except InputError as error:
            faults.append(str(error))
    return dict(sorted(found.items(), key=lambda pair: pair[1].made, reverse=True)), faults


def earlier(title: str) -> str:
    return f"{title} (earlier reading)"


def day(time: datetime) -> str:
    return f"{time.day} {time:%b %Y}"
