#include "client/results/spice.h"

#include <gmock/gmock.h>

#include <string>

#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"

namespace h2bem::client {
namespace {

std::string SubcircuitOf(const SolutionInfo& solution) {
  const ScratchFolder folder;
  OutputFile file = Must(OutputFile::Create(folder.Path("my bus.cir")));
  Must(WriteSpice(solution, file));
  Must(file.Commit());
  return folder.Read("my bus.cir");
}

TEST(SpiceTest, WritesTheBranchesThatArePositive) {
  SolutionInfo solution;
  solution.conductors = {"a", "b"};
  solution.farads = {{3e-12, -1e-12}, {-1e-12, 0.999e-12}};
  solution.has_conductances = true;
  solution.siemens = {{0.5, -0.5}, {-0.5, 0.75}};
  EXPECT_THAT(SubcircuitOf(solution),
              testing::EndsWith(".subckt my_bus a b ref\n"
                                "C1_0 a ref 2.000000000e-12\n"
                                "C1_2 a b 1.000000000e-12\n"
                                "* Capacitances that are left out as zero or negative noise: 1\n"
                                "R1_2 a b 2.000000000e+00\n"
                                "R2_0 b ref 4.000000000e+00\n"
                                "* Conductances that are left out as zero or negative noise: 1\n"
                                ".ends my_bus\n"));
}

TEST(SpiceTest, MakesNamesSafeAndWritesWhatChosenColumnsTell) {
  SolutionInfo solution;
  solution.conductors = {"a\nb", "A_B", "0", "GND", "ref"};
  solution.columns = {1};
  solution.farads = {{-1}, {9}, {-1}, {-1}, {-2}};
  const std::string text = SubcircuitOf(solution);
  for (const char* part :
       {"\n.subckt my_bus a_b_1 A_B n0 GND_4 ref_5 ref\n", "\n*   n0: the conductor \"0\"\n",
        "\n* Only 1 of 5 columns", "\nC2_0 A_B ref 4.0", "\nC2_5 A_B ref_5 2.0"})
    EXPECT_THAT(text, testing::HasSubstr(part));
  EXPECT_THAT(text, testing::Not(testing::HasSubstr("a\nb")));
}

TEST(SpiceTest, KeepsAndMarksWhatIsSmallerThanItsError) {
  SolutionInfo solution;
  solution.conductors = {"a", "b"};
  solution.summary.estimated_error = 0.02;
  solution.farads = {{3, -0.01}, {-0.01, 2}};
  solution.farad_errors = {{0.06, 0.02}, {0.02, 0.04}};
  solution.has_conductances = true;
  solution.siemens = {{1.5, -1}, {-1, 1.25}};
  solution.siemens_errors = {{0.1, 0.1}, {0.1, 0.5}};
  EXPECT_THAT(
      SubcircuitOf(solution),
      testing::EndsWith("* The estimated relative error is 2.0e-02.\n"
                        ".subckt my_bus a b ref\n"
                        "C1_0 a ref 2.990000000e+00\n"
                        "* The next capacitance is smaller than its estimated error, 2.0e-02 F.\n"
                        "C1_2 a b 1.000000000e-02\n"
                        "C2_0 b ref 1.990000000e+00\n"
                        "R1_0 a ref 2.000000000e+00\n"
                        "R1_2 a b 1.000000000e+00\n"
                        "* The next conductance is smaller than its estimated error, 4.0e-01 S.\n"
                        "R2_0 b ref 4.000000000e+00\n"
                        ".ends my_bus\n"));
}

}  // namespace
}  // namespace h2bem::client
