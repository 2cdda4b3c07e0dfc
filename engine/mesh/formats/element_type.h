// The kinds of element in a file, whatever their numbers in a format.

#ifndef ENGINE_MESH_FORMATS_ELEMENT_TYPE_H_
#define ENGINE_MESH_FORMATS_ELEMENT_TYPE_H_

#include <algorithm>
#include <cstdint>
#include <span>

namespace h2bem {

// Corners come first among an element's nodes. A volume's run around its base, and then to its apex
// or around its top.
enum class Shape : std::uint8_t {
  kPointOrLine,
  kTriangle,
  kQuad,
  kPolygon,
  kStrip,
  kTetrahedron,
  kPyramid,
  kPrism,
  kHexahedron,
  kOtherVolume,
};

inline bool IsVolume(Shape shape) { return shape >= Shape::kTetrahedron; }

inline int Dimension(Shape shape) { return IsVolume(shape) ? 3 : 2; }

// Returns 0 if the shape has no fixed number.
inline int CornerCount(Shape shape) {
  switch (shape) {
    case Shape::kTriangle:
      return 3;
    case Shape::kQuad:
    case Shape::kTetrahedron:
      return 4;
    case Shape::kPyramid:
      return 5;
    case Shape::kPrism:
      return 6;
    case Shape::kHexahedron:
      return 8;
    default:
      return 0;
  }
}

struct ElementType {
  int code;
  Shape shape;
  int nodes;  // This is 0 if the number varies.
};

// Returns null if no type has this code.
inline const ElementType* FindType(std::span<const ElementType> types, int64_t code) {
  const auto type = std::ranges::find(types, code, &ElementType::code);
  return type == types.end() ? nullptr : &*type;
}

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ELEMENT_TYPE_H_
