"""The two ways in which an operator comes to be on a replica."""

from collections.abc import Iterator

import xxhash

from h2bem._errors import InvalidArgumentError
from h2bem._local.operator import LocalOperator
from h2bem._meshes.mesh import Mesh
from h2bem._rpc.jobs import follow
from h2bem._rpc.replica import Replica
from h2bem._rpc.replicas import Replicas
from h2bem._rpc.resource import Resource
from h2bem.v1 import mesh_service_pb2
from h2bem.v1.job_service_pb2 import Job
from h2bem.v1.operator_pb2 import Operator, OperatorSpec
from h2bem.v1.operator_service_pb2 import AssembleOperatorRequest, UploadOperatorRequest


def assembled(mesh: Mesh, spec: OperatorSpec) -> Resource[Operator]:
    placed = mesh._resource

    def assemble(replica: Replica, held: mesh_service_pb2.Mesh) -> Operator:
        request = AssembleOperatorRequest(spec=spec)
        request.spec.mesh = held.name
        with (
            placed.replicas.bar("assembling") as bar,
            replica.stream("OperatorService/AssembleOperator", request, Job) as jobs,
        ):
            return follow(jobs, bar).assembled_operator

    return Resource(placed.replicas, placed.key, lambda replica: placed.use_on(replica, assemble))


def uploaded(replicas: Replicas, local: LocalOperator, mesh: Mesh | None) -> Resource[Operator]:
    if mesh is not None and mesh.name != local._header.source.spec.mesh:
        raise InvalidArgumentError(
            "the operator was assembled on another mesh: it needs the same file or arrays, with "
            "the same unit"
        )

    def create(replica: Replica) -> Operator:
        if mesh is not None:
            mesh._source.send(replica)
        with replicas.bar("uploading") as bar:

            def requests() -> Iterator[UploadOperatorRequest]:
                sent = 0
                for message in local._messages():
                    yield UploadOperatorRequest(part=message)
                    sent += message.ByteSize()
                    bar.show(sent / local._header.data_bytes)

            return replica.call("OperatorService/UploadOperator", requests(), Operator)

    key = mesh._resource.key if mesh else xxhash.xxh3_64_intdigest(local.info.name.encode())
    return Resource(replicas, key, create)
