// Client: meshes.

#include <cstddef>
#include <iterator>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "client/base/bytes.h"
#include "client/base/status_macros.h"
#include "client/base/utf8.h"
#include "client/client.h"
#include "client/messages/convert.h"
#include "client/rpc/connection.h"
#include "h2bem/v1/mesh_service.grpc.pb.h"

namespace h2bem::client {
namespace {

using MeshStub = v1::MeshService::Stub;

MeshPlace ToPlace(const v1::MeshPlace& message) {
  return {message.triangle(), message.element(), FromMessage(message.position())};
}

MeshFinding ToFinding(const v1::MeshFinding& message) {
  const std::string& name = v1::MeshFinding::Kind_Name(message.kind());
  MeshFinding finding = {
      name.empty() ? "unknown" : absl::AsciiStrToLower(absl::StripPrefix(name, "KIND_")),
      message.count(),
      message.warning(),
      message.message(),
      {}};
  for (const v1::MeshPlace& place : message.places()) finding.places.push_back(ToPlace(place));
  return finding;
}

MeshInfo ToMeshInfo(const v1::Mesh& message) {
  MeshInfo info = {.name = message.name(),
                   .triangles = message.triangle_count(),
                   .vertices = message.vertex_count(),
                   .components = message.component_count(),
                   .closed = message.closed(),
                   .area = message.area(),
                   .bounds = FromMessage(message.bounds()),
                   .file_format = message.file_format(),
                   .notices = {message.notices().begin(), message.notices().end()},
                   .findings = {},
                   .volume = message.volume(),
                   .longest_edge = message.longest_edge(),
                   .highest_wavenumber = message.highest_wavenumber(),
                   .worst_aspect_ratio = message.worst_aspect_ratio(),
                   .thinnest_triangle = ToPlace(message.thinnest_triangle()),
                   .groups = {},
                   .group_count = message.group_count()};
  for (const v1::MeshFinding& finding : message.findings())
    info.findings.push_back(ToFinding(finding));
  for (const v1::MeshGroup& group : message.groups()) {
    info.groups.push_back({group.name(), group.number(), group.triangle_count(), group.area()});
  }
  return info;
}

size_t BulkBytes(const MeshSource& source) {
  if (const auto* file = std::get_if<MeshFile>(&source)) return file->content.size();
  if (const auto* arrays = std::get_if<MeshArrays>(&source)) {
    return AsBytes(arrays->vertices).size() + AsBytes(arrays->triangles).size();
  }
  return 0;
}

std::string Chunk(std::string_view bytes, size_t offset) {
  return offset < bytes.size() ? std::string(bytes.substr(offset, kChunkBytes)) : "";
}

// The chunk of each of the source's arrays that begins at `offset`.
v1::MeshSource Part(const MeshSource& source, const MeshOptions& options, size_t offset) {
  v1::MeshSource part;
  part.mutable_options()->set_metres_per_unit(options.metres_per_unit);
  part.mutable_options()->set_skip_repair(!options.repair);
  static_assert(static_cast<int>(Surface::kElements) == v1::MeshOptions::SURFACE_ELEMENTS &&
                static_cast<int>(Surface::kBoundary) == v1::MeshOptions::SURFACE_BOUNDARY);
  part.mutable_options()->set_surface(static_cast<v1::MeshOptions::Surface>(options.surface));
  if (const auto* file = std::get_if<MeshFile>(&source)) {
    if (offset == 0) part.mutable_file()->set_file_name(EscapeInvalidUtf8(file->name));
    part.mutable_file()->set_content(Chunk(file->content, offset));
  } else if (const auto* arrays = std::get_if<MeshArrays>(&source)) {
    part.mutable_arrays()->set_vertices(Chunk(AsBytes(arrays->vertices), offset));
    part.mutable_arrays()->set_triangles(Chunk(AsBytes(arrays->triangles), offset));
  } else {
    part.mutable_sphere()->set_divisions(std::get<Sphere>(source).divisions);
  }
  return part;
}

absl::Status Send(const Connection& connection, const MeshSource& source,
                  const MeshOptions& options, const v1::PlannedUse* use, const CallLimits& limits,
                  v1::Mesh& mesh) {
  const size_t total = BulkBytes(source);
  if (total <= kChunkBytes) {
    v1::CreateMeshRequest request;
    *request.mutable_source() = Part(source, options, 0);
    if (use != nullptr) *request.mutable_planned_use() = *use;
    return connection.CallOnce(&MeshStub::CreateMesh, request, limits, mesh);
  }
  MeshStub stub(connection.channel());
  CallContext context(connection, limits);
  const auto writer = stub.UploadMesh(context.get(), &mesh);
  v1::UploadMeshRequest request;
  request.set_total_bytes(static_cast<int64_t>(total));
  if (use != nullptr) *request.mutable_planned_use() = *use;
  for (size_t offset = 0, sent = 0; sent < total; offset += kChunkBytes) {
    *request.mutable_part() = Part(source, options, offset);
    if (!writer->Write(request)) break;  // Finish tells why.
    const v1::MeshSource& part = request.part();
    sent += part.file().content().size() + part.arrays().vertices().size() +
            part.arrays().triangles().size();
  }
  writer->WritesDone();
  return connection.Explain(writer->Finish());
}

absl::StatusOr<MeshInfo> Create(const Connection& connection, const MeshSource& source,
                                const MeshOptions& options, const v1::PlannedUse* use,
                                const CallOptions& call) {
  const CallLimits limits(call);
  v1::Mesh mesh;
  CLIENT_RETURN_IF_ERROR(connection.Persist(
      limits, [&] { return Send(connection, source, options, use, limits, mesh); }));
  return ToMeshInfo(mesh);
}

template <class Item>
absl::Status Unpack(std::string_view bytes, int64_t count, std::vector<Item>& items) {
  if (bytes.size() != count * sizeof(Item)) {
    return absl::DataLossError(absl::StrFormat("the server sent %d bytes for an array of %d bytes",
                                               bytes.size(), count * sizeof(Item)));
  }
  AppendFromBytes(bytes, items);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<MeshInfo> Client::CreateMesh(const MeshSource& source, const MeshOptions& options,
                                            const CallOptions& call) const {
  return Create(*connection_, source, options, nullptr, call);
}

absl::StatusOr<MeshInfo> Client::CreateMeshFor(const PlannedUse& use, const MeshSource& source,
                                               const MeshOptions& options,
                                               const CallOptions& call) const {
  v1::PlannedUse message;
  if (const auto* solver = std::get_if<SolverOptions>(&use)) {
    message.set_solve(true);
    if (solver->tolerance) message.mutable_operator_spec()->set_tolerance(*solver->tolerance);
  } else {
    CLIENT_ASSIGN_OR_RETURN(*message.mutable_operator_spec(),
                            ToMessage(std::get<OperatorSpec>(use)));
  }
  return Create(*connection_, source, options, &message, call);
}

absl::StatusOr<MeshInfo> Client::EnsureMesh(const std::string& name, const MeshSource& source,
                                            const MeshOptions& options,
                                            const CallOptions& call) const {
  const CallLimits limits(call);
  if (!name.empty()) {
    absl::StatusOr<MeshInfo> held = GetMesh(name, call);
    if (!absl::IsNotFound(held.status())) return held;
  }
  return CreateMesh(source, options, limits.remaining());
}

absl::StatusOr<MeshInfo> Client::GetMesh(const std::string& name, const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::Mesh mesh,
                          connection_->CallByName(&MeshStub::GetMesh, name, call));
  return ToMeshInfo(mesh);
}

absl::StatusOr<std::vector<MeshInfo>> Client::ListMeshes(const CallOptions& call) const {
  return connection_->List<MeshInfo>(&MeshStub::ListMeshes, &v1::ListMeshesResponse::meshes,
                                     ToMeshInfo, call);
}

absl::StatusOr<MeshRegions> Client::ListRegions(const std::string& mesh_name,
                                                const CallOptions& call) const {
  CLIENT_ASSIGN_OR_RETURN(const v1::ListRegionsResponse response,
                          connection_->CallByName(&MeshStub::ListRegions, mesh_name, call));
  MeshRegions regions = {.largest = {}, .count = response.region_count()};
  for (const v1::MeshRegion& region : response.regions()) {
    regions.largest.push_back({.volume = region.volume(),
                               .point = FromMessage(region.point()),
                               .groups = {region.groups().begin(), region.groups().end()},
                               .group_count = region.group_count()});
  }
  return regions;
}

absl::Status Client::DeleteMesh(const std::string& name, const CallOptions& call) const {
  return connection_->Delete(&MeshStub::DeleteMesh, name, call);
}

absl::StatusOr<DownloadedMesh> Client::DownloadMesh(const std::string& name,
                                                    const CallOptions& call) const {
  const CallLimits limits(call);
  CLIENT_ASSIGN_OR_RETURN(const MeshInfo info, GetMesh(name, call));
  v1::DownloadMeshArraysRequest request;
  request.set_name(name);
  std::string vertices;
  std::string triangles;
  std::string source_vertices;
  CLIENT_ASSIGN_OR_RETURN(const auto parts,
                          connection_->ReadAll(&MeshStub::DownloadMeshArrays, request, limits));
  for (const v1::DownloadMeshArraysResponse& part : parts) {
    vertices += part.arrays().vertices();
    triangles += part.arrays().triangles();
    source_vertices += part.source_vertices();
  }
  DownloadedMesh mesh;
  CLIENT_RETURN_IF_ERROR(Unpack(vertices, info.vertices, mesh.arrays.vertices));
  CLIENT_RETURN_IF_ERROR(Unpack(triangles, info.triangles, mesh.arrays.triangles));
  CLIENT_RETURN_IF_ERROR(Unpack(source_vertices, info.vertices, mesh.source_vertices));
  return mesh;
}

absl::Status Client::SaveMesh(const std::string& name, OutputFile& file,
                              const CallOptions& call) const {
  v1::DownloadMeshFileRequest request;
  request.set_name(name);
  request.set_file_name(EscapeInvalidUtf8(file.path()));
  CLIENT_ASSIGN_OR_RETURN(const auto parts, connection_->ReadAll(&MeshStub::DownloadMeshFile,
                                                                 request, CallLimits(call)));
  const int64_t total = parts.empty() ? 0 : parts.front().total_bytes();
  int64_t received = 0;
  for (const v1::DownloadMeshFileResponse& part : parts) {
    received += std::ssize(part.content());
    CLIENT_RETURN_IF_ERROR(file.Write(part.content()));
  }
  if (received == total) return absl::OkStatus();
  return absl::DataLossError(
      absl::StrFormat("the server sent %d bytes for a file of %d bytes", received, total));
}

}  // namespace h2bem::client
