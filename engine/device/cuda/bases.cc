#include <algorithm>
#include <cstdint>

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
                                            .first_weight = weights});
      points.insert(points.end(), problem.rows.begin(), problem.rows.end());
      entries += int64_t{view.rows} * view.columns;
      weights += int64_t{view.rows} * view.max_rank();
      most_rows = std::max(most_rows, view.rows);
    }
  }

  std::vector<ProblemView> problems;
  std::vector<MeshPoint> points;
  int64_t entries = 0;
  int64_t weights = 0;
  int32_t most_rows = 0;
};

bool IsPossible(const ProblemView& problem, int32_t rank, const int32_t* pivots) {
  return rank >= 0 && rank <= problem.max_rank() &&
         std::all_of(pivots, pivots + rank,
                     [&](int32_t pivot) { return pivot >= 0 && pivot < problem.rows; });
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
                          .norms = stream.Scratch(rows * real_bytes),
                          .factors = stream.Scratch(batch.weights * real_bytes),
                          .ranks = stream.Scratch<int32_t>(count),
                          .pivots = stream.Scratch<int32_t>(rows),
                          .weights = stream.Scratch(batch.weights * real_bytes)};
  stream.Launch("FillGreenMatrices", LaunchGreenMatrices, package, precision, view,
                batch.most_rows);
  stream.Launch("CrossApproximate", LaunchCrossApproximations, precision, view);
  const int32_t* ranks = stream.Download(view.ranks, count);
  const int32_t* all_pivots = stream.Download(view.pivots, rows);
  const std::byte* all_weights = stream.Download(view.weights, batch.weights * real_bytes);
  H2BEM_RETURN_IF_ERROR(stream.Wait());

  std::vector<AnyInterpolation> found;
  found.reserve(count);
  for (int64_t index = 0; index < count; ++index) {
    const ProblemView& problem = batch.problems[index];
    const int32_t rank = ranks[index];
    const int32_t* pivots = all_pivots + problem.first_row;
    if (!IsPossible(problem, rank, pivots)) {
      return stream.card().Distrust("it chose a pivot that is not in its cluster");
    }
    WithReal(precision, [&]<class Real>(Real) {
      const Real* weights = reinterpret_cast<const Real*>(all_weights) + problem.first_weight;
      found.emplace_back(Interpolation<Real>{{pivots, pivots + rank},
                                             {weights, weights + int64_t{rank} * problem.rows}});
    });
  }
  return found;
}

}  // namespace h2bem::cuda
