#include "engine/base/spare.h"

#include <mutex>
#include <set>

namespace h2bem {
namespace {

struct SpareSlots {
  std::mutex mutex;
  std::set<SpareSlot*> all;
  int64_t uses = 0;
};

SpareSlots& TheSpareSlots() {
  static auto* const kSlots = new SpareSlots;
  return *kSlots;
}

}  // namespace

int64_t SpareBytes() {
  const std::scoped_lock lock(TheSpareSlots().mutex);
  int64_t bytes = 0;
  for (const SpareSlot* slot : TheSpareSlots().all)
    bytes += slot->data_.use_count() == 1 ? slot->bytes_ : 0;
  return bytes;
}

// Here and below, data is destroyed after the lock has gone.
bool DropSpare() {
  std::shared_ptr<const void> dropped;
  const std::scoped_lock lock(TheSpareSlots().mutex);
  SpareSlot* oldest = nullptr;
  for (SpareSlot* slot : TheSpareSlots().all) {
    if (slot->data_.use_count() == 1 && (oldest == nullptr || slot->last_use_ < oldest->last_use_))
      oldest = slot;
  }
  if (oldest != nullptr) dropped.swap(oldest->data_);
  return oldest != nullptr;
}

SpareSlot::SpareSlot() {
  const std::scoped_lock lock(TheSpareSlots().mutex);
  TheSpareSlots().all.insert(this);
}

SpareSlot::~SpareSlot() {
  const std::scoped_lock lock(TheSpareSlots().mutex);
  TheSpareSlots().all.erase(this);
}

std::shared_ptr<const void> SpareSlot::Get() {
  const std::scoped_lock lock(TheSpareSlots().mutex);
  last_use_ = ++TheSpareSlots().uses;
  return data_;
}

void SpareSlot::Keep(std::shared_ptr<const void> data, int64_t bytes) {
  const std::scoped_lock lock(TheSpareSlots().mutex);
  data_.swap(data);
  bytes_ = bytes;
  last_use_ = ++TheSpareSlots().uses;
}

}  // namespace h2bem
