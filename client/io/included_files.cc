#include "client/io/included_files.h"

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/fastcap_files.h"
#include "client/io/input_file.h"
#include "client/io/text_lines.h"

namespace h2bem::client {
namespace {

namespace fs = std::filesystem;

bool BeginsBulk(const Lines& lines) {
  return absl::StartsWithIgnoreCase(lines.After("BEGIN").value_or(""), "BULK");
}

// A name in quotes may go on over several lines.
std::string NastranName(absl::string_view text, Lines& lines) {
  if (!absl::StartsWith(text, "'") && !absl::StartsWith(text, "\""))
    return std::string(absl::StripAsciiWhitespace(text.substr(0, text.find('$'))));
  constexpr size_t kLongestPath = 4096;
  const char quote = text.front();
  std::string name(text.substr(1));
  while (!absl::StrContains(name, quote) && name.size() < kLongestPath && lines.Next())
    absl::StrAppend(&name, absl::StripAsciiWhitespace(lines.line()));
  return name.substr(0, name.find(quote));
}

// The file name in ", INPUT=name".
std::string AbaqusName(absl::string_view text) {
  if (!absl::StrContains(text, '=')) return "";
  text = absl::StripAsciiWhitespace(text.substr(text.find('=') + 1));
  const char end = absl::ConsumePrefix(&text, "\"") ? '"' : ',';
  return std::string(absl::StripAsciiWhitespace(text.substr(0, text.find(end))));
}

// Other formats may have a line that begins with the same word, but do not begin like these.
bool MayInclude(absl::string_view text) {
  if (absl::StrContains(text, '\0')) return false;
  bool has_statement = false;
  bool is_first = true;
  for (Lines lines(text); !has_statement && lines.Next();) {
    const absl::string_view line = absl::StripLeadingAsciiWhitespace(lines.line());
    if (line.empty()) continue;
    for (const char* other : {"#", "<", "$MeshFormat", "$Comments", "-1", "ply", "solid", "v "}) {
      if (is_first && absl::StartsWith(line, other)) return false;
    }
    is_first = false;
    has_statement = lines.After("INCLUDE") || lines.After("*INCLUDE");
  }
  return has_statement;
}

class Joiner {
 public:
  absl::Status Add(const fs::path& path, absl::string_view text) {
    chain_.push_back(path);
    // What a deck includes before its bulk data has no mesh, and need not be at hand.
    bool is_bulk = true;
    for (Lines lines(text); is_bulk && lines.Next();) is_bulk = !BeginsBulk(lines);
    for (Lines lines(text); lines.Next();) {
      is_bulk = is_bulk || BeginsBulk(lines);
      const std::optional<absl::string_view> nastran = lines.After("INCLUDE");
      const std::optional<absl::string_view> abaqus = lines.After("*INCLUDE");
      if (is_bulk && (nastran || abaqus)) {
        const std::string where = absl::StrCat(path.string(), ": line ", lines.number());
        const std::string name = nastran ? NastranName(*nastran, lines) : AbaqusName(*abaqus);
        const char* comment = nastran ? "$" : "**";
        CLIENT_RETURN_IF_ERROR(About(where, Include(name, comment)));
        Mark(comment, lines.number() + 1, path);
        continue;
      }
      absl::StrAppend(&joined_, lines.line(), "\n");
      if (lines.After("ENDDATA")) break;
    }
    chain_.pop_back();
    return absl::OkStatus();
  }

  bool has_included() const { return files_ > 0; }
  std::string Finish() && { return std::move(joined_); }

 private:
  void Mark(const char* comment, int64_t line, const fs::path& path) {
    const std::string name =
        absl::StrReplaceAll(path.filename().string(), {{"\n", " "}, {"\r", " "}});
    absl::StrAppend(&joined_, comment, " h2bem: line ", line, " of ", name, "\n");
  }

  // Looks beside the including file, and then beside the first file. Windows writes backslashes.
  fs::path Find(const std::string& name) const {
    const fs::path relative = absl::StrReplaceAll(name, {{"\\", "/"}});
    const fs::path beside = chain_.back().parent_path() / relative;
    const fs::path from_first = chain_.front().parent_path() / relative;
    std::error_code error;
    return fs::exists(beside, error) || !fs::exists(from_first, error) ? beside : from_first;
  }

  absl::Status Include(const std::string& name, const char* comment) {
    constexpr int kMostFiles = 10'000;
    if (name.empty()) return absl::InvalidArgumentError("INCLUDE names no file");
    if (++files_ > kMostFiles)
      return absl::InvalidArgumentError(absl::StrCat("over ", kMostFiles, " files are included"));
    const fs::path path = Find(name);
    std::error_code error;
    if (std::ranges::any_of(
            chain_, [&](const fs::path& each) { return fs::equivalent(each, path, error); }))
      return absl::InvalidArgumentError(path.string() + " includes itself");
    if (fs::exists(path, error) && !fs::is_regular_file(path, error))
      return absl::InvalidArgumentError(path.string() + " is not an ordinary file");
    CLIENT_ASSIGN_OR_RETURN(const std::string text, ReadWholeFile(path));
    if (absl::StrContains(text, '\0'))
      return absl::InvalidArgumentError(path.string() + " must be uncompressed text in UTF-8");
    Mark(comment, 1, path);
    return Add(path, text);
  }

  std::string joined_;
  std::vector<fs::path> chain_;  // The nested includes, from the first file to the current one.
  int files_ = 0;
};

}  // namespace

absl::StatusOr<std::string> WithIncludedFiles(const std::string& path, std::string content) {
  if (IsFastCapList(content)) return WithFastCapFiles(path, std::move(content));
  if (!MayInclude(content)) return content;
  Joiner joiner;
  CLIENT_RETURN_IF_ERROR(joiner.Add(path, content));
  return joiner.has_included() ? std::move(joiner).Finish() : std::move(content);
}

}  // namespace h2bem::client
