#include <span>

#include "engine/device/cuda/kernels/bases.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

constexpr int kThreads = 128;
constexpr int kRowsPerBlock = kWarpSize;
// The rules below this level sit in shared memory. Only a triangle as large as its box needs more.
constexpr int kStagedLevels = 9;
constexpr int kStagedPoints = kLadderStarts[kStagedLevels];

template <class Real>
__device__ __forceinline__ GreenPoint<Real> PointOf(const GreenBox& box, int index) {
  for (int face = 0; face < GreenBox::kFaceCount; ++face) {
    const Vector3<int> cells = GreenFace::Turn(box.cells, face / 2);
    if (index < cells.y * cells.z) return box.Face(face).At<Real>(index / cells.z, index % cells.z);
    index -= cells.y * cells.z;
  }
  return box.Padding<Real>();
}

// A block has some rows of one matrix, and a thread one Green point at a time. So a warp has one
// rule, and its writes are coalesced. With four sums it needs more registers than the entries do.
template <bool kIsDipole, class Green, class Real>
__global__ void __launch_bounds__(kThreads, ResidentBlocks<Real>(kThreads) - 1)
    FillGreenMatrices(const __grid_constant__ BasisView view,
                      const __grid_constant__ RuleChoice choice, const Green unscaled, int matrix) {
  __shared__ RulePoint<Real> staged_points[kStagedPoints];
  __shared__ GreenRow<Real> rows[kRowsPerBlock];
  __shared__ int rule_starts[kRowsPerBlock];

  const ProblemView& problem = view.problems[blockIdx.x];
  const int first = static_cast<int>(blockIdx.y) * kRowsPerBlock;
  if (first >= problem.rows) return;
  const int row_count = problem.rows - first < kRowsPerBlock ? problem.rows - first : kRowsPerBlock;
  if (const int i = ThreadInBlock(); i < row_count) {
    rows[i] = problem.box.Row<Real>(view.points[problem.first_row + first + i], view.is_p0_layer,
                                    view.geometry.shapes, choice);
    rule_starts[i] = LadderStart(rows[i].level);
  }
  Stage(view.geometry.points<Real>(), kStagedPoints, staged_points);
  __syncthreads();

  const Green green = unscaled.InUnit(static_cast<Real>(problem.box.margin));
  const int count = problem.box.points();
  for (int j = ThreadInBlock(); j < count; j += kThreads) {
    const GreenPoint<Real> point = PointOf<Real>(problem.box, j);
    Real* out = reinterpret_cast<Real*>(view.matrices) + problem.first_entry +
                int64_t{first} * problem.columns + matrix * problem.box.columns() + j;
    for (int i = 0; i < row_count; ++i, out += problem.columns) {
      const GreenRow<Real> row = rows[i];
      const std::span<const RulePoint<Real>> rule(
          (row.level < kStagedLevels ? staged_points : view.geometry.points<Real>()) +
              rule_starts[i],
          SizeOfRule(row.level).points);
      const auto node = [&](size_t q) { return row.triangle.At(rule[q].b, rule[q].c); };
      const GreenEntries<Real> entries =
          MeanFields<kIsDipole>(green, point, rule, node, row.normal);
      out[0] = entries.first;
      out[count] = entries.second;
    }
  }
}

template <class Real>
struct GreenTask {
  const BasisView& view;
  const RuleChoice& choice;
  dim3 blocks;
  cudaStream_t stream;
  int matrix = 0;
  cudaError_t error = cudaSuccess;

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    error = Launch(FillGreenMatrices<kIsDipole, Green, Real>, blocks, kThreads, stream, view,
                   choice, green, matrix);
  }
};

}  // namespace

cudaError_t LaunchGreenMatrices(const BasisPackage& package, Precision precision,
                                const BasisView& view, int32_t most_rows, cudaStream_t stream) {
  const dim3 blocks = {BlocksFor(view.problem_count, 1), BlocksFor(most_rows, kRowsPerBlock)};
  return WithReal(precision, [&]<class Real>(Real) {
    GreenTask<Real> task{view, package.choice, blocks, stream};
    for (; task.matrix < package.matrices() && task.error == cudaSuccess; ++task.matrix) {
      WithGreen<Real>(package.kernel(task.matrix), task);
    }
    return task.error;
  });
}

}  // namespace h2bem::cuda
