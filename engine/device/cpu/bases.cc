#include "engine/device/cpu/bases.h"

#include <cstddef>
#include <span>

#include "engine/base/simd.h"
#include "engine/base/status_macros.h"
#include "engine/device/cpu/prefetch.h"
#include "engine/quadrature/rules/triangle_rules.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/bases.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// The Green points, with each of their seven numbers in an array of its own.
template <class Real>
class PointLanes {
 public:
  explicit PointLanes(const GreenBox& box) : count_(box.points()), numbers_(7 * count_) {
    int64_t next = 0;
    for (int index = 0; index < GreenBox::kFaceCount; ++index) {
      const GreenFace face = box.Face(index);
      for (int i = 0; i < face.cells_u; ++i) {
        for (int j = 0; j < face.cells_v; ++j) Set(next++, face.At<Real>(i, j));
      }
    }
    while (next < count_) Set(next++, box.Padding<Real>());
  }

  GreenPoint<Pack<Real>> Load(int64_t first) const {
    return {{Load(0, first), Load(1, first), Load(2, first)},
            {Load(3, first), Load(4, first), Load(5, first)},
            Load(6, first)};
  }

 private:
  Pack<Real> Load(int array, int64_t first) const {
    return Pack<Real>::Load(&numbers_[array * count_ + first]);
  }

  void Set(int64_t index, const GreenPoint<Real>& point) {
    for (int axis = 0; axis < 3; ++axis) {
      numbers_[axis * count_ + index] = point.position[axis];
      numbers_[(3 + axis) * count_ + index] = point.dipole[axis];
    }
    numbers_[6 * count_ + index] = point.weight;
  }

  int64_t count_;
  std::vector<Real> numbers_;
};

template <class Real>
struct GreenTask {
  using P = Pack<Real>;

  const GreenBox& box;
  const PointLanes<Real>& points;
  std::span<const GreenRow<Real>> rows;
  Real* matrix;
  int64_t row_stride;

  template <bool kIsDipole, class Green>
  HWY_FLATTEN HWY_NOINLINE void Run(const Green& unscaled) {
    const Green green = unscaled.InUnit(P(box.margin));
    const int64_t count = box.points();
    Vector3<Real> nodes[kRuleSizes.back().points];
    const auto node = [&](size_t q) { return nodes[q]; };
    for (const GreenRow<Real>& row : rows) {
      const std::span<const RulePoint<Real>> rule = TriangleRule<Real>(row.level);
      for (size_t q = 0; q < rule.size(); ++q) nodes[q] = row.triangle.At(rule[q].b, rule[q].c);
      const Vector3<P> normal = Cast<P>(row.normal);
      for (int64_t j = 0; j < count; j += P::kLanes) {
        const GreenEntries<P> entries =
            MeanFields<kIsDipole>(green, points.Load(j), rule, node, normal);
        entries.first.Store(matrix + j);
        entries.second.Store(matrix + count + j);
      }
      matrix += row_stride;
    }
  }
};

template <class Real>
HWY_FLATTEN void FillAs(const Integrand& integrand, const BasisPackage& package,
                        const BasisProblem& problem, std::byte* matrix) {
  thread_local std::vector<GreenRow<Real>> rows;
  rows.clear();
  for (const MeshPoint& point : problem.rows) Prefetch(integrand.shapes[point.triangle]);
  const PointLanes<Real> points(problem.box);
  for (const MeshPoint& point : problem.rows) {
    rows.push_back(
        problem.box.Row<Real>(point, package.is_p0_layer, integrand.shapes.data(), package.choice));
  }
  const int columns = package.columns(problem.box);
  for (int index = 0; index < package.matrices(); ++index) {
    Real* first = reinterpret_cast<Real*>(matrix) + index * columns / package.matrices();
    GreenTask<Real> task{problem.box, points, rows, first, columns};
    WithGreen<Pack<Real>>(package.kernel(index), task);
  }
}

// Fills the matrix of green_box.h with one point in each SIMD lane. `matrix` is row-major, in reals
// of the integrand's precision.
void FillOnTarget(const Integrand& integrand, const BasisPackage& package,
                  const BasisProblem& problem, std::byte* matrix) {
  (integrand.precision == Precision::kSingle ? FillAs<float> : FillAs<double>)(integrand, package,
                                                                               problem, matrix);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(FillOnTarget);

absl::StatusOr<std::vector<AnyInterpolation>> InterpolateOnCpu(const Integrand& integrand,
                                                               const BasisPackage& package,
                                                               Scratch& scratch,
                                                               const Progress& progress) {
  std::vector<AnyInterpolation> found;
  found.reserve(package.problems.size());
  for (const BasisProblem& problem : package.problems) {
    const int rows = static_cast<int>(problem.rows.size());
    const int64_t columns = package.columns(problem.box);
    WithReal(integrand.precision, [&]<class Real>(Real) {
      Real* matrix = scratch.Get<Real>(rows * columns);
      auto* bytes = reinterpret_cast<std::byte*>(matrix);
      HWY_DYNAMIC_DISPATCH(FillOnTarget)(integrand, package, problem, bytes);
      found.emplace_back(CrossApproximate(matrix, rows, columns, problem.epsilon, progress));
    });
    H2BEM_RETURN_IF_ERROR(progress.status());
  }
  return found;
}

}  // namespace h2bem
#endif
