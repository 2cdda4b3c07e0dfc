#include "engine/device/cuda/kernels/hard_pairs.h"

#include "engine/device/cuda/kernels/warp.h"
#include "engine/device/pair_results.h"
#include "engine/quadrature/adaptive/hard_pair.h"

namespace h2bem::cuda {
namespace {

constexpr int kWarps = 2;
constexpr int kThreads = kWarps * kWarpSize;
// The most intervals in each direction. Few pairs need more, and shared memory is scarce.
template <int kShapes>
constexpr int kIntervals = kShapes == 1 ? 64 : 40;

static_assert(kWarpSize == 2 * kBatch);

template <int kShapes>
struct WarpMemory {
  ClosePair listed;
  HardPair pair;
  SeriesView series;
  AdaptiveRoom<kShapes, kIntervals<kShapes>> room;
  std::array<SampleBatch<kShapes>, 2> values;
  Means<kShapes> entries;
};

template <int kShapes>
__device__ __forceinline__ void Evaluate(const SourceTriangle& source, const SeriesView& series,
                                         const Vec3& point, double density, int i,
                                         SampleBatch<kShapes>& values) {
  const Sample<double, kShapes> sample = ShapePotentials<kShapes>(source, series, point);
  H2BEM_UNROLL
  for (int part = 0; part < kSampleSize<kShapes>; ++part)
    values[part].Set(i, density * sample[part]);
}

// A warp as a team of mean_potential.h. Each half of it has one stretch, and each thread one point.
template <int kShapes>
class WarpTeam {
 public:
  __device__ WarpTeam(WarpMemory<kShapes>& memory, const BatchRule& rule)
      : memory_(memory), rule_(rule) {}

  __device__ auto& room() const { return memory_.room; }
  __device__ const BatchRule& rule() const { return rule_; }

  template <class T>
  __device__ __forceinline__ void Write(T& place, const T& value) const {
    __syncwarp();
    if (ThreadInWarp() == 0) place = value;
    __syncwarp();
  }

  __device__ __forceinline__ void Measure(const SeriesView& series, const WeightedLine& line,
                                          const Stretch<kShapes>& first,
                                          const Stretch<kShapes>& second) const {
    const int half = ThreadInWarp() / kBatch;
    const int i = ThreadInWarp() % kBatch;
    const Stretch<kShapes> stretch = half == 0 ? first : second;
    SampleBatch<kShapes>& values = memory_.values[half];
    if (stretch.into != nullptr) {
      const double t = rule_.Position(stretch, i);
      Evaluate<kShapes>(memory_.room.source, series, line.At(t), line.Density(t), i, values);
    }
    __syncwarp();
    if (stretch.into != nullptr && i == 0)
      *stretch.into = rule_.Measure(stretch, values, memory_.room.detail);
    __syncwarp();
  }

 private:
  WarpMemory<kShapes>& memory_;
  const BatchRule& rule_;
};

struct Settings {
  KernelSum<double> sum;
  bool is_dipole;  // Only a P0 layer uses this.
  bool is_complex;
  bool is_single;
  double error;
};

// Leaves the means in the room, and returns whether it succeeded.
template <int kShapes>
__device__ __forceinline__ bool Average(const TriangleShape& row, const TriangleShape& column,
                                        bool is_dipole, double error, const AdaptiveTables& tables,
                                        WarpMemory<kShapes>& memory) {
  const WarpTeam<kShapes> team(memory, tables.rule);
  team.Write(memory.pair, MakeHardPair(row, column, is_dipole, error));
  const HardPair& pair = memory.pair;
  const SeriesCoefficients<double>& all =
      tables.series[is_dipole ? 1 : 0][static_cast<int>(pair.series_adjacency())];
  if (!pair.SuitsTheSeries(all.scale)) return false;
  const int terms = SeriesTerms(all.scale * pair.reach, pair.series_error());
  team.Write(memory.series, {all.value.data(), terms, all.scale, pair.is_touching});
  return AverageHardPair<kShapes>(pair, memory.series, team);
}

// Computes a pair's nine entries term by term, and returns whether it succeeded. The warp's first
// thread adds them up.
__device__ __forceinline__ bool SumTerms(const TriangleShape* shapes, const Settings& settings,
                                         const AdaptiveTables& tables, WarpMemory<3>& memory) {
  const int32_t& row = memory.listed.row_triangle;
  const int32_t& column = memory.listed.column_triangle;
  if (ThreadInWarp() == 0) memory.entries = {};
  for (int index = 0; index < kLayerTerms; ++index) {
    const auto term = static_cast<Term>(index);
    if (!NeedsMeans(settings.sum, term)) continue;
    const bool is_reversed = term == Term::kAdjointDoubleLayer;
    if (!Average(shapes[is_reversed ? column : row], shapes[is_reversed ? row : column],
                 term != Term::kSingleLayer, settings.error, tables, memory)) {
      return false;
    }
    if (ThreadInWarp() == 0) {
      AddMeans(settings.sum, MakeShapePair(shapes[row], shapes[column], {}), term,
               memory.room.means, memory.entries);
    }
  }
  return true;
}

template <class Real, int kShapes>
__device__ __forceinline__ void StoreAs(const PackageView& package, const ClosePair& pair,
                                        const Settings& settings,
                                        const WarpMemory<kShapes>& memory) {
  Real* results = reinterpret_cast<Real*>(package.results);
  if constexpr (kShapes == 1) {
    StoreValue(memory.room.means.at[0][0], settings.is_complex, pair.target, results);
  } else {
    StoreEntries(memory.entries, settings.sum, settings.is_complex, pair, package.geometry.shapes,
                 results);
  }
}

// A warp has one pair, so its threads never take different steps. It computes in double precision.
template <int kShapes>
__global__ void __launch_bounds__(kThreads, 1)
    IntegrateHardPairs(const __grid_constant__ PackageView package,
                       const __grid_constant__ HardPairList list,
                       const __grid_constant__ Settings settings) {
  __shared__ WarpMemory<kShapes> memories[kWarps];
  const int64_t index = ThreadInGrid() / kWarpSize;
  if (index >= list.count) return;
  WarpMemory<kShapes>& memory = memories[WarpInBlock()];
  if (ThreadInWarp() == 0)
    memory.listed = Resolve(list.pairs[index], package.tiles, package.triangles);
  __syncwarp();
  const ClosePair& listed = memory.listed;
  const TriangleShape* shapes = package.geometry.shapes;
  bool is_done = false;
  if constexpr (kShapes == 1) {
    is_done = Average(shapes[listed.row_triangle], shapes[listed.column_triangle],
                      settings.is_dipole, settings.error, *list.tables, memory);
  } else {
    is_done = SumTerms(shapes, settings, *list.tables, memory);
  }
  if (ThreadInWarp() != 0) return;
  if (!is_done) {
    list.left_over[atomicAdd(list.left_over_count, 1)] = list.pairs[index];
  } else if (settings.is_single) {
    StoreAs<float>(package, listed, settings, memory);
  } else {
    StoreAs<double>(package, listed, settings, memory);
  }
}

}  // namespace

cudaError_t LaunchHardPairs(const Integrand& integrand, const PackageView& package,
                            const HardPairList& list, cudaStream_t stream) {
  const Settings settings = {integrand.Sum<double>(), integrand.kernel.is_dipole(),
                             integrand.kernel.is_complex(),
                             integrand.precision == Precision::kSingle, integrand.error};
  return Launch(integrand.is_p0_layer() ? IntegrateHardPairs<1> : IntegrateHardPairs<3>,
                BlocksFor(list.count, kWarps), kThreads, stream, package, list, settings);
}

}  // namespace h2bem::cuda
