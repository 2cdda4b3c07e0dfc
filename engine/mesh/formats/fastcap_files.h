// The files within one text of FastCap or FasterCap: its main part, and its File sections.

#ifndef ENGINE_MESH_FORMATS_FASTCAP_FILES_H_
#define ENGINE_MESH_FORMATS_FASTCAP_FILES_H_

#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "engine/mesh/formats/fastcap_notices.h"
#include "engine/mesh/formats/fastcap_statement.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

struct FastCapFiles {
  // The main part's name is empty.
  absl::flat_hash_map<std::string_view, std::vector<FastCapStatement>> statements;
  PrintedDigits digits;
};

// Reads the main part and all that it includes. In the result every included file exists, none
// includes itself, and the expansion is within the limits.
absl::StatusOr<FastCapFiles> ReadFastCapFiles(const Scanner& text, FastCapNotices& notices);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_FASTCAP_FILES_H_
