// Pieces of the messages about a mesh.

#ifndef ENGINE_MESH_WORDING_H_
#define ENGINE_MESH_WORDING_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/strings/str_format.h"
#include "engine/base/vec3.h"
#include "engine/mesh/mesh_report.h"

namespace h2bem {

// INVALID_ARGUMENT with a formatted message.
template <class... Values>
absl::Status InvalidMesh(const absl::FormatSpec<Values...>& format, const Values&... values) {
  return absl::InvalidArgumentError(absl::StrFormat(format, values...));
}

// "1 triangle" or "3 triangles". `plural` is for the nouns that do not just add an s.
inline std::string Counted(int64_t count, std::string_view noun, std::string_view plural = {}) {
  if (count == 1) return absl::StrFormat("1 %s", noun);
  if (plural.empty()) return absl::StrFormat("%d %ss", count, noun);
  return absl::StrFormat("%d %s", count, plural);
}

inline std::string PointText(const Vec3& point) {
  return absl::StrFormat("(%.9g, %.9g, %.9g)", point.x, point.y, point.z);
}

// A place as text, such as "element 8 of the file (triangle 14), at (1, 2, 0.5)".
inline std::string PlaceText(const MeshPlace& place) {
  std::string position = PointText(place.position);
  if (place.triangle < 0) return position;
  if (place.element == place.triangle) {
    return absl::StrFormat("triangle %d (counting from 0), at %s", place.triangle, position);
  }
  return absl::StrFormat("element %d of the file (triangle %d), at %s", place.element,
                         place.triangle, position);
}

}  // namespace h2bem

#endif  // ENGINE_MESH_WORDING_H_
