"""What import-linter cannot see: circles through an `__init__`, and the paths in the docs."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]


def test_no_files_import_each_other_in_a_circle():
    graph = grimp.build_graph("untangle_dash", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules)


def test_the_docs_name_only_files_and_folders_that_exist():
    of_the_store = re.findall(r"^\| `(\w+)/", (ROOT / "docs" / "data.md").read_text(), re.MULTILINE)
    named = {
        path
        for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))
        for path in re.findall(r"`(\w+/(?:[\w./-]*(?:/|\.py|\.js|\.json))?)`", page.read_text())
        if path.split("/")[0] not in (*of_the_store, "api")
    }
    homes = (ROOT, ROOT / "untangle_dash")
    assert len(named) > 20
    assert [path for path in named if not any((home / path).exists() for home in homes)] == []
