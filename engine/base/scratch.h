#ifndef ENGINE_BASE_SCRATCH_H_
#define ENGINE_BASE_SCRATCH_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

namespace h2bem {

// A reusable buffer that is aligned for SIMD and never shrinks.
class Scratch {
 public:
  // Returns room for `count` values, with undefined content. It invalidates the previous result.
  template <class Value>
  Value* Get(int64_t count) {
    const size_t bytes = count * sizeof(Value);
    if (bytes > capacity_) {
      memory_.reset(::operator new(bytes + bytes / 2, kAlignment));
      capacity_ = bytes + bytes / 2;
    }
    return static_cast<Value*>(memory_.get());
  }

 private:
  static constexpr std::align_val_t kAlignment{64};
  struct Delete {
    void operator()(void* memory) const { ::operator delete(memory, kAlignment); }
  };

  std::unique_ptr<void, Delete> memory_;
  size_t capacity_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_BASE_SCRATCH_H_
