#include "engine/precond/patch_factor.h"

#include <algorithm>
#include <cstring>
#include <variant>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/precond/patch_factor.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/precond/inverse_factor-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

// A unit charge on one cell or family, less one on a family. Families count after the cells.
struct Shift {
  int64_t to, from;
};

// The ways to shift charge in a patch. Those within the own families are the last `own`.
struct Shifts {
  Shifts(std::span<const PatchCell> cells, std::span<const FamilyRole> families) {
    const int64_t size = std::ssize(cells);
    const int64_t last = std::ssize(families) - 1;
    // The largest cell of a family gets no shift of its own.
    std::vector<int64_t> largest(families.size(), -1);
    for (int64_t i = 0; i < size; ++i) {
      int64_t& best = largest[cells[i].family];
      best = best < 0 || cells[i].share > cells[best].share ? i : best;
    }
    all.reserve(size);
    for (int64_t family = 0; family < last; ++family) all.push_back({size + family, size + last});
    for (const FamilyRole role : {FamilyRole::kEarlier, FamilyRole::kOwn}) {
      const int64_t before = std::ssize(all);
      for (int64_t i = 0; i < size; ++i) {
        const int32_t family = cells[i].family;
        if (families[family] == role && largest[family] != i) all.push_back({i, size + family});
      }
      own = std::ssize(all) - before;
    }
  }

  std::vector<Shift> all;
  int64_t own = 0;
};

// to += factor · from, in whole SIMD vectors.
template <class Real>
HWY_INLINE void AddScaled(double factor, const Real* from, int64_t count, Real* to) {
  using P = Pack<Real>;
  for (int64_t j = 0; j < count; j += P::kLanes)
    (P::Load(to + j) + P(factor) * P::Load(from + j)).Store(to + j);
}

// to[j][i] = from[i][j]. It rounds the rows up to a multiple of 4, and the columns to whole
// vectors.
template <class Real>
HWY_INLINE void Transpose(const Real* from, int64_t from_stride, int64_t rows, int64_t columns,
                          Real* to, int64_t to_stride) {
  using P = Pack<Real>;
  for (int64_t i = 0; i < rows; i += 4) {
    for (int64_t j = 0; j < columns; j += P::kLanes) {
      const auto row = [&](int k) HWY_ATTR { return P::Load(from + (i + k) * from_stride + j).v; };
      Real fours[4 * P::kLanes];
      hn::StoreInterleaved4(row(0), row(1), row(2), row(3), typename P::Tag(), fours);
      H2BEM_UNROLL
      for (int k = 0; k < P::kLanes; ++k)
        std::memcpy(to + (j + k) * to_stride + i, fours + 4 * k, 4 * sizeof(Real));
    }
  }
}

// A row for each cell, and behind them one for each family.
template <class Real>
struct Rows {
  using P = Pack<Real>;

  Real* operator[](int64_t index) const {
    return index < cells ? of_cells + index * stride : of_families + (index - cells) * stride;
  }

  // Gives each family the mean of its cells' rows.
  HWY_INLINE void Average(std::span<const PatchCell> members, int64_t families) const {
    std::fill_n(of_families, families * stride, 0);
    for (int64_t i = 0; i < cells; ++i)
      AddScaled(members[i].share, of_cells + i * stride, stride,
                (*this)[cells + members[i].family]);
  }

  // Writes a row for each shift.
  HWY_INLINE void Subtract(std::span<const Shift> shifts, Real* out) const {
    for (const Shift& shift : shifts) {
      const Real* to = (*this)[shift.to];
      const Real* from = (*this)[shift.from];
      for (int64_t j = 0; j < stride; j += P::kLanes, out += P::kLanes)
        (P::Load(to + j) - P::Load(from + j)).Store(out);
    }
  }

  Real* of_cells;
  Real* of_families;
  int64_t cells;
  int64_t stride;
};

// With half their diagonal the means are L, and the whole matrix is L + Lᵀ. The shifts are the rows
// of S, and so their Gram matrix is X + Xᵀ, where X = S (S L)ᵀ takes only sums of rows.
template <class Real>
HWY_FLATTEN PatchCharges DetailsAs(PatchMeans<Real>& means, std::span<const PatchCell> cells,
                                   std::span<const FamilyRole> roles) {
  const Shifts shifts(cells, roles);
  if (shifts.own == 0) return {};
  const int64_t count = means.size();
  const int64_t families = std::ssize(roles);
  const int64_t size = std::ssize(shifts.all);
  const int64_t stride = PadToLanes(size);
  // Both are square, and have room for the families and for the padding of a transposition.
  const int64_t side = PadToLanes(count + families);
  thread_local Scratch scratch;
  Real* const half = scratch.Get<Real>(2 * side * side);
  Real* const spare = half + side * side;

  std::vector<Real> own_means(count + families);
  for (int64_t i = 0; i < count; ++i) own_means[i] = 2 * (means.row(i)[i] /= 2);
  const Rows<Real> lower = {means.row(0), spare, count, means.stride()};
  lower.Average(cells, families);
  for (int64_t i = 0; i < count; ++i)
    own_means[count + cells[i].family] +=
        Real(2 * cells[i].share) * lower[count + cells[i].family][i];
  lower.Subtract(shifts.all, half);

  const Rows<Real> turned = {spare, spare + count * stride, count, stride};
  std::fill(half + size * lower.stride, half + stride * lower.stride, 0);
  Transpose(half, lower.stride, stride, count, spare, stride);
  turned.Average(cells, families);
  Real* const gram = half;
  turned.Subtract(shifts.all, gram);
  std::fill(gram + size * stride, gram + stride * stride, 0);
  Transpose(gram, stride, stride, size, spare, stride);
  AddScaled(1, spare, size * stride, gram);
  std::vector<Real> sizes(size);
  for (int64_t i = 0; i < size; ++i)
    sizes[i] = own_means[shifts.all[i].to] + own_means[shifts.all[i].from];
  const Real* columns = InverseFactor<Real>::LastColumns(gram, sizes, shifts.own);

  const int64_t width = PadToLanes(shifts.own);
  const Rows<Real> sums = {spare, spare + count * width, count, width};
  std::fill_n(spare, side * width, 0);
  for (int64_t i = 0; i < size; ++i) {
    AddScaled(1, &columns[i * width], width, sums[shifts.all[i].to]);
    AddScaled(-1, &columns[i * width], width, sums[shifts.all[i].from]);
  }
  for (int64_t i = 0; i < count; ++i)
    AddScaled(cells[i].share, sums[count + cells[i].family], width, sums[i]);
  PatchCharges charges = {std::vector<float>(shifts.own * count + kMaxLanes), shifts.own};
  Transpose(spare, width, count, shifts.own, half, side);
  for (int64_t j = 0; j < shifts.own; ++j)
    std::copy_n(half + j * side, count, &charges.values[j * count]);
  return charges;
}

template <class Real>
PatchCharges ChargesAs(PatchMeans<Real>& means) {
  const int64_t size = means.size();
  const int64_t stride = means.stride();
  std::vector<Real> diagonal(size);
  for (int64_t i = 0; i < size; ++i) {
    for (int64_t j = 0; j < i; ++j) means.row(j)[i] = means.row(i)[j];
    diagonal[i] = means.row(i)[i];
  }
  const Real* columns = InverseFactor<Real>::LastColumns(means.row(0), diagonal, size);
  PatchCharges charges = {std::vector<float>(size * size + kMaxLanes), size};
  for (int64_t i = 0; i < size * size; ++i)
    charges.values[i] = static_cast<float>(columns[i % size * stride + i / size]);
  return charges;
}

PatchCharges DetailsOnTarget(AnyPatchMeans& means, std::span<const PatchCell> cells,
                             std::span<const FamilyRole> roles) {
  return std::visit([&](auto& each) { return DetailsAs(each, cells, roles); }, means);
}

PatchCharges ChargesOnTarget(AnyPatchMeans& means) {
  return std::visit([](auto& each) { return ChargesAs(each); }, means);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(DetailsOnTarget);
HWY_EXPORT(ChargesOnTarget);

PatchCharges OrthonormalDetails(AnyPatchMeans means, std::span<const PatchCell> cells,
                                std::span<const FamilyRole> families) {
  return HWY_DYNAMIC_DISPATCH(DetailsOnTarget)(means, cells, families);
}

PatchCharges OrthonormalCharges(AnyPatchMeans means) {
  return HWY_DYNAMIC_DISPATCH(ChargesOnTarget)(means);
}

}  // namespace h2bem
#endif
