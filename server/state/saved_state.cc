// StateDirectory: reading what an earlier server left.

#include <map>
#include <span>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "server/base/names.h"
#include "server/state/mesh_records.h"
#include "server/state/operator_records.h"
#include "server/state/solution_records.h"
#include "server/state/state_directory.h"
#include "server/wire/descriptions.h"
#include "server/wire/mesh.h"

namespace h2bem::server {
namespace {

absl::Status CheckSameName(const std::string& inside, const std::string& name) {
  return inside == name ? absl::OkStatus() : absl::DataLossError("it holds another resource");
}

}  // namespace

absl::StatusOr<SavedState> StateDirectory::ReadAll(MeshStore& meshes) {
  SavedState saved;
  ReportEarlierDamage();
  H2BEM_RETURN_IF_ERROR(ReadMeshes(meshes));
  H2BEM_RETURN_IF_ERROR(ReadOperators(saved));
  H2BEM_RETURN_IF_ERROR(ReadSolutions(meshes, saved));
  H2BEM_RETURN_IF_ERROR(ReadJobs(saved));
  return saved;
}

absl::Status StateDirectory::ReadEach(
    absl::string_view collection, absl::string_view suffix,
    absl::FunctionRef<absl::Status(const std::string&, StateReader&)> read) {
  H2BEM_ASSIGN_OR_RETURN(const std::vector<std::string> names, Names(collection, suffix));
  for (const std::string& name : names) {
    const absl::Status status = ReadFile(absl::StrCat(name, suffix),
                                         [&](StateReader& reader) { return read(name, reader); });
    if (!absl::IsDataLoss(status)) H2BEM_RETURN_IF_ERROR(status);
  }
  return absl::OkStatus();
}

void StateDirectory::ReportEarlierDamage() const {
  std::error_code error;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(root_ / "damaged", error)) {
    const std::string file = entry.path().lexically_relative(root_ / "damaged");
    if (entry.is_regular_file()) ReportDamage(file, "damaged/" + file);
  }
}

absl::Status StateDirectory::ReadMeshes(MeshStore& meshes) {
  for (const bool is_deleted : {false, true}) {
    const auto read = [&](const std::string& name, StateReader& reader) -> absl::Status {
      // A mesh that was deleted and sent again may have both files.
      if (is_deleted && meshes.Describe("", name).ok()) return absl::OkStatus();
      MakeRoom(0);
      H2BEM_ASSIGN_OR_RETURN(StoredMesh mesh, ReadMesh(name, reader));
      std::string description = ToProto(mesh).SerializeAsString();
      meshes.Insert(std::move(mesh), std::move(description), is_deleted);
      return absl::OkStatus();
    };
    H2BEM_RETURN_IF_ERROR(ReadEach(kMeshes, is_deleted ? kDeletedSuffix : "", read));
  }
  return absl::OkStatus();
}

absl::Status StateDirectory::ReadOperators(SavedState& saved) {
  return ReadEach(
      kOperators, "", [&](const std::string& name, StateReader& reader) -> absl::Status {
        H2BEM_ASSIGN_OR_RETURN(OperatorDescription description, ReadDescription(reader));
        H2BEM_RETURN_IF_ERROR(CheckSameName(description.name, name));
        description.is_pinned = std::filesystem::exists(root_ / (name + kPinSuffix));
        saved.operators.push_back({std::move(description), /*is_archived=*/true});
        return absl::OkStatus();
      });
}

absl::Status StateDirectory::ReadSolutions(MeshStore& meshes, SavedState& saved) {
  std::map<std::string, std::shared_ptr<const StoredBoundary>> boundaries;
  return ReadEach(
      kSolutions, "", [&](const std::string& name, StateReader& reader) -> absl::Status {
        v1::Solution proto;
        H2BEM_RETURN_IF_ERROR(reader.ReadMessage(proto));
        H2BEM_RETURN_IF_ERROR(CheckSameName(proto.name(), name));
        const auto mesh = meshes.Get("its mesh", proto.mesh(), MeshStore::Scope::kWithDeleted);
        if (absl::IsNotFound(mesh.status())) return absl::DataLossError("its mesh is lost");
        H2BEM_RETURN_IF_ERROR(mesh.status());
        std::shared_ptr<const StoredBoundary>& boundary = boundaries[proto.mesh()];
        if (boundary == nullptr) boundary = std::make_shared<const StoredBoundary>(*mesh);
        H2BEM_ASSIGN_OR_RETURN(StoredSolution stored,
                               ReadSolution(ParseSolution(proto), boundary, reader));
        saved.solutions.push_back(std::move(stored));
        return absl::OkStatus();
      });
}

absl::Status StateDirectory::ReadJobs(SavedState& saved) {
  return ReadEach(kJobs, "", [&](const std::string& name, StateReader& reader) -> absl::Status {
    v1::Job proto;
    H2BEM_RETURN_IF_ERROR(reader.ReadMessage(proto));
    H2BEM_RETURN_IF_ERROR(CheckSameName(proto.name(), name));
    // A solution's file will have this name.
    if (proto.has_sweep() || !CheckName("", proto.target(), kOperators).ok()) {
      H2BEM_RETURN_IF_ERROR(
          CheckName("its target", proto.target(), proto.has_sweep() ? kSweeps : kSolutions));
    }
    SavedState::Job job;
    H2BEM_ASSIGN_OR_RETURN(job.record, ParseJob(proto));
    H2BEM_ASSIGN_OR_RETURN(job.request, reader.Read());
    if (!reader.at_end()) {
      H2BEM_RETURN_IF_ERROR(
          reader.ReadInto(std::as_writable_bytes(std::span(&job.record.fatal_starts, 1))));
    }
    H2BEM_RETURN_IF_ERROR(reader.ExpectEnd());
    saved.jobs.push_back(std::move(job));
    return absl::OkStatus();
  });
}

}  // namespace h2bem::server
