#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

// The keyword [ST][C][N][4][n]OFF at the start of `text`, or nothing. ModelNet's files have the
// counts right behind it, without a space.
std::string_view Keyword(std::string_view text) {
  const size_t prefix = std::min(text.find_first_not_of("STCN4stcn"), text.size());
  if (Lower(text.substr(prefix, 3)) != "off") return {};
  const size_t end = prefix + 3;
  return end < text.size() && absl::ascii_isalpha(text[end]) ? "" : text.substr(0, end);
}

Scanner AtKeyword(std::string_view content) {
  Scanner in(content);
  in.AllowComments();
  in.SeekWord();
  return in;
}

absl::Status SkipKeyword(Scanner& in) {
  const std::string_view keyword = Keyword(in.rest());
  if (keyword.find('4') != std::string_view::npos || keyword.ends_with("nOFF")) {
    return in.Error(NotRead("OFF with a dimension of its own"));
  }
  H2BEM_RETURN_IF_ERROR(in.SkipBytes(keyword.size(), "OFF"));
  if (Scanner(in).Word() == "BINARY") return in.Error(NotRead("binary OFF"));
  in.SeekWord();
  return absl::OkStatus();
}

// Only edges may follow the faces. Anything else means that the counts are too small.
absl::Status CheckEnd(Scanner& in, int64_t vertices, int64_t faces) {
  while (in.SeekWord()) {
    if (!ParseInteger(in.Word()) || !ParseInteger(in.Word()) || !in.Word().empty()) {
      return in.Error("the file goes on after the %d vertices and %d faces that it announces",
                      vertices, faces);
    }
  }
  return absl::OkStatus();
}

}  // namespace

bool IsOff(std::string_view content) { return !Keyword(AtKeyword(content).rest()).empty(); }

absl::StatusOr<MeshFile> ReadOff(std::string_view content) {
  Scanner in = AtKeyword(content);
  H2BEM_RETURN_IF_ERROR(SkipKeyword(in));
  H2BEM_ASSIGN_OR_RETURN(const int64_t vertices, in.Count("the number of vertices"));
  H2BEM_ASSIGN_OR_RETURN(const int64_t faces, in.Count("the number of faces"));
  in.Word();  // The number of edges is optional, and seldom true.
  H2BEM_RETURN_IF_ERROR(in.EndLine());

  MeshBuilder builder(in);
  for (int64_t vertex = 0; vertex < vertices; ++vertex) {
    H2BEM_RETURN_IF_ERROR(in.SeekRecord(vertex, vertices, "vertices"));
    H2BEM_RETURN_IF_ERROR(ReadVertex(in, builder));
    in.SkipLine();  // This skips normals, colours and texture coordinates.
  }
  std::vector<int64_t> corners;
  for (int64_t face = 0; face < faces; ++face) {
    H2BEM_RETURN_IF_ERROR(in.SeekRecord(face, faces, "faces"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, in.Count("the number of a face's corners"));
    corners.clear();
    for (int64_t i = 0; i < count; ++i) {
      H2BEM_ASSIGN_OR_RETURN(corners.emplace_back(), in.Integer("a vertex index"));
    }
    H2BEM_RETURN_IF_ERROR(builder.Add(Shape::kPolygon, corners, in.position()));
    in.SkipLine();  // This skips a colour.
  }
  H2BEM_RETURN_IF_ERROR(CheckEnd(in, vertices, faces));
  return std::move(builder).Finish("OFF");
}

}  // namespace h2bem
