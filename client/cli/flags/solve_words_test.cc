#include <gmock/gmock.h>

#include <string>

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
  EXPECT_EQ(Must(ParseGroupNumber("foam=1-2i")),
            "{ group: 'foam' value { real: 1 imaginary: -2 } }");
  EXPECT_EQ(Must(ParseNames("a, it's")), R"(['a', 'it\'s'])");
  for (const char* bad : {"=1", "a=", "point-source:1,2", "plane_wave:0,0,1"})
    EXPECT_FALSE(ParseData(bad).ok()) << bad;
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

TEST(SolveWordsTest, DoubtsWhatReadsLikeSomethingElse) {
  for (const char* odd : {"100:100:2000", "20:100:2000", "1,500", "12,500", "1.000"})
    EXPECT_EQ(Must(ParseFrequencies(odd)).doubts.size(), 1) << odd;
  for (const char* plain : {"100:2000:100", "50,100", "250,500", "1.5", "010,020,100", "0,100"})
    EXPECT_THAT(Must(ParseFrequencies(plain)).doubts, testing::IsEmpty()) << plain;
}

}  // namespace
}  // namespace h2bem::client
