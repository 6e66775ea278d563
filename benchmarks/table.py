"""The next page of the item table, sorted by each kind of column."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import untangle_dash as ud
from benchmarks.measure import row, side_by_side, topic_mixtures
from tests.web.client import Client
from untangle_dash.storage.workspace import Workspace

_ORDERS = {"id": "id", "text": "text", "m1": "a number", "entropy": "entropy", None: "a label"}


def client_of(folder: Path, items: int) -> Client:
    table = pd.DataFrame(topic_mixtures(items, 20, dense=True)).add_prefix("topic_")
    order = np.random.default_rng(0).permutation(items)
    table["id"], table["year"] = [f"item-{n}" for n in order], 1900 + order % 120
    table["text"] = [f"The words of document number {n}" for n in order[::-1]]
    table[["id", "text", "year", *table.columns[:20]]].to_csv(
        path := folder / f"{items}.csv", index=False
    )
    client = Client(Workspace(folder / f"store {items}", [ud.load(path)]))
    client.send("map.pick", label="topic_0")
    return client


def next_page(client: Client, by: str | None, starts: Iterator[int]) -> None:
    if len(client.ask("items.rows", start=next(starts), count=100, by=by).json["rows"]) < 100:
        raise RuntimeError("The page is not full.")


def main() -> None:
    with TemporaryDirectory() as name:
        clients = [client_of(Path(name), items) for items in (1_000_000, 10_000)]
        for by, column in _ORDERS.items():
            starts = count(0, 100)
            pages = (partial(next_page, client, by, starts) for client in clients)
            large, small = side_by_side(*pages, repeats=9)
            detail = f"{1000 * large:.0f} ms against {1000 * small:.0f} ms"
            work = f"The next page by {column}, 1,000,000 against 10,000 items"
            row(work, large / small, at_most=2, detail=detail)


if __name__ == "__main__":
    main()
