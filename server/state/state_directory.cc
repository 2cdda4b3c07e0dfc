#include "server/state/state_directory.h"

#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "server/base/log.h"
#include "server/base/names.h"
#include "server/state/mesh_records.h"
#include "server/state/operator_records.h"
#include "server/state/solution_records.h"
#include "server/wire/resources.h"

namespace h2bem::server {
namespace {

namespace fs = std::filesystem;

constexpr absl::string_view kCollections[] = {kMeshes, kOperators, kSolutions, kJobs};

absl::Status RemoveFile(const fs::path& path) {
  if (unlink(path.c_str()) == 0) return SyncFolderOf(path);
  return errno == ENOENT ? absl::OkStatus() : DiskError("remove", path, errno);
}

absl::Status Unusable(const fs::path& root, absl::string_view cause) {
  return absl::FailedPreconditionError(absl::StrCat("--state-dir is ", root.string(), ": ", cause));
}

}  // namespace

absl::StatusOr<std::unique_ptr<StateDirectory>> StateDirectory::Open(const fs::path& root) {
  std::error_code error;
  for (const absl::string_view collection : kCollections) {
    if (fs::create_directories(root / std::string(collection), error); error)
      return Unusable(root, error.message());
  }
  std::unique_ptr<StateDirectory> directory(new StateDirectory(root));
  directory->lock_.reset(std::fopen((root / "lock").c_str(), "ae"));
  // The kernel releases it however the process ends.
  if (directory->lock_ == nullptr ||
      flock(fileno(directory->lock_.get()), LOCK_EX | LOCK_NB) != 0) {
    return Unusable(root, errno == EWOULDBLOCK ? "another server is using it"
                                               : std::generic_category().message(errno));
  }
  if (const absl::Status status = directory->Prepare(); !status.ok())
    return Unusable(root, status.message());
  return directory;
}

absl::Status StateDirectory::Prepare() {
  std::vector<fs::path> leftovers;
  for (const absl::string_view collection : kCollections) {
    std::error_code error;
    for (const fs::directory_entry& entry :
         fs::directory_iterator(root_ / std::string(collection), error)) {
      const fs::path& path = entry.path();
      const bool is_stray_pin =
          path.extension() == kPinSuffix && !fs::exists(fs::path(path).replace_extension());
      if (path.extension() == kTemporarySuffix || is_stray_pin) {
        leftovers.push_back(path);
      } else if (const absl::Status status = StateReader::Open(path).status();
                 absl::IsFailedPrecondition(status)) {
        return status;
      }
    }
  }
  for (const fs::path& path : leftovers) H2BEM_RETURN_IF_ERROR(RemoveFile(path));
  // The folder around it may be closed to us, and then we did not create this one.
  SyncFolderOf(root_ / ".." / ".").IgnoreError();
  return SyncFolderOf(root_ / "lock");
}

absl::StatusOr<std::vector<std::string>> StateDirectory::Names(absl::string_view collection,
                                                               absl::string_view suffix) const {
  std::vector<std::string> names;
  std::error_code error;
  const fs::path folder = root_ / std::string(collection);
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string file = absl::StrCat(collection, "/", entry.path().filename().string());
    absl::string_view name = file;
    if (entry.is_regular_file() && absl::ConsumeSuffix(&name, suffix) &&
        CheckName("", name, collection).ok())
      names.emplace_back(name);
  }
  if (error) return DiskError("list", folder, error.value());
  std::ranges::sort(names);
  return names;
}

absl::Status StateDirectory::ReadFile(const std::string& file,
                                      absl::FunctionRef<absl::Status(StateReader&)> read) {
  return ReadFile(file, StateReader::Open(root_ / file), read);
}

absl::Status StateDirectory::ReadFile(const std::string& file, absl::StatusOr<StateReader> reader,
                                      absl::FunctionRef<absl::Status(StateReader&)> read) {
  absl::Status status = reader.ok() ? read(*reader) : reader.status();
  if (!absl::IsDataLoss(status) && !absl::IsInvalidArgument(status)) return status;
  return SetAside(file, status.message());
}

void StateDirectory::ReportDamage(absl::string_view file, const std::string& place) const {
  if (!owner_.on_damage) return;
  owner_.on_damage(std::string(file.substr(0, file.find('.'))),
                   "its file in the state directory was damaged, and is now " + place);
}

absl::Status StateDirectory::SetAside(const std::string& file, absl::string_view cause) {
  const std::string place = absl::StrCat("damaged/", file, ".", RandomId());
  std::error_code error;
  fs::create_directories((root_ / place).parent_path(), error);
  fs::rename(root_ / file, root_ / place, error);
  const std::string problem =
      absl::StrCat(file, " in the state directory is damaged: ", cause, ". ",
                   error ? "It could not be set aside: " + error.message() : "It is now " + place);
  Log(LogLevel::kError, "{}", problem);
  ReportDamage(file, error ? "out of use" : place);
  const std::scoped_lock lock(mutex_);
  constexpr size_t kMostProblems = 100;
  if (problems_.size() == kMostProblems) problems_.pop_front();
  problems_.push_back(problem);
  ++problem_count_;
  return absl::DataLossError(problem);
}

absl::Status StateDirectory::SaveMesh(const StoredMesh& mesh, const v1::MeshSource& source) {
  H2BEM_RETURN_IF_ERROR(Save(mesh.name, [&](StateWriter& writer) {
    WriteMesh(mesh, source, writer);
    return absl::OkStatus();
  }));
  const std::scoped_lock lock(mutex_);
  return RemoveFile(root_ / (mesh.name + kDeletedSuffix));
}

absl::StatusOr<StoredMesh> StateDirectory::LoadMesh(const std::string& name) {
  // The lock keeps the file under one of its two names until it is open.
  std::unique_lock lock(mutex_);
  const std::string file =
      fs::exists(root_ / (name + kDeletedSuffix)) ? name + kDeletedSuffix : name;
  absl::StatusOr<StateReader> opened = StateReader::Open(root_ / file);
  lock.unlock();
  std::optional<StoredMesh> mesh;
  H2BEM_RETURN_IF_ERROR(ReadFile(file, std::move(opened), [&](StateReader& reader) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(mesh, ReadMesh(name, reader));
    return absl::OkStatus();
  }));
  return *std::move(mesh);
}

absl::Status StateDirectory::MarkMeshDeleted(const std::string& name) {
  const fs::path path = root_ / name;
  const std::scoped_lock lock(mutex_);
  if (std::rename(path.c_str(), (path.string() + kDeletedSuffix).c_str()) != 0 && errno != ENOENT)
    return DiskError("remove", path, errno);
  return SyncFolderOf(path);
}

absl::Status StateDirectory::SaveOperator(const StoredOperator& stored, const Progress& progress) {
  return Save(stored.description.name,
              [&](StateWriter& writer) { return WriteOperator(stored, writer, progress); });
}

absl::StatusOr<std::unique_ptr<H2Matrix>> StateDirectory::LoadMatrix(const std::string& name,
                                                                     const Progress& progress) {
  std::unique_ptr<H2Matrix> matrix;
  H2BEM_RETURN_IF_ERROR(ReadFile(name, [&](StateReader& reader) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(const OperatorDescription description, ReadDescription(reader));
    H2BEM_ASSIGN_OR_RETURN(matrix, ReadMatrix(description, reader, progress));
    return absl::OkStatus();
  }));
  return matrix;
}

absl::Status StateDirectory::SavePin(const std::string& name, bool is_pinned) {
  const fs::path path = root_ / (name + kPinSuffix);
  return is_pinned ? StateWriter(path).Commit() : RemoveFile(path);
}

absl::Status StateDirectory::SaveSolution(const StoredSolution& stored) {
  return Save(stored.description.name, [&](StateWriter& writer) {
    WriteSolution(stored, writer);
    return absl::OkStatus();
  });
}

absl::Status StateDirectory::SaveJob(const JobSnapshot& job, const std::string& request) {
  StateWriter writer(root_ / job.name);
  writer.Write(ToProto(job).SerializeAsString());
  writer.Write(request);
  if (job.fatal_starts > 0) writer.WriteArray(std::vector{job.fatal_starts});
  return writer.Commit();
}

absl::Status StateDirectory::Remove(const std::string& name) {
  H2BEM_RETURN_IF_ERROR(RemoveFile(root_ / name));
  H2BEM_RETURN_IF_ERROR(RemoveFile(root_ / (name + kDeletedSuffix)));
  return SavePin(name, /*is_pinned=*/false);
}

std::vector<std::string> StateDirectory::problems() const {
  const std::scoped_lock lock(mutex_);
  return {problems_.begin(), problems_.end()};
}

int64_t StateDirectory::problem_count() const {
  const std::scoped_lock lock(mutex_);
  return problem_count_;
}

}  // namespace h2bem::server
