#include "engine/mesh/formats/abaqus_block.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "engine/mesh/formats/compression.h"

namespace h2bem {
namespace {

std::string Canonical(std::string_view word) {
  std::string text = Lower(word);
  std::erase_if(text, absl::ascii_isspace);
  return text;
}

}  // namespace

bool AbaqusBlock::SeekLine() {
  while (in_.SeekWord() && in_.rest().starts_with("**")) in_.SkipLine();
  return !in_.rest().empty();
}

void AbaqusBlock::Split(std::string_view line) {
  fields_.clear();
  bool is_quoted = false;
  for (size_t begin = 0, end = 0; end <= line.size(); ++end) {
    if (end < line.size() && line[end] == '"') is_quoted = !is_quoted;
    if (end < line.size() && (is_quoted || line[end] != ',')) continue;
    fields_.push_back(Unquoted(line.substr(begin, end - begin)));
    begin = end + 1;
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

bool AbaqusBlock::Next() {
  while (SeekLine() && !in_.rest().starts_with('*')) in_.SkipLine();
  if (in_.rest().empty()) return false;
  position_ = in_.position();
  std::string_view line = in_.RestOfLine();
  Split(line);
  keyword_ = Canonical(fields_.front().substr(1));
  fields_.erase(fields_.begin());
  parameters_.clear();
  for (;;) {
    for (const std::string_view field : fields_) {
      const size_t equals = std::min(field.find('='), field.size());
      parameters_[Canonical(field.substr(0, equals))] =
          Unquoted(field.substr(std::min(equals + 1, field.size())));
    }
    // A comma at the end continues the parameters, unless it is a stray one before numbers.
    if (!line.ends_with(',') || !SeekLine() || !absl::ascii_isalpha(in_.rest().front()))
      return true;
    line = in_.RestOfLine();
    Split(line);
  }
}

std::string AbaqusBlock::Parameter(const std::string& name) const {
  const auto parameter = parameters_.find(name);
  return parameter == parameters_.end() ? "" : parameter->second;
}

bool AbaqusBlock::NextLine() {
  if (!SeekLine() || in_.rest().starts_with('*')) return false;
  position_ = in_.position();
  Split(in_.RestOfLine());
  return true;
}

absl::StatusOr<int64_t> AbaqusBlock::Integer(size_t field, std::string_view what) const {
  const std::optional<int64_t> value =
      field < fields_.size() ? ParseInteger(fields_[field]) : std::nullopt;
  if (value) return *value;
  return Unexpected(field, what);
}

absl::StatusOr<double> AbaqusBlock::Real(size_t field, std::string_view what) const {
  if (field >= fields_.size() || fields_[field].empty()) return 0;
  if (const std::optional<double> value = ParseReal(fields_[field])) return *value;
  return Unexpected(field, what);
}

absl::Status AbaqusBlock::Spend(int64_t items) {
  constexpr int64_t kBytesOfAnItem = 64;
  constexpr int64_t kFarTooMany = int64_t{1} << 40;
  spent_items_ += std::min(items, kFarTooMany);
  absl::Status room = CheckExpansion(in_.size(), kBytesOfAnItem * spent_items_);
  if (!absl::IsInvalidArgument(room)) return room;
  return in_.ErrorAt(position_, "with its ranges and instances, %s", room.message());
}

absl::Status AbaqusBlock::Unexpected(size_t field, std::string_view what) const {
  return Error(absl::StrFormat("expected %s in field %d, found %s", what, field + 1,
                               field < fields_.size() ? Quoted(fields_[field]) : "nothing"));
}

}  // namespace h2bem
