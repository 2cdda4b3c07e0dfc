#include "engine/device/cuda/emulator/fiber.h"

#include <sys/mman.h>
#include <ucontext.h>

#include <cstdlib>

#include "engine/device/cuda/emulator/pages.h"
#include "engine/device/cuda/emulator/sanitizers.h"

namespace h2bem::cuda_emulator {
namespace {

constexpr size_t kStackBytes = size_t{256} << 10;

// The ends of the switch under way. Only one host thread at a time uses fibers.
Fiber* leaving = nullptr;
Fiber* entering = nullptr;

}  // namespace

// NOLINTNEXTLINE(modernize-use-equals-default): it has a body under TSan.
Fiber::Fiber() {
#ifdef __SANITIZE_THREAD__
  sanitizer_state_ = __tsan_get_current_fiber();
#endif
}

Fiber::Fiber(void (*entry)())
    : entry_(entry), started_(false), mapping_(ReservePages(PageBytes() + kStackBytes)) {
  stack_ = mapping_ + PageBytes();
  ProtectPages(mapping_ + PageBytes(), kStackBytes, PROT_READ | PROT_WRITE);
  // Stacks whose tops were aligned alike would compete for the same sets of the cache.
  static size_t count = 0;
  stack_bytes_ = kStackBytes - (count++ % 32) * 128;
#ifdef __SANITIZE_THREAD__
  // Telling TSan of a switch is very slow, and fibers cannot race, so it sees them all as one.
  static void* const all_fibers = __tsan_create_fiber(0);
  sanitizer_state_ = all_fibers;
#endif
}

Fiber::~Fiber() {
  if (!mapping_) return;
  ASAN_UNPOISON_MEMORY_REGION(stack_, kStackBytes);
  munmap(mapping_, PageBytes() + kStackBytes);
}

// Unlike swapcontext, the compiler's own jumps leave the signal mask alone. They are not
// instrumented, since ASan would take them for the end of the stack's frames.
__attribute__((no_sanitize("address", "thread"), noinline)) void Fiber::SwitchTo(Fiber& next) {
  if (__builtin_setjmp(registers_) == 0) {
    leaving = this;
    entering = &next;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_start_switch_fiber(&sanitizer_state_, next.stack_, next.stack_bytes_);
#endif
#ifdef __SANITIZE_THREAD__
    if (next.sanitizer_state_ != sanitizer_state_) __tsan_switch_to_fiber(next.sanitizer_state_, 0);
#endif
#if defined(__x86_64__) && !defined(__CET__) && !defined(__clang__)
    // __builtin_longjmp without the call that it needs. A call that never returns upsets the
    // prediction of returns, which doubles the cost of a switch.
    if (next.started_) {
      asm volatile("mov (%0), %%rbp; mov 16(%0), %%rsp; jmp *8(%0)"
                   :
                   : "a"(next.registers_)
                   : "memory");
    }
#endif
    Resume(next);
  }
  FinishSwitch();
}

__attribute__((no_sanitize("address", "thread"), noinline)) void Fiber::Resume(Fiber& next) {
  if (next.started_) __builtin_longjmp(next.registers_, 1);
  next.started_ = true;
  static ucontext_t context;
  getcontext(&context);
  context.uc_stack.ss_sp = const_cast<void*>(next.stack_);
  context.uc_stack.ss_size = next.stack_bytes_;
  makecontext(&context, &Start, 0);
  setcontext(&context);
}

void Fiber::Start() {
  entering->FinishSwitch();
  entering->entry_();
  std::abort();
}

void Fiber::FinishSwitch() {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_finish_switch_fiber(sanitizer_state_, &leaving->stack_, &leaving->stack_bytes_);
#endif
}

}  // namespace h2bem::cuda_emulator
