#ifndef ENGINE_MESH_FORMATS_NASTRAN_CARD_H_
#define ENGINE_MESH_FORMATS_NASTRAN_CARD_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/vec3.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// An entry of bulk data, with its continuation lines.
class NastranCard {
 public:
  // Reads the next card, if there is one. `in` must outlive its use.
  bool Read(Scanner& in);

  const std::string& name() const { return name_; }  // It is in capitals, without a star.
  size_t position() const { return position_; }

  // Field 0 is the first behind the name.
  bool IsBlank(size_t field) const { return field >= fields_.size() || fields_[field].empty(); }
  // The field in lower case.
  std::string Text(size_t field) const { return IsBlank(field) ? "" : Lower(fields_[field]); }
  // A blank field is an error, unless `if_blank` gives a value for it.
  absl::StatusOr<int64_t> Integer(size_t field, std::string_view what,
                                  std::optional<int64_t> if_blank = std::nullopt) const;
  // Reads three fields, of which a blank one is 0.
  absl::StatusOr<Vec3> Point(size_t first_field) const;

  absl::Status Error(std::string_view cause) const { return in_->ErrorAt(position_, cause); }

 private:
  void AddLine(std::string_view line);
  absl::Status Unexpected(size_t field, std::string_view what) const;

  const Scanner* in_ = nullptr;
  std::string name_;
  size_t position_ = 0;
  std::vector<std::string> fields_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_NASTRAN_CARD_H_
