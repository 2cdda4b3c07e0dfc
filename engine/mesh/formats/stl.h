// STL, in ASCII and binary. A facet faces as its vertices run, and its stored normal is ignored.

#ifndef ENGINE_MESH_FORMATS_STL_H_
#define ENGINE_MESH_FORMATS_STL_H_

#include <string_view>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/mesh_file.h"

namespace h2bem {

// A binary file has no signature, so it is recognised by its size.
bool IsWholeBinaryStl(std::string_view content);
// This is asked of content that fits no other format, so that it gets the most helpful message.
bool MayBeDamagedBinaryStl(std::string_view name, std::string_view content);
absl::StatusOr<MeshFile> ReadBinaryStl(std::string_view content);

bool IsTextStl(std::string_view content);
absl::StatusOr<MeshFile> ReadTextStl(std::string_view content);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_STL_H_
