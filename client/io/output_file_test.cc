#include "client/io/output_file.h"

#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <vector>

#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

TEST(OutputFileTest, ReplacesTheOlderFileOnlyAtCommitAndKeepsItsPermissions) {
  const ScratchFolder folder;
  const std::string path = folder.Write("out", "old");
  fs::permissions(path, fs::perms::owner_all);
  OutputFile file = Must(OutputFile::Create(path));
  Must(file.Write("new "));
  Must(file.Write("content"));
  EXPECT_EQ(folder.Read("out"), "old");
  Must(file.Commit());
  EXPECT_EQ(folder.Read("out"), "new content");
  EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_all);
  EXPECT_EQ(folder.List(), Names{"out"});
}

TEST(OutputFileTest, LeavesNothingWithoutCommit) {
  const ScratchFolder folder;
  Must(Must(OutputFile::Create(folder.Path("out"))).Write("half"));
  EXPECT_EQ(folder.List(), Names{});
}

TEST(OutputFileTest, CannotCommitAfterRunningOutOfSpace) {
  const ScratchFolder folder;
  {
    OutputFile file = Must(OutputFile::Create(folder.Write("out", "old")));
    rlimit usual = {};
    ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &usual), 0);
    const rlimit tight = {.rlim_cur = 4, .rlim_max = usual.rlim_max};
    ASSERT_NE(std::signal(SIGXFSZ, SIG_IGN), SIG_ERR);
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tight), 0);
    const absl::Status status = file.Write("too much");
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &usual), 0);
    EXPECT_EQ(status.message(), "cannot write " + folder.Path("out") + ": File too large");
    EXPECT_EQ(file.Commit(), status);
  }
  EXPECT_EQ(folder.Read("out"), "old");
  EXPECT_EQ(folder.List(), Names{"out"});
}

TEST(OutputFileTest, RefusesAnUnwritablePathAtOnce) {
  const ScratchFolder folder;
  EXPECT_TRUE(
      Fails(OutputFile::Create(folder.Path("no/out")), absl::StatusCode::kNotFound, "no/out"));
  for (const std::string& path :
       {folder.path(), folder.Path("new/"), std::string(), folder.Path(std::string(300, 'n')),
        folder.Write("a", "") + "/b"}) {
    EXPECT_FALSE(OutputFile::Create(path).ok()) << path;
  }
}

TEST(OutputFileTest, WritesThroughALink) {
  const ScratchFolder folder;
  fs::create_symlink("target", folder.Path("link"));
  OutputFile file = Must(OutputFile::Create(folder.Path("link")));
  Must(file.Write("content"));
  Must(file.Commit());
  EXPECT_TRUE(fs::is_symlink(folder.Path("link")));
  EXPECT_EQ(folder.Read("target"), "content");
}

}  // namespace
}  // namespace h2bem::client
