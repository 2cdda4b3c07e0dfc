// These tests put shell scripts in the server's place. Those in tests/ use the real one.

#include "client/rpc/private_server.h"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <stop_token>

#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

namespace fs = std::filesystem;

constexpr const char* kObedient = R"(
for flag; do case $flag in --listen=*) echo "listening on ${flag#--listen=}";; esac; done
read -r line)";

class PrivateServerTest : public testing::Test {
 protected:
  void SetUp() override { setenv("TMPDIR", folder_.path().c_str(), 1); }

  void UseServer(const std::string& commands) {
    setenv("H2BEM_SERVER_BINARY", folder_.WriteScript("server", commands).c_str(), 1);
  }

  static fs::path SocketFolder(const PrivateServer& server) {
    return fs::path(server.address().substr(std::string("unix:").size())).parent_path();
  }

  ScratchFolder folder_;
};

TEST_F(PrivateServerTest, RunsInItsOwnSessionAndFolderAndLeavesNeither) {
  UseServer(kObedient);
  std::unique_ptr<PrivateServer> server = Must(PrivateServer::Start({}));
  const fs::path socket_folder = SocketFolder(*server);
  const pid_t pid = server->pid();
  EXPECT_EQ(socket_folder.parent_path(), folder_.path());
  EXPECT_EQ(fs::status(socket_folder).permissions(), fs::perms::owner_all);
  EXPECT_EQ(getsid(pid), pid);
  server.reset();
  EXPECT_NE(kill(pid, 0), 0);
  EXPECT_FALSE(fs::exists(socket_folder));
}

TEST_F(PrivateServerTest, AvoidsATmpdirThatCannotHoldASocket) {
  UseServer(kObedient);
  fs::create_directory(folder_.Path(std::string(120, 'd')));
  fs::create_directory(folder_.Path("50%25 #1"));
  for (const std::string& name :
       {std::string(120, 'd'), std::string("50%25 #1"), std::string("none")}) {
    setenv("TMPDIR", folder_.Path(name).c_str(), 1);
    EXPECT_EQ(SocketFolder(*Must(PrivateServer::Start({}))).parent_path(), "/tmp") << name;
  }
}

TEST_F(PrivateServerTest, ReportsTheLastWordsOfAServerThatFailsToStart) {
  UseServer("echo 'no such device' >&2; exit 7");
  EXPECT_TRUE(Fails(PrivateServer::Start({}), absl::StatusCode::kUnavailable,
                    "exited with status 7: no such device"));
  EXPECT_EQ(folder_.List().size(), 1U);
}

TEST_F(PrivateServerTest, StopsWaitingOnRequest) {
  UseServer("read -r line");
  const std::stop_source source;
  source.request_stop();
  EXPECT_TRUE(
      Fails(PrivateServer::Start({}, {.stop = source.get_token()}), absl::StatusCode::kCancelled));
}

TEST_F(PrivateServerTest, PrefersTheVariableToPathAndNeverIgnoresIt) {
  const std::string on_path = folder_.WriteScript("bin/h2bem-server", kObedient);
  setenv("PATH", (folder_.Path("none") + ":" + folder_.Path("bin")).c_str(), 1);
  UseServer(kObedient);
  EXPECT_EQ(Must(FindServerBinary()), folder_.Path("server"));
  fs::remove(folder_.Path("server"));
  EXPECT_TRUE(Fails(FindServerBinary(), absl::StatusCode::kNotFound, "H2BEM_SERVER_BINARY is"));
  unsetenv("H2BEM_SERVER_BINARY");
  EXPECT_EQ(Must(FindServerBinary()), on_path);
  fs::remove(on_path);
  EXPECT_TRUE(Fails(FindServerBinary(), absl::StatusCode::kNotFound, "nor on PATH"));
}

}  // namespace
}  // namespace h2bem::client
