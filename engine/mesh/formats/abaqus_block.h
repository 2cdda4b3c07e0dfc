// The syntax of an Abaqus input file. A block is a keyword's line and the data lines below it:
//
//   *ELEMENT, TYPE=S3, ELSET=cone
//   1, 4, 3, 2

#ifndef ENGINE_MESH_FORMATS_ABAQUS_BLOCK_H_
#define ENGINE_MESH_FORMATS_ABAQUS_BLOCK_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// A cursor over the blocks. `in` must outlive it.
class AbaqusBlock {
 public:
  explicit AbaqusBlock(Scanner& in) : in_(in) {}

  // Moves to the next keyword, if there is one.
  bool Next();
  // The keyword in lower case, without its star and without blanks.
  const std::string& keyword() const { return keyword_; }
  // `name` is in lower case.
  bool Has(const std::string& name) const { return parameters_.contains(name); }
  // A parameter's value without its quotes, or empty if it is not given.
  std::string Parameter(const std::string& name) const;

  // Moves to the block's next data line, if there is one.
  bool NextLine();
  // That line's fields, without blanks and quotes around them, and without empty ones at its end.
  const std::vector<std::string_view>& fields() const { return fields_; }
  absl::StatusOr<int64_t> Integer(size_t field, std::string_view what) const;
  // An empty or missing field is 0.
  absl::StatusOr<double> Real(size_t field, std::string_view what) const;

  const Scanner& scanner() const { return in_; }
  // The position of the current line in the file.
  size_t position() const { return position_; }
  absl::Status Error(std::string_view cause) const { return in_.ErrorAt(position_, cause); }

  // Fails once the file has expanded to far more than its size, as ranges and instances can.
  absl::Status Spend(int64_t items);

 private:
  // Moves past comments to the next line. Returns false at the end of the file.
  bool SeekLine();
  void Split(std::string_view line);
  absl::Status Unexpected(size_t field, std::string_view what) const;

  Scanner& in_;
  size_t position_ = 0;
  int64_t spent_items_ = 0;
  std::string keyword_;
  std::map<std::string, std::string> parameters_;
  std::vector<std::string_view> fields_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_ABAQUS_BLOCK_H_
