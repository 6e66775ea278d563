"""Derive the demo datasets: `python data/derive.py [NAME ...]`, all of them by default."""

import argparse
import json
import tempfile
from collections.abc import Callable
from pathlib import Path

import sources
from demo import Demo
from tables import bikes, cars, digits
from topics import speeches

HERE = Path(__file__).resolve().parent

# Each recipe takes a folder for downloads. The first demo is the dashboard's default.
RECIPES: dict[str, Callable[[Path], Demo]] = {
    "speeches": lambda folder: speeches(sources.addresses(folder)),
    "digits": lambda _: digits(),
    "cars": lambda folder: cars(sources.islp_table(folder, "Auto")),
    "bikes": lambda folder: bikes(sources.islp_table(folder, "Bikeshare")),
    "speeches-2": lambda folder: speeches(sources.addresses(folder), second=True),
    "digits-2": lambda _: digits(second=True),
}


def main() -> None:
    """Write the chosen demos and their entries in demos.json."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(RECIPES))
    names = parser.parse_args().names or list(RECIPES)
    if unknown := [name for name in names if name not in RECIPES]:
        parser.error(f"no demo named {', '.join(unknown)}; choose from {', '.join(RECIPES)}")

    index = HERE / "demos.json"
    entries = json.loads(index.read_text(encoding="utf-8")) if index.exists() else {}
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            demo = RECIPES[name](Path(folder))
            demo.write(HERE / f"{name}.parquet")
            entries[name] = demo.entry()
            print(f"{name}: {len(demo.ids)} items, {demo.values.shape[1]} labels")
    ordered = {name: entries[name] for name in RECIPES if name in entries}
    index.write_text(json.dumps(ordered, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
