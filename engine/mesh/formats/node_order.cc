#include "engine/mesh/formats/node_order.h"

#include <algorithm>
#include <array>

namespace h2bem {
namespace {

using enum NodeOrder;
using enum Shape;

struct OrderOfShape {
  NodeOrder order;
  Shape shape;
  std::array<size_t, 3> node_counts;
  std::string_view places;
};

constexpr OrderOfShape kOrdersOfShapes[] = {
    {kGmsh, kTetrahedron, {10}, "01 12 20 30 32 31"},
    {kGmsh, kPyramid, {13, 14}, "01 03 04 12 14 23 24 34 0123"},
    {kGmsh, kPrism, {15, 18}, "01 02 03 12 14 25 34 35 45 0143 0253 1254"},
    {kGmsh,
     kHexahedron,
     {20, 27},
     "01 03 04 12 15 23 26 37 45 47 56 67 0123 0154 0374 1265 2376 4567"},

    {kVtk, kTriangle, {7}, "01 12 20 012"},
    {kVtk, kQuad, {6}, "01 23"},
    {kVtk, kTetrahedron, {10}, "01 12 20 03 13 23"},
    {kVtk, kPyramid, {13, 19}, "01 12 23 30 04 14 24 34 0123 014 124 234 304"},
    {kVtk, kPrism, {12, 15, 18}, "01 12 20 34 45 53 03 14 25 0143 1254 2035"},
    {kVtk,
     kHexahedron,
     {20, 24, 27},
     "01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 2376 0123 4567"},

    {kNastran, kTetrahedron, {10}, "01 12 20 03 13 23"},
    {kNastran, kPyramid, {13}, "01 12 23 30 04 14 24 34"},
    {kNastran, kPrism, {15}, "01 12 20 03 14 25 34 45 53"},
    {kNastran, kHexahedron, {20}, "01 12 23 30 04 15 26 37 45 56 67 74"},

    {kAbaqus, kTetrahedron, {10}, "01 12 20 03 13 23"},
    {kAbaqus, kPrism, {15}, "01 12 20 34 45 53 03 14 25"},
    {kAbaqus,
     kHexahedron,
     {20, 27},
     "01 12 23 30 45 56 67 74 04 15 26 37 01234567 0123 4567 0154 1265 2376 3047"}};

}  // namespace

std::string_view MiddlePlaces(NodeOrder order, Shape shape, size_t nodes) {
  if (order == kUnknown) return {};
  // All formats agree on the usual surface elements.
  if (shape == kTriangle && nodes == 6) return "01 12 20";
  if (shape == kQuad && (nodes == 8 || nodes == 9)) return "01 12 23 30 0123";
  for (const OrderOfShape& each : kOrdersOfShapes) {
    if (each.order == order && each.shape == shape &&
        std::ranges::count(each.node_counts, nodes) > 0)
      return each.places;
  }
  return {};
}

}  // namespace h2bem
