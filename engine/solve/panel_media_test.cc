// The media that a list of FastCap states.

#include <gmock/gmock.h>

#include <numbers>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

// A block of 3 × 3 × 1 whose top has a hole for a pad, and a cube of metal. No two panels share all
// their vertices.
constexpr char kSections[] = R"(End
File sides
Q s  0 0 0  3 0 0  3 0 1  0 0 1
Q s  0 3 0  3 3 0  3 3 1  0 3 1
Q s  0 0 0  0 3 0  0 3 1  0 0 1
Q s  3 0 0  3 3 0  3 3 1  3 0 1
Q s  0 0 0  3 0 0  3 3 0  0 3 0
Q s  0 0 1  1 0 1  1 3 1  0 3 1
Q s  2 0 1  3 0 1  3 3 1  2 3 1
Q s  1 0 1  2 0 1  2 1 1  1 1 1
Q s  1 2 1  2 2 1  2 3 1  1 3 1
End
File pad
Q pad  1 1 1  2 1 1  2 2 1  1 2 1
End
File cube
Q m  0 0 0  0 .5 0  0 .5 .5  0 0 .5
Q m  .5 0 0  .5 .5 0  .5 .5 .5  .5 0 .5
Q m  0 0 0  .5 0 0  .5 0 .5  0 0 .5
Q m  0 .5 0  .5 .5 0  .5 .5 .5  0 .5 .5
Q m  0 0 0  .5 0 0  .5 .5 0  0 .5 0
Q m  0 0 .5  .5 0 .5  .5 .5 .5  0 .5 .5
End
)";
constexpr char kBlock[] = "D sides 1 4  0 0 0  1.5 1.5 0.5 -\n";

Body FromList(const std::string& lines) {
  MeshFile file = ReadMeshFile("case.lst", absl::StrCat("* A case\n", lines, kSections)).value();
  return Body(CheckMesh(std::move(file.surface), std::move(file.labels), {.is_soup = file.is_soup})
                  .value());
}

double FaradsOf(const std::string& lines, const CapacitanceProblem& problem = {}) {
  return FromList(lines).Capacitance(problem, {1e-3, {}}).value().capacitance.farads[0];
}

std::string FaultOf(const std::string& lines) {
  return std::string(FromList(lines).Capacitance().status().message());
}

TEST(PanelMediaTest, ASheetOnAnInterfaceMayStateBothMediaOrEither) {
  const double both = FaradsOf(absl::StrCat("B pad 1 4  0 0 0  1.5 1.5 0.5 -\n", kBlock));
  EXPECT_EQ(FaradsOf(absl::StrCat("C pad 1  0 0 0\n", kBlock)), both);
  EXPECT_EQ(FaradsOf(absl::StrCat("C pad 4  0 0 0\n", kBlock)), both);
  EXPECT_EQ(FaradsOf("C pad 1  0 0 0\nD sides 1 9  0 0 0  1.5 1.5 0.5 -\n",
                     {{}, {.media = {{Vec3{1.5, 1.5, 0.5}, 4}}}}),
            both);
  // It lies between that of the vacuum and that on an infinite block, whatever the error of so few
  // panels.
  const double vacuum = FaradsOf("C pad 1  0 0 0\n");
  EXPECT_GT(both, 1.5 * vacuum);
  EXPECT_LT(both, 2.5 * 1.1 * vacuum);
}

TEST(PanelMediaTest, TheBackgroundMultipliesTheFilesPermittivities) {
  const std::string lines = absl::StrCat("C pad 1  0 0 0\n", kBlock);
  EXPECT_NEAR(FaradsOf(lines, {{}, {3}}) / FaradsOf(lines), 3, 1e-3);
  EXPECT_NEAR(FaradsOf("C cube 2  0 0 0\n", {{}, {3}}) / FaradsOf("C cube 1  0 0 0\n"), 6, 1e-9);
}

TEST(PanelMediaTest, ASmallLossIsAMediumOfItsOwn) {
  const CapacitanceMatrix matrix =
      FromList("C pad 4  0 0 0\nD sides 4 4-j0.002  0 0 0  1.5 1.5 0.5 -\n")
          .Capacitance({.conductors = {}, .hertz = 1})
          .value()
          .capacitance;
  // Less than half of the field lies in the block.
  const double share = matrix.siemens.at(0) / (2 * std::numbers::pi * matrix.farads[0] * 0.002 / 4);
  EXPECT_THAT(share, testing::AllOf(testing::Gt(0.25), testing::Lt(0.5)));
}

TEST(PanelMediaTest, ContradictionsAndHolesAreRefused) {
  using testing::HasSubstr;
  EXPECT_THAT(FaultOf("C cube 1  0 0 0\nC cube 2  1 0 0\n"), HasSubstr("one region has two media"));
  EXPECT_THAT(FaultOf(absl::StrCat("C pad 7  0 0 0\n", kBlock)),
              HasSubstr("one region has two media"));
  EXPECT_THAT(FaultOf(absl::StrCat("C pad 1  0 0 0\nC cube 1  0.2 0.2 0.2\n", kBlock)),
              HasSubstr("one region has two media"));
  EXPECT_THAT(FaultOf(absl::StrCat("C cube 4  0.2 0.2 0.2\n", kBlock)),
              HasSubstr("an interface has a hole"));
}

TEST(PanelMediaTest, ASolveSaysThatItDoesNotTakeThem) {
  Body body = FromList(absl::StrCat("C pad 1  0 0 0\n", kBlock));
  EXPECT_THAT(
      body.Solve(Outside(Condition::kDirichlet, Everywhere("1")), 0, {1e-2, {}}).summary.warnings,
      testing::Contains(testing::HasSubstr("Only a capacitance takes the file's permittivities")));
}

}  // namespace
}  // namespace h2bem
