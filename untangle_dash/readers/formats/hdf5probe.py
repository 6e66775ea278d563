"""Run as a script: read the parts of an HDF5 file on which damage can stall or kill the library.

Those are its attributes and its texts of varying length. The arguments are the path, and the most
texts to read from one dataset.
"""

import math
import sys
from contextlib import suppress
from typing import Any


def probe(path: str, most: int) -> None:
    import h5py

    def look(_: str, node: Any) -> None:
        for name in node.attrs:
            with suppress(Exception):  # The reader meets the same error, if it needs this part.
                node.attrs[name]
        with suppress(Exception):
            if isinstance(node, h5py.Dataset) and node.dtype.hasobject:
                inside = not (node.is_virtual or node.external)
                if inside and max(node.size, math.prod(node.chunks or [0])) <= most:
                    node[()]

    with suppress(Exception), h5py.File(path) as file:
        look("", file)
        file.visititems(look)


if __name__ == "__main__":
    probe(sys.argv[1], int(sys.argv[2]))
