#include "server/rpc/result_memory.h"

#include <algorithm>

#include "server/wire/wire.h"

namespace h2bem::server {

int64_t FieldPieceBytes(const State& state) {
  return std::max(state.admission.capacity() / 8, kChunkBytes);
}

double FieldBytes(const State& state, const FieldSize& size) {
  // A location for each point, and a message with its copies in gRPC.
  const int64_t sample_bytes = size.points * size.loads * int64_t{sizeof(FieldSample)};
  return LayerSumBytes(size, FieldPieceBytes(state)) +
         static_cast<double>(size.points + 3 * std::min(sample_bytes, kChunkBytes));
}

double SolutionBytes(int64_t triangles, int64_t loads) {
  // Two arrays and two layers.
  return 4.0 * sizeof(Scalar) * static_cast<double>(loads * triangles);
}

double SolutionWithFieldBytes(const State& state, FieldSize size, int64_t points) {
  const double solution_bytes = SolutionBytes(size.triangles, size.loads);
  const auto bytes = [&] {
    // The points exist twice while they are read, and once beside the field.
    const auto point_bytes = static_cast<double>(size.points * sizeof(Vec3));
    return solution_bytes + point_bytes + std::max(point_bytes, FieldBytes(state, size));
  };
  constexpr int64_t kFewestPoints = 4096;
  constexpr int64_t kSamplesInARequest = 2'000'000;
  size.points = std::min(
      {points, state.limits.max_points, std::max(kSamplesInARequest / size.loads, kFewestPoints)});
  while (size.points > kFewestPoints && bytes() > static_cast<double>(state.admission.capacity()))
    size.points /= 2;
  return bytes();
}

double ProductsBytes(const Multiplier& matrix, int64_t count, bool x_is_complex, double room) {
  constexpr int64_t kBytesInARequest = 16 << 20;
  const int64_t vector_bytes = matrix.columns * (x_is_complex ? 16 : 8);
  count = std::min(count, std::max(kBytesInARequest / vector_bytes, matrix.vectors_at_once));
  while (count > 1 && matrix.ProductBytes(count, x_is_complex) > room) count /= 2;
  return matrix.ProductBytes(count, x_is_complex);
}

}  // namespace h2bem::server
