#ifndef ENGINE_MESH_FORMATS_ELEMENT_LIST_H_
#define ENGINE_MESH_FORMATS_ELEMENT_LIST_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/formats/element_type.h"

namespace h2bem {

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

#endif  // ENGINE_MESH_FORMATS_ELEMENT_LIST_H_
