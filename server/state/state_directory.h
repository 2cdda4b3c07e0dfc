// The folder of --state-dir. A resource's name is the path of its file. See docs/state.md.

#ifndef SERVER_STATE_STATE_DIRECTORY_H_
#define SERVER_STATE_STATE_DIRECTORY_H_

#include <atomic>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "server/resources/archive.h"
#include "server/resources/mesh_store.h"
#include "server/resources/operator_store.h"
#include "server/state/state_file.h"

namespace h2bem::server {

// What an earlier server left, besides its meshes.
struct SavedState {
  struct Job {
    JobSnapshot record;
    std::string request;
  };

  std::vector<OperatorStore::Record> operators;
  std::vector<StoredSolution> solutions;
  std::vector<Job> jobs;  // Oldest first.
};

class StateDirectory final : public Archive {
 public:
  // Creates it if need be, and locks it. FAILED_PRECONDITION if another server has it, or if a file
  // has a newer format. Then nothing in it is changed.
  static absl::StatusOr<std::unique_ptr<StateDirectory>> Open(const std::filesystem::path& root);

  // What it asks of its server. Both functions may be called on any thread.
  struct Owner {
    // A mesh, an operator or a solution is saved only if the files then stay within this.
    int64_t most_bytes = std::numeric_limits<int64_t>::max();
    // Deletes resources if that can make up for so many bytes, and says whether it did.
    std::function<bool(int64_t)> release = nullptr;
    // Hears of each damaged file, also of those that an earlier server set aside.
    std::function<void(const std::string& name, const std::string& cause)> on_damage = nullptr;
  };
  // Call it before ReadAll.
  void set_owner(Owner owner) { owner_ = std::move(owner); }

  // Call it before any change. It sets damaged files aside, and reads only an operator's first
  // record. Each mesh goes into `meshes` at once, so that it can be evicted to make room for the
  // next.
  absl::StatusOr<SavedState> ReadAll(MeshStore& meshes);

  absl::Status SaveMesh(const StoredMesh& mesh, const v1::MeshSource& source);
  absl::StatusOr<StoredMesh> LoadMesh(const std::string& name) override;
  absl::Status MarkMeshDeleted(const std::string& name) override;

  absl::Status SaveOperator(const StoredOperator& stored, const Progress& progress) override;
  absl::StatusOr<std::unique_ptr<H2Matrix>> LoadMatrix(const std::string& name,
                                                       const Progress& progress) override;
  absl::Status SavePin(const std::string& name, bool is_pinned) override;
  absl::Status SaveSolution(const StoredSolution& stored) override;
  absl::Status SaveJob(const JobSnapshot& job, const std::string& request) override;
  absl::Status Remove(const std::string& name) override;

  // The size of one resource's file, which is 0 if it has none, and that of all files.
  int64_t FileBytes(const std::string& name) const;
  int64_t TotalBytes() const;

  // Messages on the latest files that were set aside, and the number of all such files.
  std::vector<std::string> problems() const;
  int64_t problem_count() const;

 private:
  static constexpr const char* kDeletedSuffix = ".deleted";
  static constexpr const char* kPinSuffix = ".pinned";

  explicit StateDirectory(std::filesystem::path root) : root_(std::move(root)) {}

  // The names of a collection's files that end in `suffix`, without it and in order.
  absl::StatusOr<std::vector<std::string>> Names(absl::string_view collection,
                                                 absl::string_view suffix = "") const;
  absl::Status Prepare();

  // Writes a file within Owner::most_bytes. If that is set, `write` is first called to count bytes.
  absl::Status Save(const std::string& name, absl::FunctionRef<absl::Status(StateWriter&)> write);
  absl::Status ClaimRoom(const std::string& name, int64_t bytes);
  // Returns read(reader). If that finds damage, the file is set aside and the error is DATA_LOSS.
  absl::Status ReadFile(const std::string& file,
                        absl::FunctionRef<absl::Status(StateReader&)> read);
  absl::Status ReadFile(const std::string& file, absl::StatusOr<StateReader> reader,
                        absl::FunctionRef<absl::Status(StateReader&)> read);
  void ReportDamage(absl::string_view file, const std::string& place) const;
  absl::Status SetAside(const std::string& file, absl::string_view cause);

  // These are defined in saved_state.cc.
  absl::Status ReadEach(absl::string_view collection, absl::string_view suffix,
                        absl::FunctionRef<absl::Status(const std::string&, StateReader&)> read);
  void ReportEarlierDamage() const;
  absl::Status ReadMeshes(MeshStore& meshes);
  absl::Status ReadOperators(SavedState& saved);
  absl::Status ReadSolutions(MeshStore& meshes, SavedState& saved);
  absl::Status ReadJobs(SavedState& saved);

  const std::filesystem::path root_;
  std::unique_ptr<std::FILE, CloseFile> lock_;
  Owner owner_;

  std::mutex room_mutex_;                     // It is locked before any other mutex.
  std::atomic<int64_t> unwritten_bytes_ = 0;  // The room that files being written have claimed.

  mutable std::mutex mutex_;
  std::deque<std::string> problems_;
  int64_t problem_count_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_STATE_STATE_DIRECTORY_H_
