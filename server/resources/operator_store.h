// The server's operators, in memory or evicted. An operator is idle while no handle to it is out,
// and an idle one is evicted when memory is short, unless it is pinned or could not be brought
// back.

#ifndef SERVER_RESOURCES_OPERATOR_STORE_H_
#define SERVER_RESOURCES_OPERATOR_STORE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "server/base/name_locks.h"
#include "server/resources/archive.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// Thread-safe. Methods with a `field` fail like Store::Get.
class OperatorStore {
 public:
  // Keeps an operator alive, even after it is deleted.
  using Handle = std::shared_ptr<const StoredOperator>;

  // All of an operator but its matrix.
  struct Record {
    OperatorDescription description;
    bool is_archived = false;
  };

  struct Usage {
    int64_t count = 0;
    int64_t evicted = 0;
    int64_t idle_bytes = 0;  // The memory that eviction would free.
    int64_t held_bytes = 0;  // The memory of the other operators, and of deleted ones still in use.
    int64_t evictions = 0;   // The count since the server started.
  };

  // An operator that was assembled here, and so needs its mesh to be checked or assembled again.
  struct Dependent {
    std::string name;
    std::string mesh;
    absl::Time last_use;
    bool is_resident = false;
    bool is_held = false;  // Whether it is pinned or in use.
  };

  // `archive` is null, or outlives the store.
  explicit OperatorStore(Archive* archive = nullptr) : archive_(archive) {}

  // Saves and keeps the operator, and returns it. If one of that name is in memory, that one stays.
  absl::StatusOr<Handle> Insert(StoredOperator stored, const Progress& progress);
  // Insert, for an evicted operator that was assembled again. NOT_FOUND if it was deleted since.
  absl::StatusOr<Handle> Reinsert(StoredOperator stored, const Progress& progress);
  // Lists an operator that an earlier server left in the archive.
  void InsertEvicted(Record record);

  // The operator, or null unless it is in memory. This counts as a use.
  Handle Find(const std::string& name);
  absl::StatusOr<Record> Get(absl::string_view field, const std::string& name) const;
  // The first `count` whose names come after `after`, in order.
  std::vector<OperatorDescription> List(const std::string& after, size_t count) const;

  // Loads an operator from the archive. place(matrix) returns the device that will multiply. After
  // DATA_LOSS an uploaded operator is gone, and any other stays without a file.
  absl::StatusOr<Handle> Load(const std::string& name,
                              absl::FunctionRef<std::string(H2Matrix&)> place,
                              const Progress& progress);

  absl::StatusOr<OperatorDescription> Pin(absl::string_view field, const std::string& name,
                                          bool is_pinned);
  absl::Status Delete(absl::string_view field, const std::string& name);

  // Delete, unless the operator is held or its file is busy. It never waits for another name.
  bool Discard(const std::string& name);

  // Evicts the idle operator that was least recently used, if there is one.
  bool EvictOldest();

  std::vector<Dependent> dependents() const;
  Usage usage() const;

 private:
  struct Entry {
    Record record;
    Handle resident;
    absl::Time last_use;

    bool is_idle() const;
    bool is_held() const { return resident.use_count() > 1 || record.description.is_pinned; }
    OperatorDescription Describe() const;
  };

  // These require the name's lock in `files_`.
  absl::StatusOr<Handle> SaveAndKeep(StoredOperator stored, const Progress& progress);
  Handle MakeResident(StoredOperator stored);
  void ForgetFile(const std::string& name);
  absl::Status Erase(const std::string& name);

  Archive* const archive_;
  NameLocks files_;  // Taken before `mutex_`.
  mutable std::mutex mutex_;
  std::map<std::string, Entry> entries_;
  std::vector<std::weak_ptr<const StoredOperator>> deleted_;  // Calls may still be using these.
  int64_t evictions_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_OPERATOR_STORE_H_
