#include "server/process/listen_address.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "server/testing/status.h"

namespace h2bem::server {
namespace {

TEST(ListenAddressTest, ReadsWhatItWrites) {
  for (const char* text : {"127.0.0.1:50051", "localhost:0", "[::1]:65535", "unix:/run/a:b"}) {
    EXPECT_EQ(ValueOf(ParseListenAddress(text)).ToString(), text);
  }
}

TEST(ListenAddressTest, RefusesMalformedAddresses) {
  for (const char* text :
       {"", "50051", ":50051", "localhost", "localhost:", "a:-1", "a:65536", "::1:80", "unix:"}) {
    EXPECT_THAT(ParseListenAddress(text), IsInvalid("--listen is")) << text;
  }
  EXPECT_THAT(ParseListenAddress("unix:/" + std::string(200, 'x')), IsInvalid("107 bytes"));
}

TEST(ListenAddressTest, SaysWhyAPathCannotBeUsedAndHarmsNoFile) {
  // A relative path, since a socket's must be short.
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(testing::TempDir());
  EXPECT_THAT(CheckAddressIsFree(ValueOf(ParseListenAddress("unix:missing/socket"))),
              FailsWith(absl::StatusCode::kUnavailable, "No such file or directory"));
  std::ofstream("notes.txt") << "text";
  EXPECT_THAT(CheckAddressIsFree(ValueOf(ParseListenAddress("unix:notes.txt"))),
              FailsWith(absl::StatusCode::kUnavailable, "already in use"));
  EXPECT_EQ(std::filesystem::file_size("notes.txt"), 4);
  std::filesystem::current_path(before);
}

}  // namespace
}  // namespace h2bem::server
