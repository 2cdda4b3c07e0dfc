from dataclasses import dataclass

from h2bem._meshes.source import Source
from h2bem._rpc.holder import Holder
from h2bem._rpc.replica import Replica
from h2bem.v1 import mesh_service_pb2 as pb


@dataclass(frozen=True, kw_only=True)
class HeldSource(Source):
    """A mesh that another client has sent, so that only its name is known here."""

    name: str
    address: str

    def send(self, replica: Replica) -> pb.Mesh:
        Holder.require(replica, self.address, self.name)
        return replica.call("MeshService/GetMesh", pb.GetMeshRequest(name=self.name), pb.Mesh)
