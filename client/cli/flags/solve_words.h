// The values of the flags of solve and capacitance.

#ifndef CLIENT_CLI_FLAGS_SOLVE_WORDS_H_
#define CLIENT_CLI_FLAGS_SOLVE_WORDS_H_

#include <complex>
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

// A file with a table over the frequency.
struct TablePath {
  std::string path;
};

// [GROUP=]DATA.
struct DataFlag {
  std::string group;
  std::variant<std::string, Wave, ArrayPath, TablePath> source;
};

// [GROUP=]Z.
struct ImpedanceFlag {
  std::string group;
  std::variant<std::complex<double>, TablePath> source;
};

enum class PlotKind : std::uint8_t { kDefault, kSurface, kPolar, kSweep };

// [KIND:]FILE.
struct PlotFlag {
  PlotKind kind = PlotKind::kDefault;
  std::string path;
};

absl::StatusOr<Wave> ParseWave(const std::string& text);
absl::StatusOr<DataFlag> ParseData(const std::string& text);
// The same, or a table.
absl::StatusOr<DataFlag> ParseVelocity(const std::string& text);
absl::StatusOr<ImpedanceFlag> ParseImpedance(const std::string& text);
absl::StatusOr<PlotFlag> ParsePlot(const std::string& text);

// These return protobuf's text format: a string, and a list of strings for NAME,NAME,....
std::string StringLiteral(const std::string& text);
absl::StatusOr<std::string> ParseNames(const std::string& text);

// The path's extension in lower case, with its dot.
std::string Extension(const std::string& path);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_SOLVE_WORDS_H_
