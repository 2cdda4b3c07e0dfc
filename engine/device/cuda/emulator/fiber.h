// A stack to which a thread can switch without a system call.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_FIBER_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_FIBER_H_

#include <cstddef>

namespace h2bem::cuda_emulator {

class Fiber {
 public:
  // Stands for the calling thread, so that other fibers can switch back to it.
  Fiber();
  // The first switch to this fiber calls `entry`, which must never return.
  explicit Fiber(void (*entry)());
  // Abandons whatever is on the stack.
  ~Fiber();

  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;

  // Suspends this fiber, which must be the running one, until another switches to it.
  void SwitchTo(Fiber& next);

 private:
  static void Start();
  static void Resume(Fiber& next);
  void FinishSwitch();

  void (*entry_)() = nullptr;
  bool started_ = true;
  void* registers_[5] = {};  // __builtin_setjmp needs five words.
  char* mapping_ = nullptr;

  // Only the sanitizers need these.
  const void* stack_ = nullptr;
  size_t stack_bytes_ = 0;
  void* sanitizer_state_ = nullptr;
};

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_FIBER_H_
