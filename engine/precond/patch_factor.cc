#include "engine/precond/patch_factor.h"

#include <eigen3/Eigen/Cholesky>
#include <eigen3/Eigen/Core>

#include <algorithm>

namespace h2bem {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

// The last `count` columns of L⁻ᵀ, where L Lᵀ = gram. Errors in the entries can make it indefinite,
// and then its diagonal is raised by parts of `sizes`.
MatrixXd LastOfInverseFactor(const MatrixXd& gram, const Eigen::VectorXd& sizes, Index count) {
  constexpr int kTries = 12;
  MatrixXd columns = MatrixXd::Zero(gram.rows(), count);
  double shift = 1e-7;
  for (int attempt = 0; attempt < kTries; ++attempt, shift *= 5) {
    MatrixXd shifted = gram;
    shifted.diagonal() += shift * sizes;
    const Eigen::LLT<MatrixXd> factor(shifted);
    // A shift that barely succeeds leaves a pivot near zero.
    if (factor.info() != Eigen::Success || !factor.matrixLLT().diagonal().allFinite() ||
        (attempt > 0 &&
         (factor.matrixLLT().diagonal().array().square() < 2 * shift * sizes.array()).any())) {
      continue;
    }
    columns.bottomRows(count).setIdentity();
    factor.matrixU().solveInPlace(columns);
    return columns;
  }
  columns.bottomRows(count).diagonal() = sizes.tail(count).cwiseSqrt().cwiseInverse();
  return columns;
}

// A unit charge on one cell or family, less one on another. Families count after the cells.
struct Shift {
  Index to, from;
};

MatrixXd WithFamilies(std::span<const double> means, std::span<const PatchFamily> families,
                      Index cells) {
  const Index size = cells + std::ssize(families);
  MatrixXd matrix = MatrixXd::Zero(size, size);
  matrix.topLeftCorner(cells, cells) = Eigen::Map<const MatrixXd>(means.data(), cells, cells);
  for (Index f = 0, cell = 0; f < std::ssize(families); ++f) {
    for (const double share : families[f].shares)
      matrix.col(cells + f) += share * matrix.col(cell++);
  }
  for (Index f = 0, cell = 0; f < std::ssize(families); ++f) {
    for (const double share : families[f].shares)
      matrix.row(cells + f) += share * matrix.row(cell++);
  }
  return matrix;
}

}  // namespace

std::vector<float> OrthonormalDetails(std::span<const double> means,
                                      std::span<const PatchFamily> families) {
  Index cells = 0;
  for (const PatchFamily& family : families) cells += std::ssize(family.shares);
  const Index last = std::ssize(families) - 1;
  std::vector<Shift> shifts;
  shifts.reserve(cells);
  for (Index f = 0; f < last; ++f) shifts.push_back({cells + f, cells + last});
  Index own = 0;
  for (Index f = 0, first = 0; f <= last; first += std::ssize(families[f++].shares)) {
    if (families[f].role == PatchFamily::kLater) continue;
    const std::vector<double>& shares = families[f].shares;
    const Index largest = std::ranges::max_element(shares) - shares.begin();
    for (Index i = 0; i < std::ssize(shares); ++i) {
      if (i != largest) shifts.push_back({first + i, cells + f});
    }
    if (families[f].role == PatchFamily::kOwn) own += std::ssize(shares) - 1;
  }
  if (own == 0) return {};

  const MatrixXd whole = WithFamilies(means, families, cells);
  const Index size = std::ssize(shifts);
  MatrixXd gram = MatrixXd::Zero(size, size);
  Eigen::VectorXd sizes(size);
  for (Index j = 0; j < size; ++j) {
    const auto [to, from] = shifts[j];
    sizes(j) = whole(to, to) + whole(from, from);
    for (Index i = j; i < size; ++i) {
      gram(i, j) = whole(shifts[i].to, to) - whole(shifts[i].from, to) - whole(shifts[i].to, from) +
                   whole(shifts[i].from, from);
    }
  }
  const MatrixXd columns = LastOfInverseFactor(gram, sizes, own);

  std::vector<float> charges;
  charges.reserve(own * cells);
  Eigen::VectorXd sum(whole.rows());
  for (Index j = 0; j < own; ++j) {
    sum.setZero();
    for (Index i = 0; i < size; ++i) {
      sum(shifts[i].to) += columns(i, j);
      sum(shifts[i].from) -= columns(i, j);
    }
    Index cell = 0;
    for (Index f = 0; f <= last; ++f) {
      for (const double share : families[f].shares) {
        charges.push_back(static_cast<float>(sum(cell++) + share * sum(cells + f)));
      }
    }
  }
  return charges;
}

std::vector<float> OrthonormalCharges(std::span<const double> means, int size) {
  const MatrixXd gram = Eigen::Map<const MatrixXd>(means.data(), size, size);
  const MatrixXd columns = LastOfInverseFactor(gram, gram.diagonal(), size);
  return {columns.data(), columns.data() + columns.size()};
}

}  // namespace h2bem
