import numpy as np

from untangle_dash.core.dataset import Dataset
from untangle_dash.radial.gbc.layout import lay_out, problem_of
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table


def measurements(items=60, variables=6, seed=0):
    """Correlated columns in mixed units, some negative."""
    random = np.random.default_rng(seed)
    latent = random.normal(size=(items, 2)) @ random.normal(size=(2, variables))
    noisy = latent + 0.5 * random.normal(size=latent.shape)
    return noisy * 10.0 ** random.integers(-2, 4, variables)


def dataset(raw, **more):
    raw = np.asarray(raw, float)
    labels = [f"v{column}" for column in range(raw.shape[1])]
    return Dataset.build(raw, labels, **{"scale": "columns"} | more)


def problem(raw, **settings):
    # A Table reads the values as written, and under this scale a Dataset refuses none of them.
    data = raw if isinstance(raw, Dataset) else dataset(raw, scale="softmax")
    return problem_of(Table.of(data), GbcSettings(**settings))


def laid_out(raw, **settings):
    return lay_out(problem(raw, **settings))
