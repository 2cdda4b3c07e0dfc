#include "engine/device/cuda/emulator/config.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>

#include "engine/device/cuda/emulator/fixture.h"

namespace h2bem::cuda_emulator {
namespace {

class ScopedVariable {
 public:
  ScopedVariable(const char* name, const std::string& value) : name_(name) {
    setenv(name, value.c_str(), 1);
  }
  ~ScopedVariable() { unsetenv(name_); }

 private:
  const char* name_;
};

TEST(ConfigTest, NeedsADriverAndACard) {
  int number = -1;
  for (const int version : {0, 12080}) {
    const Machine machine({.driver_version = version});
    EXPECT_EQ(cudaDriverGetVersion(&number), cudaSuccess);
    EXPECT_EQ(number, version);
    EXPECT_EQ(cudaGetDeviceCount(&number), cudaErrorInsufficientDriver);
  }
  const ScopedVariable visible("CUDA_VISIBLE_DEVICES", "");
  const Machine machine;
  EXPECT_STREQ(cudaGetErrorName(cudaGetDeviceCount(&number)), "cudaErrorNoDevice");
}

TEST(ConfigTest, NumbersTheVisibleCards) {
  const ScopedVariable visible("CUDA_VISIBLE_DEVICES", "2,0,-1,1");
  const Machine machine({.cards = {{"a"}, {"b"}, {"c", 9, 0}}});
  int count = 0;
  cudaGetDeviceCount(&count);
  EXPECT_EQ(count, 2);
  cudaDeviceProp properties = {};
  cudaGetDeviceProperties(&properties, 0);
  EXPECT_STREQ(properties.name, "c");
  EXPECT_EQ(properties.major, 9);
  EXPECT_EQ(cudaSetDevice(2), cudaErrorInvalidDevice);
}

TEST(ConfigTest, ReadsTheEnvironment) {
  const std::string lose_file = testing::TempDir() + "/lose";
  const ScopedVariable variables[] = {
      {"H2BEM_EMULATOR_GPUS", "3"},       {"H2BEM_EMULATOR_MEMORY", "5000000000"},
      {"H2BEM_EMULATOR_DRIVER", "13010"}, {"H2BEM_EMULATOR_OLD_GPUS", "0,2"},
      {"H2BEM_EMULATOR_WRONG_GPUS", "1"}, {"H2BEM_EMULATOR_LOSE_FILE", lose_file}};
  const MachineConfig config = ConfigFromEnvironment();
  EXPECT_EQ(config.driver_version, 13010);
  ASSERT_EQ(config.cards.size(), 3);
  for (int i = 0; i < 3; ++i) {
    EXPECT_EQ(config.cards[i].memory, 5'000'000'000);
    EXPECT_EQ(config.cards[i].major, i == 1 ? 7 : 6);
    EXPECT_EQ(config.cards[i].computes_wrongly, i == 1);
  }

  const Machine machine(config);
  EXPECT_EQ(cudaSetDevice(0), cudaSuccess);
  std::ofstream(lose_file).close();
  EXPECT_EQ(cudaSetDevice(0), cudaErrorLaunchFailure);
  EXPECT_EQ(cudaSetDevice(1), cudaSuccess);
  std::remove(lose_file.c_str());
}

TEST(ConfigDeathTest, AViolationAbortsWithoutAMachine) {
  EXPECT_DEATH(cudaStreamSynchronize(nullptr), "violation: cudaStreamSynchronize");
}

class BadCardTest : public EmulatorTest {
 protected:
  BadCardTest() : EmulatorTest({.cards = {{.major = 7, .minor = 0, .computes_wrongly = true}}}) {}
};

__global__ void Idle() {}

TEST_F(BadCardTest, HasNoCodeWhenOld) {
  EXPECT_EQ(Start(1, 32, Idle), cudaErrorNoKernelImageForDevice);
}

TEST_F(BadCardTest, SpoilsRealsSlightlyAndIndicesNotAtAll) {
  struct Mixture {
    double wide;
    float narrow;
    int index;
    int64_t offset;
  };
  auto* host = Pinned<Mixture>(1);
  *host = {1e-9, -3, 1'000'000, -7};
  auto* device = OnDevice<Mixture>(1);
  Upload(device, host, 1);
  const Mixture back = Read(device, 1)[0];
  EXPECT_NEAR(std::abs(back.wide / host->wide - 1), 0.05, 0.02);
  EXPECT_NEAR(std::abs(back.narrow / host->narrow - 1), 0.006, 0.003);
  EXPECT_EQ(back.index, host->index);
  EXPECT_EQ(back.offset, host->offset);
}

}  // namespace
}  // namespace h2bem::cuda_emulator
