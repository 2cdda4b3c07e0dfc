#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/mesh/mesh_file.h"
#include "h2bem/v1/mesh_service.grpc.pb.h"
#include "server/convert/mesh.h"
#include "server/convert/mesh_source.h"
#include "server/convert/mesh_upload.h"
#include "server/convert/page.h"
#include "server/convert/wire.h"
#include "server/core/memory_reservation.h"
#include "server/rpc/call.h"
#include "server/rpc/services.h"
#include "server/state/state_directory.h"

namespace h2bem::server {
namespace {

using MeshHandle = Store<StoredMesh>::Handle;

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
  // An STL facet, which is the longest, and room for the string to grow.
  constexpr double kBytesPerElement = 512;
  H2BEM_ASSIGN_OR_RETURN(
      const MemoryReservation reservation,
      MemoryReservation::Reserve(
          kBytesPerElement * static_cast<double>(mesh.vertices.size() + mesh.triangles.size()),
          "writing the mesh as a file"));
  return WriteMeshFile(file_name, mesh, checked.labels);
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

class MeshService final : public v1::MeshService::Service {
 public:
  explicit MeshService(State& state) : state_(state) {}

  grpc::Status CreateMesh(grpc::ServerContext* context, const v1::CreateMeshRequest* request,
                          v1::Mesh* response) override {
    return Handle(state_, context, "CreateMesh",
                  [&] { return Create(*context, request->source(), *response); });
  }

  grpc::Status UploadMesh(grpc::ServerContext* context,
                          grpc::ServerReader<v1::UploadMeshRequest>* reader,
                          v1::Mesh* response) override {
    return HandleStream(state_, context, "UploadMesh", [&]() -> absl::Status {
      MeshUpload upload;
      for (v1::UploadMeshRequest request; Receive(*reader, request);) {
        H2BEM_RETURN_IF_ERROR(CheckMeshBytes(request.total_bytes(), state_.limits));
        H2BEM_RETURN_IF_ERROR(upload.Add(request));
      }
      H2BEM_ASSIGN_OR_RETURN(const v1::MeshSource source, std::move(upload).Finish());
      return Create(*context, source, *response);
    });
  }

  grpc::Status GetMesh(grpc::ServerContext* context, const v1::GetMeshRequest* request,
                       v1::Mesh* response) override {
    return Handle(state_, context, "GetMesh", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, meshes_.Get("name", request->name()));
      *response = ToProto(*mesh);
      return absl::OkStatus();
    });
  }

  grpc::Status ListMeshes(grpc::ServerContext* context, const v1::ListMeshesRequest* request,
                          v1::ListMeshesResponse* response) override {
    return Handle(state_, context, "ListMeshes", [&]() -> absl::Status {
      H2BEM_ASSIGN_OR_RETURN(const Page page,
                             Page::Parse(request->page_size(), request->page_token(), kMeshes));
      response->set_next_page_token(page.Fill(
          meshes_.List(page.after(), page.fetch_count()),
          [](const MeshHandle& mesh) { return ToProto(*mesh); }, *response->mutable_meshes()));
      return absl::OkStatus();
    });
  }

  grpc::Status DeleteMesh(grpc::ServerContext* context, const v1::DeleteMeshRequest* request,
                          google::protobuf::Empty* /*response*/) override {
    return Handle(state_, context, "DeleteMesh", [&] { return Delete(request->name()); });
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
  absl::Status Create(const grpc::ServerContext& context, const v1::MeshSource& source,
                      v1::Mesh& response) {
    const std::string name = MeshName(source);
    // Which of the two it gets is known only once it is built.
    const std::string revised = RevisedMeshName(name);
    const NameLocks::Lock file(state_.mesh_files, name);
    const NameLocks::Lock revised_file(state_.mesh_files, revised);
    MeshHandle mesh = meshes_.Find(name);
    if (mesh == nullptr || mesh->is_outdated) mesh = meshes_.Find(revised);
    if (mesh == nullptr) {
      H2BEM_ASSIGN_OR_RETURN(StoredMesh built, BuildMesh(name, source, state_.limits));
      // Nobody would learn its name, and so nobody would delete it.
      if (context.IsCancelled()) return ClientLeft();
      if (state_.directory != nullptr)
        H2BEM_RETURN_IF_ERROR(state_.directory->SaveMesh(built, source));
      const auto made = std::make_shared<const StoredMesh>(std::move(built));
      mesh = meshes_.Insert(made->name, made);
    }
    response = ToProto(*mesh);
    return absl::OkStatus();
  }

  absl::Status Delete(const std::string& name) {
    const NameLocks::Lock file(state_.mesh_files, name);
    H2BEM_ASSIGN_OR_RETURN(const MeshHandle mesh, meshes_.Get("name", name));
    if (state_.directory != nullptr) H2BEM_RETURN_IF_ERROR(state_.directory->DeleteMesh(mesh));
    return meshes_.Delete("name", name);
  }

  State& state_;
  Store<StoredMesh>& meshes_ = state_.meshes;
};

}  // namespace

std::unique_ptr<grpc::Service> NewMeshService(State& state) {
  return std::make_unique<MeshService>(state);
}

}  // namespace h2bem::server
