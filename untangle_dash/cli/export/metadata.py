"""The mixtures by a column of metadata."""

import numpy as np

from untangle_dash.analysis.facets.mixtures import MOST_LABELS, Mixtures
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.cli.export.wish import Wish
from untangle_dash.cli.reading import names_in, warn
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.figures.export.sheet import Sheet
from untangle_dash.figures.metadata.chart import WIDTH
from untangle_dash.figures.metadata.figure import chart_of
from untangle_dash.figures.theme import Theme


def mixtures_of(wish: Wish, data: Dataset) -> Mixtures:
    mixtures = Mixtures.by(Survey(data, data.active), wish.options.get("by"))
    if mixtures.survey.note:
        warn(mixtures.survey.note)
    return mixtures


def metadata_sheet(wish: Wish, data: Dataset, theme: Theme) -> Sheet:
    chosen = list(dict.fromkeys(map(data.column, names_in(wish.options.get("show", "")))))
    if len(chosen) > MOST_LABELS:
        raise InputError(f"--show takes up to {MOST_LABELS} labels; got {len(chosen)}.")
    mixtures = mixtures_of(wish, data)
    labels = np.array(chosen) if chosen else mixtures.usual_labels
    chart = chart_of(mixtures, labels, 0, np.zeros(len(data), bool), theme)
    return chart.sheet(wish.kind == "html", wish.options.get("width", WIDTH) / WIDTH)
