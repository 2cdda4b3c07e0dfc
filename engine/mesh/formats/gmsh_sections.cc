#include "engine/mesh/formats/gmsh_sections.h"

#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

using enum Shape;

constexpr ElementType kGmshTypes[] = {
    {2, kTriangle, 3},       {9, kTriangle, 6},       {20, kTriangle, 9},
    {21, kTriangle, 10},     {22, kTriangle, 12},     {23, kTriangle, 15},
    {24, kTriangle, 15},     {25, kTriangle, 21},     {42, kTriangle, 28},
    {43, kTriangle, 36},     {44, kTriangle, 45},     {45, kTriangle, 55},
    {46, kTriangle, 66},     {52, kTriangle, 18},     {53, kTriangle, 21},
    {54, kTriangle, 24},     {55, kTriangle, 27},     {56, kTriangle, 30},
    {3, kQuad, 4},           {10, kQuad, 9},          {16, kQuad, 8},
    {36, kQuad, 16},         {37, kQuad, 25},         {38, kQuad, 36},
    {39, kQuad, 12},         {40, kQuad, 16},         {41, kQuad, 20},
    {47, kQuad, 49},         {48, kQuad, 64},         {49, kQuad, 81},
    {50, kQuad, 100},        {51, kQuad, 121},        {57, kQuad, 24},
    {58, kQuad, 28},         {59, kQuad, 32},         {60, kQuad, 36},
    {61, kQuad, 40},         {15, kPointOrLine, 1},   {1, kPointOrLine, 2},
    {8, kPointOrLine, 3},    {26, kPointOrLine, 4},   {27, kPointOrLine, 5},
    {28, kPointOrLine, 6},   {62, kPointOrLine, 7},   {63, kPointOrLine, 8},
    {64, kPointOrLine, 9},   {65, kPointOrLine, 10},  {66, kPointOrLine, 11},
    {4, kTetrahedron, 4},    {11, kTetrahedron, 10},  {29, kTetrahedron, 20},
    {30, kTetrahedron, 35},  {31, kTetrahedron, 56},  {32, kTetrahedron, 22},
    {33, kTetrahedron, 28},  {71, kTetrahedron, 84},  {72, kTetrahedron, 120},
    {73, kTetrahedron, 165}, {74, kTetrahedron, 220}, {75, kTetrahedron, 286},
    {79, kTetrahedron, 34},  {80, kTetrahedron, 40},  {81, kTetrahedron, 46},
    {82, kTetrahedron, 52},  {83, kTetrahedron, 58},  {137, kTetrahedron, 16},
    {7, kPyramid, 5},        {14, kPyramid, 14},      {19, kPyramid, 13},
    {118, kPyramid, 30},     {119, kPyramid, 55},     {120, kPyramid, 91},
    {125, kPyramid, 21},     {126, kPyramid, 29},     {127, kPyramid, 37},
    {6, kPrism, 6},          {13, kPrism, 18},        {18, kPrism, 15},
    {90, kPrism, 40},        {91, kPrism, 75},        {106, kPrism, 126},
    {111, kPrism, 24},       {112, kPrism, 33},       {113, kPrism, 42},
    {5, kHexahedron, 8},     {12, kHexahedron, 27},   {17, kHexahedron, 20},
    {92, kHexahedron, 64},   {93, kHexahedron, 125},  {94, kHexahedron, 216},
    {99, kHexahedron, 32},   {100, kHexahedron, 44},  {101, kHexahedron, 56}};

}  // namespace

absl::Status GmshSections::ReadNodeNumber(BinaryType type) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t number, in_.WholeNumber(type, "a node's number"));
  return numbers_.Append(number, in_, in_.position());
}

absl::StatusOr<ElementType> GmshSections::TypeOf(int64_t code, std::string_view owner) const {
  if (const ElementType* type = FindType(kGmshTypes, code)) return *type;
  return in_.Error("%s has the unknown type %d", owner, code);
}

absl::Status GmshSections::ReadNodesOf(int64_t element, const ElementType& type,
                                       BinaryType number_type) {
  nodes_.clear();
  for (int i = 0; i < type.nodes; ++i) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t node, in_.WholeNumber(number_type, "a node's number"));
    if (type.shape == kPointOrLine) continue;
    H2BEM_ASSIGN_OR_RETURN(nodes_.emplace_back(),
                           numbers_.VertexOf(node, {type.shape, element, in_.position()}, in_));
  }
  builder_.SetNumber(element);
  return absl::OkStatus();
}

}  // namespace h2bem
