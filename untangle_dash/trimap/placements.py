"""Between a Mesh and labels by name on slots, which is how views and selections hold one."""

from collections.abc import Iterable

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.model import Placed
from untangle_dash.trimap.mesh import Mesh

MOST_PLACED = 4000


def mesh_of(placed: Iterable[Placed], data: Dataset) -> Mesh:
    return Mesh.of({(q, r): data.column(label) for label, q, r in placed})


def placed_of(mesh: Mesh, data: Dataset) -> tuple[Placed, ...]:
    return tuple((data.labels[label], q, r) for (q, r), label in mesh.label_at.items())
