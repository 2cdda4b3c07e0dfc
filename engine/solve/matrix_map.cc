#include "engine/solve/matrix_map.h"

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/h2/product.h"

namespace h2bem {
namespace {

// As many as share one reading of the matrix. More would only lengthen the copies.
constexpr size_t kVectorsAtOnce = 16;

absl::Status AppendProducts(const H2Matrix& matrix, std::span<const Vector> x, bool is_complex,
                            const Progress& progress, Block& y) {
  const int64_t count = std::ssize(x);
  std::vector<double> in(x.size() * x.front().size() * (is_complex ? 2 : 1));
  CopyInto(x, {in, count, is_complex});
  const bool gives_complex = is_complex || matrix.is_complex();
  std::vector<double> out(x.size() * matrix.rows().size() * (gives_complex ? 2 : 1));
  H2BEM_RETURN_IF_ERROR(Multiply(matrix, Transposition::kNone, {in, count, is_complex},
                                 {out, count, gives_complex}, progress));
  std::ranges::move(ToBlock({out, count, gives_complex}), std::back_inserter(y));
  return absl::OkStatus();
}

}  // namespace

Block ToBlock(const Vectors<const double>& x) {
  const int64_t length = std::ssize(x.values) / x.count / (x.is_complex ? 2 : 1);
  Block block;
  const double* next = x.values.data();
  for (int64_t k = 0; k < x.count; ++k) {
    for (Scalar& value : block.emplace_back(length)) {
      value.real(*next++);
      if (x.is_complex) value.imag(*next++);
    }
  }
  return block;
}

void CopyInto(std::span<const Vector> block, const Vectors<double>& x) {
  double* next = x.values.data();
  for (const Vector& vector : block) {
    for (const Scalar value : vector) {
      *next++ = value.real();
      if (x.is_complex) *next++ = value.imag();
    }
  }
}

LinearMap MatrixMap(std::shared_ptr<const H2Matrix> matrix, const Progress& progress) {
  return [matrix = std::move(matrix), &progress](const Block& x) -> absl::StatusOr<Block> {
    const bool is_complex = !AreReal(x);
    Block y;
    for (size_t first = 0; first < x.size(); first += kVectorsAtOnce) {
      const auto some = std::span(x).subspan(first, std::min(kVectorsAtOnce, x.size() - first));
      H2BEM_RETURN_IF_ERROR(AppendProducts(*matrix, some, is_complex, progress, y));
    }
    return y;
  };
}

}  // namespace h2bem
