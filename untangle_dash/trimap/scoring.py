"""A layout's objective on a table, whichever the objective, and what it would be after an edit."""

from dataclasses import dataclass
from functools import cached_property

from untangle_dash.core.arrays import Floats
from untangle_dash.trimap import lattice, recommend
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import pair_weights
from untangle_dash.trimap.objective import Objective


@dataclass(frozen=True, eq=False)
class Scorer:
    objective: Objective
    corr: Floats
    mixing: Floats

    @cached_property
    def weights(self) -> Floats:
        return pair_weights(self.mixing, self.corr)

    def score(self, mesh: Mesh) -> float:
        if self.objective.combine == "mixing":
            return float(self.weights[*mesh.pairs.T].sum())
        return self.objective.score(mesh, self.corr)

    def slots_for(self, mesh: Mesh, label: int, source: Slot | None) -> dict[Slot, float]:
        """Return the score with `label` on each slot where it closes a triangle, off `source`."""
        tallies = recommend.slots_for(mesh, self.corr, label, source)
        if self.objective.combine != "mixing":
            return {slot: self.objective.value(tally) for slot, tally in tallies.items()}
        rest = mesh.dropped(label, source, None)
        base, gains = self.score(rest), self._gains(rest)[label]
        return {slot: base + float(gains[_beside(rest, slot)].sum()) for slot in tallies}

    def labels_for(self, mesh: Mesh, slot: Slot) -> dict[int, float]:
        """Return the score with each label on the empty `slot`, but for the labels next to it."""
        tallies = recommend.labels_for(mesh, self.corr, slot)
        if self.objective.combine != "mixing":
            return {label: self.objective.value(tally) for label, tally in tallies.items()}
        scores = self.score(mesh) + self._gains(mesh)[:, _beside(mesh, slot)].sum(axis=1)
        return {label: float(scores[label]) for label in tallies}

    def _gains(self, mesh: Mesh) -> Floats:
        """Return the weights of the pairs that are nowhere neighbours yet; 0 for the rest."""
        gains, (a, b) = self.weights.copy(), mesh.pairs.T
        gains[a, b] = gains[b, a] = 0
        return gains


def _beside(mesh: Mesh, slot: Slot) -> list[int]:
    return sorted(
        {mesh.label_at[other] for other in lattice.around(slot) if other in mesh.label_at}
    )
