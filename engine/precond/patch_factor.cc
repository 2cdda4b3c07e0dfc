#include "engine/precond/patch_factor.h"

#include <algorithm>

#include "engine/base/padding.h"
#include "engine/precond/inverse_factor.h"

namespace h2bem {
namespace {

// A unit charge on one cell or family, less one on another. Families count after the cells.
struct Shift {
  int64_t to, from;
};

// The means between all cells and families.
class MeansWithFamilies {
 public:
  MeansWithFamilies(std::span<const double> means, std::span<const PatchFamily> families,
                    int64_t cells)
      : size_(cells + std::ssize(families)) {
    thread_local std::vector<double> room;
    room.resize(size_ * size_);
    entries_ = room.data();
    for (int64_t f = cells, cell = 0; const PatchFamily& family : families) {
      double* sums = row(f++);
      std::fill_n(sums, cells, 0);
      for (const double share : family.shares) {
        const double* from = &means[cell * cells];
        std::copy_n(from, cells, row(cell++));
        for (int64_t j = 0; j < cells; ++j) sums[j] += share * from[j];
      }
    }
    for (int64_t f = cells; f < size_; ++f) {
      for (int64_t j = 0; j < cells; ++j) row(j)[f] = row(f)[j];
      for (int64_t other = cells, cell = 0; const PatchFamily& family : families) {
        double sum = 0;
        for (const double share : family.shares) sum += share * row(f)[cell++];
        row(f)[other++] = sum;
      }
    }
  }

  double* row(int64_t index) const { return entries_ + index * size_; }

 private:
  int64_t size_;
  double* entries_;
};

}  // namespace

std::vector<float> OrthonormalDetails(std::span<const double> means,
                                      std::span<const PatchFamily> families) {
  int64_t cells = 0;
  for (const PatchFamily& family : families) cells += std::ssize(family.shares);
  const int64_t last = std::ssize(families) - 1;
  std::vector<Shift> shifts;
  shifts.reserve(cells);
  for (int64_t f = 0; f < last; ++f) shifts.push_back({cells + f, cells + last});
  int64_t own = 0;
  for (int64_t f = 0, first = 0; f <= last; first += std::ssize(families[f++].shares)) {
    if (families[f].role == PatchFamily::kLater) continue;
    const std::span<const double> shares = families[f].shares;
    const int64_t largest = std::ranges::max_element(shares) - shares.begin();
    for (int64_t i = 0; i < std::ssize(shares); ++i) {
      if (i != largest) shifts.push_back({first + i, cells + f});
    }
    if (families[f].role == PatchFamily::kOwn) own += std::ssize(shares) - 1;
  }
  if (own == 0) return {};

  const MeansWithFamilies whole(means, families, cells);
  const int64_t size = std::ssize(shifts);
  std::vector<double> gram(size * PadToLanes(size));
  std::vector<double> sizes(size);
  for (int64_t i = 0; i < size; ++i) {
    const double* to = whole.row(shifts[i].to);
    const double* from = whole.row(shifts[i].from);
    sizes[i] = to[shifts[i].to] + from[shifts[i].from];
    double* row = &gram[i * PadToLanes(size)];
    for (int64_t j = i; j < size; ++j)
      row[j] = to[shifts[j].to] - to[shifts[j].from] - from[shifts[j].to] + from[shifts[j].from];
  }
  const std::vector<double> columns = LastOfInverseFactor(gram, sizes, own);

  std::vector<double> sums((cells + last + 1) * own);
  for (int64_t i = 0; i < size; ++i) {
    for (int64_t j = 0; j < own; ++j) {
      sums[shifts[i].to * own + j] += columns[i * PadToLanes(own) + j];
      sums[shifts[i].from * own + j] -= columns[i * PadToLanes(own) + j];
    }
  }
  std::vector<float> charges(own * cells);
  for (int64_t f = 0, cell = 0; f <= last; ++f) {
    for (const double share : families[f].shares) {
      for (int64_t j = 0; j < own; ++j)
        charges[j * cells + cell] =
            static_cast<float>(sums[cell * own + j] + share * sums[(cells + f) * own + j]);
      ++cell;
    }
  }
  return charges;
}

std::vector<float> OrthonormalCharges(std::span<const double> means, int size) {
  const int64_t stride = PadToLanes(size);
  std::vector<double> gram(size * stride);
  std::vector<double> diagonal(size);
  for (int64_t i = 0; i < size; ++i) {
    std::copy_n(&means[i * size], size, &gram[i * stride]);
    diagonal[i] = means[i * size + i];
  }
  const std::vector<double> columns = LastOfInverseFactor(gram, diagonal, size);
  std::vector<float> charges(means.size());
  for (int64_t i = 0; i < std::ssize(charges); ++i)
    charges[i] = static_cast<float>(columns[i % size * stride + i / size]);
  return charges;
}

}  // namespace h2bem
