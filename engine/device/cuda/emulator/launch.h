// A kernel with its arguments, which are copied at the launch as CUDA copies them.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_LAUNCH_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_LAUNCH_H_

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <type_traits>
#include <vector>

namespace h2bem::cuda_emulator {

struct Launch {
  std::function<void()> thread;  // What each thread runs.
  size_t parameter_bytes = 0;
  std::vector<uintptr_t> words;  // All words of the arguments that could be pointers.
};

template <typename T>
void AddArgument(const T& argument, Launch& launch) {
  static_assert(std::is_trivially_copyable_v<T>, "a kernel's arguments are copied as bytes");
  launch.parameter_bytes += (-launch.parameter_bytes % alignof(T)) + sizeof(T);
  if constexpr (alignof(T) >= alignof(void*)) {
    // Padding may hold the remains of a host pointer. Outside a union, GCC 12 clears the wrong
    // bytes behind a long array of structs.
    union {
      T value;
    } copy = {argument};
#if __has_builtin(__builtin_clear_padding)
    __builtin_clear_padding(&copy);
#endif
    const size_t first = launch.words.size();
    launch.words.resize(first + sizeof(T) / sizeof(uintptr_t));
    std::memcpy(&launch.words[first], static_cast<const void*>(&copy), sizeof(T));
  }
}

template <typename... Parameters>
Launch BindArguments(void (*kernel)(Parameters...), Parameters... arguments) {
  Launch launch;
  launch.thread = [=] { kernel(arguments...); };
  (AddArgument(arguments, launch), ...);
  return launch;
}

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_LAUNCH_H_
