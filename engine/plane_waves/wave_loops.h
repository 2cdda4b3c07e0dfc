// The loops over the directions of a pattern, in SIMD. Each has the precision of its level.

#ifndef ENGINE_PLANE_WAVES_WAVE_LOOPS_H_
#define ENGINE_PLANE_WAVES_WAVE_LOOPS_H_

#include <complex>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/kernels/kernel.h"
#include "engine/plane_waves/wave_level.h"

namespace h2bem {

// A source or a target. Its position is from its box's centre, in widths of a cell.
struct WavePoint {
  Vec3 position;
  Vec3 normal;
  // A source's charge and dipole, or the field and its normal derivative at a target.
  std::complex<double> value = 0;
  std::complex<double> derivative = 0;
};

// It appends the sources of a cell.
using ListSources = absl::FunctionRef<void(int32_t cell, std::vector<WavePoint>&)>;

// Writes the outgoing pattern Σ (charge + dipole ∂/∂n) exp(-iκ k·y).
void Radiate(const WaveLevel& level, std::span<const WavePoint> sources, TraceKind traces,
             std::byte* outgoing);

// Writes the traces of the field Σ incoming(k) exp(iκ k·x) into the targets.
void Receive(const WaveLevel& level, const std::byte* incoming, TraceKind traces,
             std::span<WavePoint> targets);

// A box that acts on another through a table. Both are read with their octants reflected.
struct Translation {
  uint32_t source : 29;
  uint32_t source_octant : 3;
  uint32_t table : 29;
  uint32_t table_octant : 3;
};

// Adds Σ table · source to the blocks from `begin` to `end` of a pattern.
void Translate(const WaveLevel& level, std::span<const Translation> translations,
               const std::byte* tables, const std::byte* outgoing, int64_t begin, int64_t end,
               std::byte* incoming);

// Writes the table that takes a pattern across `offset`, in widths of a cell, times the weights of
// the directions and `sign`.
void Tabulate(const WaveLevel& level, const Vec3& offset, double sign, std::byte* table);

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_LOOPS_H_
