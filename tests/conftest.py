import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder of benchmark and field files, which may not be redistributed."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("UNTANGLE_TEST_DATA", default))
    if not folder.is_dir():
        pytest.skip("UNTANGLE_TEST_DATA names no folder of real data")
    return folder


@pytest.fixture(scope="module")
def papers_layout():
    """New tabs open with each label once, as they do for many labels."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("untangle_dash.state.map._MOST_LABELS_FOR_MIXING", 0)
        yield
