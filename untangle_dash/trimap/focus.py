"""One label in the centre of up to six others."""

from collections.abc import Sequence
from itertools import permutations

from untangle_dash.core.arrays import Floats
from untangle_dash.trimap.lattice import STEPS
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Tally


def focused(corr: Floats, centre: int, partners: Sequence[int]) -> Mesh:
    """Return the mesh with the partners around `centre`, in the order that correlates best."""
    meshes = (
        Mesh.of({(0, 0): centre} | dict(zip(STEPS, order, strict=False)))
        for order in permutations(partners)
    )
    return max(meshes, key=lambda mesh: round(Tally.of(mesh, corr).edge_sum, 12))
