#ifndef ENGINE_MESH_CURVED_EDGE_CURVES_H_
#define ENGINE_MESH_CURVED_EDGE_CURVES_H_

#include <algorithm>
#include <cstdint>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/mesh/curved/patch.h"

namespace h2bem {

// The one curve between two vertices, which all the triangles of that edge share.
class EdgeCurves {
 public:
  // Whether the edge has been set, even as straight.
  bool Has(int32_t from, int32_t to) const { return curves_.contains(Key(from, to)); }

  // An edge is straight until it is set.
  EdgeCurve Get(int32_t from, int32_t to) const {
    const auto entry = curves_.find(Key(from, to));
    if (entry == curves_.end()) return {};
    return from < to ? entry->second : entry->second.Reversed();
  }

  void Set(int32_t from, int32_t to, const EdgeCurve& curve) {
    curves_[Key(from, to)] = from < to ? curve : curve.Reversed();
  }

 private:
  static std::pair<int32_t, int32_t> Key(int32_t a, int32_t b) { return std::minmax(a, b); }

  absl::flat_hash_map<std::pair<int32_t, int32_t>, EdgeCurve> curves_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_EDGE_CURVES_H_
