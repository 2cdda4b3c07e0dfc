#include "server/wire/plane_waves.h"

#include "server/wire/common.h"

namespace h2bem::server {
namespace {

// All terms but the mass matrix.
constexpr int kLayers = 4;

}  // namespace

v1::WaveGrid WaveGridOf(const WaveMatrixParts& parts) {
  v1::WaveGrid proto;
  SetComplex(parts.grid.wavenumber, *proto.mutable_wavenumber());
  for (int i = 0; i < kLayers; ++i) SetComplex(parts.weights[kTerms[i]], *proto.add_weights());
  proto.set_width(parts.grid.width);
  proto.set_squared_separation(parts.grid.separation2);
  proto.set_overhang(parts.grid.overhang);
  proto.set_error(parts.grid.error);
  proto.set_rounded(parts.grid.least_precision == Precision::kSingle);
  proto.set_one_side(parts.rows == parts.columns);
  return proto;
}

absl::StatusOr<WaveArrays> ParseWaveGrid(const v1::WaveGrid& proto) {
  if (proto.weights_size() != kLayers)
    return absl::InvalidArgumentError("the plane waves must have four weights");
  WaveArrays arrays;
  arrays.grid.wavenumber = ParseComplex(proto.wavenumber());
  for (int i = 0; i < kLayers; ++i) arrays.weights[kTerms[i]] = ParseComplex(proto.weights(i));
  arrays.grid.width = proto.width();
  arrays.grid.separation2 = proto.squared_separation();
  arrays.grid.overhang = proto.overhang();
  arrays.grid.error = proto.error();
  arrays.grid.least_precision = proto.rounded() ? Precision::kSingle : Precision::kDouble;
  arrays.has_one_side = proto.one_side();
  return arrays;
}

}  // namespace h2bem::server
