// Data that only saves time. It is the first to go when memory is short.

#ifndef ENGINE_BASE_SPARE_H_
#define ENGINE_BASE_SPARE_H_

#include <cstdint>
#include <memory>
#include <utility>

namespace h2bem {

// The bytes of all that is spare and not in use.
int64_t SpareBytes();

// Frees the one that has gone unused for longest, and says whether there was any.
bool DropSpare();

// Thread-safe.
class SpareSlot {
 public:
  SpareSlot();
  SpareSlot(const SpareSlot&) = delete;
  SpareSlot& operator=(const SpareSlot&) = delete;
  ~SpareSlot();

  // It is null if nothing was kept, or if that was dropped.
  std::shared_ptr<const void> Get();
  void Keep(std::shared_ptr<const void> data, int64_t bytes);

 private:
  friend int64_t SpareBytes();
  friend bool DropSpare();

  std::shared_ptr<const void> data_;
  int64_t bytes_ = 0;
  int64_t last_use_ = 0;
};

template <class Data>
class Spare {
 public:
  Spare(std::shared_ptr<const Data> data, int64_t bytes) { slot_->Keep(std::move(data), bytes); }

  std::shared_ptr<const Data> Get() const {
    return std::static_pointer_cast<const Data>(slot_->Get());
  }

 private:
  std::unique_ptr<SpareSlot> slot_ = std::make_unique<SpareSlot>();
};

}  // namespace h2bem

#endif  // ENGINE_BASE_SPARE_H_
