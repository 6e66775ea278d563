"""From a file to the Map page's picture at a million items, and what the cache saves."""

import json
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pyarrow as pa
from pyarrow import csv

import untangle_dash as ud
from benchmarks.measure import row, seconds, time_and_peak, topic_mixtures
from tests.web.client import Client
from untangle_dash.analysis import engine
from untangle_dash.analysis.engine import Engine
from untangle_dash.core import dataset
from untangle_dash.storage.cache import Cache, DiskCache, MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap.search import Search
from untangle_dash.web.encoding import encoded

_LABELS = 100


def picture(source: object, measure: str = "auto") -> str:
    """Return what the browser is sent for the finished map, with nothing cached."""
    with tempfile.TemporaryDirectory() as store:
        client = Client(Workspace(Path(store), [ud.load(source)]), "data")
        client.set("map.settings.measure", measure).set("page", "map").finish()
        client.set("screen.lenses", {"map": {"depth": 3}})
        return json.dumps(encoded(client.panel("map")))


def plain_picture(source: object) -> str:
    """Return the map by plain Spearman, with no search for a floor or for evidence."""
    with (
        patch.object(dataset, "find_floors", lambda values, *_: np.zeros(len(values), np.float32)),
        patch.object(engine, "established_pairs", lambda values, *_: np.eye(values.shape[1]) < 0),
    ):
        return picture(source, "spearman")


def warm_up() -> None:
    picture(topic_mixtures(500, 20))


def file_to_map(folder: Path) -> None:
    measured = []
    for items in (100_000, 1_000_000):
        shares = topic_mixtures(items, _LABELS, dense=True).round(5)
        table = pa.table({f"topic_{label}": shares[:, label] for label in range(_LABELS)})
        csv.write_csv(table, folder / "shares.csv")
        measured.append(time_and_peak(picture, folder / "shares.csv", prepare=warm_up))
    (small, _), (large, peak) = measured
    detail = f"{large:.1f} s against {small:.1f} s"
    row("CSV to map, 1,000,000 against 100,000 items", large / small, at_most=13, detail=detail)
    # In turns, as the first large run also waits for the system to hand out its memory.
    turns = [
        [
            time_and_peak(work, folder / "shares.csv", prepare=warm_up)[0]
            for work in (picture, plain_picture)
        ]
        for _ in range(2)
    ]
    ours, plain = np.min(turns, axis=0)
    detail = f"{ours:.1f} s against {plain:.1f} s"
    row("  against plain Spearman with no evidence", ours / plain, at_most=1.3, detail=detail)
    row(
        "  its peak, in float32 matrices",
        peak / shares.nbytes,
        at_most=4,
        detail=f"{peak / 1e6:.0f} MB",
    )


def bytes_sent() -> None:
    for kind in ("sparse", "dense"):
        small, large = (
            len(picture(topic_mixtures(items, _LABELS, dense=kind == "dense")))
            for items in (10_000, 1_000_000)
        )
        detail = f"{large / 1e3:.0f} kB against {small / 1e3:.0f} kB"
        row(
            f"Bytes of the map, 1,000,000 against 10,000 items, {kind}",
            large / small,
            at_most=2,
            detail=detail,
        )


def caching(folder: Path) -> None:
    data = ud.load(topic_mixtures(100_000, _LABELS))

    def scene(cache: Cache) -> None:
        results = Engine(data, cache)
        results.scene(results.mesh("auto", Search()), "auto")

    disk = DiskCache(folder / "cache")
    cached, computed = seconds(lambda: scene(disk)), seconds(lambda: scene(MemoryCache()))
    detail = f"{1000 * cached:.0f} ms against {1000 * computed:.0f} ms"
    row(
        "Cached layout and heatmap, 100,000 x 100: times faster",
        computed / cached,
        at_least=10,
        detail=detail,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file_to_map(Path(folder))
        bytes_sent()
        caching(Path(folder))


if __name__ == "__main__":
    main()
