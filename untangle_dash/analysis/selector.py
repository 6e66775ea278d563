"""Which items a Selection holds, out of all the items."""

from dataclasses import dataclass, replace

import numpy as np

from untangle_dash.analysis import gbc, metadata, radviz
from untangle_dash.analysis.evaluation.verdicts import judged_mask
from untangle_dash.analysis.memo import remembered
from untangle_dash.analysis.radviz_query import topmost_mask
from untangle_dash.analysis.relabelled import relabelled
from untangle_dash.core import selection as clauses
from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.polygon import inside
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.relabelling import UNCHANGED, Relabelling
from untangle_dash.core.threads import parallel_map
from untangle_dash.storage.cache import Cache
from untangle_dash.storage.stamps import cache_key
from untangle_dash.trimap.findings.items import having_mask, holding_mask, majority_mask, zone_mask
from untangle_dash.trimap.placements import mesh_of
from untangle_dash.trimap.relevance import Relevance
from untangle_dash.trimap.ternary import cells_of, shares_of


@dataclass(frozen=True, eq=False)
class Selector:
    source: Dataset
    cache: Cache
    progress: Progress = silent
    labels: Relabelling = UNCHANGED

    @property
    def data(self) -> Dataset:
        return relabelled(self.source, self.labels)

    def mask(self, selection: clauses.Selection) -> Mask:
        return selection.mask(len(self.source), self._remembered)

    def layouts(self, recipe: gbc.Recipe) -> gbc.Layouts:
        """Return the GBC layouts of a recipe, whose items are a Selection in turn."""
        only = self.mask(recipe.only) if recipe.only else None
        return gbc.Layouts(self.data, self.cache, recipe, only)

    def _remembered(self, step: clauses.Step) -> Mask:
        key, then = (
            (self.source, step.labels, step.clause.digest()),
            replace(self, labels=step.labels),
        )
        return remembered(key, lambda: then._evaluated(step.clause))

    def _evaluated(self, clause: clauses.Clause) -> Mask:
        data = self.data
        if isinstance(clause, clauses.Lasso):
            return inside(self._positions(clause), clause.polygon)
        if not isinstance(clause, clauses.Region):
            return clause_mask(data, clause)
        # Its many triangles make it worth keeping for all workers.
        bits = self.cache.array(
            (cache_key(data), data.labels, clause.digest()),
            lambda: np.packbits(clause_mask(data, clause)),
        )
        return np.unpackbits(bits, count=len(data)).view(bool)

    def _positions(self, lasso: clauses.Lasso) -> Floats:
        """Return where the items were when a lasso was drawn."""
        if lasso.plot == "radviz":
            return radviz.positions(self.data, radviz.Layout.checked(**lasso.state))
        return self.layouts(gbc.Recipe.checked(**lasso.state)).positions(self.progress)


def clause_mask(data: Dataset, clause: clauses.Clause) -> Mask:
    """Return the items of any clause but a Lasso, which needs a layout."""
    match clause:
        case clauses.Cell():
            triple = np.array([data.column(label) for label in clause.labels])
            limits = Relevance(clause.threshold, clause.part).limits(data)
            return cells_of(data.values, triple, limits, clause.depth) == clause.cell
        case clauses.Region():
            return _region(data, clause)
        case clauses.Zone():
            return zone_mask(data, clause)
        case clauses.Majority():
            return majority_mask(data, clause)
        case clauses.Having():
            return having_mask(data, clause)
        case clauses.Holding():
            return holding_mask(data, clause)
        case clauses.Topmost():
            return topmost_mask(data, clause)
        case clauses.Both():
            return clause_mask(data, clause.group) & clause_mask(data, clause.having)
        case clauses.OneOf():
            return metadata.among(data, clause.column, clause.values) != clause.others
        case clauses.Ranges():
            mask = np.ones(len(data), bool)
            for each in clause.ranges:
                values = (data.raw if each.written else data.values)[:, data.column(each.label)]
                mask &= (values >= each.low) & (values <= each.high)
            return mask
        case clauses.Items():
            if max(clause.rows, default=0) >= len(data):
                raise InputError(f"There is no row {max(clause.rows) + 1:,} in {data.name}.")
            mask = np.zeros(len(data), bool)
            mask[list(clause.rows)] = True
            return mask
        case clauses.Value():
            return metadata.equal(data, clause.column, clause.value)
        case clauses.Between():
            return metadata.between(data, clause.column, clause.low, clause.high, clause.dates)
        case clauses.Matching():
            return metadata.matching(data, clause.text)
        case clauses.Mistaken():
            return metadata.mistaken(data, clause.column)
        case clauses.Judged():
            return judged_mask(data, clause)
        case clauses.Listed():
            return clause.mask(len(data))
    raise TypeError(f"A {clause.kind} needs a Selector.")


def _region(data: Dataset, region: clauses.Region) -> Mask:
    mesh = mesh_of(region.placed, data)
    triples, corners, polygon = mesh.triples, mesh.corners, np.array(region.polygon)
    near = (corners.max(axis=1) >= polygon.min(axis=0)) & (
        corners.min(axis=1) <= polygon.max(axis=0)
    )
    mask, limits = np.zeros(len(data), bool), Relevance(region.threshold, region.part).limits(data)

    def mark(triangle: int) -> None:
        rows, shares, _ = shares_of(data.values, triples[triangle], limits)
        mask[rows[inside(np.einsum("pc,cd->pd", shares, corners[triangle]), polygon)]] = True

    parallel_map(mark, np.flatnonzero(near.all(axis=1)).tolist())
    return mask
