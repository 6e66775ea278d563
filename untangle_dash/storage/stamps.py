"""Which state of its mapped files a dataset rests on.

A file that is written to changes under all who map it, and gets another stamp. Results are cached
under the stamps that the files had when their checksums held, so those from a damaged file are
never found again.
"""

import os
from collections.abc import Mapping
from pathlib import Path

from untangle_dash.core.dataset import Dataset

Stamp = tuple[int, int, int]


def stamp(descriptor: int) -> Stamp:
    """Return what is the same on every machine, and changes with any write to the file."""
    status = os.fstat(descriptor)
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def set_stamps(data: Dataset, stamps: Mapping[Path, Stamp]) -> None:
    vars(data)["stamps"] = stamps  # Beside its cached properties, which renamed copies keep.


def stamps_of(data: Dataset) -> Mapping[Path, Stamp]:
    stamps: Mapping[Path, Stamp] = vars(data).get("stamps", {})
    return stamps


def cache_key(data: Dataset) -> str:
    """Return what stands for the dataset's values in the key of a cached result."""
    return data.fingerprint + "".join(map(repr, stamps_of(data).values()))


def is_stale(data: Dataset) -> bool:
    """Whether the dataset must be opened again. Reading a file that was cut short would kill us."""
    try:
        for path, known in stamps_of(data).items():
            # Opened, as a network file system may answer a plain stat from memory.
            with path.open("rb", buffering=0) as file:
                if stamp(file.fileno()) != known:
                    return True
    except OSError:
        return True
    return False
