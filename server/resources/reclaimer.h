// What the server gives up when it lacks memory or disk space. See docs/server.md.

#ifndef SERVER_RESOURCES_RECLAIMER_H_
#define SERVER_RESOURCES_RECLAIMER_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/base/memory.h"
#include "server/resources/loss_log.h"
#include "server/resources/mesh_store.h"
#include "server/resources/operator_store.h"

namespace h2bem::server {

// What the arguments refer to must outlive it. Thread-safe.
class Reclaimer {
 public:
  Reclaimer(MeshStore& meshes, OperatorStore& operators, LossLog& losses, bool has_archive)
      : meshes_(meshes), operators_(operators), losses_(losses), has_archive_(has_archive) {}

  // The most that ReleaseMemory could free.
  int64_t idle_bytes() const;

  // Frees something for MemoryBudget, and returns whether it did. Operators go first, unless idle
  // meshes fill over a quarter of the budget. Without an archive, a mesh is dropped for good, and
  // its evicted operators with it.
  bool ReleaseMemory(int64_t lacking_bytes, Sacrifice sacrifice);

  // Deletes the operators and meshes that were least recently used, until their files make up
  // `lacking_bytes`. It spares what is held or uploaded, and deletes nothing if the rest is too
  // little. Returns whether it deleted something.
  bool ReleaseFiles(int64_t lacking_bytes,
                    absl::FunctionRef<int64_t(const std::string&)> file_bytes,
                    absl::FunctionRef<bool()> is_stopping);

  // Removes the deleted meshes that nothing needs any more. Both spare meshes once is_stopping(),
  // since a shutdown lets go of what a restart needs.
  void SweepDeletedMeshes(absl::FunctionRef<bool()> is_stopping);

 private:
  // An idle mesh, and the operators that were assembled on it.
  struct Family {
    MeshStore::IdleMesh mesh;
    std::vector<OperatorStore::Dependent> operators;

    absl::Time last_use() const;
    bool has(bool OperatorStore::Dependent::* property) const;
  };

  // The families of all idle meshes, the least recently used first.
  std::vector<Family> IdleFamilies() const;
  // The idle families whose meshes are in memory, and could leave it.
  std::vector<Family> ReleasableFamilies() const;
  bool ReleaseMesh(const Family& family);
  void NoteLoss(const std::string& name, const std::string& cause);

  MeshStore& meshes_;
  OperatorStore& operators_;
  LossLog& losses_;
  const bool has_archive_;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_RECLAIMER_H_
