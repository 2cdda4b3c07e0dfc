#include <array>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {
namespace {

constexpr int64_t kTitleBytes = 80;
constexpr int64_t kHeaderBytes = 84;
constexpr int64_t kFacetBytes = 50;

// Leaves the scanner at the first facet.
absl::StatusOr<int64_t> ReadFacetCount(Scanner& in) {
  in.SetBinary(std::endian::little);
  H2BEM_RETURN_IF_ERROR(in.SkipBytes(kTitleBytes, "the header of a binary STL file"));
  return in.WholeNumber({BinaryType::Kind::kUnsigned, 4}, "the number of facets");
}

// No text has a zero byte. A binary file has one in its count, below 16 million facets.
bool StartsAsText(std::string_view content) {
  return content.substr(0, kHeaderBytes + 4 * kFacetBytes).find('\0') == std::string_view::npos;
}

bool StartsWithSolid(std::string_view content) {
  Scanner in(content);
  in.SeekWord();
  return Lower(in.rest().substr(0, 5)) == "solid";
}

absl::StatusOr<MeshFile> FinishSoup(MeshBuilder&& builder, const char* format) {
  H2BEM_ASSIGN_OR_RETURN(MeshFile file, std::move(builder).Finish(format));
  file.is_soup = true;
  return file;
}

class TextReader {
 public:
  explicit TextReader(std::string_view content) : in_(content), builder_(in_) {
    in_.AllowDecimalCommas();
  }

  absl::StatusOr<MeshFile> Read() && {
    int64_t solids = 0;
    while (in_.SeekWord()) H2BEM_RETURN_IF_ERROR(ReadSolid(++solids));
    H2BEM_ASSIGN_OR_RETURN(MeshFile file, FinishSoup(std::move(builder_), "STL ASCII"));
    // The name of a single solid is only a title.
    if (solids == 1) file.labels.groups.clear();
    return file;
  }

 private:
  absl::Status Expect(std::string_view keyword) {
    const std::string_view word = in_.NextWord();
    return IsKeyword(word, keyword) ? absl::OkStatus() : in_.Unexpected(word, Quoted(keyword));
  }

  absl::Status ReadSolid(int64_t ordinal) {
    if (!StartsWithSolid(in_.rest())) return in_.Unexpected(in_.Word(), "\"solid\"");
    H2BEM_RETURN_IF_ERROR(in_.SkipBytes(5, "\"solid\""));
    const std::string_view name = in_.RestOfLine();
    const size_t group = builder_.groups().Named(name.empty() ? std::to_string(ordinal) : name);
    for (;;) {
      const std::string_view word = in_.NextWord();
      if (IsKeyword(word, "facet")) {
        H2BEM_RETURN_IF_ERROR(ReadFacet(group));
      } else if (IsKeyword(word, "color")) {
        in_.SkipLine();
      } else if (IsKeyword(word.substr(0, 8), "endsolid") ||
                 (IsKeyword(word, "end") && IsKeyword(in_.Word(), "solid"))) {
        in_.SkipLine();
        return absl::OkStatus();
      } else {
        return in_.Unexpected(word, R"("facet" or "endsolid")");
      }
    }
  }

  absl::Status ReadFacet(size_t group) {
    const size_t position = in_.position();
    // The normal may be missing, or a compiler's own spelling of NaN.
    if (IsKeyword(Scanner(in_).NextWord(), "normal")) {
      in_.NextWord();
      for (int i = 0; i < 3 && !IsKeyword(Scanner(in_).NextWord(), "outer"); ++i) in_.NextWord();
    }
    H2BEM_RETURN_IF_ERROR(Expect("outer"));
    H2BEM_RETURN_IF_ERROR(Expect("loop"));
    corners_.clear();
    while (corners_.size() < 3 || IsKeyword(Scanner(in_).NextWord(), "vertex")) {
      H2BEM_RETURN_IF_ERROR(Expect("vertex"));
      corners_.push_back(builder_.vertex_count());
      H2BEM_RETURN_IF_ERROR(ReadVertex(in_, builder_));
    }
    H2BEM_RETURN_IF_ERROR(Expect("endloop"));
    H2BEM_RETURN_IF_ERROR(Expect("endfacet"));
    return builder_.Add(Shape::kPolygon, corners_, position, {&group, 1});
  }

  Scanner in_;
  MeshBuilder builder_;
  std::vector<int64_t> corners_;
};

}  // namespace

bool IsWholeBinaryStl(std::string_view content) {
  Scanner in(content);
  const int64_t count = ReadFacetCount(in).value_or(0);
  return count > 0 && std::ssize(in.rest()) / kFacetBytes == count;
}

bool MayBeDamagedBinaryStl(std::string_view name, std::string_view content) {
  const std::string lower = Lower(name);
  return !StartsAsText(content) &&
         (StartsWithSolid(content) || lower.ends_with(".stl") || lower.ends_with(".stl.gz"));
}

absl::StatusOr<MeshFile> ReadBinaryStl(std::string_view content) {
  Scanner in(content);
  H2BEM_ASSIGN_OR_RETURN(int64_t count, ReadFacetCount(in));
  // A tool that writes to a pipe cannot go back to fill in the count.
  if (count == 0 && in.rest().size() % kFacetBytes == 0)
    count = std::ssize(in.rest()) / kFacetBytes;
  // Some tools add a few bytes at the end.
  if (std::ssize(in.rest()) / kFacetBytes != count) {
    return in.ErrorAt(kTitleBytes,
                      "a binary STL file of %d facets has %d bytes, but this has %d: it is cut "
                      "short or the count is wrong",
                      count, kHeaderBytes + count * kFacetBytes, content.size());
  }
  MeshBuilder builder(in);
  for (int64_t facet = 0; facet < count; ++facet) {
    const size_t position = in.position();
    H2BEM_RETURN_IF_ERROR(in.SkipBytes(12, "a normal"));
    for (int i = 0; i < 3; ++i) {
      H2BEM_RETURN_IF_ERROR(ReadVertex(in, builder, {BinaryType::Kind::kReal, 4}));
    }
    H2BEM_RETURN_IF_ERROR(in.SkipBytes(2, "a facet's attribute"));
    const std::array corners = {3 * facet, 3 * facet + 1, 3 * facet + 2};
    H2BEM_RETURN_IF_ERROR(builder.Add(Shape::kTriangle, corners, position));
  }
  return FinishSoup(std::move(builder), "STL binary");
}

bool IsTextStl(std::string_view content) {
  if (!StartsWithSolid(content)) return false;
  Scanner in(content);
  in.SeekWord();
  in.SkipLine();
  return IsKeyword(in.NextWord(), "facet") || StartsAsText(content);
}

absl::StatusOr<MeshFile> ReadTextStl(std::string_view content) {
  return TextReader(content).Read();
}

}  // namespace h2bem
