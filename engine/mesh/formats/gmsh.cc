#include <memory>
#include <string>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/gmsh_sections.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

class GmshReader {
 public:
  GmshReader(std::string_view content, const ReadOptions& options)
      : in_(content), builder_(in_, options) {}

  absl::StatusOr<MeshFile> Read() && {
    while (in_.SeekWord()) {
      const std::string_view section = in_.Word();
      in_.SkipLine();
      // Gmsh, too, ignores text between sections.
      if (section.starts_with('$')) H2BEM_RETURN_IF_ERROR(ReadSection(section.substr(1)));
    }
    return std::move(builder_).Finish(format_);
  }

 private:
  absl::Status ReadSection(std::string_view name) {
    const std::string end = absl::StrFormat("$End%s", name);
    const std::optional<absl::Status> read = ReadIfKnown(name);
    if (read && !read->ok()) return *read;
    while (!read && in_.SeekWord() && Scanner(in_).Word() != end) in_.SkipLine();
    const std::string_view word = in_.NextWord();
    return word == end ? absl::OkStatus() : in_.Unexpected(word, Quoted(end));
  }

  std::optional<absl::Status> ReadIfKnown(std::string_view name) {
    if (name == "MeshFormat" && sections_ == nullptr) return ReadVersion();
    if (name == "PhysicalNames") return ReadNames();
    return sections_ == nullptr ? std::nullopt : sections_->Read(name);
  }

  absl::Status ReadVersion() {
    in_.SeekWord();
    H2BEM_ASSIGN_OR_RETURN(const double version, in_.Real("the format's version"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t binary, in_.Integer("0 for ASCII or 1 for binary"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t bytes, in_.Integer("the size of a number"));
    if (version >= 2 && version < 3) {
      if (binary != 0 && bytes != 8) return in_.Error("a binary coordinate must have 8 bytes");
      sections_ = Gmsh2Sections(in_, builder_);
    } else if (version == 4.1) {
      if (bytes != 4 && bytes != 8) return in_.Error("the size of a number must be 4 or 8");
      sections_ = Gmsh4Sections(in_, builder_, static_cast<int>(bytes));
    } else {
      return in_.Error(NotRead(absl::StrFormat("Gmsh %g", version)) +
                       ". To convert it: gmsh FILE -save -o NEW.msh");
    }
    format_ = absl::StrFormat("Gmsh %.1f %s", version, binary != 0 ? "binary" : "ASCII");
    in_.SkipLine();
    return binary != 0 ? ReadByteOrder() : absl::OkStatus();
  }

  absl::Status ReadByteOrder() {
    in_.SetBinary(in_.rest().starts_with('\1') ? std::endian::little : std::endian::big);
    H2BEM_ASSIGN_OR_RETURN(const int64_t one, in_.WholeNumber(kGmshInt, "the number 1"));
    if (one == 1) return absl::OkStatus();
    return in_.Error("expected the number 1, which gives the byte order");
  }

  absl::Status ReadNames() {
    in_.SeekWord();
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, in_.Count("the number of names"));
    for (int64_t i = 0; i < count; ++i) {
      in_.SeekWord();
      H2BEM_ASSIGN_OR_RETURN(int64_t number, in_.Integer("a physical group's dimension"));
      int64_t dimension = 2;  // Version 2.0 leaves it out.
      if (ParseInteger(Scanner(in_).Word())) {
        dimension = number;
        H2BEM_ASSIGN_OR_RETURN(number, in_.Integer("a physical group's number"));
      }
      const std::string_view name = Unquoted(in_.RestOfLine());
      builder_.groups().SetName(builder_.groups().Numbered(number, dimension), name);
    }
    return absl::OkStatus();
  }

  Scanner in_;
  MeshBuilder builder_;
  std::string format_;
  std::unique_ptr<GmshSections> sections_;
};

}  // namespace

bool IsGmsh(std::string_view content) {
  const std::string_view first = Scanner(content).NextWord();
  return first == "$MeshFormat" || first == "$Comments";
}

absl::StatusOr<MeshFile> ReadGmsh(std::string_view content, const ReadOptions& options) {
  return GmshReader(content, options).Read();
}

}  // namespace h2bem
