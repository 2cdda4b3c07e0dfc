// Second-order elements, from the text of a file to the lifted points.

#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <iterator>
#include <numbers>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "engine/mesh/curved/lift_test_support.h"
#include "engine/testing/check_test_support.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using Points = std::vector<Vec3>;

CheckedMesh FromText(const std::string& content, double scale = 1) {
  const MeshFile file = Read(content);
  return CheckMesh(file.surface, file.labels, {.scale = scale, .printed = file.digits}).value();
}

// In `pattern`, N stands for a node's number and X, Y and Z for its coordinates.
std::string NodeLines(const Points& points, const std::string& pattern, int digits = 17) {
  const auto text = [&](double value) { return absl::StrFormat("%.*g", digits, value); };
  std::string lines;
  for (size_t i = 0; i < points.size(); ++i) {
    const auto [x, y, z] = points[i];
    lines += absl::StrReplaceAll(
        pattern, {{"N", std::to_string(i + 1)}, {"X", text(x)}, {"Y", text(y)}, {"Z", text(z)}});
  }
  return lines;
}

// Each element is its type, its tags and its nodes.
std::string GmshText(const Points& points, const std::vector<std::string>& elements,
                     int digits = 17) {
  std::string text = absl::StrFormat(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n%s$EndNodes\n$Elements\n%d\n",
      points.size(), NodeLines(points, "N X Y Z\n", digits), elements.size());
  for (size_t i = 0; i < elements.size(); ++i)
    absl::StrAppendFormat(&text, "%d %s\n", i + 1, elements[i]);
  return text + "$EndElements\n";
}

// The nine nodes of the unit square, at the given heights.
Points NineNodes(double (*height)(const Vec3&)) {
  Points points = {{0, 0, 0},   {1, 0, 0},   {1, 1, 0},   {0, 1, 0},    {0.5, 0, 0},
                   {1, 0.5, 0}, {0.5, 1, 0}, {0, 0.5, 0}, {0.5, 0.5, 0}};
  for (Vec3& point : points) point.z = height(point);
  return points;
}

double Quadratic(const Vec3& p) { return 0.3 * p.x * p.x - 0.2 * p.y * p.y + 0.1 * p.x * p.y; }
double Serendipity(const Vec3& p) { return Quadratic(p) + p.x * p.y * (0.2 * p.x - 0.3 * p.y); }
double Biquadratic(const Vec3& p) { return Serendipity(p) + 0.4 * p.x * p.x * p.y * p.y; }

void ExpectGraph(const std::string& content, double (*height)(const Vec3&)) {
  const Lifted graph(FromText(content));
  EXPECT_LT(graph.Worst([&](const Vec3& p) { return p.z - height(p); }), 1e-14) << content;
  EXPECT_LT(graph.Gap(), 1e-14) << content;
}

TEST(ElementPatchTest, FollowsTheSurfaceElementsOfEachFormat) {
  struct Kind {
    double (*height)(const Vec3&);
    std::vector<int> nodes;
    int gmsh, vtk;
    const char *nastran, *abaqus, *unv;
  };
  const Kind kinds[] = {
      {Quadratic, {1, 2, 3, 5, 6, 9}, 9, 22, "CTRIA6", "STRI65", "92 1 1 7 6\n1 5 2 6 3 9"},
      {Serendipity,
       {1, 2, 3, 4, 5, 6, 7, 8},
       16,
       23,
       "CQUAD8",
       "S8R",
       "95 1 1 7 8\n1 5 2 6 3 7 4 8"},
      {Biquadratic,
       {1, 2, 3, 4, 5, 6, 7, 8, 9},
       10,
       28,
       "CQUAD",
       "M3D9",
       "95 1 1 7 9\n1 5 2 6 3 7 4 8 9"}};
  for (const auto& [height, nodes, gmsh, vtk, nastran, abaqus, unv] : kinds) {
    const Points points = NineNodes(height);
    const std::string spaced = absl::StrJoin(nodes, " ");
    const std::string commas = absl::StrJoin(nodes, ",");
    const std::string card = absl::StrJoin(nodes.begin(), nodes.begin() + 6, ",") + "\n," +
                             absl::StrJoin(nodes.begin() + 6, nodes.end(), ",");
    for (const std::string& content :
         {GmshText(points, {absl::StrFormat("%d 0 %s", gmsh, spaced)}),
          absl::StrFormat("# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\n"
                          "POINTS 10 double\n0 0 9\n%sCELLS 1 %d\n%d %s\nCELL_TYPES 1\n%d\n",
                          NodeLines(points, "X Y Z\n"), nodes.size() + 1, nodes.size(), spaced,
                          vtk),
          absl::StrFormat("%s%s,1,1,%s\n", NodeLines(points, "GRID,N,,X,Y,Z\n"), nastran, card),
          absl::StrFormat("*NODE\n%s*ELEMENT,TYPE=%s\n1,%s\n", NodeLines(points, "N,X,Y,Z\n"),
                          abaqus, commas),
          absl::StrFormat("-1\n2411\n%s-1\n-1\n2412\n1 %s\n-1\n",
                          NodeLines(points, "N 1 1 11\nX Y Z\n"), unv)}) {
      ExpectGraph(content, height);
    }
  }
}

Vec3 Bent(const Vec3& p) {
  return p + 0.02 * Vec3{p.y * p.y + 3 * p.z * p.z, p.x * p.x - 2 * p.z * p.z + p.x * p.z,
                         p.x * p.y - p.x * p.x + 0.5 * p.y * p.y};
}

// Gmsh has ordered the nodes of these boxes. Elements of second order follow a quadratic map
// exactly.
TEST(ElementPatchTest, FollowsTheVolumesOfEachFormat) {
  const std::array<std::string, 3> samples[] = {
      {"gmsh/gmsh_volume_complete.msh", "\n1 0 0 0\n", "N X Y Z\n"},
      {"gmsh/gmsh_volume_serendipity.msh", "\n1 0 0 0\n", "N X Y Z\n"},
      {"vtk/gmsh_volume_complete.vtk", "\n0 0 0\n", "X Y Z\n"},
      {"vtk/gmsh_volume_serendipity.vtk", "\n0 0 0\n", "X Y Z\n"},
      {"nastran/gmsh_volume_serendipity.bdf", "\nGRID", "GRID,N,,X,Y,Z\n"},
      {"abaqus/gmsh_volume_serendipity.inp", "\n1, 0, 0, 0\n", "N,X,Y,Z\n"},
      {"unv/gmsh_volume_serendipity.unv", "\n         1         1", "N 1 1 11\nX Y Z\n"}};
  for (const auto& [name, first_node, pattern] : samples) {
    SCOPED_TRACE(name);
    std::ifstream file("engine/mesh/samples/" + name);
    std::string content(std::istreambuf_iterator<char>(file), {});
    const Points straight = Read(content).surface.vertices;
    Points bent = straight;
    std::ranges::transform(straight, bent.begin(), Bent);
    const std::string lines = NodeLines(bent, pattern);
    const size_t begin = content.find(first_node) + 1;
    size_t end = begin;
    for (auto i = std::ranges::count(lines, '\n'); i > 0; --i) end = content.find('\n', end) + 1;
    const Lifted box(FromText(content.replace(begin, end - begin, lines), 1000));
    for (int32_t i = 0; i < box.size(); ++i) {
      const auto corner = [&](int j) {
        return straight[box.mesh().source_vertices[box.mesh().surface.triangles[i][j]]];
      };
      const Vec3 expected = Bent(0.5 * corner(0) + 0.2 * corner(1) + 0.3 * corner(2));
      EXPECT_LT(Norm(box.At(i, 0.2, 0.3) - 1000.0 * expected), 1e-10) << i;
    }
  }
}

// Each element has nodes of its own, and every third faces inward.
std::string SphereOfSixNodeTriangles(int divisions) {
  const SurfaceMesh sphere = Flipped(MakeSphere(divisions), 3);
  Points points;
  std::vector<std::string> elements;
  for (int64_t i = 0; i < std::ssize(sphere.triangles); ++i) {
    const auto [a, b, c] = CornersOf(sphere, i);
    elements.emplace_back("9 0");
    for (const Vec3& point : {a, b, c, a + b, b + c, c + a}) {
      points.push_back((1 / Norm(point)) * point);
      absl::StrAppendFormat(&elements.back(), " %d", points.size());
    }
  }
  return GmshText(points, elements);
}

TEST(ElementPatchTest, ConvergesToFourthOrderAfterWeldsAndFlips) {
  std::vector<double> errors;
  for (const int divisions : {3, 6}) {
    const Lifted ball(FromText(SphereOfSixNodeTriangles(divisions), 2));
    EXPECT_LT(ball.Gap(), 1e-14);
    errors.push_back(1 - ball.Volume() / (32 * std::numbers::pi / 3));
  }
  EXPECT_LT(std::abs(errors[1]), 3e-4);
  EXPECT_NEAR(std::log2(errors[0] / errors[1]), 4, 0.3);
}

TEST(ElementPatchTest, FollowsAQuadThatIsSplitAlongItsOtherDiagonal) {
  Points points = NineNodes(Biquadratic);
  // The corner (1, 0) moves past the diagonal.
  const auto sheared = [](const Vec3& p) { return p + (p.x * (1 - p.y)) * Vec3{-0.6, 0.6, 0}; };
  std::ranges::transform(points, points.begin(), sheared);
  const Lifted quad(FromText(GmshText(points, {"10 0 1 2 3 4 5 6 7 8 9"})));
  const Points square = NineNodes(Biquadratic);
  for (int32_t i = 0; i < 2; ++i) {
    const auto [a, b, c] = quad.mesh().surface.triangles[i];
    EXPECT_EQ((a + b + c) % 2, 0);
    Vec3 expected = 0.5 * square[a] + 0.2 * square[b] + 0.3 * square[c];
    expected.z = Biquadratic(expected);
    EXPECT_LT(Norm(quad.At(i, 0.2, 0.3) - sheared(expected)), 1e-14);
  }
}

double Trough(const Vec3& p) { return p.y * (p.y - 1); }

TEST(ElementPatchTest, FollowsPiecesAtAHangingVertex) {
  Points points = NineNodes(Trough);
  points.insert(points.end(), {{0.3, 0, 0}, {0.5, -1, 0}});
  const Lifted sheet(
      FromText(GmshText(points, {"16 0 1 2 3 4 5 6 7 8", "2 0 1 11 10", "2 0 10 11 2"})));
  ASSERT_EQ(sheet.size(), 5);
  EXPECT_EQ(sheet.CurvedCount(), 3);
  EXPECT_LT(sheet.Worst([](const Vec3& p) { return p.z - (p.y > 0 ? Trough(p) : 0); }), 1e-14);
  EXPECT_LT(sheet.Gap(), 1e-14);
}

TEST(ElementPatchTest, ABlankNodeLeavesItsEdgeStraight) {
  const std::string grids = NodeLines(NineNodes(Trough), "GRID,N,,X,Y,Z\n");
  ExpectGraph(grids + "CQUAD8,1,1,1,2,3,4,,6\n,0,8\n", Trough);
  EXPECT_THAT(Read(grids + "CQUAD8,1,1,1,2,3,4\n").notices, testing::SizeIs(1));
}

TEST(ElementPatchTest, ReadsAPyramidInNastransOwnOrder) {
  Points points = {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {1, 1, 2}};
  for (int i = 0; i < 4; ++i) points.push_back(0.5 * (points[i] + points[(i + 1) % 4]));
  for (int i = 0; i < 4; ++i) points.push_back(0.5 * (points[i] + points[4]));
  const std::string card = "CPYRAM,1,1,1,2,3,4,5,6\n,7,8,9,10,11,12,13\n";
  EXPECT_TRUE(Read(NodeLines(points, "GRID,N,,X,Y,Z\n") + card).labels.curved.empty());
  std::ranges::transform(points, points.begin(), Bent);
  EXPECT_EQ(Read(NodeLines(points, "GRID,N,,X,Y,Z\n") + card).labels.curved.size(), 5);
}

TEST(ElementPatchTest, AFlatNeighbourFollowsACurvedEdge) {
  const Lifted sheet(FromText(GmshText(NineNodes(Quadratic), {"2 0 1 3 4", "9 0 1 2 3 5 6 9"})));
  EXPECT_EQ(sheet.CurvedCount(), 2);
  EXPECT_LT(sheet.Gap(), 1e-14);
}

TEST(ElementPatchTest, RoundingCurvesNothing) {
  const Points points =
      Moved({NineNodes([](const Vec3&) { return 0.0; }), {}}, {3, 4, 5}, 1, 0.7).vertices;
  for (const int digits : {6, 17})
    EXPECT_TRUE(Read(GmshText(points, {"10 0 1 2 3 4 5 6 7 8 9"}, digits)).labels.curved.empty());
}

TEST(ElementPatchTest, AnEdgeStaysInItsMirror) {
  Points points = NineNodes(Quadratic);
  points[7].x = 1e-7;
  const Lifted sheet(FromText(GmshText(points, {"16 0 1 2 3 4 5 6 7 8"})), std::nullopt, {{0, 0}});
  const Vec3 point = sheet.At(1, 0, 0.3);
  EXPECT_EQ(point.x, 0);
  EXPECT_NEAR(point.z, Quadratic(point), 1e-14);
}

TEST(ElementPatchTest, ThirdOrderStaysFlatAndSaysSo) {
  const MeshFile file = Read(GmshText(NineNodes(Quadratic), {"20 0 1 2 3 4 5 6 7 8 9"}));
  EXPECT_TRUE(file.labels.curved.empty());
  EXPECT_THAT(file.notices,
              testing::ElementsAre(testing::EndsWith("even if the mesh is refined.")));
}

}  // namespace
}  // namespace h2bem
