// Virtual memory. A failure here is no fault of the code under test, so it aborts.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_PAGES_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_PAGES_H_

#include <cstddef>
#include <cstdint>

namespace h2bem::cuda_emulator {

// Repeated, this byte is a NaN in both precisions and -1 as an index.
inline constexpr unsigned char kPoison = 0xff;

size_t PageBytes();

// Reserves addresses without access or memory behind them. Given `at`, they replace what was there.
char* ReservePages(size_t bytes, char* at = nullptr);

void ProtectPages(char* pages, size_t bytes, int protection);

// Replaces the pages by ones full of kPoison, which take memory only once they are written.
void MapPoison(char* pages, size_t bytes, int protection);

// Whether a word is likely a pointer to something that the host can read.
bool IsHostAddress(uintptr_t word);

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_PAGES_H_
