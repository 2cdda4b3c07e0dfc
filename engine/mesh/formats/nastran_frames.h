#ifndef ENGINE_MESH_FORMATS_NASTRAN_FRAMES_H_
#define ENGINE_MESH_FORMATS_NASTRAN_FRAMES_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "engine/base/vec3.h"
#include "engine/mesh/formats/nastran_card.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// The coordinate systems in which grid points are given: rectangular, cylindrical or spherical.
class NastranFrames {
 public:
  // `in` serves errors, and must outlive it.
  explicit NastranFrames(const Scanner& in) : in_(in) {}

  // Adds the system of a CORD2R, CORD2C or CORD2S card.
  absl::Status Add(const NastranCard& card);

  // `position` is that of the card which names the system. System 0 is the basic one.
  absl::StatusOr<Vec3> ToBasic(int64_t system, const Vec3& point, size_t position, int depth = 0);

 private:
  struct Frame {
    char kind;  // R, C or S.
    size_t position;
    // Its origin, a point on its z axis and one in its xz plane, in another system.
    int64_t reference;
    std::array<Vec3, 3> points;

    // Once resolved, the origin and the axes are in the basic system.
    bool is_resolved = false;
    Vec3 origin = {};
    std::array<Vec3, 3> axes = {};
  };

  absl::Status Resolve(Frame& frame, int depth);

  const Scanner& in_;
  absl::flat_hash_map<int64_t, Frame> frames_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_NASTRAN_FRAMES_H_
