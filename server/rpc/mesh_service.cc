#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/mesh/regions/region_list.h"
#include "h2bem/v1/mesh_service.grpc.pb.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/bulky_request.h"
#include "server/rpc/call.h"
#include "server/rpc/mesh_creation.h"
#include "server/rpc/services.h"
#include "server/wire/common.h"
#include "server/wire/mesh.h"
#include "server/wire/mesh_source.h"
#include "server/wire/mesh_upload.h"
#include "server/wire/page.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

using MeshHandle = MeshStore::Handle;

v1::Mesh DescriptionOf(const MeshStore::Record& record) {
  v1::Mesh mesh;
  mesh.ParseFromString(record.description);
  return mesh;
}

absl::Status SendArrays(const CheckedMesh& mesh,
                        grpc::ServerWriter<v1::DownloadMeshArraysResponse>& writer) {
  absl::string_view vertices = BytesOf(std::span(mesh.surface.vertices));
  absl::string_view triangles = BytesOf(std::span(mesh.surface.triangles));
  absl::string_view sources = BytesOf(std::span(mesh.source_vertices));
  constexpr int64_t kShare = kChunkBytes / 2;
  while (!vertices.empty() || !triangles.empty() || !sources.empty()) {
    v1::DownloadMeshArraysResponse response;
    response.mutable_arrays()->set_vertices(std::string(TakeFront(vertices, kShare)));
    response.mutable_arrays()->set_triangles(std::string(TakeFront(triangles, kShare)));
    response.set_source_vertices(std::string(TakeFront(sources, kShare)));
    H2BEM_RETURN_IF_ERROR(Send(writer, response));
  }
  return absl::OkStatus();
}

absl::Status SendGroups(const CheckedMesh& mesh,
                        grpc::ServerWriter<v1::DownloadMeshArraysResponse>& writer) {
  v1::DownloadMeshArraysResponse response;
  for (const MeshGroup& group : ListedGroups(mesh)) {
    for (absl::string_view rest = BytesOf(std::span(group.triangles)); !rest.empty();) {
      response.set_group_triangles(std::string(TakeFront(rest)));
      H2BEM_RETURN_IF_ERROR(Send(writer, response));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> FileContent(const std::string& file_name, const CheckedMesh& checked) {
  const SurfaceMesh& mesh = checked.surface;
  // The size of an STL facet, which is the longest element, with room for the string to grow.
  constexpr double kBytesPerElement = 512;
  H2BEM_ASSIGN_OR_RETURN(
      const MemoryReservation reservation,
      MemoryReservation::Reserve(
          kBytesPerElement * static_cast<double>(mesh.vertices.size() + mesh.triangles.size()),
          "writing the mesh as a file"));
  absl::StatusOr<std::string> content = WriteMeshFile(file_name, mesh, checked.labels);
  if (content.ok()) return content;
  return WithFieldPath(content.status(), "file_name");
}

absl::Status SendFile(const std::string& content,
                      grpc::ServerWriter<v1::DownloadMeshFileResponse>& writer) {
  v1::DownloadMeshFileResponse response;
  response.set_total_bytes(std::ssize(content));
  for (absl::string_view rest = content; !rest.empty();) {
    response.set_content(std::string(TakeFront(rest)));
    H2BEM_RETURN_IF_ERROR(Send(writer, response));
  }
  return absl::OkStatus();
}

absl::Status DescribeRegions(const CheckedMesh& mesh, v1::ListRegionsResponse& response) {
  constexpr double kBytesPerTriangle = 400;
  constexpr size_t kMostRegions = 1000;
  constexpr size_t kMostGroups = 20;
  H2BEM_ASSIGN_OR_RETURN(
      const MemoryReservation reservation,
      MemoryReservation::Reserve(
          kBytesPerTriangle * static_cast<double>(mesh.conforming().triangles.size()),
          "finding the regions"));
  H2BEM_ASSIGN_OR_RETURN(const RegionList list, ListRegions(mesh, kMostRegions));
  response.set_region_count(list.count);
  // Long names must not overfill the message.
  int64_t bytes_left = kChunkBytes;
  for (const auto& [volume, point, groups] : list.largest) {
    v1::MeshRegion& region = *response.add_regions();
    region.set_volume(volume);
    *region.mutable_point() = ToProto(point);
    region.set_group_count(std::ssize(groups));
    for (size_t i = 0; i < std::min(groups.size(), kMostGroups); ++i) {
      const std::string& name = mesh.labels.groups[groups[i]].name;
      bytes_left -= std::ssize(name);
      if (bytes_left >= 0) region.add_groups(name);
    }
  }
  return absl::OkStatus();
}

class MeshService final
    : public v1::MeshService::WithStreamedUnaryMethod_CreateMesh<v1::MeshService::Service> {
 public:
  explicit MeshService(State& state) : state_(state) {}

  grpc::Status StreamedCreateMesh(
      grpc::ServerContext* context,
      grpc::ServerUnaryStreamer<v1::CreateMeshRequest, v1::Mesh>* stream) override {
    return Handle(state_, context, "CreateMesh", [&] {
      return Answer(state_, *context, *stream, [&](const auto& request, v1::Mesh& response) {
        const v1::PlannedUse* use = request.has_planned_use() ? &request.planned_use() : nullptr;
        return WithinField("source",
                           CreateMeshFrom(state_, *context, request.source(), use, response));
      });
    });
  }

  grpc::Status UploadMesh(grpc::ServerContext* context,
                          grpc::ServerReader<v1::UploadMeshRequest>* reader,
                          v1::Mesh* response) override {
    return HandleStream(state_, context, "UploadMesh", [&]() -> absl::Status {
      MeshUpload upload;
      std::optional<v1::PlannedUse> use;
      for (v1::UploadMeshRequest request; Receive(*reader, request);) {
        H2BEM_RETURN_IF_ERROR(CheckMeshBytes(request.total_bytes(), state_.limits));
        if (!use && request.has_planned_use()) use = request.planned_use();
        H2BEM_RETURN_IF_ERROR(upload.Add(request));
      }
      H2BEM_ASSIGN_OR_RETURN(const v1::MeshSource source, std::move(upload).Finish());
      return WithinField(
          "part", CreateMeshFrom(state_, *context, source, use ? &*use : nullptr, *response));
    });
  }

  grpc::Status GetMesh(grpc::ServerContext* context, const v1::GetMeshRequest* request,
                       v1::Mesh* response) override {
    return Handle(state_, context, "GetMesh", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const MeshStore::Record mesh,
                             meshes_.Describe("name", request->name()));
      *response = DescriptionOf(mesh);
      return absl::OkStatus();
    });
  }

  grpc::Status ListMeshes(grpc::ServerContext* context, const v1::ListMeshesRequest* request,
                          v1::ListMeshesResponse* response) override {
    return Handle(state_, context, "ListMeshes", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const Page page,
                             Page::Parse(request->page_size(), request->page_token(), kMeshes));
      response->set_next_page_token(page.Fill(meshes_.List(page.after(), page.fetch_count()),
                                              DescriptionOf, *response->mutable_meshes()));
      return absl::OkStatus();
    });
  }

  grpc::Status DeleteMesh(grpc::ServerContext* context, const v1::DeleteMeshRequest* request,
                          google::protobuf::Empty* /*response*/) override {
    return Handle(state_, context, "DeleteMesh", [&]() -> absl::Status {
      H2BEM_RETURN_IF_ERROR(meshes_.Delete("name", request->name()));
      state_.losses.Forget(request->name());
      return absl::OkStatus();
    });
  }

  grpc::Status ListRegions(grpc::ServerContext* context, const v1::ListRegionsRequest* request,
                           v1::ListRegionsResponse* response) override {
    return Handle(state_, context, "ListRegions", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, meshes_.Get("name", request->name()));
      return DescribeRegions(mesh->checked, *response);
    });
  }

  grpc::Status DownloadMeshArrays(
      grpc::ServerContext* context, const v1::DownloadMeshArraysRequest* request,
      grpc::ServerWriter<v1::DownloadMeshArraysResponse>* writer) override {
    return HandleStream(state_, context, "DownloadMeshArrays", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, meshes_.Get("name", request->name()));
      H2BEM_RETURN_IF_ERROR(SendArrays(mesh->checked, *writer));
      return request->with_groups() ? SendGroups(mesh->checked, *writer) : absl::OkStatus();
    });
  }

  grpc::Status DownloadMeshFile(grpc::ServerContext* context,
                                const v1::DownloadMeshFileRequest* request,
                                grpc::ServerWriter<v1::DownloadMeshFileResponse>* writer) override {
    return HandleStream(state_, context, "DownloadMeshFile", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, meshes_.Get("name", request->name()));
      H2BEM_ASSIGN_OR_RETURN(const std::string content,
                             FileContent(request->file_name(), mesh->checked));
      return SendFile(content, *writer);
    });
  }

 private:
  State& state_;
  MeshStore& meshes_ = state_.meshes;
};

}  // namespace

std::unique_ptr<grpc::Service> NewMeshService(State& state) {
  return std::make_unique<MeshService>(state);
}

}  // namespace h2bem::server
