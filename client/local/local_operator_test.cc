#include "client/local/local_operator.h"

#include <complex>
#include <cstdint>
#include <iterator>
#include <limits>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

using Complex = std::complex<double>;
using Rows = std::vector<std::vector<Complex>>;
constexpr Complex kI(0, 1);

DenseMatrix Real(int64_t rows, int64_t columns, std::vector<float> entries) {
  return {.rows = rows, .columns = columns, .entries = std::move(entries)};
}

Cluster MakeCluster(int64_t begin, int64_t end, std::vector<int64_t> children, DenseMatrix basis) {
  return {.begin = begin,
          .end = end,
          .children = std::move(children),
          .box = {},
          .rank = static_cast<int32_t>(basis.columns),
          .basis = std::move(basis)};
}

// Cluster 1 has the basis (2·1, 3·2)ᵀ through its children, and cluster 4 has (5). In cluster order
//
//       ( 1   7  10 )
//   H = ( 7   0  30 )   and position 3 has no support.
//       (10  30   4 )
H2Matrix Symmetric() {
  H2Matrix matrix;
  matrix.rows = {
      .permutation = {2, 0, 1, 3},
      .scale = {1, 2, 1, 1},
      .clusters = {MakeCluster(0, 3, {1, 4}, {}), MakeCluster(0, 2, {2, 3}, Real(2, 1, {1, 2})),
                   MakeCluster(0, 1, {}, Real(1, 1, {2})), MakeCluster(1, 2, {}, Real(1, 1, {3})),
                   MakeCluster(2, 3, {}, Real(1, 1, {5}))}};
  matrix.blocks = {{1, 4, true, Real(1, 1, {1})},
                   {2, 2, false, Real(1, 1, {1})},
                   {2, 3, false, Real(1, 1, {7})},
                   {4, 4, false, Real(1, 1, {4})}};
  return matrix;
}

// The same rows, and two columns with the basis (1, -1)ᵀ:
//
//       (2i  -2i)
//   H = (6i  -6i)
//       ( 8    9)
H2Matrix Rectangular() {
  H2Matrix matrix = Symmetric();
  matrix.is_complex = true;
  matrix.own_columns = {.permutation = {1, 0},
                        .scale = {1, 10},
                        .clusters = {MakeCluster(0, 2, {}, Real(2, 1, {1, -1}))}};
  matrix.blocks = {{1, 0, true, {.rows = 1, .columns = 1, .entries = std::vector{kI}}},
                   {4, 0, false, Real(1, 2, {8, 9})}};
  return matrix;
}

absl::StatusOr<LocalOperator> Create(H2Matrix matrix) {
  OperatorInfo info;
  info.rows = std::ssize(matrix.rows.permutation);
  info.columns = std::ssize(matrix.columns().permutation);
  info.is_complex = matrix.is_complex;
  info.is_symmetric = matrix.is_symmetric();
  return LocalOperator::Create(info, std::move(matrix));
}

// The product with `factor` times the identity.
Rows Dense(const H2Matrix& matrix, Transposition transposition, Complex factor = 1) {
  const LocalOperator local = Must(Create(matrix));
  const int64_t size = OperandLength(local.info().rows, local.info().columns, transposition);
  Vectors x = Vectors::Zeros(size, size, factor.imag() != 0);
  for (int64_t i = 0; i < size; ++i) {
    x.values[i * (size + 1) * x.reals_per_entry()] = factor.real();
    if (x.is_complex) x.values[2 * i * (size + 1) + 1] = factor.imag();
  }
  const Vectors y = Must(local.Apply(x, transposition));
  Rows rows(y.length);
  for (int64_t i = 0; i < y.length; ++i) {
    for (int64_t j = 0; j < size; ++j) rows[i].push_back(y.at(i, j) / factor);
  }
  return rows;
}

TEST(LocalOperatorTest, MirrorsTheBlocksOfASymmetricMatrix) {
  const Rows expected = {{0, 60, 14, 0}, {60, 4, 10, 0}, {14, 10, 1, 0}, {0, 0, 0, 0}};
  for (const Complex factor : {Complex(1), 2.0 * kI}) {
    EXPECT_EQ(Dense(Symmetric(), Transposition::kNone, factor), expected);
    EXPECT_EQ(Dense(Symmetric(), Transposition::kTranspose, factor), expected);
    EXPECT_EQ(Dense(Symmetric(), Transposition::kAdjoint, factor), expected);
  }
}

TEST(LocalOperatorTest, AppliesARectangularComplexMatrixThreeWays) {
  for (const Complex factor : {Complex(1), 2.0 * kI}) {
    EXPECT_EQ(Dense(Rectangular(), Transposition::kNone, factor),
              (Rows{{-120.0 * kI, 12.0 * kI}, {90, 8}, {-20.0 * kI, 2.0 * kI}, {0, 0}}));
    EXPECT_EQ(Dense(Rectangular(), Transposition::kTranspose, factor),
              (Rows{{-120.0 * kI, 90, -20.0 * kI, 0}, {12.0 * kI, 8, 2.0 * kI, 0}}));
    EXPECT_EQ(Dense(Rectangular(), Transposition::kAdjoint, factor),
              (Rows{{120.0 * kI, 90, 20.0 * kI, 0}, {-12.0 * kI, 8, -2.0 * kI, 0}}));
  }
}

TEST(LocalOperatorTest, RefusesABadOperand) {
  const LocalOperator local = Must(Create(Rectangular()));
  constexpr auto kInvalid = absl::StatusCode::kInvalidArgument;
  EXPECT_TRUE(Fails(local.Apply(Vectors::Real({1, 2, 3, 4})), kInvalid, "it must be 2"));
  EXPECT_TRUE(Fails(local.Apply({.length = 2, .values = {1}}), kInvalid, "values has 1 numbers"));
  EXPECT_TRUE(Fails(local.Apply(Vectors::Real({1e307, 1})), absl::StatusCode::kOutOfRange));
  const std::stop_source source;
  source.request_stop();
  EXPECT_TRUE(Fails(local.Apply(Vectors::Real({1, 2}), Transposition::kNone, source.get_token()),
                    absl::StatusCode::kCancelled));
}

TEST(LocalOperatorTest, NamesEachInconsistency) {
  const std::vector<std::pair<std::string, void (*)(H2Matrix&)>> faults = {
      {"entry 4 is out of range", [](H2Matrix& m) { m.rows.permutation[0] = 4; }},
      {"or repeated", [](H2Matrix& m) { m.rows.permutation[0] = 0; }},
      {"the scale: it has 3 of 4", [](H2Matrix& m) { m.rows.scale.pop_back(); }},
      {"no root", [](H2Matrix& m) { m.rows.clusters.clear(); }},
      {"positions outside", [](H2Matrix& m) { m.rows.clusters[0].end = 5; }},
      {"do not cover", [](H2Matrix& m) { m.rows.clusters[0].end = 4; }},
      {"the child 0", [](H2Matrix& m) { m.rows.clusters[1].children[0] = 0; }},
      {"the child 9", [](H2Matrix& m) { m.rows.clusters[1].children[0] = 9; }},
      {"cluster 2 has no parent", [](H2Matrix& m) { m.rows.clusters[1].children.clear(); }},
      {"the rank -1", [](H2Matrix& m) { m.rows.clusters[4].rank = -1; }},
      {"the basis of cluster 4", [](H2Matrix& m) { m.rows.clusters[4].basis = {}; }},
      {"no such cluster", [](H2Matrix& m) { m.blocks[0].column_cluster = 5; }},
      {"it must be 2 × 1", [](H2Matrix& m) { m.blocks[0].is_far = false; }},
      {"it has 0 of 1", [](H2Matrix& m) { m.blocks[0].entries = Real(1, 1, {}); }},
      {"must be real", [](H2Matrix& m) { m.blocks[0].entries.entries = std::vector{kI}; }},
      {"not finite",
       [](H2Matrix& m) { m.rows.scale[0] = std::numeric_limits<double>::infinity(); }},
      {"overlap", [](H2Matrix& m) { m.blocks.push_back({3, 2, false, Real(1, 1, {7})}); }},
      {"overlap", [](H2Matrix& m) { m.blocks.push_back({3, 4, false, Real(1, 1, {7})}); }},
  };
  for (const auto& [message, spoil] : faults) {
    H2Matrix matrix = Symmetric();
    spoil(matrix);
    EXPECT_TRUE(Fails(Create(matrix), absl::StatusCode::kInvalidArgument, message));
  }
}

}  // namespace
}  // namespace h2bem::client
