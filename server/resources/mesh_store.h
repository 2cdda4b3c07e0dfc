// The server's meshes. A mesh is idle while no call, job or solution has a handle to it. With an
// archive, an idle mesh can be evicted, and its next use reads it again. A deleted mesh stays, out
// of its clients' sight, for as long as anything needs it.

#ifndef SERVER_RESOURCES_MESH_STORE_H_
#define SERVER_RESOURCES_MESH_STORE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "server/base/name_locks.h"
#include "server/resources/archive.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// Thread-safe. Methods with a `field` fail like Store::Get.
class MeshStore {
 public:
  using Handle = std::shared_ptr<const StoredMesh>;

  enum class Scope : std::uint8_t { kListed, kWithDeleted };

  // What is known of a mesh without reading it.
  struct Record {
    std::string name;
    std::string description;  // Its v1::Mesh message, serialised.
    bool is_outdated = false;
  };

  struct IdleMesh {
    std::string name;
    absl::Time last_use;
    int64_t bytes = 0;  // 0 if it is evicted.
    bool is_deleted = false;
  };

  // `archive` is null, or outlives the store.
  explicit MeshStore(Archive* archive = nullptr) : archive_(archive) {}

  // Whoever creates a mesh holds its name's lock until it is saved and inserted.
  NameLocks& files() { return files_; }

  // The mesh's creation time counts as its last use. A deleted mesh of that name is listed again.
  void Insert(StoredMesh mesh, std::string description, bool is_deleted = false);

  // Get reads an evicted mesh again, which is gone after DATA_LOSS. Both calls count as a use.
  absl::StatusOr<Handle> Get(absl::string_view field, const std::string& name,
                             Scope scope = Scope::kListed);
  absl::StatusOr<Record> Describe(absl::string_view field, const std::string& name,
                                  Scope scope = Scope::kListed);

  // The first `count` whose names come after `after`, in order.
  std::vector<Record> List(const std::string& after, size_t count) const;

  // The number of meshes that are not deleted.
  int64_t size() const;

  absl::Status Delete(absl::string_view field, const std::string& name);

  std::vector<IdleMesh> idle() const;
  bool has_deleted() const;

  // Both do nothing, and return false, unless the mesh is as idle() described it. Evict needs an
  // archive. Discard removes the mesh from there too, and never waits for another name.
  bool Evict(const IdleMesh& mesh);
  bool Discard(const IdleMesh& mesh);

 private:
  struct Entry {
    Record record;
    Handle resident;
    absl::Time last_use;
    bool is_deleted = false;
    int readers = 0;  // Calls that are loading it.

    bool is_idle() const { return resident.use_count() <= 1 && readers == 0; }
  };

  // These require `mutex_`. FindUnchanged gives null unless the mesh is still as described.
  absl::StatusOr<Entry*> Use(absl::string_view field, const std::string& name, Scope scope);
  Entry* FindUnchanged(const IdleMesh& mesh);

  Archive* const archive_;
  NameLocks files_;  // Taken before `mutex_`.
  mutable std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_MESH_STORE_H_
