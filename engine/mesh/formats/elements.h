// The elements of a file, and their kinds, whatever numbers a format gives those.

#ifndef ENGINE_MESH_FORMATS_ELEMENTS_H_
#define ENGINE_MESH_FORMATS_ELEMENTS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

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

struct FileElement {
  Shape shape;
  int64_t number;         // The number that the file gives it.
  size_t position;        // Its position in the file.
  bool is_label = false;  // It only names a face of a volume.
};

// Elements with their corners, which are positions among the vertices.
class ElementList {
 public:
  void Add(const FileElement& element, std::span<const int64_t> corners) {
    elements_.push_back(element);
    corners_.insert(corners_.end(), corners.begin(), corners.end());
    ends_.push_back(corners_.size());
  }

  size_t size() const { return elements_.size(); }
  const FileElement& operator[](size_t index) const { return elements_[index]; }
  std::span<const int64_t> corners(size_t index) const {
    return {corners_.data() + ends_[index], corners_.data() + ends_[index + 1]};
  }

 private:
  std::vector<FileElement> elements_;
  std::vector<int64_t> corners_;
  std::vector<size_t> ends_ = {0};
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ELEMENTS_H_
