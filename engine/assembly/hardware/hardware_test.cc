#include "engine/assembly/hardware/hardware.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "engine/device/cuda/emulator/control.h"

namespace h2bem {
namespace {

using cuda_emulator::Card;
using cuda_emulator::Machine;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

Card OldCard() { return {.name = "Old", .major = 6, .minor = 1}; }

std::vector<std::string> Names(const DeviceSet& devices) {
  std::vector<std::string> names;
  names.reserve(devices.working.size());
  for (const Device* device : devices.working) names.push_back(device->traits().name);
  return names;
}

class HardwareTest : public testing::Test {
 protected:
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread reads the environment.
  static void ShowOnly(const char* cards) { setenv("CUDA_VISIBLE_DEVICES", cards, 1); }
  void TearDown() override { unsetenv("CUDA_VISIBLE_DEVICES"); }
  // NOLINTEND(concurrency-mt-unsafe)

  absl::StatusOr<Hardware> Find(std::optional<std::vector<int>> gpus = std::nullopt) {
    return Hardware::Find({.gpus = std::move(gpus), .report = [this](const std::string& problem) {
                             const std::scoped_lock lock(mutex_);
                             log_.push_back(problem);
                           }});
  }

  std::string WhyNoGpu(const cuda_emulator::MachineConfig& config) {
    const Machine machine(config);
    const Hardware hardware = Find().value();
    EXPECT_THAT(Names(hardware.All()), ElementsAre("cpu"));
    EXPECT_EQ(hardware.gpu_status().code(), absl::StatusCode::kFailedPrecondition);
    return std::string(hardware.gpu_status().message());
  }

  std::mutex mutex_;
  std::vector<std::string> log_;
};

TEST_F(HardwareTest, NamesTheCauseOfHavingNoGpu) {
  EXPECT_THAT(WhyNoGpu({.driver_version = 0}), HasSubstr("there is no NVIDIA driver"));
  EXPECT_THAT(WhyNoGpu({.driver_version = 12040}),
              HasSubstr("driver is too old: it supports CUDA 12.4"));
  EXPECT_EQ(WhyNoGpu({.cards = {}}), "the NVIDIA driver finds no GPU");
  EXPECT_THAT(WhyNoGpu({.cards = {OldCard()}}),
              HasSubstr("GPU 0 (Old): its compute capability 6.1 is not supported"));
  ShowOnly("");
  EXPECT_THAT(WhyNoGpu({}), HasSubstr("finds no GPU with CUDA_VISIBLE_DEVICES=\"\""));
}

TEST_F(HardwareTest, UsesOnlyCardsThatPassTheSelfTest) {
  const Machine machine(
      {.cards = {OldCard(), Card{.name = "Wrong", .computes_wrongly = true}, Card{}}});
  const Hardware hardware = Find().value();
  EXPECT_TRUE(hardware.gpu_status().ok());
  EXPECT_THAT(Names(hardware.All()), ElementsAre("cuda:2", "cpu"));
  EXPECT_THAT(Names(hardware.GpusOnly()), ElementsAre("cuda:2"));
  EXPECT_TRUE(hardware.All().races_products);
  EXPECT_FALSE(hardware.GpusOnly().races_products);
  EXPECT_THAT(log_, UnorderedElementsAre(
                        HasSubstr("GPU 0 (Old) is not used: its compute capability"),
                        AllOf(HasSubstr("GPU 1 (Wrong) is not used: it failed the self-test"),
                              HasSubstr("differ from the CPU's"))));
  EXPECT_THAT(machine.violations(), IsEmpty());
}

TEST_F(HardwareTest, ChoosesAmongTheVisibleCardsAndLeavesTheOthersAlone) {
  ShowOnly("2,0");
  const Machine machine({.cards = {Card{.name = "A"}, Card{.name = "B"}, Card{.name = "C"}}});
  EXPECT_EQ(Find(std::vector{2}).status(),
            absl::InvalidArgumentError(
                "gpus names GPU 2, but the visible GPUs are numbered from 0 to 1"));
  const Hardware hardware = Find(std::vector{1}).value();
  EXPECT_THAT(Names(hardware.GpusOnly()), ElementsAre("cuda:1"));
  ASSERT_EQ(hardware.gpus().size(), 2);
  EXPECT_EQ(hardware.gpus()[0].problem, "it is not among the chosen GPUs");
  EXPECT_EQ(hardware.gpus()[1].name, "A");
  EXPECT_GT(machine.counters(0).launches, 0);
  EXPECT_EQ(machine.counters(1).launches + machine.counters(2).launches, 0);
  EXPECT_THAT(log_, IsEmpty());
}

TEST_F(HardwareTest, AFaultWhileStartingCostsTheCardAndNamesTheError) {
  for (const int call : {1, 2, 3, 4, 5, 10, 30, 100}) {
    Machine machine;
    machine.FailCall(call, cudaErrorECCUncorrectable);
    EXPECT_THAT(Find().value().gpu_status().ToString(), HasSubstr("cudaErrorECCUncorrectable"))
        << call;
    EXPECT_EQ(machine.live().total(), 0);
  }
}

TEST_F(HardwareTest, ACardTooFullForTheSelfTestIsNotUsed) {
  EXPECT_THAT(WhyNoGpu({.cards = {Card{.memory = 1000}}}),
              AllOf(HasSubstr("self-test"), HasSubstr("cudaErrorMemoryAllocation")));
}

}  // namespace
}  // namespace h2bem
