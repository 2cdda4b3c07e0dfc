// The nodes of a file's second-order elements other than their corners, and the faces they curve.

#ifndef ENGINE_MESH_FORMATS_MIDDLE_NODES_H_
#define ENGINE_MESH_FORMATS_MIDDLE_NODES_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/mesh_labels.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

class MiddleNodes {
 public:
  // Elements come in rising order, and `places` is from MiddlePlaces. A node that turns out to be
  // no vertex counts as left out.
  void Add(size_t element, std::string_view places, std::span<const int64_t> nodes);

  bool empty() const { return entries_.empty(); }

  // The shape of the element, or of one of its faces, unless that has straight edges and no bulge
  // between them. `face` has the vertices at its corners, which may be copies of the element's own.
  // The triangles are for the caller to fill in.
  std::optional<CurvedElement> CurvedFace(size_t element, std::span<const int64_t> element_corners,
                                          std::span<const int64_t> face,
                                          std::span<const Vec3> vertices,
                                          const Rounding& rounding) const;

 private:
  struct Entry {
    size_t element;
    std::string_view places;
    size_t begin, end;  // Its range of `nodes_`.
  };

  std::vector<Entry> entries_;
  std::vector<int64_t> nodes_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_MIDDLE_NODES_H_
