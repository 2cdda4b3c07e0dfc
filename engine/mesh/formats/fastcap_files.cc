#include "engine/mesh/formats/fastcap_files.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/compression.h"
#include "engine/mesh/formats/encoding.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

// Whether the first line of a file is no title, although it may be any text.
bool OpensWithStatement(Scanner line) {
  return IsStatementWithNumbers(line, 2) ||
         (IsKeyword(line.Word(), "g") && !line.Word().empty() && line.Word().empty());
}

// Joined files have a 0 line in their midst. One with only numbers is rather a panel's tail.
bool IsLaterTitle(Scanner line) {
  if (line.Word() != "0") return false;
  for (std::string_view word = line.Word(); !word.empty(); word = line.Word()) {
    if (!ParseReal(word)) return true;
  }
  return false;
}

class FastCapFileReader {
 public:
  FastCapFileReader(const Scanner& text, FastCapNotices& notices)
      : text_(text), notices_(notices) {}

  absl::StatusOr<FastCapFiles> Read() && {
    H2BEM_RETURN_IF_ERROR(FindSections());
    H2BEM_RETURN_IF_ERROR(ReadSection(sections_.front()));
    for (const Section& section : sections_) {
      if (section.state == Section::kUnread)
        notices_.Add("Skipped a File section that no line includes", section.header);
    }
    H2BEM_RETURN_IF_ERROR(CheckRoomFor(sections_.front().expanded_bytes / kStatementBytes));
    return std::move(files_);
  }

 private:
  static constexpr int kDeepestNesting = 64;
  // A statement counts as a short line, so that comments and digits do not use up the limit.
  static constexpr int64_t kStatementBytes = 32;

  struct Section {
    enum State : std::uint8_t { kUnread, kBeingRead, kRead };

    std::string_view name;
    size_t header;  // The position of its File line.
    Scanner first_line;
    size_t end;
    State state = kUnread;
    int64_t expanded_bytes = 0;
    int levels_below = 0;
    bool has_panels = false;
  };

  // A few statements need not ask the system.
  static absl::Status CheckRoomFor(int64_t statements) {
    constexpr int64_t kFew = 10'000;
    constexpr int64_t kMemoryForEach = 512;
    if (statements <= kFew) return absl::OkStatus();
    return CheckMemory(kMemoryForEach * statements, "reading the panels");
  }

  absl::Status FindSections() {
    constexpr int64_t kLinesBetweenChecks = 1 << 18;
    Scanner in = text_;
    in.SeekWord();
    sections_.push_back({"", 0, in, static_cast<size_t>(in.size())});
    bool is_open = true;
    int64_t lines = 0;
    for (in.SkipLine(); in.SeekWord(); in.SkipLine()) {
      const size_t position = in.position();
      const std::string first = Lower(in.Word());
      if (BeginsFastCapComment(first)) continue;
      if (++lines % kLinesBetweenChecks == 0) H2BEM_RETURN_IF_ERROR(CheckRoomFor(lines));
      const std::string_view name = in.Word();
      const std::string_view third = in.Word();
      // Only the first letter counts, except where a title may stand.
      const bool may_abbreviate = position != sections_.back().first_line.position();
      const bool ends = (first == "end" && (may_abbreviate || name.empty())) ||
                        (may_abbreviate && first[0] == 'e' && name.empty());
      const bool begins = (first == "file" || (may_abbreviate && first[0] == 'f')) &&
                          !name.empty() && (third.empty() || BeginsFastCapComment(third));
      if (!ends && !begins) {
        if (!is_open) notices_.Add("Skipped a line after End, as FasterCap does", position);
        continue;
      }
      if (is_open) sections_.back().end = position;
      is_open = begins;
      if (!begins) continue;
      if (!indices_.try_emplace(name, sections_.size()).second)
        return in.Error("there are two files with the name \"%s\"", PrintableName(name));
      sections_.push_back({name, position, FirstLineAfter(in), static_cast<size_t>(in.size())});
    }
    return CheckRoomFor(lines);
  }

  // A client's mark comes between the File line and the file's own first line.
  static Scanner FirstLineAfter(Scanner in) {
    in.SkipLine();
    if (in.rest().starts_with("* h2bem: line ")) in.SkipLine();
    in.SeekWord();
    return in;
  }

  absl::StatusOr<std::vector<FastCapStatement>> ReadStatements(const Section& section) {
    std::vector<FastCapStatement> statements;
    for (Scanner in = section.first_line; in.SeekWord() && in.position() < section.end;
         in.SkipLine()) {
      const std::string_view rest = in.rest();
      if (BeginsFastCapComment(rest) || IsLaterTitle(in)) continue;
      if (in.position() == section.first_line.position() && !OpensWithStatement(in)) {
        if (IsPatranNeutral(rest))
          return in.Error("this is a Patran neutral file, which is not read: give Q and T panels");
        if (!rest.starts_with('0')) notices_.Add("Took a first line for a title", in.position());
        continue;
      }
      H2BEM_ASSIGN_OR_RETURN(statements.emplace_back(), ReadFastCapStatement(in, files_.digits));
      if (rest.starts_with('q') || rest.starts_with('t'))
        notices_.Add("Read a panel in lower case, which FasterCap would skip", in.position());
    }
    return statements;
  }

  absl::Status ReadSection(Section& section, int depth = 0) {
    section.state = Section::kBeingRead;
    H2BEM_ASSIGN_OR_RETURN(std::vector<FastCapStatement> statements, ReadStatements(section));
    for (const FastCapStatement& line : statements) {
      section.expanded_bytes +=
          std::max(kStatementBytes, std::ssize(line.name) + std::ssize(line.new_name));
      section.has_panels = section.has_panels || line.is_panel() || line.includes_file();
      if (!line.includes_file()) continue;
      H2BEM_ASSIGN_OR_RETURN(const Section* included, ReadIncluded(line, depth + 1));
      section.levels_below = std::max(section.levels_below, included->levels_below + 1);
      section.expanded_bytes += included->expanded_bytes;
      if (section.expanded_bytes > MostExpandedBytes(text_.size())) {
        return text_.ErrorAt(line.position,
                             "the list expands to more than %d panels and other statements, the "
                             "limit for a file of its size",
                             MostExpandedBytes(text_.size()) / kStatementBytes);
      }
    }
    files_.statements[section.name] = std::move(statements);
    section.state = Section::kRead;
    return absl::OkStatus();
  }

  absl::StatusOr<const Section*> ReadIncluded(const FastCapStatement& line, int depth) {
    const auto refuse = [&](std::string_view cause) {
      return text_.ErrorAt(line.position, "the file \"%s\" %s", PrintableName(line.name), cause);
    };
    const auto index = indices_.find(line.name);
    if (index == indices_.end())
      return refuse("was not found, neither as a File section nor from the list's folder");
    Section& section = sections_[index->second];
    if (section.state == Section::kBeingRead) return refuse("includes itself");
    if (depth + section.levels_below > kDeepestNesting)
      return refuse(absl::StrFormat("nests more than %d files deep, the limit", kDeepestNesting));
    if (section.state == Section::kUnread) H2BEM_RETURN_IF_ERROR(ReadSection(section, depth));
    if (!section.has_panels) return refuse("has no panels");
    return &section;
  }

  const Scanner& text_;
  FastCapNotices& notices_;
  std::vector<Section> sections_;  // The first is the main part.
  absl::flat_hash_map<std::string_view, size_t> indices_;
  FastCapFiles files_;
};

}  // namespace

absl::StatusOr<FastCapFiles> ReadFastCapFiles(const Scanner& text, FastCapNotices& notices) {
  return FastCapFileReader(text, notices).Read();
}

}  // namespace h2bem
