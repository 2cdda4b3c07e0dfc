// The commands that manage a running server.

#include <gmock/gmock.h>

#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include "client/client.h"
#include "tests/support/fixtures.h"
#include "tests/support/report_fixture.h"
#include "tests/support/shared_server.h"

namespace h2bem::client {
namespace {

class ManageTest : public ReportFixture {
 protected:
  ManageTest() { environment_["H2BEM_SERVER"] = server_.address(); }

  bool Prints(const Words& words, const std::string& part) const {
    return H2bem(words).out.find(part) != std::string::npos;
  }

  SharedServer server_ = SharedServer({"--memory=500MB"});
  const Client client_ = Must(Client::Connect(server_.address()));
};

TEST_F(ManageTest, ListsPinsAndDeletes) {
  EXPECT_EQ(H2bem({"list", "jobs"}).out, "no jobs\n");
  Json made = Report({"assemble", "sphere:4", kSingle, "--pin"});
  const std::string name = made["operator_name"];
  Json status = Report({"status"})["servers"][0];
  EXPECT_EQ(status["memory_budget_bytes"], 500'000'000);
  EXPECT_EQ(status["operators"], 1);
  EXPECT_TRUE(Prints({"status"}, "1 mesh, 1 operator (0 evicted), 0 solutions"));

  Json all = Report({"list"});
  EXPECT_EQ(all["meshes"][0]["triangles"], 128);
  EXPECT_EQ(all["operators"][0]["pinned"], true);
  EXPECT_EQ(all["jobs"][0]["state"], "succeeded");
  EXPECT_EQ(all["solutions"], Json::array());
  EXPECT_EQ(Report({"unpin", name})["operators"][0]["pinned"], false);
  EXPECT_TRUE(Prints({"pin", name}, ", pinned"));

  EXPECT_TRUE(Failed(H2bem({"delete", name, "things/1"}), 1, "must begin with meshes/"));
  EXPECT_EQ(Report({"delete", name, made["mesh_name"], made["job_name"]})["deleted"].size(), 3);
  EXPECT_EQ(H2bem({"list"}).out, "no meshes\nno operators\nno solutions\nno jobs\n");
  EXPECT_TRUE(Failed(H2bem({"delete", name}), 1, name));
}

TEST_F(ManageTest, ASweepThatIsGivenUpLeavesOnlyTheSolutionsThatItsCallerHasSeen) {
  ProblemSpec sweep = {.mesh = Must(client_.CreateMesh(Sphere{2})).name,
                       .loads = {{.data = {{"x"}}}}};
  sweep.wavenumbers.assign(200, 0.5);
  // The server runs ahead of a slow reader.
  const auto give_up = [&](const SolutionInfo&) {
    while (Must(client_.ListSolutions()).size() < 4) Nap();
    return absl::AbortedError("enough");
  };
  EXPECT_TRUE(Fails(client_.Solve(sweep, {}, give_up), absl::StatusCode::kAborted));
  while (Must(client_.GetServerStatus()).calls > 1) Nap();
  while (Must(client_.GetServerStatus()).running_jobs > 0) Nap();
  EXPECT_EQ(Must(client_.ListSolutions()).size(), 1);
}

TEST_F(ManageTest, ManyVectorsAndPointsAreCutToWhatASmallServerTakes) {
  const SharedServer small({"--memory=55MB", "--max-points=5000"});
  const std::string at_small = "--server=" + small.address();
  const Vectors x = Noise(512, 1500, /*is_complex=*/true);
  EXPECT_LT(
      RelativeError(Apply({"sphere:8", kSingle, at_small}, x), Apply({"sphere:8", kSingle}, x)),
      1e-14);
  const Words dry_run = {"apply", "sphere:8", kSingle, "--dry-run", "--in=x.npy"};
  EXPECT_GT(Report(dry_run)["estimate"]["peak_bytes"], 2 * std::ssize(x.values) * sizeof(double));

  std::string points;
  for (int i = 0; i < 9000; ++i) points += std::to_string(i + 2) + ",0,0\n";
  folder_.Write("p.csv", points);
  Report({"capacitance", "sphere:8", "--points=p.csv", "--field=u.npy", at_small});
  EXPECT_NEAR(Load("u.npy").vectors.values.back() * 9001, 1, 0.01);
}

TEST_F(ManageTest, AJobThatWaitsForMemorySaysSoOnceWithoutATerminal) {
  const SharedServer small({"--memory=90MB"});
  environment_["H2BEM_SERVER"] = small.address();
  const std::string pinned = Report({"assemble", "sphere:44", kSingle, "--pin"})["operator_name"];
  Process waiting(Command({"assemble", "sphere:46", kSingle}));
  while (!Prints({"list", "jobs", "--json"}, R"("waiting_for_memory": true)")) Nap();
  // A change that is not one of state is sent ten times a second.
  std::this_thread::sleep_for(std::chrono::seconds(1));
  Report({"unpin", pinned});
  const Outcome outcome = waiting.Wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err,
              testing::MatchesRegex("h2bem: notice: The job waits for memory[^\n]*\n"));
}

TEST_F(ManageTest, AWatchEndsAsItsJobDoes) {
  const std::string job = Report({"assemble", "sphere:4", kSingle, "--detach"})["job_name"];
  EXPECT_EQ(Report({"watch", job})["unknowns"], 128);
  EXPECT_TRUE(Failed(H2bem({"fetch", job}), 1, "is no solution"));

  const std::string endless = Must(client_.AssembleDetached(EndlessSpec(client_))).name;
  Process watch(Command({"watch", endless}));
  EXPECT_EQ(Report({"cancel", endless})["jobs"][0]["state"], "cancelled");
  EXPECT_TRUE(Failed(watch.Wait(), 1, endless));
}

TEST_F(ManageTest, ADryRunStartsNothing) {
  for (Words words : {Words{"assemble", "sphere:8", kSingle, "--out=a.h2op"},
                      {"apply", "sphere:8", kSingle},
                      {"solve", "sphere:8", "--dirichlet=1", "--out=u.npy"},
                      {"capacitance", "sphere:8"}}) {
    words.emplace_back("--dry-run");
    Json estimate = Report(words)["estimate"];
    EXPECT_GT(estimate["peak_bytes"], 0);
    EXPECT_EQ(estimate["verdict"], "run");
  }
  EXPECT_TRUE(Prints({"assemble", "sphere:96", "--operator=double-layer", "--wavenumber=3",
                      "--tolerance=1e-6", "--dry-run"},
                     "it would be refused"));
  EXPECT_TRUE(Must(client_.ListJobs()).empty());
  EXPECT_EQ(folder_.List(), Words{});
}

TEST_F(ManageTest, FetchesWhatADetachedSolveWouldHaveWritten) {
  for (Words words : {Words{"solve", "sphere:4", "--exterior", "--dirichlet=x", "--frequency=90"},
                      {"capacitance", "sphere:4"}}) {
    const auto files = [&](Words command) {
      command.insert(command.end(), {"--out=u.csv", "--points=2,0,0", "--field=p.npy"});
      folder_.Write("u.csv", "");
      Report(command);
      return folder_.Read("u.csv") + folder_.Read("p.npy");
    };
    const std::string attached = files(words);
    words.emplace_back("--detach");
    Json started = Report(words);
    EXPECT_EQ(files({"fetch", started["job_name"]}), attached);
    EXPECT_EQ(files({"fetch", started["solution_name"]}), attached);
    words.emplace_back("--out=u.npy");
    EXPECT_TRUE(Failed(H2bem(words), 2, "h2bem fetch"));
  }
}

TEST_F(ManageTest, AnUploadedOperatorGivesTheOriginalsProducts) {
  const std::string mesh = Must(client_.CreateMesh(Potato(client_, 12))).name;
  const TcpServer other = StartTcpServer();
  using enum OperatorKind;
  const std::vector<OperatorSpec> specs = {
      {.mesh = mesh},
      {.mesh = mesh, .wavenumber = 2, .tolerance = 1e-7},
      {.mesh = mesh, .kind = kDoubleLayer, .wavenumber = {2, 0.5}},
      {.mesh = mesh, .kind = kAdjointDoubleLayer, .wavenumber = {2, 0.5}},
      {.mesh = mesh, .kind = kDoubleLayer, .column_space = Space::kP1},
      {.mesh = mesh, .kind = kHypersingular, .row_space = Space::kP1}};
  for (const OperatorSpec& spec : specs) {
    const OperatorInfo original = Must(client_.Assemble(spec));
    OutputFile file = Must(OutputFile::Create(folder_.Path("a.h2op")));
    Must(client_.SaveOperator(original.name, file));
    Must(file.Commit());
    const OperatorInfo copy = Must(other.client.UploadOperator(file.path()));
    EXPECT_TRUE(copy.uploaded);
    EXPECT_EQ(Must(other.client.UploadOperator(file.path())).name, copy.name);
    for (const Transposition way :
         {Transposition::kNone, Transposition::kTranspose, Transposition::kAdjoint}) {
      const Vectors x = Noise(OperandLength(copy.rows, copy.columns, way), 2, /*is_complex=*/true);
      EXPECT_LT(RelativeError(Must(other.client.Apply(copy.name, x, {way})).y,
                              Must(client_.Apply(original.name, x, {way})).y),
                1e-12)
          << "spec " << &spec - specs.data() << ", transposition " << static_cast<int>(way);
    }
  }
}

TEST_F(ManageTest, AppliesAnOperatorByNameOrFromAFile) {
  const std::string name =
      Report({"assemble", "sphere:6", kSingle, "--out=a.h2op"})["operator_name"];
  const Vectors x = Noise(288, 1, /*is_complex=*/false);
  const Vectors y = Apply({"sphere:6", kSingle}, x);
  EXPECT_EQ(Apply({name}, x), y);
  EXPECT_LT(RelativeError(Apply({"a.h2op"}, x), y), 1e-12);
  Json uploaded = Report({"upload", "a.h2op", "--pin"});
  EXPECT_EQ(uploaded["pinned"], true);
  EXPECT_LT(RelativeError(Apply({uploaded["operator_name"]}, x), y), 1e-12);

  const std::string content = folder_.Read("a.h2op");
  folder_.Write("cut.h2op", content.substr(0, content.size() - 1));
  EXPECT_TRUE(Failed(H2bem({"upload", "cut.h2op"}), 1, "cut.h2op: the file is truncated"));
  EXPECT_EQ(Must(client_.ListOperators()).size(), 2);
}

TEST_F(ManageTest, NamesStayText) {
  const std::string name =
      "=<a>\xc2\x9b"
      "2J";
  folder_.Write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\ng " + name + "\nf 1 2 3\n");
  const Outcome outcome =
      H2bem({"capacitance", "a.obj", "--conductors=" + name, "--out=c\033[2J.csv", "--plot=c.svg"});
  EXPECT_NE(outcome.out.find(R"(=<a>\xc2\x9b2J)"), std::string::npos) << outcome.out << outcome.err;
  EXPECT_NE(outcome.out.find(R"(c\x1b[2J.csv)"), std::string::npos);
  EXPECT_TRUE(folder_.Read("c\033[2J.csv").starts_with(R"(farads,"'=<a>\xc2\x9b2J")"));
  EXPECT_EQ(folder_.Read("c.svg").find("<a>"), std::string::npos);
  EXPECT_TRUE(Failed(H2bem({"mesh", "\033[2J\nh2bem: done"}), 1, "\\x1b[2J\n  h2bem: done"));
}

}  // namespace
}  // namespace h2bem::client
