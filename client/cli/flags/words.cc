#include "client/cli/flags/words.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/base/length_unit.h"
#include "client/cli/flags/refuse.h"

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
constexpr Vocabulary<OperatorForm, 3> kForms = {{{"blocks", OperatorForm::kBlocks},
                                                 {"waves", OperatorForm::kWaves},
                                                 {"rounded-waves", OperatorForm::kRoundedWaves}}};
constexpr Vocabulary<Device, 3> kDevices = {
    {{"auto", Device::kAuto}, {"cpu", Device::kCpu}, {"cuda", Device::kCuda}}};
constexpr Vocabulary<Surface, 2> kSurfaces = {
    {{"elements", Surface::kElements}, {"boundary", Surface::kBoundary}}};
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
  return Refuse(given, absl::StrCat("is unknown; use ", absl::StrJoin(choices, " or ")));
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
absl::StatusOr<OperatorForm> ParseForm(const std::string& word) { return ParseWord(kForms, word); }
absl::StatusOr<Space> ParseSpace(const std::string& word) { return ParseWord(kSpaces, word); }
absl::StatusOr<Device> ParseDevice(const std::string& word) { return ParseWord(kDevices, word); }
absl::StatusOr<Surface> ParseSurface(const std::string& word) { return ParseWord(kSurfaces, word); }

absl::StatusOr<double> ParseUnit(const std::string& text) {
  if (const std::optional<double> metres = MetresPer(text)) return *metres;
  if (double metres = 0; absl::SimpleAtod(text, &metres) && metres > 0 && std::isfinite(metres)) {
    return metres;
  }
  return Refuse(text,
                "is unknown; use km, m, dm, cm, mm, um, nm, ft, in, mil or a number of metres");
}

absl::StatusOr<std::vector<int>> ParseGpuList(const std::string& list) {
  std::vector<int> gpus;
  for (const absl::string_view word : absl::StrSplit(list, ',')) {
    int index = 0;
    if (!std::ranges::all_of(word, absl::ascii_isdigit) || !absl::SimpleAtoi(word, &index)) {
      return Refuse(list, "is not a list of indices such as 0,2; h2bem devices shows them");
    }
    if (std::ranges::count(gpus, index) > 0) {
      return Refuse(list, absl::StrCat("names GPU ", index, " twice"));
    }
    gpus.push_back(index);
  }
  return gpus;
}

std::string Name(OperatorKind kind) { return Find(kKinds, kind); }
std::string Name(OperatorForm form) { return Find(kForms, form); }
std::string Name(Space space) { return Find(kSpaces, space); }
std::string Name(JobState state) { return Find(kStates, state); }

}  // namespace h2bem::client
