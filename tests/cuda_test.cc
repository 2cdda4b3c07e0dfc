// The command, with a server whose cards are the CUDA emulator's.

#include <cstdlib>
#include <filesystem>
#include <string>
#include <utility>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/support/fixtures.h"
#include "tests/support/process.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

using testing::HasSubstr;

class CudaTest : public ReportFixture {
 protected:
  CudaTest() {
    environment_.erase("CUDA_VISIBLE_DEVICES");
    environment_["H2BEM_SERVER_BINARY"] =
        std::filesystem::absolute("server/testing/server_on_emulator");
  }

  // Small leaves give it far blocks.
  static Words OnSphere(Words arguments) {
    arguments.insert(arguments.end(), {"sphere:5", "--operator=double-layer", "--wavenumber=2",
                                       "--tolerance=1e-3", "--leaf-size=8"});
    return arguments;
  }
};

TEST_F(CudaTest, AssemblesAndMultipliesOnAGpu) {
  const Vectors x = Noise(200, 2, /*is_complex=*/true);
  const Vectors on_cpu = Apply(OnSphere({"--device=cpu", "--adjoint"}), x);
  const Json report =
      Report(OnSphere({"apply", "--in=x.npy", "--out=z.npy", "--device=cuda", "--adjoint"}));
  EXPECT_EQ(report["device"], "cuda");
  EXPECT_EQ(report["product_device"], "cuda:0");
  EXPECT_EQ(report["warnings"], Json::array());
  EXPECT_GT(report["far_blocks"], 0);
  EXPECT_LT(RelativeError(Load("z.npy").vectors, on_cpu), 1e-3);
}

TEST_F(CudaTest, AutoSaysWhatItTookAndTheOperatorCanBeSaved) {
  environment_["H2BEM_EMULATOR_GPUS"] = "2";
  const Outcome outcome = H2bem(OnSphere({"assemble", "--gpus=1", "--out=a.h2op"}));
  EXPECT_THAT(outcome.out, HasSubstr("device    cuda:1 (sm_75)")) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr(" cpu ("));
  EXPECT_THAT(outcome.out, testing::ContainsRegex("products  on (cuda:1|cpu)"));
  EXPECT_THAT(outcome.out, testing::Not(HasSubstr("cuda:0")));
  const Vectors x = Noise(200, 1, /*is_complex=*/false);
  EXPECT_LT(RelativeError(Apply({"a.h2op"}, x), Apply(OnSphere({"--device=cpu"}), x)), 1e-3);
}

TEST_F(CudaTest, ListsEachVisibleCardWithItsProblem) {
  environment_["H2BEM_EMULATOR_GPUS"] = "4";
  environment_["H2BEM_EMULATOR_OLD_GPUS"] = "0";
  environment_["H2BEM_EMULATOR_WRONG_GPUS"] = "1";
  environment_["CUDA_VISIBLE_DEVICES"] = "3,1,0";
  const Json gpus = Report({"devices"})["gpus"];
  ASSERT_EQ(gpus.size(), 3);
  EXPECT_EQ(gpus[0]["usable"], true);
  EXPECT_THAT(gpus[1]["problem"].get<std::string>(), HasSubstr("failed the self-test"));
  EXPECT_THAT(gpus[2]["problem"].get<std::string>(), HasSubstr("6.1 is not supported"));
}

TEST_F(CudaTest, CudaWithoutAUsableCardNamesTheCauseAndAutoTakesTheCpu) {
  const auto refuses = [&](const char* variable, const char* value, const char* cause) {
    environment_[variable] = value;
    EXPECT_TRUE(Failed(H2bem(OnSphere({"assemble", "--device=cuda"})), 1, cause));
    EXPECT_EQ(Report(OnSphere({"assemble"}))["device"], "cpu");
    environment_.erase(variable);
  };
  refuses("H2BEM_EMULATOR_DRIVER", "0", "there is no NVIDIA driver");
  refuses("H2BEM_EMULATOR_DRIVER", "12020", "the NVIDIA driver is too old");
  refuses("H2BEM_EMULATOR_OLD_GPUS", "0", "compute capability 6.1 is not supported");
  refuses("H2BEM_EMULATOR_WRONG_GPUS", "0", "failed the self-test");
  refuses("CUDA_VISIBLE_DEVICES", "", "CUDA_VISIBLE_DEVICES");
  EXPECT_TRUE(Failed(H2bem(OnSphere({"assemble", "--gpus=1"})), 1, "--gpus names GPU 1"));
}

TEST_F(CudaTest, AServerThatLosesItsCardFinishesTheJobAndSaysSo) {
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread reads the environment.
  setenv("H2BEM_SERVER_BINARY", environment_["H2BEM_SERVER_BINARY"].c_str(), 1);
  setenv("H2BEM_EMULATOR_LOSE_FILE", folder_.Path("lost").c_str(), 1);
  // NOLINTEND(concurrency-mt-unsafe)
  const TcpServer server = StartTcpServer();
  const std::string at_server = "--server=" + server.address();
  const Vectors x = Noise(200, 1, /*is_complex=*/false);
  const Vectors on_card = Apply(OnSphere({at_server, "--device=cuda"}), x);
  const std::string kept = Must(server.client.ListOperators()).front().name;

  folder_.Write("lost", "");
  const Json report =
      Report({"assemble", "sphere:2", "--operator=single-layer", "--device=cuda", at_server});
  EXPECT_EQ(report["device"], "cpu");
  EXPECT_THAT(report["warnings"].dump(), HasSubstr("cuda:0 failed"));
  EXPECT_LT(RelativeError(Must(server.client.Apply(kept, x)).y, on_card), 1e-12);
  EXPECT_EQ(Report({"devices", at_server})["gpus"][0]["usable"], false);
  EXPECT_TRUE(
      Failed(H2bem({"assemble", "sphere:3", "--operator=single-layer", "--device=cuda", at_server}),
             1, "no GPU is usable"));
}

TEST_F(CudaTest, TheBenchmarkRunsOnACardAndFailsWithoutOne) {
  const auto benchmark = [&](Words arguments) {
    Launch launch = Command(std::move(arguments));
    launch.program = "tests/benchmark/benchmark_on_emulator";
    return Process(launch).Wait();
  };
  const Outcome outcome = benchmark({"--device=cuda", "--divisions=2", "--rounds=1"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const char* line :
       {"Helmholtz double layer +GPUs and CPU", "GPUs and CPU +[0-9.]+ +[0-9.]+ +[0-9]+ ",
        "IntegrateTiles +[0-9]+ +[0-9.]+ +[0-9]+%", "MultiplyPanels +[0-9]+ "}) {
    EXPECT_THAT(outcome.out, testing::ContainsRegex(line));
  }
  EXPECT_THAT(benchmark({"--goals", "--divisions=16", "--rounds=1"}).out,
              testing::HasSubstr("Neumann errors: 3.4"));
  environment_["H2BEM_EMULATOR_DRIVER"] = "0";
  EXPECT_TRUE(Failed(benchmark({"--probe-gpu"}), 1, "there is no NVIDIA driver"));
  EXPECT_TRUE(Failed(benchmark({"--device=cuda"}), 1, "there is no NVIDIA driver"));
}

}  // namespace
}  // namespace h2bem::client
