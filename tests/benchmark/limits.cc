#include "tests/benchmark/limits.h"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstring>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/base/arena.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/base/threads.h"
#include "engine/h2/matvec/product.h"
#include "engine/mesh/sphere.h"
#include "tests/benchmark/measure.h"
#include "tests/benchmark/metered_device.h"

namespace h2bem {
namespace {

constexpr int kManyVectors = 16;

// One byte of each cache line, in four streams a thread.
double BytesPerSecond(const Arena& memory) {
  constexpr int64_t kStreams = 4;
  const int64_t length = memory.bytes() / ThreadCount() / kStreams;
  std::atomic<int64_t> total = 0;
  Stopwatch stopwatch;
  ParallelFor(ThreadCount(), [&](int64_t thread) {
    const uint8_t* first = memory.data<uint8_t>() + thread * kStreams * length;
    int64_t sum = 0;
    for (int64_t i = 0; i < length; i += 64) {
      for (int64_t stream = 0; stream < kStreams; ++stream) {
        __builtin_prefetch(first + stream * length + i + 2048, 0, 2);
        sum += first[stream * length + i];
      }
    }
    total += 64 * sum;  // Each byte is 1.
  });
  return static_cast<double>(total) / stopwatch.Lap();
}

// The best of the rounds.
struct Row {
  Case plain;
  double trees_seconds = Box::kInfinity;
  double many_seconds = Box::kInfinity;
  Reading bases = {Box::kInfinity};
  Reading entries = {Box::kInfinity};
  double peak_rate = 0;  // Kernel evaluations a second, on one thread.
  double bandwidth = 0;
};

absl::Status MeasurePhases(const AssemblyOptions& options, Row& row) {
  MeteredDevice::Readings readings;
  const MeteredDevice device(readings);
  Progress progress;
  H2BEM_ASSIGN_OR_RETURN(const AssembledOperator assembled,
                         Assemble(MakeSphere(row.plain.divisions), options, {{&device}}, progress));
  row.trees_seconds = std::min(row.trees_seconds, assembled.summary.trees_seconds);
  if (readings.bases.seconds < row.bases.seconds) row.bases = readings.bases;
  if (readings.entries.seconds < row.entries.seconds) row.entries = readings.entries;

  const H2Matrix& matrix = *assembled.matrix;
  const std::vector<double> x(kManyVectors * matrix.columns().size(), 1);
  std::vector<double> y(x.size() * (matrix.is_complex() ? 2 : 1));
  for (int repeat = 0; repeat < 3; ++repeat) {
    Stopwatch stopwatch;
    H2BEM_RETURN_IF_ERROR(Multiply(matrix, Transposition::kNone, {x, kManyVectors},
                                   {y, kManyVectors, matrix.is_complex()}, progress));
    row.many_seconds = std::min(row.many_seconds, stopwatch.Lap());
  }
  return absl::OkStatus();
}

// With 625 evaluations for each pair, the inner loop is all that counts.
absl::Status MeasurePeak(AssemblyOptions options, Row& row) {
  options.expert.regular_order = 5;
  MeteredDevice::Readings readings;
  const MeteredDevice device(readings);
  Progress progress;
  H2BEM_RETURN_IF_ERROR(
      Assemble(MakeSphere(std::min(row.plain.divisions, 10)), options, {{&device}}, progress)
          .status());
  row.peak_rate = std::max(row.peak_rate, readings.entries.evaluations / readings.entries.seconds);
  return absl::OkStatus();
}

void Print(const char* name, double tolerance, const Row& row) {
  const Case& plain = row.plain;
  const auto share = [&](const Reading& reading) {
    return 100 * reading.evaluations / reading.seconds / row.peak_rate;
  };
  const double bytes = plain.bytes_per_unknown * plain.unknowns;
  absl::PrintF(
      "%-22s %6.0e %7.1e %5.2f | %6.3f %6.3f %6.3f %3.0f%% %6.3f %3.0f%% %6.2f | %6.1f %3.0f%% "
      "%5.1f %5.1f\n",
      name, tolerance, plain.error, 1e-3 * plain.bytes_per_unknown, plain.assembly_seconds,
      row.trees_seconds, row.bases.seconds / plain.threads, share(row.bases),
      row.entries.seconds / plain.threads, share(row.entries), 1e-9 * row.peak_rate * plain.threads,
      1e3 * plain.product_seconds, 100 * bytes / plain.product_seconds / row.bandwidth,
      1e-9 * row.bandwidth, row.many_seconds / plain.product_seconds);
  std::fflush(stdout);
}

}  // namespace

absl::Status PrintSharesOfLimits(int divisions, int rounds) {
  H2BEM_ASSIGN_OR_RETURN(const Arena memory, Arena::Create(int64_t{512} << 20, "the benchmark"));
  std::memset(memory.data(), 1, memory.bytes());
  absl::PrintF("%-22s %6s %7s %5s | %6s %6s %11s %11s %6s | %11s %5s %5s\n",
               absl::StrFormat("sphere:%d", divisions), "tol.", "error", "kB", "all, s", "trees",
               "bases", "entries", "of G/s", "product, ms", "GB/s", "16 x");
  std::vector<NamedOperator> operators(kFourOperators.begin(), kFourOperators.end());
  operators.push_back(operators.front());
  operators.back().tolerance = 1e-6;
  for (const NamedOperator& what : operators) {
    Row row = {{divisions, ThreadCount()}};
    for (int round = 0; round < rounds; ++round) {
      H2BEM_RETURN_IF_ERROR(MeasureOnce(what.options(), round == 0, row.plain));
      row.bandwidth = std::max(row.bandwidth, BytesPerSecond(memory));
      H2BEM_RETURN_IF_ERROR(MeasurePhases(what.options(), row));
      H2BEM_RETURN_IF_ERROR(MeasurePeak(what.options(), row));
    }
    Print(what.name, what.tolerance, row);
  }
  return absl::OkStatus();
}

}  // namespace h2bem
