import numpy as np
import pandas as pd
import pytest

from untangle_dash.readers import ReadOptions, read


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file with no telling name, and return its path."""

    def save(content, name="upload"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def opened(saved):
    """Read text, bytes, or a DataFrame saved as CSV without its index."""

    def open_(content, **options):
        if isinstance(content, pd.DataFrame):
            content = content.to_csv(index=False)
        return read(saved(content), ReadOptions(**options))

    return open_


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def shares(rng):
    """40 items whose four labels sum to 1."""
    return pd.DataFrame(rng.dirichlet(np.ones(4), 40), columns=["ash", "elm", "fir", "oak"])


@pytest.fixture
def scores(rng):
    """40 items with four independent scores."""
    return pd.DataFrame(rng.random((40, 4)), columns=["toxic", "obscene", "threat", "insult"])
