"""Each guide runs in a real kernel, and a selection like the reader's gives the promised answer."""

import os

import nbclient
import nbformat

from tests.hosting.services import ROOT


def followed(name, clause, tmp_path):
    """Return each cell's outputs. `clause` stands for what the reader selects in the page."""
    notebook = nbformat.read(ROOT / "examples" / f"{name}.ipynb", as_version=4)
    acting = f"""
import sys; sys.path.insert(0, {str(ROOT)!r})
from tests.api.test_notebook import request, send, urlsplit
assert "X-Frame-Options" not in request(urlsplit(app.url).port, "/").headers
send(app.url, {{"kind": "select", "clause": {clause!r}}})
"""
    place = [cell.id for cell in notebook.cells].index("selected")
    notebook.cells.insert(place, nbformat.v4.new_code_cell(acting))
    home = dict.fromkeys(["XDG_DATA_HOME", "IPYTHONDIR"], str(tmp_path))
    environment = os.environ | home | {"JUPYTERHUB_SERVICE_PREFIX": ""}
    nbclient.NotebookClient(notebook, timeout=300).execute(env=environment, cwd=tmp_path)
    outputs = {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}
    assert not [each for own in outputs.values() for each in own if each.get("name") == "stderr"]
    assert '<iframe src="http://127.0.0.1:' in outputs["show"][0].data["text/html"]
    return {key: "".join(map(_text, own)) for key, own in outputs.items()}


def _text(output):
    return output.get("text") or output.data.get("text/plain", "")


def test_the_classifier_guide_leads_to_the_misread_images(tmp_path):
    said = followed("classifier", {"kind": "judged", "true": ["5"], "top": ["9"]}, tmp_path)
    count = int(said["selected"].split()[0])
    assert count and f"[{' '.join('5' * count)}]" in said["selected"]
    assert f"'5' taken for '9': {count}" in "".join(said.values()) and "wrong_by" in said["answer"]


def test_the_topic_guide_leads_to_the_documents(tmp_path):
    said = followed("topics", {"kind": "value", "column": "year", "value": "1790"}, tmp_path)
    assert "George Washington" in said["selected"] and "go together" in said["answer"]


def test_the_composition_guide_finds_the_eight_who_were_planted(tmp_path):
    halves = [{"label": label, "low": 0.33, "high": 0.67} for label in ("north", "south")]
    said = followed("compositions", {"kind": "ranges", "ranges": halves}, tmp_path)
    rows = [line.split()[:3] for line in said["selected"].splitlines()[1:]]
    assert rows == [[str(row), str(row + 1), "Hills"] for row in range(100, 108)]
    assert "population is Plains" in said["answer"]
