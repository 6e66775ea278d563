"""The wheel, installed outside the checkout, runs the dashboard with its assets and demos."""

import re
import site
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

from tests.hosting.services import ROOT, Process, session
from untangle_dash.readers.demos import demos


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_wheel_runs_the_dashboard(tmp_path):
    # By way of the source archive, so that this too is shown to be whole.
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT, cwd=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    names = set(zipfile.ZipFile(wheel).namelist())
    assets = {f.relative_to(ROOT).as_posix() for f in (ROOT / "assets").rglob("*") if f.is_file()}
    assert {f"untangle_dash/{name}" for name in assets} <= names
    assert {name.split("/")[0] for name in names if "dist-info" not in name} == {"untangle_dash"}
    assert not [name for name in names if re.match(r"untangle_dash/data/.*\.py$", name)]

    # It borrows the dependencies. The .pth files among them, and so the checkout, are not read.
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    python, packages = (
        home / "bin" / "python",
        sysconfig.get_path("purelib", "venv", {"base": home}),
    )
    install = ("install", "--no-deps", "--no-index", "--no-compile", wheel)
    run(sys.executable, "-m", "pip", "--python", python, *install, cwd=tmp_path)
    Path(packages, "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    found = run(python, "-c", "import untangle_dash; print(untangle_dash.__file__)", cwd=tmp_path)
    assert found.startswith(packages)

    command = [home / "bin" / "untangle-dash", "--port", 0, "--no-browser", "--store", "store"]
    with Process(command, tmp_path / "log", cwd=tmp_path) as server, session() as http:
        url = server.says(r"is at (\S+)/ ")[1]
        # Nothing here was compiled before, so this is a first start, and it shows its progress.
        assert re.search(r"(?s)Compiling.*\d done, now \w.*compiled \d+ kernels", server.output)

        addresses = re.findall(r'(?:src|href)="([^"]+)"', http.get(url).text)
        assert sum("/assets/" in address for address in addresses) > 15
        assert {http.get(url + address).status_code for address in addresses} == {200}
        for name, demo in demos().items():
            events = [{"kind": "open", "dataset": f"demo:{name}"}]
            answer = http.post(f"{url}/api/events", json={"view": {}, "events": events}).json()
            assert not answer["faults"]
            assert {label for label, _, _ in answer["view"]["map"]["plan"]["placed"]} == set(
                demo.labels
            )
