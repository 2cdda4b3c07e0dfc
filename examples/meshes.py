#!/usr/bin/env python3
"""Writes an example's mesh as OBJ on standard output: meshes.py plates|electrode|loudspeaker"""

import itertools
import math
import sys
from collections.abc import Callable, Iterator

Point = tuple[float, float, float]
Face = tuple[str, list[Point]]


def grid(group: str, rows: int, columns: int, at: Callable[[float, float], Point]) -> list[Face]:
    """The unit square's image, in quadrilaterals, or triangles where two corners meet."""
    faces = []
    for i, j in itertools.product(range(rows), range(columns)):
        corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
        faces.append((group, list(dict.fromkeys(at(a / rows, b / columns) for a, b in corners))))
    return faces


def plates() -> Iterator[Face]:
    """Two discs of radius 10, 1 apart. Their rings get narrow toward the rim, like the charge."""
    for group, z in ("top", 0.5), ("bottom", -0.5):

        def at(out: float, around: float, z: float = z) -> Point:
            radius, angle = 10 * math.sin(math.pi / 2 * out), 2 * math.pi * around
            return radius * math.cos(angle), radius * math.sin(angle), z

        yield from grid(group, 24, 96, at)


def electrode() -> Iterator[Face]:
    """A ball of radius 20, with its centre 50 above a plate of radius 500."""

    def ball(down: float, around: float) -> Point:
        radius, angle = round(20 * math.sin(math.pi * down), 12), 2 * math.pi * around
        height = 50 + 20 * math.cos(math.pi * down)
        return radius * math.cos(angle), radius * math.sin(angle), height

    def plate(out: float, around: float) -> Point:
        radius, angle = 100 * out + 400 * out**4, 2 * math.pi * around
        return radius * math.cos(angle), radius * math.sin(angle), 0

    yield from grid("ball", 32, 64, ball)
    yield from grid("plate", 32, 64, plate)


def loudspeaker() -> Iterator[Face]:
    """A box of 0.24 x 0.2 x 0.36, with a flat cone of radius 0.07 on the side that faces +x."""
    depth, width, height, cells = 0.24, 0.2, 0.36, 12

    def rim(side: int, along: float) -> tuple[float, float]:
        y, z = [(1, 2 * along - 1), (1 - 2 * along, 1), (-1, 1 - 2 * along), (2 * along - 1, -1)][
            side
        ]
        return y * width / 2, z * height / 2

    for side in range(4):

        def front(out: float, along: float, side: int = side) -> Point:
            """`out` is 0 at the centre, 1 at the cone's rim and 2 at the box's edge."""
            angle = math.pi / 2 * (side + along - 0.5)
            y, z = (0.07 * min(out, 1) * f(angle) for f in (math.cos, math.sin))
            (edge_y, edge_z), part = rim(side, along), max(out - 1, 0)
            return 0, y + part * (edge_y - y), z + 0.06 + part * (edge_z - z - 0.06)

        def baffle(out: float, along: float, front: Callable[..., Point] = front) -> Point:
            return front(1 + out, along)

        def wall(back: float, along: float, side: int = side) -> Point:
            return -depth * back, *rim(side, along)

        yield from grid("cone", 3, cells, front)
        yield from grid("box", 6, cells, baffle)
        yield from grid("box", 9, cells, wall)
    yield from grid(
        "box", cells, cells, lambda z, y: (-depth, (y - 0.5) * width, (z - 0.5) * height)
    )


def main() -> None:
    shapes = {"plates": plates, "electrode": electrode, "loudspeaker": loudspeaker}
    if len(sys.argv) != 2 or sys.argv[1] not in shapes:
        sys.exit(__doc__)
    numbers: dict[tuple[float, ...], int] = {}
    for group, corners in shapes[sys.argv[1]]():
        keys = [tuple(round(x, 12) for x in corner) for corner in corners]
        for key in keys:
            if key not in numbers:
                numbers[key] = len(numbers) + 1
                print("v", *key)
        print(f"g {group}\nf", *(numbers[key] for key in keys))


if __name__ == "__main__":
    main()
