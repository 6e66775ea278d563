"""Compiled kernels are kept, but never past a change to their code, and never at a crash's cost."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HEAD = "from untangle_dash.core.kernels import kernel\n"
FILES = {
    "__init__.py": "",
    "far/__init__.py": "",
    "far/base.py": "STEP = 1\n",
    "other.py": "",
    "inner.py": HEAD + "from toy.far import base\n"
    "@kernel(inline='always')\ndef inner(x):\n    return x + base.STEP\n",
    "outer.py": HEAD + "from toy.inner import (\n    inner,\n)\n"
    "@kernel()\ndef outer(x):\n    return 10 * inner(x)\n",
}
CALL = "from toy.outer import outer; print(outer(1), len(outer.stats.cache_hits))"


@pytest.fixture
def toy(tmp_path):
    for name, text in FILES.items():
        (tmp_path / "toy" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "toy" / name).write_text(text)
    return tmp_path / "toy"


def run(toy, **variables):
    """Return the kernel's answer in a new process, and whether it came from the cache."""
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
    environment |= {"PYTHONPATH": str(ROOT), **variables}
    command = [sys.executable, "-B", "-c", CALL]
    answer, hits = subprocess.check_output(command, cwd=toy.parent, env=environment).split()
    return int(answer), bool(int(hits))


def test_an_edit_in_any_file_that_a_kernel_draws_on_compiles_it_again(toy):
    assert run(toy) == (20, False)
    (toy / "other.py").write_text("UNUSED = 1\n")
    assert run(toy) == (20, True)
    (toy / "far" / "base.py").write_text("STEP = 2\n")
    assert run(toy) == (30, False)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_an_emptied_file_is_compiled_again_and_mended(toy, ending):
    run(toy)
    [path] = toy.rglob(f"outer*.{ending}")
    path.write_bytes(b"")
    assert [run(toy), run(toy)] == [(20, False), (20, True)]


def test_with_nowhere_to_write_it_is_compiled_in_memory(toy):
    # A file in the folder's place stops root too, as permissions would not.
    blocked = toy / "__pycache__"
    blocked.touch()
    assert run(toy, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == (20, False)
    assert not list(toy.parent.rglob("*.nbi"))


def test_no_kernel_goes_round_this():
    users = [
        path.name for path in (ROOT / "untangle_dash").rglob("*.py") if "njit" in path.read_text()
    ]
    assert users == ["kernels.py"]
