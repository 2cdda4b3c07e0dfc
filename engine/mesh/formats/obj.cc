#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

bool IsIgnored(std::string_view keyword) {
  constexpr std::string_view kIgnored[] = {
      "vn",    "vt",       "vp",         "s",         "mg",    "mtllib", "maplib", "usemap",
      "bevel", "c_interp", "d_interp",   "lod",       "ctech", "stech",  "cstype", "deg",
      "bmat",  "step",     "shadow_obj", "trace_obj", "parm",  "end",    "curv2"};
  return std::ranges::count(kIgnored, keyword) > 0;
}

Scanner ObjScanner(std::string_view content) {
  Scanner in(content);
  in.AllowComments();
  in.AllowContinuedLines();
  in.AllowDecimalCommas();
  return in;
}

class ObjReader {
 public:
  explicit ObjReader(std::string_view content)
      : in_(ObjScanner(content)), builder_(in_, /*first_vertex=*/1) {}

  absl::StatusOr<MeshFile> Read() && {
    for (; in_.SeekWord(); in_.SkipLine()) H2BEM_RETURN_IF_ERROR(ReadStatement());
    if (unknown_lines_ > 0) {
      builder_.AddNotice(absl::StrFormat("Skipped %s with an unknown keyword, such as %s.",
                                         Counted(unknown_lines_, "line"), Quoted(unknown_)));
    }
    return std::move(builder_).Finish("OBJ");
  }

 private:
  absl::Status ReadStatement() {
    const std::string_view word = in_.Word();
    const std::string keyword = Lower(word);
    // A weight or a colour may follow.
    if (keyword == "v") return ReadVertex(in_, builder_);
    if (keyword == "f" || keyword == "fo") return ReadFace();
    if (keyword == "l" || keyword == "p" || keyword == "curv") {
      return builder_.Add(Shape::kPointOrLine, {}, in_.position());
    }
    if (keyword == "o" || keyword == "g") {
      ReadGroups(keyword == "o");
    } else if (keyword == "usemtl") {
      ReadMaterial();
    } else if (keyword == "surf") {
      return in_.Error("the file has a free-form surface, which must be meshed first");
    } else if (!IsIgnored(keyword)) {
      const bool is_word =
          std::ranges::all_of(word, [](char c) { return absl::ascii_isalpha(c) || c == '_'; });
      if (!is_word) return in_.Unexpected(word, "a keyword such as v or f");
      if (unknown_lines_++ == 0) unknown_ = word;
    }
    return absl::OkStatus();
  }

  // An object has one name, which may have spaces, and a group statement any number.
  void ReadGroups(bool is_object) {
    GroupTable& table = builder_.groups();
    if (is_object) {
      const std::string_view name = in_.RestOfLine();
      object_ = name.empty() ? std::nullopt : std::optional(table.Named(name));
    }
    groups_.clear();
    if (object_) groups_.push_back(*object_);
    for (std::string_view name = in_.Word(); !name.empty(); name = in_.Word()) {
      groups_.push_back(table.Named(name));
    }
  }

  // Blender writes "(null)" or "None" for the faces that have none.
  void ReadMaterial() {
    const std::string_view name = in_.RestOfLine();
    material_.reset();
    if (!name.empty() && name != "(null)" && name != "None")
      material_ = builder_.groups().Secondary("material", name);
  }

  absl::Status ReadFace() {
    const size_t position = in_.position();
    corners_.clear();
    for (std::string_view word = in_.Word(); !word.empty(); word = in_.Word()) {
      const std::optional<int64_t> index = ParseInteger(word.substr(0, word.find('/')));
      if (!index) return in_.Unexpected(word, "a vertex index");
      if (*index < -builder_.vertex_count()) {
        return in_.Error("a face refers to vertex %d, but follows only %s", *index,
                         Counted(builder_.vertex_count(), "vertex", "vertices"));
      }
      corners_.push_back(*index < 0 ? builder_.vertex_count() + *index : *index - 1);
    }
    if (corners_.size() < 3) return in_.Unexpected("", "a face's third corner");
    if (material_) builder_.groups().Add(*material_, builder_.elements().size());
    return builder_.Add(Shape::kPolygon, corners_, position, groups_);
  }

  Scanner in_;
  MeshBuilder builder_;
  std::optional<size_t> object_;
  std::optional<size_t> material_;
  std::vector<size_t> groups_;  // These include the object's group.
  std::vector<int64_t> corners_;
  int64_t unknown_lines_ = 0;
  std::string_view unknown_;
};

}  // namespace

bool IsObj(std::string_view content) {
  const std::string first = Lower(ObjScanner(content).NextWord());
  constexpr std::string_view kOpeners[] = {"v", "vn", "vt", "f", "o", "g", "s", "mtllib", "usemtl"};
  return std::ranges::count(kOpeners, first) > 0;
}

absl::StatusOr<MeshFile> ReadObj(std::string_view content) { return ObjReader(content).Read(); }

}  // namespace h2bem
