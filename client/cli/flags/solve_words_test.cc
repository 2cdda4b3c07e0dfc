#include <gmock/gmock.h>

#include <string>

#include "client/cli/flags/region_words.h"
#include "client/cli/flags/solve_words.h"
#include "client/cli/flags/sweep_words.h"
#include "client/testing/status.h"

namespace h2bem::client {
namespace {

TEST(SolveWordsTest, TellsAGroupFromAComparison) {
  for (const char* formula : {"x>=0", "x==y", "x!=0 ? 1 : 2", "x<=y"}) {
    EXPECT_EQ(Must(ParseData(formula)).group, "");
    const DataFlag data = Must(ParseData(std::string("top plate=") + formula));
    EXPECT_EQ(data.group, "top plate");
    EXPECT_EQ(std::get<std::string>(data.source), formula);
  }
  EXPECT_EQ(std::get<ArrayPath>(Must(ParseData("cone=v.NPY")).source).path, "v.NPY");
  const ImpedanceFlag foam = Must(ParseImpedance("foam=1-2i"));
  EXPECT_EQ(foam.group, "foam");
  EXPECT_EQ(std::get<std::complex<double>>(foam.source), std::complex<double>(1, -2));
  EXPECT_EQ(std::get<TablePath>(Must(ParseImpedance("foam=z.CSV")).source).path, "z.CSV");
  EXPECT_EQ(std::get<TablePath>(Must(ParseVelocity("plane.txt")).source).path, "plane.txt");
  EXPECT_EQ(Must(ParseNames("a, it's")), R"(['a', 'it\'s'])");
  for (const char* bad : {"=1", "a=", "point-source:1,2", "plane_wave:0,0,1"})
    EXPECT_FALSE(ParseData(bad).ok()) << bad;
}

TEST(RegionWordsTest, ReadsAMediumAtAPointOrInAGroup) {
  EXPECT_EQ(Must(ParseMedium("0,-1,2.5:permittivity=4+0.1i,conductivity=0")),
            "{ point { x: 0 y: -1 z: 2.5 } relative_permittivity: { real: 4 imaginary: 0.1 } "
            "conductivity: 0 }");
  EXPECT_EQ(Must(ParseMedium("part:a,b:wavenumber=0.5i")),
            "{ group: 'part:a,b' wavenumber: { real: 0 imaginary: 0.5 } }");
  for (const char* bad :
       {"a", "a:", ":density=1", "a:density", "a:density=", "a:density=1,", "a:colour=1",
        "a:density=1,density=2", "a:conductivity=1i", "a:permittivity=4,4"})
    EXPECT_FALSE(ParseMedium(bad).ok()) << bad;
}

TEST(RegionWordsTest, ReadsPlanes) {
  EXPECT_EQ(Must(ParseSymmetry("x=0")), Must(ParseSymmetry("X=0:even")));
  EXPECT_EQ(Must(ParseSymmetry("y=-1.5:odd")), "{ axis: AXIS_Y position: -1.5 odd: true }");
  EXPECT_EQ(Must(ParseHalfSpace("z=2:rigid")), "{ axis: AXIS_Z position: 2 }");
  EXPECT_EQ(Must(ParseHalfSpace("z=0:soft")), Must(ParseHalfSpace("z=0:ground")));
  for (const char* bad : {"", "x", "x=", "w=0", "x=a", "x=1i", "x=0:", "x=0:rigid", "xy=0"})
    EXPECT_FALSE(ParseSymmetry(bad).ok()) << bad;
  for (const char* bad : {"z=0", "z=0:odd", "z:rigid"})
    EXPECT_FALSE(ParseHalfSpace(bad).ok()) << bad;
}

TEST(SolveWordsTest, ReadsListsAndRanges) {
  EXPECT_THAT(Must(ParseFrequencies("50,0.1:0.3:0.1,30:10:-15")).values,
              testing::ElementsAre(50, 0.1, 0.2, 0.3, 30, 15));
  EXPECT_THAT(Must(ParseFrequencies("500,1.1kHz,2 KHZ,3k,40Hz,1MHz,1kHz:2kHz:500")).values,
              testing::ElementsAre(500, 1100, 2000, 3000, 40, 1e6, 1000, 1500, 2000));
  for (const char* bad : {"1,", "-1", "2i", "1:2", "1:2:0", "2:1:1", "0:1:1e-9", "kHz", "1mHz",
                          "1,2,4kHz", "1,000", "20,000Hz", "1,000:2,000:100", "100:50:2000"})
    EXPECT_FALSE(ParseFrequencies(bad).ok()) << bad;
  EXPECT_FALSE(ParseWavenumbers("1,000").ok());
}

TEST(SolveWordsTest, ReadsLogarithmicRangesAndOctaveBands) {
  const auto near = [](const std::vector<double>& values) {
    return testing::Pointwise(testing::DoubleNear(0.01), values);
  };
  EXPECT_THAT(Must(ParseFrequencies("100:10kHz:log3,5")).values,
              testing::ElementsAre(100, 1000, 10000, 5));
  EXPECT_THAT(Must(ParseWavenumbers("0.5:2:log3")).values, testing::ElementsAre(0.5, 1.0, 2.0));
  // The ends are the bands' nominal frequencies, and the values their exact ones.
  EXPECT_THAT(Must(ParseFrequencies("31.5:125:oct")).values, near({31.62, 63.10, 125.89}));
  EXPECT_THAT(Must(ParseFrequencies("800:1250:1/3oct")).values, near({794.33, 1000, 1258.93}));
  EXPECT_THAT(Must(ParseFrequencies("1k:1.2k:1/6oct")).values, near({1059.25, 1188.50}));
  EXPECT_EQ(Must(ParseFrequencies("20:20k:1/3oct")).values.size(), 31);
  for (const char* bad : {"0:10:log5", "10:1:log5", "1:10:log", "1:10:log1", "1:10:log2.5",
                          "1:10:2oct", "1:10:1/0oct", "1:10:2/3oct", "0:10:oct", "1i:10:oct"})
    EXPECT_FALSE(ParseFrequencies(bad).ok()) << bad;
}

TEST(SolveWordsTest, DoubtsWhatReadsLikeSomethingElse) {
  for (const char* odd : {"100:100:2000", "20:100:2000", "1,500", "12,500", "1.000"})
    EXPECT_EQ(Must(ParseFrequencies(odd)).doubts.size(), 1) << odd;
  for (const char* plain : {"100:2000:100", "50,100", "250,500", "1.5", "010,020,100", "0,100"})
    EXPECT_THAT(Must(ParseFrequencies(plain)).doubts, testing::IsEmpty()) << plain;
}

}  // namespace
}  // namespace h2bem::client
