#include <string>

#include "client/io/included_files.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

absl::StatusOr<std::string> Gathered(const ScratchFolder& folder, const std::string& list) {
  return WithIncludedFiles(folder.Write("top.lst", list), list);
}

// The Python client's test expects the same bytes.
TEST(FastCapFilesTest, AppendsEachFileOnce) {
  const ScratchFolder folder;
  folder.Write("a",
               "\xEF\xBB\xBF"
               "0 top\r\nT 1");
  folder.Write("own", "shadowed");
  folder.Write("sub/a", "shadowed");
  folder.Write("sub/b", "0 beside\n");
  folder.Write("sub/list", "C a 1 0 0 0\nd b 1 2 0 0 0 0 0 1\n");
  const std::string list =
      "*include\nC a 1 0 0 0\nC sub\\list 1 0 0 0\nC own 1 0 0 0\nC gone 1 0 0 0\nFile own\n";
  EXPECT_EQ(Must(Gathered(folder, list)),
            list +
                "End\nFile a\n* h2bem: line 1 of a\n0 top\nT 1\nEnd\n"
                "File sub\\list\n* h2bem: line 1 of sub\\list\nC a 1 0 0 0\nd b 1 2 0 0 0 0 0 1\n"
                "End\nFile b\n* h2bem: line 1 of b\n0 beside\nEnd\n");
  for (const std::string alone : {"0\r\nT a 0 0 0 1 0 0 0 1 0", "g a\nv 0 0 0\n"})
    EXPECT_EQ(Must(Gathered(folder, alone)), alone);
}

TEST(FastCapFilesTest, RefusesWhatOneTextCannotHold) {
  const ScratchFolder folder;
  const auto refuses = [&](const std::string& list, const std::string& part) {
    return Fails(Gathered(folder, list), absl::StatusCode::kInvalidArgument, part);
  };
  EXPECT_TRUE(refuses("*\nC top.lst 1 0 0 0", "line 2: " + folder.Path("top.lst includes itself")));
  folder.Write("wide", std::string("0\0", 2));
  EXPECT_TRUE(refuses("C wide 1 0 0 0", "must be uncompressed text"));
  for (const std::string each : {"x", "y"}) {
    folder.Write(each + "/list", "C part 1 0 0 0");
    folder.Write(each + "/part", each);
  }
  EXPECT_TRUE(
      refuses("C x/list 1 0 0 0\nC y/list 1 0 0 0", "y/list: line 1: part is not the same"));
}

}  // namespace
}  // namespace h2bem::client
