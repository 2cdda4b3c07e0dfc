// The single lines of FastCap's and FasterCap's files. Names point into the file's content.

#ifndef ENGINE_MESH_FORMATS_FASTCAP_STATEMENT_H_
#define ENGINE_MESH_FORMATS_FASTCAP_STATEMENT_H_

#include <array>
#include <complex>
#include <cstddef>
#include <optional>
#include <string_view>

#include "absl/status/statusor.h"
#include "engine/base/vec3.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

struct FastCapStatement {
  enum Letter : char {
    kQuadrilateral = 'Q',
    kTriangle = 'T',
    kRename = 'N',
    kGroupName = 'G',
    kConductors = 'C',
    kInterface = 'D',
    kThinConductors = 'B',
  };

  bool is_panel() const { return letter == kQuadrilateral || letter == kTriangle; }
  bool includes_file() const { return letter == kConductors || is_between_media(); }
  bool is_between_media() const { return letter == kInterface || letter == kThinConductors; }

  Letter letter = kQuadrilateral;
  bool joins_next = false;           // The flag +.
  bool is_reference_inside = false;  // The flag -.
  size_t position = 0;
  std::string_view name;  // It is that of a conductor, a group or a file.
  std::string_view new_name;
  std::array<Vec3, 4> corners = {};  // A triangle repeats its last.
  Vec3 offset = {};
  std::optional<Vec3> reference;
  // A loss is a positive imaginary part, unlike in the file.
  std::complex<double> outer = 1;
  std::complex<double> inner = 1;
};

// Whether a line that begins with this word, or the rest of a line, is a comment.
bool BeginsFastCapComment(std::string_view word);

// Whether the line has the letter of a panel or a file, a name, and at least so many words that
// could be numbers or parts of a complex one.
bool IsStatementWithNumbers(Scanner line, int count);

// Reads the line at whose first word the scanner stands, and adds its lengths to `digits`.
absl::StatusOr<FastCapStatement> ReadFastCapStatement(Scanner in, PrintedDigits& digits);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_FASTCAP_STATEMENT_H_
