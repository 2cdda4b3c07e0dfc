#include "client/results/quoting.h"

#include "client/base/utf8.h"
#include "client/results/result_files.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

TEST(QuotingTest, ShowsWhatATerminalWouldObey) {
  EXPECT_EQ(Printable("Gehäuse κ²"), "Gehäuse κ²");
  EXPECT_EQ(Printable("a\033[2J\r\n\x7f\xff"), R"(a\x1b[2J\x0d\x0a\x7f\xff)");
  EXPECT_EQ(Printable("\xc2\x9b"), R"(\xc2\x9b)");
  EXPECT_EQ(Printable(std::string({'\xe2', '\x80', '\xae'})), R"(\xe2\x80\xae)");
}

TEST(QuotingTest, NoCellIsAFormula) {
  EXPECT_EQ(CsvText(""), R"("")");
  EXPECT_EQ(CsvText("a,\"b\"\n=1"), R"("a,""b""\x0a=1")");
  EXPECT_EQ(CsvText("\t=1"), R"("\x09=1")");
  for (const std::string text : {"=1", "+1", "-1", "@A1", "  =1"}) {
    EXPECT_EQ(CsvText(text), "\"'" + text + "\"");
  }
}

TEST(QuotingTest, TheNameOfAnArrayStaysTextInFiles) {
  const ScratchFolder folder;
  const Results results = {{}, {{Point{}}, {}}, {{"=\"/><a &", {Vectors::Real({1})}}}};
  const auto written = [&](auto write) {
    OutputFile file = Must(OutputFile::Create(folder.Path("file")));
    Must(write(results, file));
    Must(file.Commit());
    return folder.Read("file");
  };
  EXPECT_EQ(written(WriteCsv), "x,y,z,\"'=\"\"/><a &\"\n0,0,0,1\n");
  EXPECT_NE(written(WriteVtu).find(R"(Name="=&quot;/&gt;&lt;a &amp;")"), std::string::npos);
}

}  // namespace
}  // namespace h2bem::client
