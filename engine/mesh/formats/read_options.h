#ifndef ENGINE_MESH_FORMATS_READ_OPTIONS_H_
#define ENGINE_MESH_FORMATS_READ_OPTIONS_H_

#include <cstdint>

namespace h2bem {

// Which surface to take from a file that has both volume and surface elements.
enum class SurfaceChoice : std::uint8_t {
  kDefault,   // The surface elements, with a warning if the volume's boundary has more.
  kElements,  // The surface elements, without that warning.
  kBoundary,  // The volume's boundary, with the groups of both.
};

struct ReadOptions {
  SurfaceChoice surface = SurfaceChoice::kDefault;
  // Reads as the first release did: volumes meet only where they share nodes, and an element that
  // Gmsh repeats in reverse is another. What was stored with that release has such triangles.
  bool has_first_rules = false;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_READ_OPTIONS_H_
