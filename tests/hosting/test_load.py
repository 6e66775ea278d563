"""The load script's users do what it says, and would notice another user's state."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.load import CrossedError, User
from tests.browser.harness import serving
from tests.hosting.services import TOKEN
from untangle_dash.actions import context
from untangle_dash.analysis.memo import remembered
from untangle_dash.readers.demos import demos
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.hosting.access import Access


def visit(user):
    for action in (user.arrive, *user.actions):
        action()


def test_users_of_one_dataset_keep_their_own_state(tmp_path, monkeypatch):
    cars = list(demos()).index("cars")
    with serving(Workspace(tmp_path), access=Access(TOKEN)) as url:
        users = [User(url, cars + number * len(demos())) for number in range(3)]
        with ThreadPoolExecutor(len(users)) as threads:
            list(threads.map(visit, users))

        # A server that forgot whose selection it had remembered.
        monkeypatch.setattr(context.Context, "mask", forgetful(context.Context.mask))
        users[0].select()
        with pytest.raises(CrossedError, match="got the count"):
            users[1].select()
        assert [user.leave() for user in users] == [6, 6, 6]


def forgetful(mask):
    return lambda self, selection: remembered(
        (self.data, "any", bool(selection)), lambda: mask(self, selection)
    )
