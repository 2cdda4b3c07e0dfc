#include "client/io/fastcap_files.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/input_file.h"
#include "client/io/text_lines.h"

namespace h2bem::client {
namespace {

namespace fs = std::filesystem;

using Words = std::vector<absl::string_view>;

Words WordsOf(absl::string_view line) {
  return absl::StrSplit(line, absl::ByAnyChar(" \t\f\v"), absl::SkipEmpty());
}

bool BeginsWithAny(absl::string_view word, absl::string_view characters) {
  return absl::StrContains(characters, word.front());
}

// Whether the line has one of the letters, a name, and `count` words that could be numbers.
bool IsStatement(const Words& words, absl::string_view letters, int count) {
  if (std::ssize(words) < 2 + count || words[0].size() != 1 || !BeginsWithAny(words[0], letters))
    return false;
  return std::all_of(words.begin() + 2, words.begin() + 2 + count, [](absl::string_view word) {
    return word.find_first_not_of("0123456789.,+-eEdDjJ") == absl::string_view::npos;
  });
}

bool BeginsSection(const Words& words) {
  return words.size() >= 2 && BeginsWithAny(words[0], "Ff") &&
         (words.size() == 2 || BeginsWithAny(words[2], "*%#"));
}

class ListGatherer {
 public:
  explicit ListGatherer(fs::path top) : top_(std::move(top)) {}

  absl::StatusOr<std::string> Gather(std::string content) && {
    Append(top_, content);
    for (; !wanted_.empty(); wanted_.pop_front()) {
      const Wanted& file = wanted_.front();
      CLIENT_RETURN_IF_ERROR(
          About(absl::StrCat(file.list.string(), ": line ", file.line), Include(file)));
    }
    return has_included_ ? std::move(joined_) : std::move(content);
  }

 private:
  struct Wanted {
    std::string name;
    fs::path list;
    int64_t line;
  };

  void Append(const fs::path& path, absl::string_view text) {
    for (Lines lines(text); lines.Next();) {
      absl::StrAppend(&joined_, lines.line(), "\n");
      // Most lines are panels, which need not be split.
      const absl::string_view line = absl::StripLeadingAsciiWhitespace(lines.line());
      if (line.empty() || !BeginsWithAny(line, "CDBFcdbf")) continue;
      const Words words = WordsOf(line);
      if (lines.number() > 1 && BeginsSection(words)) sections_.emplace(words[1]);
      if (IsStatement(words, "CDBcdb", 2))
        wanted_.push_back({std::string(words[1]), path, lines.number()});
    }
    joined_ += "End\n";
  }

  // Returns an empty path if there is no such file. Windows writes backslashes.
  fs::path Find(const Wanted& file) const {
    const fs::path relative = absl::StrReplaceAll(file.name, {{"\\", "/"}});
    for (const fs::path& folder : {top_.parent_path(), file.list.parent_path(), fs::path()}) {
      std::error_code error;
      if (fs::is_regular_file(folder / relative, error)) return folder / relative;
    }
    return {};
  }

  absl::Status Include(const Wanted& file) {
    if (sections_.contains(file.name)) return absl::OkStatus();
    const fs::path path = Find(file);
    std::error_code error;
    const auto [known, is_new] = paths_.try_emplace(file.name, path);
    if (known->second != path && !fs::equivalent(known->second, path, error)) {
      return absl::InvalidArgumentError(
          file.name + " is not the same file for each list: give its path from the first's folder");
    }
    if (!is_new || path.empty()) return absl::OkStatus();
    if (fs::equivalent(path, top_, error))
      return absl::InvalidArgumentError(path.string() + " includes itself");
    CLIENT_ASSIGN_OR_RETURN(const std::string text, ReadWholeFile(path));
    if (absl::StrContains(text, '\0'))
      return absl::InvalidArgumentError(path.string() + " must be uncompressed text in UTF-8");
    absl::StrAppend(&joined_, "File ", file.name, "\n* h2bem: line 1 of ", file.name, "\n");
    Append(path, text);
    has_included_ = true;
    return absl::OkStatus();
  }

  fs::path top_;
  std::string joined_;
  std::deque<Wanted> wanted_;
  std::set<std::string> sections_;  // The names of the files' own File sections.
  std::map<std::string, fs::path> paths_;
  bool has_included_ = false;
};

}  // namespace

bool IsFastCapList(absl::string_view content) {
  constexpr int kMostLines = 20;
  if (absl::StrContains(content, '\0')) return false;
  int count = 0;
  for (Lines lines(content); count < kMostLines && lines.Next();) {
    const Words words = WordsOf(lines.line());
    if (IsStatement(words, "QTCDBqtcdb", 3)) return true;
    if (!words.empty() && !BeginsWithAny(words[0], "*%#")) ++count;
  }
  return false;
}

absl::StatusOr<std::string> WithFastCapFiles(const std::string& path, std::string content) {
  return ListGatherer(path).Gather(std::move(content));
}

}  // namespace h2bem::client
