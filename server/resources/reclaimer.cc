#include "server/resources/reclaimer.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/base/workspace.h"
#include "server/base/log.h"

namespace h2bem::server {
namespace {

using Dependent = OperatorStore::Dependent;

constexpr const char* kForMemory =
    "it lay unused, and was dropped to make room in memory. Send it again, or give the server a "
    "--state-dir";
constexpr const char* kForDisk =
    "it lay unused, and was deleted to keep the state directory within --max-state-bytes";

}  // namespace

absl::Time Reclaimer::Family::last_use() const {
  absl::Time last = mesh.last_use;
  for (const Dependent& each : operators) last = std::max(last, each.last_use);
  return last;
}

bool Reclaimer::Family::has(bool Dependent::* property) const {
  return std::ranges::any_of(operators, property);
}

std::vector<Reclaimer::Family> Reclaimer::IdleFamilies() const {
  // List the meshes first: a job holds its mesh until its operator is in the store.
  const std::vector<MeshStore::IdleMesh> meshes = meshes_.idle();
  std::map<std::string, std::vector<Dependent>> by_mesh;
  for (const Dependent& each : operators_.dependents()) by_mesh[each.mesh].push_back(each);
  std::vector<Family> families;
  families.reserve(meshes.size());
  for (const MeshStore::IdleMesh& mesh : meshes)
    families.push_back({mesh, std::move(by_mesh[mesh.name])});
  std::ranges::sort(families, {}, &Family::last_use);
  return families;
}

std::vector<Reclaimer::Family> Reclaimer::ReleasableFamilies() const {
  std::vector<Family> families = IdleFamilies();
  std::erase_if(families, [this](const Family& family) {
    return family.mesh.bytes == 0 || (!has_archive_ && family.has(&Dependent::is_held));
  });
  return families;
}

int64_t Reclaimer::idle_bytes() const {
  int64_t bytes = operators_.usage().idle_bytes;
  for (const Family& family : ReleasableFamilies()) bytes += family.mesh.bytes;
  return bytes;
}

bool Reclaimer::ReleaseMemory(int64_t lacking_bytes, Sacrifice sacrifice) {
  if (DropIdleWorkspace()) return true;
  const std::vector<Family> families = ReleasableFamilies();
  int64_t mesh_bytes = 0;
  for (const Family& family : families) mesh_bytes += family.mesh.bytes;
  // The latest mesh does not count, however large: its client is likely at work on it.
  const int64_t surplus = std::max<int64_t>(
      mesh_bytes - (families.empty() ? 0 : families.back().mesh.bytes) - MemoryLimit() / 4, 0);
  const bool may_take_all = has_archive_ || sacrifice == Sacrifice::kAnythingIdle;
  if (lacking_bytes > operators_.usage().idle_bytes + (may_take_all ? mesh_bytes : surplus))
    return false;
  const auto release_oldest_mesh = [&] {
    return std::ranges::any_of(families, [this](const Family& each) { return ReleaseMesh(each); });
  };
  return (surplus > 0 && release_oldest_mesh()) || operators_.EvictOldest() ||
         (may_take_all && release_oldest_mesh());
}

bool Reclaimer::ReleaseMesh(const Family& family) {
  if (has_archive_) {
    if (!meshes_.Evict(family.mesh)) return false;
    Log(LogLevel::kInfo, "evicted {}", family.mesh.name);
    return true;
  }
  if (family.has(&Dependent::is_resident)) return false;
  // Discard the operators first, so that none is left without its mesh.
  for (const Dependent& each : family.operators) {
    if (!operators_.Discard(each.name)) return false;
    NoteLoss(each.name, kForMemory);
  }
  if (!meshes_.Discard(family.mesh)) return false;
  if (!family.mesh.is_deleted) NoteLoss(family.mesh.name, kForMemory);
  return true;
}

void Reclaimer::NoteLoss(const std::string& name, const std::string& cause) {
  losses_.Record(name, cause);
  Log(LogLevel::kInfo, "{}: {}", name, cause);
}

bool Reclaimer::ReleaseFiles(int64_t lacking_bytes,
                             absl::FunctionRef<int64_t(const std::string&)> file_bytes,
                             absl::FunctionRef<bool()> is_stopping) {
  struct File {
    std::string name;
    const Family* family;  // Null for an operator.
  };
  const std::vector<Family> families = IdleFamilies();
  // Among equals, the earlier entry stays first, and so a mesh follows all its operators.
  std::multimap<absl::Time, File> by_age;
  for (const Dependent& each : operators_.dependents()) {
    if (!each.is_held) by_age.emplace(each.last_use, File{each.name, nullptr});
  }
  for (const Family& family : families) {
    if (!family.has(&Dependent::is_held) && !is_stopping())
      by_age.emplace(family.last_use(), File{family.mesh.name, &family});
  }

  std::vector<File> chosen;
  for (auto it = by_age.begin(); it != by_age.end() && lacking_bytes > 0; ++it) {
    chosen.push_back(it->second);
    lacking_bytes -= file_bytes(it->second.name);
  }
  if (lacking_bytes > 0) return false;
  bool has_deleted = false;
  for (const auto& [name, family] : chosen) {
    if (family == nullptr ? !operators_.Discard(name) : !meshes_.Discard(family->mesh)) break;
    has_deleted = true;
    NoteLoss(name, kForDisk);
  }
  return has_deleted;
}

void Reclaimer::SweepDeletedMeshes(absl::FunctionRef<bool()> is_stopping) {
  if (!meshes_.has_deleted()) return;
  for (const Family& family : IdleFamilies()) {
    if (family.mesh.is_deleted && family.operators.empty() && !is_stopping())
      meshes_.Discard(family.mesh);
  }
}

}  // namespace h2bem::server
