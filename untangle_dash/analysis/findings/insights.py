"""The findings on the papers' layout of a dataset, for the command and for Python."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import pandas as pd

from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.findings import answers, document
from untangle_dash.analysis.findings.evidence import Evidence, Finding
from untangle_dash.analysis.findings.report import Report
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.options import Measure
from untangle_dash.core.sections import Readable, Section
from untangle_dash.trimap.search import Search

Part = Literal["findings", "answers", "clusters", "apart", "links", "triangles", "vertices"]


@dataclass(frozen=True, eq=False, repr=False)
class Insights(Readable):
    """Printed, it is the text of the `insights` command."""

    _report: Report
    _answers: list[Finding]

    def to_dict(self) -> dict[str, Any]:
        """Return what `insights --json` prints."""
        return document.as_data(self._report, self._answers, Search().objective)

    def to_frame(self, part: Part = "findings") -> pd.DataFrame:
        """Return one of the lists of `to_dict`, with a row for each entry."""
        check_choice("part", part, get_args(Part))
        frame = pd.DataFrame(self.to_dict()[part])
        return frame.drop(columns="selection", errors="ignore")

    def _sections(self) -> list[Section]:
        return document.as_sections(self._report, self._answers)


def find_insights(
    data: Dataset, measure: Measure, given: Sequence[str], item: str | None
) -> Insights:
    priors = [_column(data, label) for label in given]
    rows = [] if item is None else (data.ids == item).nonzero()[0].tolist()
    if item is not None and not rows:
        raise InputError(f"There is no item '{item}'. The ids begin with '{data.ids[0]}'.")
    engine = Engine(data)
    mesh = engine.mesh(measure, Search(), engine.worth_placing())
    evidence = Evidence(engine, engine.scene(mesh, measure))
    found = [
        *answers.standing(evidence),
        *answers.about(evidence, priors or [answers.default_prior(evidence)]),
        *(answers.of_item(evidence, row) for row in rows),
    ]
    return Insights(Report(evidence), found)


def _column(data: Dataset, name: str) -> int:
    """A label goes by its key, or else by the name that the sentences give it."""
    is_drawn_name = name in data.display and name not in data.labels
    return data.display.index(name) if is_drawn_name else data.column(name)
