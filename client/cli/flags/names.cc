#include "client/cli/flags/names.h"

#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/base/operator.h"

namespace h2bem::client {
namespace {

template <class Enum, size_t kSize>
using Vocabulary = std::array<std::pair<const char*, Enum>, kSize>;

constexpr Vocabulary<OperatorKind, 5> kKinds = {
    {{"single-layer", OperatorKind::kSingleLayer},
     {"double-layer", OperatorKind::kDoubleLayer},
     {"adjoint-double-layer", OperatorKind::kAdjointDoubleLayer},
     {"hypersingular", OperatorKind::kHypersingular},
     {"mass", OperatorKind::kMass}}};
constexpr Vocabulary<Space, 3> kSpaces = {
    {{"p0", Space::kP0}, {"p1", Space::kP1}, {"p1-zero-rim", Space::kP1ZeroRim}}};
constexpr Vocabulary<Device, 3> kDevices = {
    {{"auto", Device::kAuto}, {"cpu", Device::kCpu}, {"cuda", Device::kCuda}}};
constexpr Vocabulary<JobState, 5> kStates = {{{"queued", JobState::kQueued},
                                              {"running", JobState::kRunning},
                                              {"succeeded", JobState::kSucceeded},
                                              {"failed", JobState::kFailed},
                                              {"cancelled", JobState::kCancelled}}};

template <class Enum, size_t kSize>
absl::StatusOr<Enum> ParseWord(const Vocabulary<Enum, kSize>& words, const std::string& given) {
  std::vector<std::string> choices;
  for (const auto& [word, value] : words) {
    if (word == given) return value;
    choices.emplace_back(word);
  }
  return absl::InvalidArgumentError(
      absl::StrCat("'", given, "' is unknown; use ", absl::StrJoin(choices, " or ")));
}

template <class Enum, size_t kSize>
std::string Find(const Vocabulary<Enum, kSize>& words, Enum wanted) {
  for (const auto& [word, value] : words) {
    if (value == wanted) return word;
  }
  return "unknown";
}

}  // namespace

absl::StatusOr<OperatorKind> ParseOperatorKind(const std::string& word) {
  return ParseWord(kKinds, word);
}
absl::StatusOr<Space> ParseSpace(const std::string& word) { return ParseWord(kSpaces, word); }
absl::StatusOr<Device> ParseDevice(const std::string& word) { return ParseWord(kDevices, word); }

std::string Name(OperatorKind kind) { return Find(kKinds, kind); }
std::string Name(Space space) { return Find(kSpaces, space); }
std::string Name(JobState state) { return Find(kStates, state); }

}  // namespace h2bem::client
