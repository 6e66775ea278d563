import numpy as np
import pytest

from tests.hosting.services import redis_server
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import create_app


@pytest.fixture
def data():
    values = np.random.default_rng(0).dirichlet(np.ones(4), 40)
    return Dataset.build(values, ["secret-oak", "secret-elm", "secret-ash", "secret-yew"])


@pytest.fixture
def workspace(tmp_path, data):
    return Workspace(tmp_path / "store", [data], cache=MemoryCache())


@pytest.fixture
def client_of(workspace):
    """Return a test client of an app with these options."""
    return lambda **options: create_app(workspace, **options).server.test_client()


@pytest.fixture
def redis(tmp_path):
    with redis_server(tmp_path) as server:
        yield server
