#include "engine/formulations/both_faces.h"

#include <algorithm>
#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

// A loop of open edges: around a hole, or the rim of a screen.
struct Rim {
  int32_t triangle = 0;  // It lies beside the loop.
  int64_t edges = 0;
  Box box;
};

// The rims of the sheets that are marked. The largest comes first.
std::vector<Rim> RimsOf(const Boundary& boundary, const std::vector<bool>& is_wanted) {
  const std::vector<Vec3>& vertices = boundary.mesh().vertices;
  DisjointSets loops(vertices.size());
  for (const Edge& edge : boundary.open_edges()) loops.Join(edge.from, edge.to);
  std::map<int32_t, Rim> by_loop;
  for (const Edge& edge : boundary.open_edges()) {
    const int32_t sheet = boundary.SheetOf(edge.triangle);
    if (sheet == Boundary::kNoSheet || !is_wanted[sheet]) continue;
    Rim& rim = by_loop[loops.Find(edge.from)];
    if (rim.edges++ == 0) rim.triangle = edge.triangle;
    rim.box.Include(vertices[edge.from]);
    rim.box.Include(vertices[edge.to]);
  }
  std::vector<Rim> rims;
  rims.reserve(by_loop.size());
  for (const auto& [loop, rim] : by_loop) rims.push_back(rim);
  std::ranges::stable_sort(rims, {}, [](const Rim& rim) { return -rim.box.diameter(); });
  return rims;
}

std::string RimText(const Boundary& boundary, const Rim& rim) {
  return absl::StrFormat("%s around %s, beside %s", Counted(rim.edges, "edge"),
                         PointText((1 / boundary.checked().scale) * rim.box.center()),
                         PlaceText(boundary.Place(rim.triangle)));
}

}  // namespace

std::optional<std::string> BothFacesWarning(const Boundary& boundary, const Problem& problem,
                                            const MultiVector& t) {
  std::vector<bool> is_driven(boundary.sheets().size());
  for (size_t i = 0; i < is_driven.size(); ++i) {
    const Sheet& sheet = boundary.sheets()[i];
    for (int64_t load = 0; load < t.count() && !sheet.closed && !is_driven[i]; ++load) {
      is_driven[i] =
          std::ranges::any_of(sheet.triangles, [&](int32_t each) { return t(each, load) != 0.0; });
    }
  }
  if (std::ranges::count(is_driven, true) == 0) return std::nullopt;
  const std::vector<Rim> rims = RimsOf(boundary, is_driven);
  if (rims.empty()) return std::nullopt;
  std::string text = absl::StrCat(
      problem.has_velocity() ? "A velocity" : "A normal derivative, like a velocity,",
      " on an open surface drives both faces. The back radiates too, in opposite phase, which "
      "weakens the bass. If that is not meant, close the surface. Its ",
      rims.size() == 1 ? "hole or rim" : absl::StrCat("largest of ", rims.size(), " holes or rims"),
      " has ", RimText(boundary, rims.front()), ".");
  if (rims.size() > 1)
    absl::StrAppend(&text, " The smallest has ", RimText(boundary, rims.back()), ".");
  return text;
}

}  // namespace h2bem
