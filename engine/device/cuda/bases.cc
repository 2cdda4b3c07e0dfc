#include <algorithm>
#include <cstdint>
#include <optional>

#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/device/cuda/kernels/bases.h"
#include "engine/device/cuda/packages.h"

namespace h2bem::cuda {
namespace {

// The arrays of all the package's problems, one after the other.
struct Batch {
  explicit Batch(const BasisPackage& package) {
    problems.reserve(package.problems.size());
    for (const BasisProblem& problem : package.problems) {
      const ProblemView& view =
          problems.emplace_back(ProblemView{.box = problem.box,
                                            .epsilon = problem.epsilon,
                                            .rows = static_cast<int32_t>(problem.rows.size()),
                                            .columns = package.columns(problem.box),
                                            .first_row = std::ssize(points),
                                            .first_entry = entries,
                                            .first_factor = factors});
      points.insert(points.end(), problem.rows.begin(), problem.rows.end());
      entries += int64_t{view.rows} * view.columns;
      factors += int64_t{view.rows} * view.max_rank();
      most_rows = std::max(most_rows, view.rows);
    }
  }

  // Few problems leave the card idle, so their blocks may as well be large.
  int32_t RowsAtOnce() const {
    constexpr int64_t kFewProblems = 100;
    if (std::ssize(problems) <= kFewProblems) return most_rows;
    return static_cast<int32_t>(DivideRoundingUp(std::ssize(points), 2 * std::ssize(problems)));
  }

  std::vector<ProblemView> problems;
  std::vector<MeshPoint> points;
  int64_t entries = 0;
  int64_t factors = 0;
  int32_t most_rows = 0;
};

// Returns the number of weights, or nothing if no sound card gives such results.
std::optional<int64_t> CountWeights(const Batch& batch, const FoundBasis* found,
                                    const int32_t* all_pivots) {
  int64_t count = 0;
  int64_t end = 0;
  for (const ProblemView& problem : batch.problems) {
    const auto [first_weight, rank] = *found++;
    const int32_t* pivots = all_pivots + problem.first_row;
    if (rank < 0 || rank > problem.max_rank() || first_weight < 0 || first_weight > batch.factors ||
        std::any_of(pivots, pivots + rank,
                    [&](int32_t pivot) { return pivot < 0 || pivot >= problem.rows; }))
      return std::nullopt;
    count += rank * problem.rows;
    end = std::max(end, first_weight + rank * problem.rows);
  }
  return end == count ? std::optional(count) : std::nullopt;
}

}  // namespace

absl::StatusOr<std::vector<AnyInterpolation>> ComputeBases(const BasisPackage& package,
                                                           Precision precision,
                                                           const Geometry& geometry,
                                                           BufferedStream& stream) {
  const Batch batch(package);
  const int64_t count = std::ssize(batch.problems);
  const int64_t rows = std::ssize(batch.points);
  const int64_t real_bytes = BytesPerReal(precision);
  stream.Begin();
  const BasisView view = {.geometry = geometry.view,
                          .problems = stream.Upload(batch.problems),
                          .problem_count = count,
                          .points = stream.Upload(batch.points),
                          .is_p0_layer = package.is_p0_layer,
                          .matrices = stream.Scratch(batch.entries * real_bytes),
                          .factors = stream.Scratch(batch.factors * real_bytes),
                          .is_pivot = stream.Zeros<uint8_t>(rows),
                          .weight_count = stream.Zeros<AtomicCount>(1),
                          .found = stream.Scratch<FoundBasis>(count),
                          .pivots = stream.Zeros<int32_t>(rows),
                          .weights = stream.Scratch(batch.factors * real_bytes)};
  stream.Launch("FillGreenMatrices", LaunchGreenMatrices, package, precision, view,
                batch.most_rows);
  stream.Launch("CrossApproximate", LaunchCrossApproximations, precision, view, batch.RowsAtOnce());
  const FoundBasis* found = stream.Download(view.found, count);
  const int32_t* all_pivots = stream.Download(view.pivots, rows);
  H2BEM_RETURN_IF_ERROR(stream.Wait());
  const std::optional<int64_t> weight_count = CountWeights(batch, found, all_pivots);
  if (!weight_count) return stream.card().Distrust("it chose a pivot that is not in its cluster");
  const std::byte* all_weights = stream.Download(view.weights, *weight_count * real_bytes);
  H2BEM_RETURN_IF_ERROR(stream.Wait());

  std::vector<AnyInterpolation> interpolations;
  interpolations.reserve(count);
  for (const ProblemView& problem : batch.problems) {
    const FoundBasis& basis = *found++;
    const int32_t* pivots = all_pivots + problem.first_row;
    WithReal(precision, [&]<class Real>(Real) {
      const Real* weights = reinterpret_cast<const Real*>(all_weights) + basis.first_weight;
      interpolations.emplace_back(Interpolation<Real>{
          {pivots, pivots + basis.rank}, {weights, weights + basis.rank * problem.rows}});
    });
  }
  return interpolations;
}

}  // namespace h2bem::cuda
