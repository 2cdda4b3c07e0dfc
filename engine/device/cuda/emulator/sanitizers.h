// The sanitizers' interfaces, for the builds that have them.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_SANITIZERS_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_SANITIZERS_H_

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(address, bytes)
#endif

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_SANITIZERS_H_
