#include "engine/problems/buried_faces.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/wording.h"
#include "engine/problems/locator.h"

namespace h2bem {
namespace {

// This share of a sheet's area may be buried. A buried part radiates as much as any other, so the
// share bounds the error.
constexpr double kMostBuried = 0.02;
// The triangles that intersect, with all that they cut off, may have this share of a sheet's area.
// Beyond it, they are more than a few.
constexpr double kMostCrossed = 0.1;

// Counts the sample points of one sheet that have a certain fault.
struct Finds {
  int count = 0;
  int32_t first_triangle = 0;

  void Add(int32_t triangle) {
    if (count++ == 0) first_triangle = triangle;
  }
};

class Inspector {
 public:
  Inspector(const Boundary& boundary, Condition condition)
      : boundary_(boundary),
        locator_(boundary),
        // With screens, Dirichlet data take the single layer alone, which needs no sides.
        needs_sides_(condition == Condition::kNeumann || !boundary.has_screens()),
        intersects_(boundary.areas().size()),
        is_crossed_(boundary.sheets().size()) {
    for (const int32_t triangle : boundary.checked().intersecting) {
      // A speck that is lost in the rounding of the whole mesh has no sheet.
      if (boundary.SheetOf(triangle) == Boundary::kNoSheet) continue;
      intersects_[triangle] = true;
      is_crossed_[boundary.SheetOf(triangle)] = true;
    }
  }

  absl::Status Check() const {
    for (size_t sheet = 0; sheet < is_crossed_.size(); ++sheet)
      H2BEM_RETURN_IF_ERROR(CheckSamples(sheet));
    return needs_sides_ ? CheckCrossings() : absl::OkStatus();
  }

 private:
  // Rounding can leave a patch just off its wall, so sheets without an intersection are tried too.
  int SampleCount(size_t sheet) const {
    constexpr size_t kInAll = 20'000;
    const size_t wanted = is_crossed_[sheet] ? 2000 : 64;
    return static_cast<int>(std::clamp<size_t>(kInAll / is_crossed_.size(), 4, wanted));
  }

  // Calls visit(triangle, point) for points that stand for equal areas.
  template <class Visit>
  void ForEachSample(size_t sheet, int count, const Visit& visit) const {
    // Their multiples fill the square evenly.
    constexpr double kSteps[] = {0.7548776662466927, 0.5698402909980532};
    const double share = boundary_.sheet_areas()[sheet] / count;
    double area = 0;
    int taken = 0;
    for (const int32_t triangle : boundary_.sheets()[sheet].triangles) {
      for (area += boundary_.areas()[triangle]; (taken + 0.5) * share < area; ++taken) {
        const double b = std::fmod((taken + 1) * kSteps[0], 1);
        const double c = std::fmod((taken + 1) * kSteps[1], 1);
        const Corners corners = CornersOf(boundary_.mesh(), triangle);
        visit(triangle, b + c < 1 ? TrianglePiece::Blend(corners, b, c)
                                  : TrianglePiece::Blend(corners, 1 - b, 1 - c));
      }
    }
  }

  bool LiesOnAnother(int32_t triangle, const Vec3& point) const {
    constexpr double kParallel = 0.9;
    const TriangleShape shape = boundary_.Piece(triangle).shape;
    const Rounding& rounding = boundary_.checked().rounding;
    double reach = locator_.search().resolution();
    if (rounding.evidence() == Rounding::Evidence::kCertain) {
      constexpr double kMostOfARadius = 0.01;
      reach = std::max(reach, std::min(rounding.Reach(LargestCoordinate(point) + shape.radius),
                                       kMostOfARadius * shape.radius));
    }
    return std::ranges::any_of(locator_.search().Within(reach, point), [&](int32_t other) {
      // A sheet's own triangles are that close along their edges, and across a thin wall.
      const bool is_foreign = boundary_.SheetOf(other) != boundary_.SheetOf(triangle) ||
                              (other != triangle && intersects_[other] && intersects_[triangle]);
      return is_foreign &&
             std::abs(Dot(boundary_.Piece(other).shape.normal, shape.normal)) > kParallel;
    });
  }

  // Just in front of a body's wall or of a screen, no body winds around a point.
  bool IsBuried(int32_t triangle, const Vec3& point) const {
    const Vec3 in_front =
        point + 4 * locator_.search().resolution() * boundary_.Piece(triangle).shape.normal;
    return locator_.Winding(in_front).value_or(0) != 0;
  }

  absl::Status CheckSamples(size_t sheet) const {
    const int count = SampleCount(sheet);
    Finds overlapping;
    Finds buried;
    ForEachSample(sheet, count, [&](int32_t triangle, const Vec3& point) {
      if (LiesOnAnother(triangle, point)) {
        overlapping.Add(triangle);
      } else if (needs_sides_ && IsBuried(triangle, point)) {
        buried.Add(triangle);
      }
    });
    const double share = static_cast<double>(overlapping.count + buried.count) / count;
    if (share <= kMostBuried) return absl::OkStatus();
    if (overlapping.count > buried.count) {
      return absl::InvalidArgumentError(absl::StrFormat(
          "faces overlap: about %.0f%% of a part of the surface lies on another, so one place has "
          "two conditions. See %s. Cut a patch into its wall, and unite bodies that touch",
          100 * share, PlaceText(boundary_.Place(overlapping.first_triangle))));
    }
    return absl::InvalidArgumentError(absl::StrFormat(
        "bodies cross: about %.0f%% of a part of the surface is buried in a body, and bounds no "
        "medium. See %s. Unite them into one surface, or part them",
        100 * share, PlaceText(boundary_.Place(buried.first_triangle))));
  }

  // Returns the area of each sheet's largest piece once the triangles that intersect are taken out.
  std::vector<double> IntactAreas() const {
    const std::vector<Triangle>& triangles = boundary_.mesh().triangles;
    DisjointSets pieces(boundary_.mesh().vertices.size());
    for (size_t i = 0; i < triangles.size(); ++i) {
      if (intersects_[i]) continue;
      pieces.Join(triangles[i][0], triangles[i][1]);
      pieces.Join(triangles[i][0], triangles[i][2]);
    }
    std::vector<double> largest(is_crossed_.size());
    for (size_t sheet = 0; sheet < largest.size(); ++sheet) {
      absl::flat_hash_map<int32_t, double> areas;
      for (const int32_t i : boundary_.sheets()[sheet].triangles) {
        if (intersects_[i]) continue;
        double& area = areas[pieces.Find(triangles[i][0])];
        area += boundary_.areas()[i];
        largest[sheet] = std::max(largest[sheet], area);
      }
    }
    return largest;
  }

  // Thin parts cross with little buried, and a screen stands on a wall with nothing buried.
  absl::Status CheckCrossings() const {
    if (boundary_.checked().intersecting.empty()) return absl::OkStatus();
    const std::vector<double> intact = IntactAreas();
    const bool are_several = std::ranges::count(is_crossed_, true) > 1;
    for (const int32_t triangle : boundary_.checked().intersecting) {
      if (!intersects_[triangle]) continue;
      const int32_t sheet = boundary_.SheetOf(triangle);
      const bool is_screen = !boundary_.sheets()[sheet].closed;
      if (intact[sheet] >= (1 - kMostCrossed) * boundary_.sheet_areas()[sheet] &&
          !(is_screen && are_several)) {
        continue;
      }
      return absl::InvalidArgumentError(absl::StrFormat(
          "surfaces cross, or one is standing on another, without an edge in common. See %s. Unite "
          "them into one closed surface, or part them",
          PlaceText(boundary_.Place(triangle))));
    }
    return absl::OkStatus();
  }

  const Boundary& boundary_;
  Locator locator_;
  bool needs_sides_;
  std::vector<bool> intersects_;  // It has an entry for each triangle.
  std::vector<bool> is_crossed_;  // It has an entry for each sheet.
};

}  // namespace

absl::Status CheckNoBuriedFaces(const Boundary& boundary, Condition condition) {
  if (boundary.sheets().size() == 1 && boundary.checked().intersecting.empty())
    return absl::OkStatus();
  return Inspector(boundary, condition).Check();
}

std::optional<std::string> GrazingWarning(const Boundary& boundary) {
  const Finding* finding = boundary.checked().report.Find(FindingKind::kIntersectingTriangles);
  if (finding == nullptr) return std::nullopt;
  return absl::StrFormat(
      "Solved with %s that cross or graze others. The result is less accurate near them: see %s.",
      Counted(finding->count, "triangle"), PlaceText(finding->places.front()));
}

}  // namespace h2bem
