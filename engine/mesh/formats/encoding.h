#ifndef ENGINE_MESH_FORMATS_ENCODING_H_
#define ENGINE_MESH_FORMATS_ENCODING_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace h2bem {

// The content without a byte order mark. Text comes in UTF-8 if it was UTF-16 or UTF-32, and with
// ordinary spaces for no-break ones. The result points into `content`, or into `storage`.
absl::StatusOr<std::string_view> ToPlainBytes(std::string_view content, std::string& storage);

// A name from a file as UTF-8 without control characters, cut to 200 bytes. One that is not UTF-8
// is taken for Latin-1.
std::string PrintableName(std::string_view name);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ENCODING_H_
