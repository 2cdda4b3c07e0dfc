"""Arrays on a surface as a mesh of meshio."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2bem._wire import Numbers, Reals


def meshio_mesh(
    vertices: Reals,
    triangles: NDArray[np.int32],
    arrays: Mapping[str, Numbers],
    spaces: Mapping[str, str],
    error_shares: Reals | None,
) -> Any:  # noqa: ANN401
    import meshio

    data: dict[str, dict[str, Numbers]] = {"p0": {}, "p1": {}}
    for name, array in arrays.items():
        for load, values in enumerate(array.reshape(len(array), -1).T):
            stem = name if array.ndim == 1 else f"{name}_{load}"
            parts = {"": values}
            if np.iscomplexobj(values):
                parts = {"_real": values.real, "_imag": values.imag, "_abs": abs(values)}
            data[spaces[name]].update((stem + end, part) for end, part in parts.items())
    if error_shares is not None:
        data["p0"]["error"] = error_shares
    cell_data = {name: [array] for name, array in data["p0"].items()}
    return meshio.Mesh(vertices.copy(), [("triangle", triangles.copy())], data["p1"], cell_data)
