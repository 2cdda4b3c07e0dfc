#include "client/cli/report/report.h"

#include "gtest/gtest.h"
#include "nlohmann/json.hpp"

namespace h2bem::client {
namespace {

using Json = nlohmann::json;

TEST(ReportTest, ListsEachCardWithItsProblem) {
  Report report;
  report.hardware = {{"AVX2", 8},
                     {{0, "New", 8, 6, 24'000'000'000, true, ""},
                      {1, "Old", 6, 1, 8'000'000'000, false, "it is too old"}},
                     ""};
  EXPECT_EQ(FormatSummary(report),
            "cpu       AVX2, 8 threads\n"
            "cuda:0    New, compute capability 8.6, 24 GB\n"
            "cuda:1    Old, compute capability 6.1, 8 GB\n"
            "          not used: it is too old\n");
  EXPECT_EQ(Json::parse(FormatJson(report))["gpus"][1], Json::parse(R"({
      "index": 1, "name": "Old", "compute_capability": {"major": 6, "minor": 1},
      "memory_bytes": 8000000000, "usable": false, "problem": "it is too old"})"));
}

TEST(ReportTest, SaysWhatEachDeviceDidAndWhereProductsRun) {
  OperatorInfo info;
  info.rows = info.columns = 1;
  info.summary.devices = {{"cuda:0", "sm_86", 2, 30, 0.75, 2, "out of memory"},
                          {"cpu", "AVX2", 8, 50, 0.25, 0, ""}};
  info.summary.product_device = "cuda:0";
  Report report;
  report.assembled = info;
  const std::string summary = FormatSummary(report);
  EXPECT_EQ(summary.substr(summary.find("device")),
            "device    cuda:0 (sm_86), 75% of the work, 2 failed packages done again\n"
            "          cpu (AVX2), 25% of the work\n"
            "products  on cuda:0\n");
  EXPECT_EQ(Json::parse(FormatJson(report))["devices"][0], Json::parse(R"({
      "name": "cuda:0", "instruction_set": "sm_86", "workers": 2, "packages": 30, "share": 0.75,
      "failed_packages": 2, "error": "out of memory"})"));

  report.product = {.vectors = 3, .seconds = 2};
  EXPECT_TRUE(FormatSummary(report).ends_with("work\nproduct   2.00 s for 3 vectors, on cuda:0\n"));
}

Report ReportOf(SolutionInfo solution) {
  solution.arrays = {{.name = "dirichlet"}};
  Report report;
  report.solutions = {solution};
  return report;
}

TEST(ReportTest, NamesTheChosenColumnsAndTheirBranches) {
  SolutionInfo solution;
  solution.conductors = {"a", "b", "c"};
  solution.columns = {1};
  solution.farads = {{-1}, {7}, {-2}};
  const std::string summary = FormatSummary(ReportOf(solution));
  EXPECT_EQ(summary.substr(summary.find("farads")),
            "farads                  b\n"
            "          a  -1.00000e+00\n"
            "          b   7.00000e+00\n"
            "          c  -2.00000e+00\n"
            "mutual    2.00000e+00 F  b and c\n"
            "          1.00000e+00 F  b and a\n"
            "to ground 4.00000e+00 F  b\n");
  EXPECT_FALSE(Json::parse(FormatJson(ReportOf(solution))).contains("siemens"));

  solution.has_conductances = true;
  solution.siemens = {{0}, {3}, {0}};
  solution.conductance_frequency = 50;
  const Json json = Json::parse(FormatJson(ReportOf(solution)));
  EXPECT_EQ(json["columns"], Json::parse(R"(["b"])"));
  EXPECT_EQ(json["siemens"][1][0], 3);
  EXPECT_EQ(json["frequency"], 50);
  EXPECT_TRUE(FormatSummary(ReportOf(solution)).ends_with("to ground 3.00000e+00 S  b\n"));
}

TEST(ReportTest, StaysShortForManyConductors) {
  SolutionInfo solution;
  solution.conductors.assign(300, "net");
  solution.farads.assign(300, std::vector<double>(300, -1));
  EXPECT_LT(FormatSummary(ReportOf(solution)).size(), 5000U);
}

TEST(ReportTest, GivesThePowersOfEachLoad) {
  SolutionInfo solution;
  solution.power = {.radiated = {2, 3}, .absorbed = {0, 0}, .efficiency = {0.5, 0.5}};
  EXPECT_TRUE(
      FormatSummary(ReportOf(solution)).ends_with("power     2 to 3 W radiated, efficiency 0.5\n"));
  const Json step = Json::parse(FormatJson(ReportOf(solution)))["steps"][0];
  EXPECT_EQ(step["radiated_power"][1], 3);
  EXPECT_EQ(step["absorbed_power"][0], 0);
  EXPECT_EQ(step["radiation_efficiency"][0], 0.5);
}

TEST(ReportTest, ListsRegionsWithAPointToType) {
  Report report;
  const MeshInfo mesh;
  report.mesh = mesh;
  report.regions = {.largest = {{2.5, {0, -1, 0.25}, {"core", "coat"}, 2}}, .count = 3};
  EXPECT_NE(FormatSummary(report).find("regions   volume 2.5 at 0,-1,0.25, bounded by core, coat\n"
                                       "          and 2 more\n"),
            std::string::npos);
  EXPECT_EQ(Json::parse(FormatJson(report))["regions"][0], Json::parse(R"({
      "volume": 2.5, "point": [0, -1, 0.25], "group_count": 2, "groups": ["core", "coat"]})"));
}

}  // namespace
}  // namespace h2bem::client
