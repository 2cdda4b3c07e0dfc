#ifndef ENGINE_MESH_FORMATS_VTU_ARRAYS_H_
#define ENGINE_MESH_FORMATS_VTU_ARRAYS_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/compression.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

// Where the node starts in the file.
size_t PositionOf(pugi::xml_node node);

// Decodes the DataArray elements of a file: text, base64 or appended, and compressed or not.
class VtuArrays {
 public:
  // `file` is the VTKFile element, and `appended` what follows the underscore in AppendedData. `in`
  // has the whole content, for errors. All must outlive the result.
  static absl::StatusOr<VtuArrays> Create(pugi::xml_node file, std::string_view appended,
                                          const Scanner& in);

  // The array must have `count` values. A double holds any index that can be valid. Text adds its
  // digits to `digits`, unless that is null.
  absl::StatusOr<std::vector<double>> Read(pugi::xml_node array, int64_t count,
                                           PrintedDigits* digits = nullptr);

 private:
  class Bytes;

  VtuArrays(std::string_view appended, const Scanner& in) : appended_(appended), in_(&in) {}

  // Their errors give the cause alone.
  absl::StatusOr<std::vector<double>> Decode(pugi::xml_node array, int64_t count,
                                             PrintedDigits* digits);
  absl::StatusOr<std::string> Unpack(Bytes bytes, int64_t size);
  absl::StatusOr<std::string> Expand(Bytes& bytes, int64_t size);
  absl::StatusOr<std::vector<int64_t>> ReadSizes(Bytes& bytes, int64_t count) const;

  std::string_view appended_;
  const Scanner* in_;
  bool is_appended_raw_ = false;
  std::endian order_ = std::endian::little;
  int size_bytes_ = 4;
  std::optional<Compressor> compressor_;
  int64_t decoded_bytes_ = 0;  // The total of all arrays, which may share their data.
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_VTU_ARRAYS_H_
