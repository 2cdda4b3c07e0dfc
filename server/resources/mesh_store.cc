#include "server/resources/mesh_store.h"

#include <algorithm>
#include <utility>

#include "absl/time/clock.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/base/names.h"

namespace h2bem::server {

void MeshStore::Insert(StoredMesh mesh, std::string description, bool is_deleted) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_[mesh.name];
  entry.record = {mesh.name, std::move(description), mesh.is_outdated};
  entry.last_use = mesh.create_time;
  entry.is_deleted = is_deleted;
  // Keep a mesh that is in memory, because the handles to it tell whether the entry is idle.
  if (entry.resident == nullptr)
    entry.resident = std::make_shared<const StoredMesh>(std::move(mesh));
}

absl::StatusOr<MeshStore::Handle> MeshStore::Get(absl::string_view field, const std::string& name,
                                                 Scope scope) {
  std::unique_lock lock(mutex_);
  H2BEM_ASSIGN_OR_RETURN(Entry* const entry, Use(field, name, scope));
  if (entry->resident != nullptr) return entry->resident;

  // Do not take the name's lock: reading may wait for memory that another user of the mesh holds.
  ++entry->readers;
  lock.unlock();
  Handle loaded;
  absl::Status status = CatchExceptions([&]() -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(StoredMesh mesh, archive_->LoadMesh(name));
    loaded = std::make_shared<const StoredMesh>(std::move(mesh));
    return absl::OkStatus();
  });
  lock.lock();
  --entry->readers;
  if (entry->resident == nullptr) entry->resident = std::move(loaded);
  if (entry->resident != nullptr) return entry->resident;
  if (absl::IsDataLoss(status) && entry->readers == 0) entries_.erase(name);
  return status;
}

absl::StatusOr<MeshStore::Record> MeshStore::Describe(absl::string_view field,
                                                      const std::string& name, Scope scope) {
  const std::scoped_lock lock(mutex_);
  H2BEM_ASSIGN_OR_RETURN(const Entry* const entry, Use(field, name, scope));
  return entry->record;
}

std::vector<MeshStore::Record> MeshStore::List(const std::string& after, size_t count) const {
  std::vector<Record> listed;
  const std::scoped_lock lock(mutex_);
  for (auto it = entries_.upper_bound(after); it != entries_.end() && listed.size() < count; ++it) {
    if (!it->second.is_deleted) listed.push_back(it->second.record);
  }
  return listed;
}

int64_t MeshStore::size() const {
  const std::scoped_lock lock(mutex_);
  return std::ranges::count_if(entries_, [](const auto& each) { return !each.second.is_deleted; });
}

absl::Status MeshStore::Delete(absl::string_view field, const std::string& name) {
  const NameLocks::Lock file(files_, name);
  H2BEM_RETURN_IF_ERROR(Describe(field, name).status());
  if (archive_ != nullptr) H2BEM_RETURN_IF_ERROR(archive_->MarkMeshDeleted(name));
  const std::scoped_lock lock(mutex_);
  if (const auto found = entries_.find(name); found != entries_.end())
    found->second.is_deleted = true;
  return absl::OkStatus();
}

std::vector<MeshStore::IdleMesh> MeshStore::idle() const {
  std::vector<IdleMesh> all;
  const std::scoped_lock lock(mutex_);
  for (const auto& [name, entry] : entries_) {
    if (!entry.is_idle()) continue;
    all.push_back({name, entry.last_use, entry.resident != nullptr ? entry.resident->bytes() : 0,
                   entry.is_deleted});
  }
  return all;
}

bool MeshStore::has_deleted() const {
  const std::scoped_lock lock(mutex_);
  return std::ranges::any_of(entries_, [](const auto& each) { return each.second.is_deleted; });
}

bool MeshStore::Evict(const IdleMesh& mesh) {
  Handle evicted;  // It outlives the lock, so that nobody waits while it is freed.
  const std::scoped_lock lock(mutex_);
  if (Entry* entry = FindUnchanged(mesh)) evicted = std::exchange(entry->resident, nullptr);
  return evicted != nullptr;
}

bool MeshStore::Discard(const IdleMesh& mesh) {
  return files_.TryWith(mesh.name, [&] {
    decltype(entries_)::node_type discarded;
    if (const std::scoped_lock lock(mutex_); FindUnchanged(mesh) != nullptr)
      discarded = entries_.extract(mesh.name);
    if (discarded.empty()) return false;
    // A file that stays brings the mesh back at the next start, which harms nobody.
    if (archive_ != nullptr) archive_->Remove(mesh.name).IgnoreError();
    return true;
  });
}

absl::StatusOr<MeshStore::Entry*> MeshStore::Use(absl::string_view field, const std::string& name,
                                                 Scope scope) {
  H2BEM_RETURN_IF_ERROR(CheckName(field, name, kMeshes));
  const auto found = entries_.find(name);
  if (found == entries_.end() || (found->second.is_deleted && scope == Scope::kListed))
    return NameNotFound(field, name);
  found->second.last_use = absl::Now();
  return &found->second;
}

MeshStore::Entry* MeshStore::FindUnchanged(const IdleMesh& mesh) {
  const auto found = entries_.find(mesh.name);
  if (found == entries_.end()) return nullptr;
  Entry& entry = found->second;
  return entry.is_idle() && entry.last_use == mesh.last_use ? &entry : nullptr;
}

}  // namespace h2bem::server
