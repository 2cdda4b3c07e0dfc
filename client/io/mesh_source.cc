#include "client/io/mesh_source.h"

#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/numbers.h"
#include "client/base/status_macros.h"
#include "client/io/included_files.h"
#include "client/io/input_file.h"

namespace h2bem::client {

absl::StatusOr<MeshSource> LoadMeshSource(const std::string& path_or_sphere) {
  constexpr std::string_view kSphere = "sphere:";
  if (path_or_sphere.starts_with(kSphere)) {
    Sphere sphere;
    if (!absl::SimpleAtoi(path_or_sphere.substr(kSphere.size()), &sphere.divisions)) {
      return absl::InvalidArgumentError(
          path_or_sphere + ": N in sphere:N must be a small whole number, as in sphere:32");
    }
    return sphere;
  }
  CLIENT_ASSIGN_OR_RETURN(std::string content, ReadWholeFile(path_or_sphere));
  CLIENT_ASSIGN_OR_RETURN(content, WithIncludedFiles(path_or_sphere, std::move(content)));
  return MeshFile{.name = path_or_sphere, .content = std::move(content)};
}

}  // namespace h2bem::client
