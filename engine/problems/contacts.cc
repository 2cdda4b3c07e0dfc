#include "engine/problems/contacts.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/mesh/box_tree.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"
#include "engine/problems/groups.h"

namespace h2bem {
namespace {

// A gap of this part of the smaller triangle's longest edge is a contact that was rounded.
constexpr double kContact = 1e-6;

}  // namespace

absl::Status CheckApart(const Boundary& boundary, const Conductors& conductors) {
  const SurfaceMesh& mesh = boundary.mesh();
  const std::vector<int32_t>& owners = conductors.of_triangle;
  std::vector<BoxTree::Item> items;
  for (int64_t i = 0; i < std::ssize(owners); ++i) {
    if (owners[i] == kNoGroup) continue;
    Box box;
    for (const Vec3& corner : CornersOf(mesh, i)) box.Include(corner);
    items.push_back({box.Enlarged(kContact * box.diameter()), i});
  }
  const BoxTree tree(std::move(items));
  const auto touch = [&](const BoxTree::Item& a, const BoxTree::Item& b) {
    return owners[a.index] < owners[b.index] && Overlap(a.box, b.box) &&
           Distance(CornersOf(mesh, a.index), CornersOf(mesh, b.index)) <=
               kContact * std::min(LongestEdge(mesh, a.index), LongestEdge(mesh, b.index));
  };
  absl::Status status;
  for (int64_t leaf = 0; leaf < tree.leaf_count() && status.ok(); ++leaf) {
    tree.ForEachNearLeaf(leaf, [&](int64_t near) {
      for (const BoxTree::Item& a : tree.leaf(leaf)) {
        const auto b = std::ranges::find_if(tree.leaf(near),
                                            [&](const auto& other) { return touch(a, other); });
        if (b == tree.leaf(near).end()) continue;
        status = absl::InvalidArgumentError(
            absl::StrCat("the conductors ", InQuotes(conductors.names[owners[a.index]]), " and ",
                         InQuotes(conductors.names[owners[b->index]]),
                         " touch, so their capacitance is infinite: see ",
                         PlaceText(boundary.Place(static_cast<int32_t>(a.index))),
                         ". Part them, or make them one conductor, as in A+B"));
        return false;
      }
      return true;
    });
  }
  return status;
}

}  // namespace h2bem
