// The values of the flags of solve and capacitance.

#ifndef CLIENT_CLI_FLAGS_SOLVE_WORDS_H_
#define CLIENT_CLI_FLAGS_SOLVE_WORDS_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "client/base/problem.h"

namespace h2bem::client {

struct ArrayPath {
  std::string path;
};

// [GROUP=]DATA.
struct DataFlag {
  std::string group;
  std::variant<std::string, Wave, ArrayPath> source;
};

enum class PlotKind : std::uint8_t { kDefault, kSurface, kPolar, kSweep };

// [KIND:]FILE.
struct PlotFlag {
  PlotKind kind = PlotKind::kDefault;
  std::string path;
};

absl::StatusOr<Wave> ParseWave(const std::string& text);
absl::StatusOr<DataFlag> ParseData(const std::string& text);
absl::StatusOr<PlotFlag> ParsePlot(const std::string& text);

// These return protobuf's text format: a message with a `group` and a complex `value` for
// [GROUP=]NUMBER, and a list of strings for NAME,NAME,....
absl::StatusOr<std::string> ParseGroupNumber(const std::string& text);
absl::StatusOr<std::string> ParseNames(const std::string& text);

// The path's extension in lower case, with its dot.
std::string Extension(const std::string& path);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SOLVE_WORDS_H_
