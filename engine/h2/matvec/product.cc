#include "engine/h2/matvec/product.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"
#include "engine/base/workspace.h"
#include "engine/h2/matvec/basis_product.h"
#include "engine/h2/matvec/panel_product.h"

namespace h2bem {
namespace {

constexpr int64_t kGrain = 8192;

template <class Double>
absl::Status CheckShape(const char* name, const Vectors<Double>& vectors, int64_t length) {
  const int64_t doubles = length * (vectors.is_complex ? 2 : 1);
  const int64_t size = std::ssize(vectors.values);
  if (size % doubles == 0 && size / doubles == vectors.count) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrFormat("%s has %d real numbers, but must be %d %s vectors of length %d", name, size,
                      vectors.count, vectors.is_complex ? "complex" : "real", length));
}

// How the user's vectors, from `first` on, map to work vectors.
struct Numbering {
  int64_t first;
  int parts;  // The number of work vectors for each of the user's.
  int count;  // The number of work vectors in use. Any further ones only fill lanes.
  double imaginary_sign;

  double Sign(int work_vector) const { return work_vector % parts == 1 ? imaginary_sign : 1; }
};

// Calls body(begin, end) for all positions, in ranges whose work vectors fit in the cache.
template <class Body>
void ForPositions(const MatrixSide& side, const Body& body) {
  constexpr int64_t kInCache = 128;
  ParallelForRanges(side.size(), kGrain, [&](int64_t begin, int64_t end) {
    for (; begin < end; begin += kInCache) body(begin, std::min(begin + kInCache, end));
  });
}

void ToClusterOrder(const MatrixSide& side, const Vectors<const double>& x,
                    const Numbering& numbering, const WorkVectors& work) {
  const int step = x.is_complex ? 2 : 1;
  const int64_t width = work.width();
  ForPositions(side, [&](int64_t begin, int64_t end) {
    for (int v = 0; v < work.count; ++v) {
      const int part = v % numbering.parts;
      double* to = &work(v, 0);
      if (part >= step || v >= numbering.count) {
        for (int64_t i = begin; i < end; ++i) to[i * width] = 0;
        continue;
      }
      const double* from = &x.values[(numbering.first + v / numbering.parts) * side.size() * step];
      const double sign = numbering.Sign(v);
      for (int64_t i = begin; i < end; ++i) {
        to[i * width] =
            sign * side.scale[i] * from[int64_t{side.tree.permutation[i]} * step + part];
      }
    }
  });
}

void ToUserOrder(const MatrixSide& side, const WorkVectors& work, const Numbering& numbering,
                 const Vectors<double>& y) {
  const int step = numbering.parts;
  const int64_t width = work.width();
  ForPositions(side, [&](int64_t begin, int64_t end) {
    for (int v = 0; v < numbering.count; ++v) {
      const double* from = &work(v, 0);
      double* to = &y.values[(numbering.first + v / step) * side.size() * step + v % step];
      const double sign = numbering.Sign(v);
      for (int64_t i = begin; i < end; ++i) {
        to[int64_t{side.tree.permutation[i]} * step] = sign * side.scale[i] * from[i * width];
      }
    }
  });
}

// The layout of work vectors, without data. From five vectors on, it pays to interleave them.
WorkVectors WorkFor(int64_t real_vectors) {
  const int64_t count = std::min<int64_t>(real_vectors, kVectorsInOnePass);
  if (count < 5) return {.count = static_cast<int>(count)};
  return {
      .count = static_cast<int>(DivideRoundingUp(count, WorkVectors::kBatch) * WorkVectors::kBatch),
      .is_interleaved = true};
}

absl::StatusOr<ProductForm> CheckProduct(const H2Matrix& matrix, Transposition transposition,
                                         const Vectors<const double>& x, const Vectors<double>& y) {
  const bool transposed = transposition != Transposition::kNone;
  if (y.count != x.count || y.is_complex != (x.is_complex || matrix.is_complex())) {
    return absl::InvalidArgumentError(
        "y must have as many vectors as x, and be complex exactly if the matrix or x is");
  }
  H2BEM_RETURN_IF_ERROR(CheckShape("x", x, (transposed ? matrix.rows() : matrix.columns()).size()));
  H2BEM_RETURN_IF_ERROR(CheckShape("y", y, (transposed ? matrix.columns() : matrix.rows()).size()));
  const bool of_blocks = transposed != matrix.is_transposed();
  return ProductForm{.is_transposed = of_blocks,
                     .forward = matrix.is_symmetric() || !of_blocks,
                     .backward = matrix.is_symmetric() || of_blocks,
                     .imaginary_sign = transposition == Transposition::kAdjoint ? -1. : 1.};
}

absl::Status AddFarSum(const H2Matrix& matrix, const ProductForm& form, double slack,
                       const Vectors<const double>& x, const Vectors<double>& y,
                       const Progress& progress) {
  if (const MultipoleMatrix* multipoles = matrix.multipoles())
    return multipoles->AddProduct(form.is_transposed, form.imaginary_sign, x, y, progress, slack);
  if (matrix.waves() == nullptr) return progress.status();
  return matrix.waves()->AddProduct(form.is_transposed, form.imaginary_sign, x, y, progress);
}

absl::Status OnDevice(const H2Matrix& matrix, Transposition transposition, double slack,
                      const Vectors<const double>& x, const Vectors<double>& y,
                      const Progress& progress) {
  const ResidentCopy* copy = matrix.resident_copy();
  if (copy == nullptr) return absl::FailedPreconditionError("no device keeps the operator");
  H2BEM_ASSIGN_OR_RETURN(const ProductForm form, CheckProduct(matrix, transposition, x, y));
  H2BEM_RETURN_IF_ERROR(copy->Multiply(form, x, y, progress));
  return AddFarSum(matrix, form, slack, x, y, progress);
}

absl::Status OnHost(const H2Matrix& matrix, Transposition transposition, double slack,
                    const Vectors<const double>& x, const Vectors<double>& y,
                    const Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const ProductForm form, CheckProduct(matrix, transposition, x, y));
  const bool transposed = transposition != Transposition::kNone;
  const MatrixSide& input = transposed ? matrix.rows() : matrix.columns();
  const MatrixSide& output = transposed ? matrix.columns() : matrix.rows();
  const int parts = y.is_complex ? 2 : 1;
  const int64_t halo_size =
      form.backward ? matrix.near().layout.halo_size + matrix.far().layout.halo_size : 0;
  const int64_t doubles = (input.bases.slots + kMaxLanes + output.bases.slots + halo_size) *
                          WorkFor(x.count * parts).count;
  H2BEM_ASSIGN_OR_RETURN(Arena workspace, BorrowWorkspace(doubles * sizeof(double), "the product"));

  for (int64_t first = 0; first < x.count && !progress.cancelled();
       first += kVectorsInOnePass / parts) {
    const int count =
        static_cast<int>(std::min<int64_t>((x.count - first) * parts, kVectorsInOnePass));
    const WorkVectors in =
        WorkFor(count).Like(workspace.data<double>(), input.bases.slots + kMaxLanes);
    const WorkVectors out = in.Like(in.end(), output.bases.slots);
    const WorkVectors halos = in.Like(out.end(), halo_size);
    const Numbering numbering = {first, parts, count, form.imaginary_sign};
    ParallelForRanges(out.length * out.count, 4 * kGrain, [&](int64_t begin, int64_t end) {
      std::fill(out.data + begin, out.data + end, 0);
    });
    ToClusterOrder(input, x, numbering, in);
    TransformUpward(input, in, progress);
    MultiplyBlocks(matrix, form.forward, form.backward, in, halos, out, progress);
    TransformDownward(output, out, progress);
    ToUserOrder(output, out, numbering, y);
  }
  ReturnWorkspace(std::move(workspace));
  return AddFarSum(matrix, form, slack, x, y, progress);
}

absl::Status OnEither(const H2Matrix& matrix, Transposition transposition, double slack,
                      const Vectors<const double>& x, const Vectors<double>& y,
                      const Progress& progress) {
  if (OnDevice(matrix, transposition, slack, x, y, progress).ok()) return absl::OkStatus();
  return OnHost(matrix, transposition, slack, x, y, progress);
}

}  // namespace

absl::Status Multiply(const H2Matrix& matrix, Transposition transposition,
                      const Vectors<const double>& x, const Vectors<double>& y,
                      const Progress& progress) {
  return OnEither(matrix, transposition, 1, x, y, progress);
}

absl::Status MultiplyOnDevice(const H2Matrix& matrix, Transposition transposition,
                              const Vectors<const double>& x, const Vectors<double>& y,
                              const Progress& progress) {
  return OnDevice(matrix, transposition, 1, x, y, progress);
}

absl::Status MultiplyOnHost(const H2Matrix& matrix, Transposition transposition,
                            const Vectors<const double>& x, const Vectors<double>& y,
                            const Progress& progress) {
  return OnHost(matrix, transposition, 1, x, y, progress);
}

LinearOperator H2Operator(std::shared_ptr<const H2Matrix> matrix, double slack) {
  const LinearOperator::Shape shape = {matrix->rows().size(), matrix->columns().size(),
                                       matrix->is_complex()};
  return {shape, [slack, matrix = std::move(matrix)](const MultiVector& x, MultiVector& y,
                                                     const Progress& progress) {
            return OnEither(*matrix, Transposition::kNone, slack, x.view(), y.view(), progress);
          }};
}

}  // namespace h2bem
