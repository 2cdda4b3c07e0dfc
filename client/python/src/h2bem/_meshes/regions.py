from dataclasses import dataclass

from h2bem._errors import MeshWarning, warn
from h2bem._rpc.replica import Replica
from h2bem.v1 import mesh_service_pb2 as pb


@dataclass(frozen=True)
class Region:
    """A connected part of space that a mesh encloses. It can be a key of `media`."""

    volume: float
    """The volume, without the regions within."""
    point: tuple[float, float, float]
    """A point inside."""
    groups: tuple[str, ...]
    """The names of the first 20 groups that bound it."""


def list_regions(replica: Replica, mesh: pb.Mesh) -> tuple[Region, ...]:
    request = pb.ListRegionsRequest(name=mesh.name)
    response = replica.call("MeshService/ListRegions", request, pb.ListRegionsResponse)
    if response.region_count > len(response.regions):
        warn(
            f"These are the largest {len(response.regions)} of {response.region_count} regions.",
            MeshWarning,
        )
    return tuple(
        Region(each.volume, (each.point.x, each.point.y, each.point.z), tuple(each.groups))
        for each in response.regions
    )
