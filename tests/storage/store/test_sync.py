"""File systems that cannot sync a folder, and those that fail to."""

import errno
import os
import stat

import pytest

from untangle_dash.cli.export.destination import Destination
from untangle_dash.core.errors import InputError


@pytest.fixture
def failing(monkeypatch):
    def fail(code, is_affected=stat.S_ISDIR):
        def fsync(descriptor):
            if is_affected(os.fstat(descriptor).st_mode):
                raise OSError(code, os.strerror(code))

        monkeypatch.setattr(os, "fsync", fsync)

    return fail


@pytest.mark.parametrize("code", [errno.EINVAL, errno.ENOTSUP, errno.EBADF])
def test_storing_and_exporting_need_no_sync_of_folders(bench, tmp_path, failing, code):
    failing(code)
    view = bench.worker().save_view("Kept", {}, [key := bench.stored()])
    assert bench.worker().store.view(view.id) == view and bench.worker().dataset(key).total == 40
    Destination(tmp_path / "map.svg").write(b"new")
    assert (tmp_path / "map.svg").read_bytes() == b"new"


@pytest.mark.parametrize(
    ("is_affected", "left", "said"),
    [(stat.S_ISREG, b"old", "is unharmed"), (stat.S_ISDIR, b"new", "was written")],
)
def test_a_failed_export_says_which_file_is_there(tmp_path, failing, is_affected, left, said):
    (path := tmp_path / "map.svg").write_bytes(b"old")
    failing(errno.EIO, is_affected)
    with pytest.raises(InputError, match=said):
        Destination(path).write(b"new")
    assert path.read_bytes() == left
