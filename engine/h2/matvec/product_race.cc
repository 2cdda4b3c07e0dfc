#include "engine/h2/matvec/product_race.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>
#include <thread>
#include <vector>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/h2/matvec/product.h"

namespace h2bem {
namespace {

// The first product on the host or a card allocates its buffers, and on a card loads its kernels.
constexpr int kRounds = 2;

bool HostFinishesWithin(double seconds, const H2Matrix& matrix, const Vectors<const double>& x,
                        const Vectors<double>& y) {
  Progress progress;
  const std::jthread timer([&](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, stop, std::chrono::duration<double>(seconds),
                                           [] { return false; });
    progress.Cancel();
  });
  Stopwatch stopwatch;
  return MultiplyOnHost(matrix, Transposition::kNone, x, y, progress).ok() &&
         stopwatch.Lap() < seconds;
}

}  // namespace

absl::StatusOr<bool> HostMultipliesFaster(const H2Matrix& matrix) {
  const bool is_complex = matrix.is_complex();
  const int64_t parts = is_complex ? 2 : 1;
  const int64_t reals = parts * (matrix.rows().size() + matrix.columns().size());
  // A host without room for the vectors is no rival.
  if (!CheckMemory(reals * int64_t{sizeof(double)}, "a product").ok()) return false;
  const std::vector<double> in(parts * matrix.columns().size(), 1);
  std::vector<double> out(parts * matrix.rows().size());
  const Vectors<const double> x = {in, 1, is_complex};
  const Vectors<double> y = {out, 1, is_complex};

  double on_device = 0;
  for (int round = 0; round < kRounds; ++round) {
    Stopwatch stopwatch;
    H2BEM_RETURN_IF_ERROR(MultiplyOnDevice(matrix, Transposition::kNone, x, y, Progress()));
    on_device = stopwatch.Lap();
  }
  for (int round = 0; round < kRounds; ++round) {
    if (HostFinishesWithin(on_device, matrix, x, y)) return true;
  }
  return false;
}

}  // namespace h2bem
