#include "client/cli/report/solve_summary.h"

#include <string>

#include "client/cli/report/digits.h"
#include "gtest/gtest.h"
#include "nlohmann/json.hpp"

namespace h2bem::client {
namespace {

std::string SummaryFrom(const Report& report, const std::string& label) {
  const std::string summary = DescribeSolutions(report);
  return summary.substr(summary.find("\n" + label) + 1);
}

TEST(DigitsTest, EndsAtTheFirstUncertainDigit) {
  EXPECT_EQ(ScientificDigits(7.351234e-11, 3e-14), "7.351e-11");
  EXPECT_EQ(ScientificDigits(-7.351234e-11, 2e-13), "-7.35e-11");
  EXPECT_EQ(ScientificDigits(7.36e-11, 1e-9), "7.4e-11");
  EXPECT_EQ(ScientificDigits(0, 1e-9), "0.0e+00");
  EXPECT_EQ(ScientificDigits(7.351234e-11, 1e-30), "7.35123e-11");
  EXPECT_EQ(ScientificDigits(7.351234e-11, 0), "7.35123e-11");
  EXPECT_EQ(PlainDigits(0.52013, 0.004), "0.520");
  EXPECT_EQ(PlainDigits(12.34, 3), "12");
  EXPECT_EQ(PlainDigits(0.5, 0), "0.5");
}

TEST(SolveSummaryTest, MarksWhatIsSmallerThanItsError) {
  SolutionInfo solution;
  solution.arrays = {{.name = "charge_density"}};
  solution.conductors = {"a", "b", "c"};
  solution.columns = {0};
  solution.farads = {{5.12345}, {-5.12}, {-0.00123}};
  solution.farad_errors = {{0.02}, {0.012}, {0.002}};
  solution.summary.estimated_error = 0.004;
  solution.summary.estimate_seconds = 2;
  Report report;
  report.solutions = {solution};
  EXPECT_EQ(SummaryFrom(report, "error"),
            "error     about 4.0e-03, estimated in 2.00 s\n"
            "farads                  a\n"
            "          a      5.12e+00\n"
            "          b     -5.12e+00\n"
            "          c     -1.2e-03?\n"
            "mutual    5.12e+00 F  a and b\n"
            "          1.2e-03? F  a and c\n"
            "to ground 2.2e-03? F  a\n"
            "?         marks a value that is smaller than its estimated error\n");
  const nlohmann::json json = nlohmann::json::parse(FormatJson(report));
  EXPECT_EQ(json["farads"][0][0], 5.12345);
  EXPECT_EQ(json["farad_errors"][2][0], 0.002);
  EXPECT_FALSE(json.contains("siemens_errors") || json.contains("accuracy") ||
               json.contains("rounds"));
}

TEST(SolveSummaryTest, GivesASweepsWorstErrorAndItsFirstMiss) {
  SolutionInfo step;
  step.arrays = {{.name = "dirichlet"}};
  step.summary.converged = true;
  step.summary.accuracy = 0.01;
  step.summary.estimate_seconds = 1;
  step.power = {.radiated = {1.2345}, .absorbed = {0}, .efficiency = {0}};
  Report report;
  report.solutions.assign(3, step);
  report.solutions[0].wavenumber = 4;
  report.solutions[0].summary.estimated_error = 0.03;
  report.solutions[0].summary.accuracy_missed = true;
  report.solutions[2].summary.estimated_error = 0.002;
  report.solutions[2].summary.rounds = {{48, 26, 0.123456, 0.002, 1}};
  EXPECT_EQ(SummaryFrom(report, "rounds"),
            "rounds    of the last step:\n"
            "          48 triangles, 26 unknowns, answer 1.235e-01, error 2.0e-03, 1.00 s\n"
            "error     up to 3.0e-02, estimated at 2 of 3 steps and refined in 3.00 s, accuracy "
            "0.01 NOT REACHED\n"
            "power     1.23 W radiated\n");
  EXPECT_TRUE(DescribeMissedAccuracy(report).starts_with(
      "--accuracy=0.01 was not reached at wavenumber 4"));
  const nlohmann::json json = nlohmann::json::parse(FormatJson(report));
  EXPECT_EQ(json["estimated_error"], 0.03);
  EXPECT_EQ(json["accuracy_reached"], false);
  EXPECT_FALSE(json["steps"][1].contains("estimated_error"));
  EXPECT_EQ(json["steps"][2]["accuracy_reached"], true);
}

}  // namespace
}  // namespace h2bem::client
