"""The items that match a query of RadViz, wherever its anchors stand."""

import numpy as np

from untangle_dash.analysis.radviz import Group, Layout, view_of
from untangle_dash.core.arrays import Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.selection import Topmost
from untangle_dash.radial.radviz.view import top_labels


def topmost_mask(data: Dataset, clause: Topmost) -> Mask:
    groups = [Group(name=str(ring), labels=among) for ring, (_, among) in enumerate(clause.among)]
    view = view_of(data, Layout.checked(groups=groups, stretched=clause.stretched))
    rows = np.arange(len(data))
    for ring, (label, _) in enumerate(clause.among):
        rows = rows[top_labels(data.values, view, ring, rows) == data.column(label)]
    mask = np.zeros(len(data), bool)
    mask[rows] = True
    return mask
