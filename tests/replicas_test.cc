// Three servers as one, in the library and in the command.

#include "client/replicas.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tests/support/certificates.h"
#include "tests/support/fixtures.h"
#include "tests/support/report_fixture.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

class ReplicasTest : public ReportFixture {
 protected:
  SharedServer& At(const std::string& address) {
    return *std::ranges::find(servers_, address, &SharedServer::address);
  }

  static std::string Home(const Replicas& replicas, uint64_t key) {
    std::string address;
    Must(replicas.Run(key, [&](const Client& client) {
      address = client.address();
      return client.GetServerInfo().status();
    }));
    return address;
  }

  std::array<SharedServer, 3> servers_ = {SharedServer(), SharedServer(), SharedServer()};
  const std::string list_ =
      absl::StrCat(servers_[0].address(), ",", servers_[1].address(), ",", servers_[2].address());
  const std::string flag_ = "--server=" + list_;
  const Replicas replicas_ =
      Must(Replicas::Connect({.address = list_, .retry_for = std::chrono::seconds(1)}));
  const ProblemSpec sweep_ = {
      .mesh = "", .loads = {{.data = {{"x"}}}}, .wavenumbers = {0.1, 0.3, 0.5, 0.7, 0.9, 1.1, 1.3}};
};

TEST_F(ReplicasTest, ADeathMovesOnlyTheWorkOfTheDead) {
  const Replicas reversed = Must(Replicas::Connect(
      {.address = absl::StrCat(servers_[2].address(), ",", servers_[1].address(), ",", list_)}));
  std::vector<std::string> homes;
  for (uint64_t key = 0; key < 60; ++key) {
    homes.push_back(Home(replicas_, key));
    EXPECT_EQ(Home(reversed, key), homes.back());
  }
  EXPECT_EQ(std::set(homes.begin(), homes.end()).size(), 3);
  servers_[0].Kill();
  for (uint64_t key = 0; key < homes.size(); ++key) {
    EXPECT_EQ(Home(replicas_, key) == homes[key], homes[key] != servers_[0].address());
  }
  EXPECT_EQ(Replicas::KeyOf(MeshFile{"a", "text"}), Replicas::KeyOf(MeshFile{"b", "text"}));
  EXPECT_NE(Replicas::KeyOf(MeshFile{"a", "text"}), Replicas::KeyOf(MeshFile{"a", "test"}));
}

TEST_F(ReplicasTest, AStepIsSolvedAgainIfItsReplicaDiesBeforeTheDownload) {
  const auto solve = [&](const Replicas& replicas, bool kills, std::set<std::string>& used) {
    std::vector<Vectors> steps;
    Must(replicas.Solve(Sphere{4}, {}, sweep_, {},
                        [&](const Client& client, const SolutionInfo& solution) -> absl::Status {
                          used.insert(client.address());
                          if (steps.size() == 2 && std::exchange(kills, false)) {
                            At(client.address()).Kill();
                          }
                          const absl::StatusOr<Vectors> values = client.DownloadSolution(solution);
                          if (values.ok()) steps.push_back(*values);
                          return values.status();
                        }));
    return steps;
  };
  std::set<std::string> used;
  // On one server the steps would share their work, and so have other bits.
  const std::vector<Vectors> undisturbed = solve(replicas_, false, used);
  ASSERT_EQ(undisturbed.size(), sweep_.step_count());
  used.clear();
  EXPECT_TRUE(solve(replicas_, true, used) == undisturbed);
  EXPECT_EQ(used.size(), 3);
}

TEST_F(ReplicasTest, EstimateTheSameStepsAsOneServer) {
  for (const Replicas& replicas : {Replicas(replicas_.members()[0]), replicas_}) {
    std::vector<bool> is_estimated;
    Must(replicas.Solve(Sphere{2}, {}, sweep_, {}, [&](const Client&, const SolutionInfo& step) {
      is_estimated.push_back(step.summary.estimated_error.has_value());
      return absl::OkStatus();
    }));
    EXPECT_EQ(is_estimated, (std::vector{true, false, false, true, false, false, true}));
  }
}

TEST_F(ReplicasTest, LoneStepsOfASweepLeaveNoOperators) {
  ProblemSpec one_each = sweep_;
  one_each.wavenumbers.resize(servers_.size());
  Must(replicas_.Solve(Sphere{4}, {}, one_each, {},
                       [](const Client&, const SolutionInfo&) { return absl::OkStatus(); }));
  for (const Client& member : replicas_.members())
    EXPECT_TRUE(Must(member.ListOperators()).empty());
}

TEST_F(ReplicasTest, ASweepEndsWithBadInputOrWithTheLastReplica) {
  const auto kill_all = [&](const Client& client, const SolutionInfo& solution) {
    for (SharedServer& server : servers_) server.Kill();
    return client.DownloadSolution(solution).status();
  };
  ProblemSpec bad = sweep_;
  bad.loads = {{.data = {{"x +"}}}};
  EXPECT_TRUE(
      Fails(replicas_.Solve(Sphere{4}, {}, bad, {}, kill_all), absl::StatusCode::kInvalidArgument));
  EXPECT_TRUE(
      Fails(replicas_.Solve(Sphere{4}, {}, sweep_, {}, kill_all), absl::StatusCode::kUnavailable));
}

TEST_F(ReplicasTest, TheCommandsSweepFinishesWhenOneIsKilled) {
  Words words = {"solve",         "sphere:8",    "--exterior",     "--frequency=50:160:10",
                 "--dirichlet=x", "--out=u.npy", "--points=2,0,0", "--field=p.csv"};
  // On one server the steps would share their work, and so have other bits.
  const std::array<SharedServer, 2> others = {SharedServer(), SharedServer()};
  words.push_back(absl::StrCat("--server=", others[0].address(), ",", others[1].address()));
  Report(words);
  const Vectors undisturbed = Load("u.npy").vectors;
  const std::string field = folder_.Read("p.csv");
  folder_.Write("u.npy", "");

  words.back() = flag_;
  Process command(Command(words));
  while (Must(replicas_.members()[1].ListJobs()).empty()) Nap();
  servers_[1].Kill();
  const Outcome outcome = command.Wait();
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(Load("u.npy").vectors, undisturbed);
  EXPECT_EQ(folder_.Read("p.csv"), field);
  for (const int survivor : {0, 2}) {
    EXPECT_FALSE(Must(replicas_.members()[survivor].ListJobs()).empty());
    EXPECT_TRUE(Must(replicas_.members()[survivor].ListSolutions()).empty());
  }
}

TEST_F(ReplicasTest, CommandsFindWhatAnyReplicaHolds) {
  const Words assemble = {"assemble", "sphere:4", "--operator=single-layer", flag_};
  Json first = Report(assemble);
  const std::string name = first["operator_name"];
  EXPECT_EQ(Report(assemble)["reused"], true);
  EXPECT_EQ(Report({"list", "operators", flag_})["operators"][0]["server"], first["server"]);
  EXPECT_EQ(Report({"watch", first["job_name"], flag_})["server"], first["server"]);

  At(first["server"]).Kill();
  EXPECT_TRUE(Failed(H2bem({"pin", name, flag_}), 3, "none of the replicas that answer"));
  Json second = Report(assemble);
  EXPECT_NE(second["server"], first["server"]);
  Json servers = Report({"status", flag_})["servers"];
  ASSERT_EQ(servers.size(), 3);
  EXPECT_EQ(servers[2]["server"], first["server"]);
  EXPECT_EQ(servers[2]["reachable"], false);

  At(first["server"]).Restart();
  EXPECT_EQ(Report(assemble)["server"], first["server"]);
  EXPECT_EQ(Report({"delete", name, flag_})["deleted"].size(), 2);
}

// Two replicas behind a name, which a restart moves to other addresses.
class RollingTest : public testing::Test {
 protected:
  RollingTest() { Roll(); }

  void Roll() {
    const std::scoped_lock lock(mutex_);
    numbers_.clear();
    for (std::optional<SharedServer>& server : servers_) {
      numbers_.push_back(absl::StrCat("127.0.0.", ++last_number_));
      port_ = server.emplace(std::vector<std::string>(), numbers_.back() + port_).port();
    }
  }

  Replicas Connect() {
    const auto resolve = [this](const std::string&) {
      const std::scoped_lock lock(mutex_);
      return numbers_;
    };
    return Must(Replicas::Connect({.address = "h2bem.test" + port_,
                                   .retry_for = std::chrono::seconds(2),
                                   .resolver = resolve}));
  }

  std::mutex mutex_;
  std::vector<std::string> numbers_;
  int last_number_ = 1;
  std::string port_ = ":0";
  std::array<std::optional<SharedServer>, 2> servers_;
};

TEST_F(RollingTest, AConnectionOutlivesAllItsFirstReplicas) {
  const Replicas replicas = Connect();
  const std::vector<Client>& first = replicas.members();
  Roll();
  Must(replicas.Run(1, [](const Client& client) { return client.GetServerInfo().status(); }));
  EXPECT_EQ(replicas.members().at(1).address(), "127.0.0.5" + port_);
  EXPECT_EQ(first.at(1).address(), "127.0.0.3" + port_);
}

TEST_F(RollingTest, ASweepGoesOnWithTheNewReplicas) {
  const ProblemSpec sweep = {
      .mesh = "", .loads = {{.data = {{"x"}}}}, .wavenumbers = {0.1, 0.3, 0.5, 0.7}};
  std::vector<std::complex<double>> taken;
  Must(Connect().Solve(Sphere{2}, {}, sweep, {},
                       [&](const Client& client, const SolutionInfo& solution) {
                         absl::Status status = client.DeleteSolution(solution.name);
                         if (status.ok()) taken.push_back(solution.wavenumber);
                         if (status.ok() && taken.size() == 1) Roll();
                         return status;
                       }));
  EXPECT_EQ(taken, sweep.wavenumbers);
}

TEST(HeadlessTest, EachAddressOfANameIsAReplicaWithThatNamesCertificate) {
  const Certificates keys;
  const SharedServer first(keys.ServerFlags(), "127.0.0.2:0");
  const SharedServer second(keys.ServerFlags(), "127.0.0.3" + first.port());
  const auto connect = [&](const std::string& name) {
    return Replicas::Connect({.address = name + first.port(),
                              .tls_ca = keys.Path("ca.pem"),
                              .resolver = [](const std::string&) {
                                return std::vector<std::string>{"127.0.0.2", "127.0.0.3"};
                              }});
  };
  EXPECT_EQ(Must(connect("h2bem.test")).members().size(), 2);
  EXPECT_TRUE(Fails(connect("other.test"), absl::StatusCode::kUnavailable, "for another name"));
}

}  // namespace
}  // namespace h2bem::client
