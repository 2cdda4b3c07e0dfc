"""Pictures, with Matplotlib: pip install 'h2bem[plot]'. Each function returns its axes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

try:
    from matplotlib import pyplot
    from matplotlib.cm import ScalarMappable
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import Normalize
    from matplotlib.patches import Patch
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection
except ImportError as error:
    raise ImportError("h2bem.plot needs Matplotlib: pip install 'h2bem[plot]'") from error

from h2bem._errors import InvalidArgumentError
from h2bem._local.operator import LocalOperator
from h2bem._meshes.mesh import Mesh
from h2bem._operators.remote import RemoteOperator
from h2bem._problems.refined_mesh import RefinedMesh
from h2bem._problems.solution import Solution
from h2bem._problems.sweep import Sweep
from h2bem._wire import Numbers, as_numbers, as_points

__all__ = ["blocks", "polar", "surface"]

# Matplotlib has no annotations for its three-dimensional axes.
Axes = Any


def _axes(given: Axes, projection: str) -> Axes:
    if given is None:
        return pyplot.figure(layout="constrained").add_subplot(projection=projection)
    if given.name != projection:
        raise InvalidArgumentError(f"ax must be made with projection={projection!r}")
    return given


def _one_load(array: Numbers, load: int) -> Numbers:
    columns = array.reshape(len(array), -1)
    if not -columns.shape[1] <= load < columns.shape[1]:
        raise InvalidArgumentError(f"load is {load}, but there are {columns.shape[1]}, from 0 on")
    return columns[:, load]


def _by_triangle(mesh: Mesh | RefinedMesh, values: Numbers, space: str | None) -> Numbers:
    if len(values) == len(mesh.triangles) and space != "p1":
        return values
    if len(values) == len(mesh.vertices):
        means: Numbers = values[mesh.triangles].mean(axis=1)
        return means
    raise InvalidArgumentError(
        f"there are {len(values)} values, but the mesh has {len(mesh.triangles)} triangles and "
        f"{len(mesh.vertices)} vertices"
    )


def surface(
    subject: Solution | RefinedMesh | Mesh,
    values: ArrayLike | None = None,
    *,
    load: int = 0,
    where: ArrayLike | None = None,
    view: ArrayLike = (1, -1, 0.7),
    cmap: str = "viridis",
    limits: tuple[float, float] | None = None,
    label: str | None = None,
    ax: Axes = None,
) -> Axes:
    """Colours a surface by a solution, or by `values` for its triangles or its vertices.

    Complex numbers show their magnitude. `where` is a mask or the indices of the triangles to draw,
    `view` the direction from which they are seen, and `limits` the ends of the colours. `ax` must
    be three-dimensional.
    """
    if not isinstance(subject, Solution | RefinedMesh | Mesh):
        raise TypeError(
            "surface takes a Solution, such as sweep[0] or capacitance.solution, its refined_mesh "
            "if it has one, or a Mesh"
        )
    mesh = subject.mesh if isinstance(subject, Solution) else subject
    name, space = "", None
    if values is None:
        if isinstance(subject, Mesh):
            raise InvalidArgumentError("a mesh needs values to be coloured by")
        name, values, space = subject.quantity, subject.values, subject.spaces[subject.quantity]
    array = _one_load(np.atleast_1d(as_numbers(values, "values")), load)
    if np.iscomplexobj(array):
        name, array = name and f"|{name}|", abs(array)
    try:
        drawn = np.arange(len(mesh.triangles))[slice(None) if where is None else np.asarray(where)]
    except IndexError as error:
        raise InvalidArgumentError(f"`where` must choose among the triangles: {error}") from None
    colours, corners = _by_triangle(mesh, array, space)[drawn], mesh.vertices[mesh.triangles[drawn]]
    if len(corners) == 0:
        raise InvalidArgumentError("`where` leaves no triangle")

    x, y, z = as_points(view, "view")
    ax = _axes(ax, "3d")
    # Antialiasing is off, since it leaves seams between the triangles.
    faces = Poly3DCollection(corners, cmap=cmap, antialiased=False)
    faces.set_array(colours)
    faces.set_clim(*((None, None) if limits is None else limits))
    faces.set_rasterized(True)
    ax.add_collection3d(faces)
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    centre, size = (low + high) / 2, np.maximum(high - low, (high - low).max() / 5)
    for axis, middle, length in zip("xyz", centre, size, strict=True):
        ax.set(**{f"{axis}lim": (middle - length / 2, middle + length / 2), f"{axis}label": axis})
        ax.locator_params(axis, nbins=max(round(5 * length / size.max()), 2))
    ax.set_box_aspect(size)
    ax.view_init(np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x)))
    ax.figure.colorbar(faces, ax=ax, label=name if label is None else label, shrink=0.7, pad=0.1)
    return ax


def polar(
    solution: Solution | Sweep,
    *,
    plane: str = "xz",
    load: int = 0,
    decibels: float = 40,
    total: bool | None = None,
    label: str | None = None,
    ax: Axes = None,
) -> Axes:
    """The far field in a plane, over its own maximum, from the plane's first axis to its second.

    `decibels` is the range shown. A sweep gets a curve for each step. To compare other patterns,
    pass one's axes to the next. `total` is that of Solution.far_field.
    """
    if isinstance(solution, Sweep):
        for step in solution:
            name = (
                f"{step.frequency:g} Hz" if solution.is_by_frequency else f"κ = {step.wavenumber:g}"
            )
            ax = polar(
                step, plane=plane, load=load, decibels=decibels, total=total, label=name, ax=ax
            )
        return ax
    if plane not in ("xy", "xz", "yz"):
        raise InvalidArgumentError(f"plane is {plane!r}: it must be xy, xz or yz")
    angles = np.linspace(0, 2 * np.pi, 721)
    directions = np.zeros((len(angles), 3))
    directions[:, ["xyz".index(name) for name in plane]] = np.c_[np.cos(angles), np.sin(angles)]
    pattern = abs(_one_load(solution.far_field(directions, total=total), load))
    floor = 10 ** (-decibels / 20)
    levels = 20 * np.log10(np.maximum(pattern / (pattern.max() or 1), floor))

    ax = _axes(ax, "polar")
    ax.plot(angles, levels, label=label)
    ax.set_ylim(-decibels, decibels / 40)
    ax.set_yticks(np.linspace(-decibels, 0, 5)[1:])
    ax.set_title(f"Far field in dB, from {plane[0]} toward {plane[1]}")
    if label is not None:
        ax.legend(loc="lower left", bbox_to_anchor=(0.95, 0))
    return ax


def blocks(operator: LocalOperator | RemoteOperator, *, ax: Axes = None) -> Axes:
    """The block structure in cluster order: near blocks in red, and far ones by their rank.

    Large blocks have their rank written in them. Blank parts are exactly zero.
    """
    local = operator.download() if isinstance(operator, RemoteOperator) else operator
    pairs = [(block.rows, block.columns, block) for block in local.blocks]
    if local.info.symmetric:
        pairs += [(s, t, block) for t, s, block in pairs if t is not s]
    outlines = np.array(
        [
            [(s.begin, t.begin), (s.end, t.begin), (s.end, t.end), (s.begin, t.end)]
            for t, s, _ in pairs
        ]
    ).reshape(-1, 4, 2)
    is_far = np.array([block.is_far for _, _, block in pairs], bool)
    ranks = np.array([block.rank for _, _, block in pairs])[is_far]
    rows, columns = local.shape
    # Each block's smaller side, as a part of the whole.
    sides = (np.ptp(outlines, axis=1) / (columns, rows)).min(axis=1)

    ax = _axes(ax, "rectilinear")
    near_colour = "tab:red"
    scale = ScalarMappable(Normalize(0, ranks.max(initial=1)), "YlGnBu")
    ax.add_collection(PolyCollection(list(outlines[~is_far]), facecolors=near_colour))
    ax.add_collection(
        PolyCollection(
            list(outlines[is_far]),
            facecolors=scale.to_rgba(ranks),
            edgecolors="0.3",
            linewidths=np.minimum(20 * sides[is_far], 0.4),
        )
    )
    for outline, rank, side in zip(outlines[is_far], ranks, sides[is_far], strict=True):
        if side >= 1 / 36:
            colour = "white" if rank > 0.55 * ranks.max() else "black"
            ax.text(*outline.mean(axis=0), rank, ha="center", va="center", color=colour, fontsize=5)
    ax.set(xlim=(0, columns), ylim=(rows, 0), aspect="equal", xlabel="column", ylabel="row")
    ax.legend(
        handles=[Patch(color=near_colour, label="near")],
        loc="lower right",
        bbox_to_anchor=(1, 1),
        frameon=False,
    )
    ax.figure.colorbar(scale, ax=ax, label="rank of a far block")
    return ax
