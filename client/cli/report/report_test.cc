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

}  // namespace
}  // namespace h2bem::client
