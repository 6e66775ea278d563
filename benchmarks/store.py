"""Opening a stored dataset, and the memory that a second worker adds for it."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import in_new_process, row, side_by_side, topic_mixtures
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

LABELS = 100


def opened(folder: Path, key: str) -> Dataset:
    return Workspace(folder, cache=MemoryCache()).dataset(key)


def own_bytes() -> int:
    """Return the resident memory that no other process can share. Linux only."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["RssAnon"].split()[0]) * 1024


def added_by_a_worker(folder: Path, key: str) -> int:
    opened(folder, "demo:cars")
    idle = own_bytes()
    data = opened(folder, key)
    assert data.raw.sum() > 0 and data.values.sum() > 0
    return own_bytes() - idle


def main(items: int) -> None:
    labels = [f"topic {number}" for number in range(LABELS)]
    data = Dataset.build(topic_mixtures(items, LABELS, dense=True), labels, scale="rows")
    with TemporaryDirectory() as name:
        folder = Path(name)
        workspace = Workspace(folder, [data], cache=MemoryCache())
        key = workspace.default_key
        workspace.keep(key)

        def from_parquet() -> None:
            shutil.rmtree(folder / "cache")
            opened(folder, key)

        slow, fast = side_by_side(from_parquet, lambda: opened(folder, key), warm_up=False)
        size = f"{items:,} x {LABELS}"
        row(f"Opening {size}: Parquet against mapped", slow / fast, detail=f"{fast:.2f} s")
        if sys.platform == "linux":
            added = in_new_process(added_by_a_worker, folder, key)
            share = added / (data.raw.nbytes + data.values.nbytes)
            row(
                "A further worker's own memory, of the matrices", share, detail=f"{added >> 20} MiB"
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
