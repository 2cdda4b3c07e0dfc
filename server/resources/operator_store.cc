#include "server/resources/operator_store.h"

#include <utility>

#include "engine/base/status_macros.h"
#include "server/base/log.h"
#include "server/base/names.h"

namespace h2bem::server {

bool OperatorStore::Entry::is_idle() const {
  const bool can_return = record.is_archived || !record.description.is_uploaded;
  return resident.use_count() == 1 && !record.description.is_pinned && can_return;
}

OperatorDescription OperatorStore::Entry::Describe() const {
  OperatorDescription description = record.description;
  description.is_evicted = resident == nullptr;
  return description;
}

absl::StatusOr<OperatorStore::Handle> OperatorStore::Insert(StoredOperator stored,
                                                            const Progress& progress) {
  const NameLocks::Lock file(files_, stored.description.name);
  return SaveAndKeep(std::move(stored), progress);
}

absl::StatusOr<OperatorStore::Handle> OperatorStore::Reinsert(StoredOperator stored,
                                                              const Progress& progress) {
  const NameLocks::Lock file(files_, stored.description.name);
  H2BEM_RETURN_IF_ERROR(Get("name", stored.description.name).status());
  return SaveAndKeep(std::move(stored), progress);
}

absl::StatusOr<OperatorStore::Handle> OperatorStore::SaveAndKeep(StoredOperator stored,
                                                                 const Progress& progress) {
  if (Handle earlier = Find(stored.description.name)) return earlier;
  if (archive_ != nullptr) H2BEM_RETURN_IF_ERROR(archive_->SaveOperator(stored, progress));
  return MakeResident(std::move(stored));
}

void OperatorStore::InsertEvicted(Record record) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_[record.description.name];
  entry.last_use = record.description.create_time;
  entry.record = std::move(record);
}

OperatorStore::Handle OperatorStore::MakeResident(StoredOperator stored) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_[stored.description.name];
  stored.description.is_pinned = entry.record.description.is_pinned;
  stored.description.is_evicted = false;
  entry.record = {stored.description, archive_ != nullptr};
  entry.resident = std::make_shared<const StoredOperator>(std::move(stored));
  entry.last_use = absl::Now();
  return entry.resident;
}

OperatorStore::Handle OperatorStore::Find(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  const auto found = entries_.find(name);
  if (found == entries_.end()) return nullptr;
  found->second.last_use = absl::Now();
  return found->second.resident;
}

absl::StatusOr<OperatorStore::Record> OperatorStore::Get(absl::string_view field,
                                                         const std::string& name) const {
  H2BEM_RETURN_IF_ERROR(CheckName(field, name, kOperators));
  const std::scoped_lock lock(mutex_);
  const auto found = entries_.find(name);
  if (found == entries_.end()) return NameNotFound(field, name);
  const Entry& entry = found->second;
  return Record{entry.Describe(), entry.record.is_archived};
}

std::vector<OperatorDescription> OperatorStore::List(const std::string& after, size_t count) const {
  std::vector<OperatorDescription> listed;
  const std::scoped_lock lock(mutex_);
  for (auto it = entries_.upper_bound(after); it != entries_.end() && listed.size() < count; ++it) {
    listed.push_back(it->second.Describe());
  }
  return listed;
}

absl::StatusOr<OperatorStore::Handle> OperatorStore::Load(
    const std::string& name, absl::FunctionRef<std::string(H2Matrix&)> place,
    const Progress& progress) {
  const NameLocks::Lock file(files_, name);
  if (Handle loaded = Find(name)) return loaded;
  H2BEM_ASSIGN_OR_RETURN(Record record, Get("name", name));
  if (!record.is_archived) return absl::DataLossError(name + " has no file");
  absl::StatusOr<std::unique_ptr<H2Matrix>> matrix = archive_->LoadMatrix(name, progress);
  if (absl::IsDataLoss(matrix.status())) ForgetFile(name);
  H2BEM_RETURN_IF_ERROR(matrix.status());
  record.description.summary.product_device = place(**matrix);
  record.description.shares_storage_with.clear();
  record.description.bytes = (*matrix)->bytes();
  return MakeResident({std::move(record.description), *std::move(matrix)});
}

void OperatorStore::ForgetFile(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  Record& record = entries_.at(name).record;
  record.is_archived = false;
  if (record.description.is_uploaded) entries_.erase(name);
}

absl::StatusOr<OperatorDescription> OperatorStore::Pin(absl::string_view field,
                                                       const std::string& name, bool is_pinned) {
  const NameLocks::Lock file(files_, name);
  H2BEM_RETURN_IF_ERROR(Get(field, name).status());
  if (archive_ != nullptr) H2BEM_RETURN_IF_ERROR(archive_->SavePin(name, is_pinned));
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_.at(name);
  entry.record.description.is_pinned = is_pinned;
  return entry.Describe();
}

absl::Status OperatorStore::Delete(absl::string_view field, const std::string& name) {
  const NameLocks::Lock file(files_, name);
  H2BEM_RETURN_IF_ERROR(Get(field, name).status());
  return Erase(name);
}

bool OperatorStore::Discard(const std::string& name) {
  return files_.TryWith(name, [&] {
    std::unique_lock lock(mutex_);
    const auto found = entries_.find(name);
    if (found == entries_.end() || found->second.is_held()) return false;
    lock.unlock();
    return Erase(name).ok();
  });
}

absl::Status OperatorStore::Erase(const std::string& name) {
  if (archive_ != nullptr) H2BEM_RETURN_IF_ERROR(archive_->Remove(name));
  // It outlives the lock, so that nobody waits while gigabytes are freed.
  decltype(entries_)::node_type deleted;
  const std::scoped_lock lock(mutex_);
  deleted = entries_.extract(name);
  std::erase_if(deleted_, [](const auto& each) { return each.expired(); });
  deleted_.emplace_back(deleted.mapped().resident);
  return absl::OkStatus();
}

bool OperatorStore::EvictOldest() {
  Handle evicted;
  const std::scoped_lock lock(mutex_);
  Entry* oldest = nullptr;
  for (auto& [name, entry] : entries_) {
    if (entry.is_idle() && (oldest == nullptr || entry.last_use < oldest->last_use))
      oldest = &entry;
  }
  if (oldest == nullptr) return false;
  evicted = std::exchange(oldest->resident, nullptr);
  ++evictions_;
  Log(LogLevel::kInfo, "evicted {}", evicted->description.name);
  return true;
}

std::vector<OperatorStore::Dependent> OperatorStore::dependents() const {
  std::vector<Dependent> all;
  const std::scoped_lock lock(mutex_);
  for (const auto& [name, entry] : entries_) {
    const OperatorDescription& description = entry.record.description;
    if (description.is_uploaded) continue;
    all.push_back(
        {name, description.spec.mesh, entry.last_use, entry.resident != nullptr, entry.is_held()});
  }
  return all;
}

OperatorStore::Usage OperatorStore::usage() const {
  const std::scoped_lock lock(mutex_);
  Usage usage = {.count = std::ssize(entries_), .evictions = evictions_};
  for (const auto& [name, entry] : entries_) {
    if (entry.resident == nullptr) {
      ++usage.evicted;
    } else {
      (entry.is_idle() ? usage.idle_bytes : usage.held_bytes) += entry.record.description.bytes;
    }
  }
  for (const auto& each : deleted_) {
    if (const Handle in_use = each.lock()) usage.held_bytes += in_use->description.bytes;
  }
  return usage;
}

}  // namespace h2bem::server
