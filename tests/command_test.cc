// What the h2bem command prints and writes.

#include <cmath>
#include <complex>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "client/base/job.h"
#include "client/base/vectors.h"
#include "client/io/npy.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"
#include "tests/support/fixtures.h"
#include "tests/support/process.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

// One triangle, after a vertex that nothing uses.
constexpr const char* kTriangle = "OFF\n4 1 0\n9 9 9\n0 0 0\n2 0 0\n0 3 0\n3 1 2 3\n";

using CommandTest = ReportFixture;

// Σ a_i b_i, or Σ conj(a_i) b_i.
std::complex<double> Dot(const Vectors& a, const Vectors& b, bool conjugate) {
  std::complex<double> sum = 0;
  for (int64_t i = 0; i < a.length; ++i)
    sum += (conjugate ? std::conj(a.at(i)) : a.at(i)) * b.at(i);
  return sum;
}

TEST_F(CommandTest, SummarisesAnAssemblyWithoutAnyFile) {
  const Outcome outcome = H2bem({"assemble", "sphere:32", kSingle});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  for (const char* part :
       {"unknowns  8192", "ranks", "of a dense matrix", "bases", "device    cpu"}) {
    EXPECT_NE(outcome.out.find(part), std::string::npos) << part << " in\n" << outcome.out;
  }
}

// On a closed surface, K 1 = -M 1 / 2.
TEST_F(CommandTest, AppliesSumsBetweenSpacesAndSavesThem) {
  const Vectors ones = Vectors::Real(std::vector<double>(66, 1));
  const Vectors areas = Apply({"sphere:4", "--operator=mass", "--trial-space=p1"}, ones);
  ASSERT_EQ(areas.length, 128);
  const Words sum = {"sphere:4", "--operator=double-layer + 1.5*mass", "--trial-space=p1"};
  EXPECT_LT(RelativeError(Apply(sum, ones), areas), 1e-4);
  EXPECT_EQ(
      Apply({"sphere:4", "--operator=mass", "--space=p1", "--trial-space=p0", "--transpose"}, ones)
          .length,
      128);

  Json report = Report({"assemble", sum[0], sum[1], sum[2], "--out=sum.h2op", "--check"});
  EXPECT_EQ(report["operator"], "double-layer+1.5*mass");
  EXPECT_EQ(report["trial_space"], "p1");
  EXPECT_LT(RelativeError(Apply({"sum.h2op"}, ones), areas), 1e-4);
}

TEST_F(CommandTest, SaysWhyAnOperatorDoesNotExist) {
  EXPECT_TRUE(Failed(H2bem({"assemble", "sphere:1", "--operator=hypersingular"}), 1,
                     "--space is P0, but the hypersingular operator needs P1 functions"));
  EXPECT_TRUE(Failed(H2bem({"assemble", "sphere:1", "--operator=mass-mass"}), 1,
                     "--operator: the weights are all zero"));
}

TEST_F(CommandTest, ListsTheCpuAndWhyThereIsNoGpu) {
  Json report = Report({"devices", "--threads=3"});
  EXPECT_EQ(report["cpu"]["threads"], 3);
  EXPECT_EQ(report["gpus"], Json::array());
  const std::string cause = report["gpu_problem"];
  EXPECT_EQ(H2bem({"devices", "--threads=3"}).out,
            "cpu       " +
                Report({"assemble", "sphere:1", kSingle})["instruction_set"].get<std::string>() +
                ", 3 threads\ncuda      none: " + cause + "\n");
  EXPECT_TRUE(Failed(H2bem({"assemble", "sphere:1", kSingle, "--device=cuda"}), 1,
                     "h2bem: --device is cuda: " + cause));
}

TEST_F(CommandTest, HasTheServersVersion) {
  EXPECT_EQ(H2bem({"--version"}).out,
            "h2bem " + Must(StartTcpServer().client.GetServerInfo()).version + "\n");
}

TEST_F(CommandTest, DescribesAndExportsAMesh) {
  folder_.Write("in.off", kTriangle);
  Json report = Report({"mesh", "in.off", "--out=out.off", "--vertex-map=map.npy"});
  EXPECT_EQ(report["triangles"], 1);
  EXPECT_EQ(report["vertices"], 3);
  EXPECT_EQ(report["components"], 1);
  EXPECT_EQ(report["closed"], false);
  EXPECT_EQ(report["area"], 3.0);
  EXPECT_EQ(Load("map.npy").vectors, Vectors::Real({1, 2, 3}));
  EXPECT_EQ(Report({"mesh", "out.off"})["bounds"], report["bounds"]);

  EXPECT_TRUE(H2bem({"mesh", "in.off"}).err.starts_with("h2bem: notice: Dropped 1 vertex"));
}

TEST_F(CommandTest, AppliesTheDoubleLayerAsGaussSays) {
  SaveX(Vectors::Real(std::vector<double>(512, 1)));
  Json report = Report({"apply", "sphere:8", kDouble, "--in=x.npy", "--out=y.npy", "--repeat=3"});
  EXPECT_EQ(report["unknowns"], 512);
  EXPECT_EQ(report["device"], "cpu");
  EXPECT_EQ(report["symmetric"], false);
  EXPECT_EQ(report["wavenumber"]["real"], 0);
  EXPECT_TRUE(report["bytes"].is_number_integer());
  for (const char* key : {"bytes", "assembly_seconds", "matvec_seconds"}) {
    EXPECT_GT(report[key].get<double>(), 0) << key;
  }
  const NpyArray y = Load("y.npy");
  EXPECT_EQ(y.shape(), std::vector<int64_t>{512});
  EXPECT_FALSE(y.vectors.is_complex);
  EXPECT_NEAR(Dot(y.vectors, Load("x.npy").vectors, false).real() / report["area"].get<double>(),
              -0.5, 1e-4);
}

TEST_F(CommandTest, TransposeAndAdjointAreWhatTheirNamesSay) {
  const Vectors x = Noise(128, 1, /*is_complex=*/true);
  Vectors z = Noise(128, 2, /*is_complex=*/true);
  z.values.resize(x.values.size());
  z.count = 1;
  const Vectors ax = Apply({"sphere:4", kDouble, "--wavenumber=2+1i"}, x);
  for (const bool conjugate : {false, true}) {
    const Vectors back = Apply(
        {"sphere:4", kDouble, "--wavenumber=2+1i", conjugate ? "--adjoint" : "--transpose"}, z);
    EXPECT_LT(std::abs(Dot(back, x, conjugate) / Dot(z, ax, conjugate) - 1.0), 1e-10);
  }
}

TEST_F(CommandTest, AppliesASavedOperatorAndRefusesADamagedOne) {
  const Json saved = Report({"assemble", "sphere:12", kDouble, "--wavenumber=3", "--out=a.h2op"});
  const Vectors x = Noise(saved["unknowns"].get<int64_t>(), 3, /*is_complex=*/false);
  EXPECT_LT(RelativeError(Apply({"a.h2op", "--adjoint"}, x),
                          Apply({"sphere:12", kDouble, "--wavenumber=3", "--adjoint"}, x)),
            1e-12);

  const auto apply = [&](const std::string& source, const std::string& flag = "--json") {
    return H2bem({"apply", source, "--in=x.npy", "--out=never.npy", flag});
  };
  std::string content = folder_.Read("a.h2op");
  folder_.Write("cut.h2op", content.substr(0, content.size() - 1));
  content[content.size() / 2] ^= 1;
  folder_.Write("bad.h2op", content);
  content[8] = 2;
  folder_.Write("new.h2op", content);
  EXPECT_TRUE(Failed(apply("cut.h2op"), 1, "cut.h2op: the file is truncated"));
  EXPECT_TRUE(Failed(apply("bad.h2op"), 1, "bad.h2op: the file is corrupt"));
  EXPECT_TRUE(Failed(apply("new.h2op"), 1, "new.h2op: its format version is 2"));
  EXPECT_TRUE(Failed(apply("a.h2op", "--wavenumber=4"), 1, "--wavenumber has no use"));
  EXPECT_TRUE(Failed(apply("a.h2op", "--unit=mm"), 1, "--unit has no use"));
  EXPECT_TRUE(Failed(apply("a.h2op", "--check"), 1, "--check has no use"));
  EXPECT_TRUE(Failed(apply("a.h2op", "--gpus=0"), 1, "--gpus has no use"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "a.h2op"}), 1, "a.h2op: it is a saved operator"));
  EXPECT_EQ(folder_.List(),
            (Words{"a.h2op", "bad.h2op", "cut.h2op", "new.h2op", "x.npy", "y.npy"}));
}

TEST_F(CommandTest, NamesTheFileOrFlagAtFault) {
  folder_.Write("cut.off", "OFF\n3 1 0\n0 0 0\n");
  folder_.Write("good.off", kTriangle);
  EXPECT_TRUE(Failed(H2bem({"mesh", "absent.off", "--json"}), 1, "absent.off: No such file"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "cut.off"}), 1, "cut.off"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "sphere:0"}), 1, "sphere:0"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "sphere:big"}), 1, "sphere:big"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "good.off", "--out=a.docx"}), 1, "a.docx"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "good.off", "--out=a", "--vertex-map=./a"}), 1, "both name"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "good.off", "--server=no-port"}), 1, "--server"));
  EXPECT_TRUE(Failed(H2bem({"mesh", "good.off", "--frobnicate"}), 2, "--frobnicate"));
  EXPECT_TRUE(
      Failed(H2bem({"apply", "good.off", "--in=x", "--out=y"}), 1, "--operator is required"));
  EXPECT_TRUE(
      Failed(H2bem({"apply", "absent.h2op", "--in=x", "--out=y"}), 1, "absent.h2op: No such file"));
  for (const auto& [flag, message] : {std::pair("--tolerance=1", "--tolerance is 1"),
                                      std::pair("--wavenumber=1-1i", "--wavenumber"),
                                      std::pair("--leaf-size=0", "--leaf-size is 0"),
                                      std::pair("--out=./good.off", "is the command's input"),
                                      std::pair("--out=/dev/full", "/dev/full: No space left")}) {
    EXPECT_TRUE(Failed(H2bem({"assemble", "good.off", kSingle, flag}), 1, message));
  }
  EXPECT_EQ(folder_.List(), (Words{"cut.off", "good.off"}));
}

TEST_F(CommandTest, ChecksItsFilesBeforeItStartsAJob) {
  const TcpServer server = StartTcpServer();
  const auto apply = [&](const char* mesh, const char* in, const char* out) {
    return H2bem({"apply", mesh, kSingle, in, out, "--server=" + server.address()});
  };
  SaveX(Noise(32, 2, /*is_complex=*/false));
  EXPECT_TRUE(Failed(apply("sphere:3", "--in=x.npy", "--out=y.npy"), 1,
                     "x.npy has the shape (32, 2); for the 72 unknowns"));
  EXPECT_TRUE(Failed(apply("sphere:2", "--in=absent.npy", "--out=y.npy"), 1, "absent.npy"));
  EXPECT_TRUE(Failed(apply("sphere:2", "--in=x.npy", "--out=no/y.npy"), 1, "no/y.npy"));
  EXPECT_TRUE(Must(server.client.ListJobs()).empty());
  EXPECT_EQ(folder_.List(), Words{"x.npy"});
}

TEST_F(CommandTest, TakesFileNamesThatAreNotUtf8) {
  folder_.Write("\xfc.off", kTriangle);
  EXPECT_EQ(Report({"mesh", "\xfc.off", "--out=ü€𝄞\xed\xa0\x80\xc0\xaf.off"})["written"][0],
            R"(ü€𝄞\xed\xa0\x80\xc0\xaf.off)");
  folder_.Write("\xfc.off", "OFF\n");
  EXPECT_TRUE(Failed(H2bem({"mesh", "\xfc.off"}), 1, R"(\xfc.off)"));
}

TEST_F(CommandTest, LeavesADetachedJobToTheServer) {
  const TcpServer server = StartTcpServer();
  Words command = {"assemble", "sphere:8", kSingle, "--server=" + server.address(), "--detach"};
  Json started = Report(command);
  EXPECT_EQ(started["detached"], true);
  EXPECT_EQ(AwaitEnd(server.client, started["job_name"].get<std::string>()).state,
            JobState::kSucceeded);
  command.pop_back();
  Json again = Report(command);
  EXPECT_EQ(again["reused"], true);
  EXPECT_EQ(again["operator_name"], started["operator_name"]);
}

}  // namespace
}  // namespace h2bem::client
