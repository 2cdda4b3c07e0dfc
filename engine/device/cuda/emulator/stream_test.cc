#include <thread>
#include <utility>
#include <vector>

#include "engine/device/cuda/emulator/fixture.h"

namespace h2bem::cuda_emulator {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;

__global__ void Double(float* value) {
  const float old = *value;
  __syncthreads();
  if (threadIdx.x == 0) *value = 2 * old;
}

class StreamTest : public EmulatorTest {
 protected:
  // Four items of work, which take in_ to out_ and out_ + 1.
  void QueueDoubling() {
    *in_ = 3;
    EXPECT_EQ(Upload(device_, in_, 1), cudaSuccess);
    EXPECT_EQ(Start(1, 64, Double, device_), cudaSuccess);
    EXPECT_EQ(Download(out_, device_, 1), cudaSuccess);
    EXPECT_EQ(Download(out_ + 1, device_, 1), cudaSuccess);
  }

  float* device_ = OnDevice<float>(1);
  float* in_ = Pinned<float>(1);
  float* out_ = Pinned<float>(2);
};

TEST_F(StreamTest, RunsNothingUntilItIsItselfAwaited) {
  QueueDoubling();
  EXPECT_EQ(cudaStreamSynchronize(NewStream()), cudaSuccess);
  EXPECT_THAT(*out_, IsNan());
  EXPECT_EQ(Wait(), cudaSuccess);
  EXPECT_EQ(*out_, 6);
  EXPECT_EQ(machine_.counters(0).launches, 1);
  EXPECT_EQ(machine_.counters(0).bytes_to_device, 4);
  EXPECT_EQ(machine_.counters(0).bytes_to_host, 8);
  EXPECT_EQ(machine_.counters(1).launches, 0);
}

TEST_F(StreamTest, ShowsASourceReusedTooEarly) {
  QueueDoubling();
  *in_ = 5;
  Wait();
  EXPECT_EQ(*out_, 10);
}

TEST_F(StreamTest, CanSkipOneSynchronization) {
  machine_.SkipSynchronize(2);
  Wait();
  QueueDoubling();
  EXPECT_EQ(Wait(), cudaSuccess);
  EXPECT_THAT(*out_, IsNan());
  Wait();
  EXPECT_EQ(*out_, 6);
}

TEST_F(StreamTest, BelongsToItsDevice) {
  cudaSetDevice(1);
  EXPECT_EQ(Upload(device_, in_, 1), cudaErrorInvalidResourceHandle);
  EXPECT_THAT(TakeViolation(), HasSubstr("not the current device's"));
  EXPECT_EQ(Wait(), cudaErrorInvalidResourceHandle);
  EXPECT_THAT(TakeViolation(), HasSubstr("not the current device's"));
  std::thread([&] { EXPECT_EQ(Wait(), cudaSuccess); }).join();
}

TEST_F(StreamTest, MustBeIdleWhenDestroyedAndUnusedAfterwards) {
  QueueDoubling();
  cudaStreamDestroy(stream_);
  EXPECT_THAT(TakeViolation(), HasSubstr("still has queued work"));
  EXPECT_EQ(Upload(device_, in_, 1), cudaErrorInvalidResourceHandle);
  EXPECT_THAT(TakeViolation(), HasSubstr("destroyed"));
}

struct Huge {
  char bytes[32765];
};

__global__ void Take(Huge /*unused*/) {}

TEST_F(StreamTest, EnforcesLaunchLimits) {
  const std::pair<dim3, dim3> shapes[] = {{0, 32}, {{1, 65536}, 32}, {1U << 31, 32},
                                          {1, 0},  {1, {64, 17}},    {1, {1, 1, 65}}};
  for (const auto& [grid, block] : shapes) {
    EXPECT_EQ(Start(grid, block, Double, device_), cudaErrorInvalidConfiguration);
    EXPECT_THAT(TakeViolation(), HasSubstr("empty or too large"));
  }
  Start(1, 32, Take, Huge{});
  EXPECT_THAT(TakeViolation(), HasSubstr("parameters"));
  EXPECT_EQ(Start({0x7fffffff, 65535}, 1024, Double, device_), cudaSuccess);
}

TEST_F(StreamTest, ARecoverableErrorStrikesOnce) {
  machine_.FailCall(2, cudaErrorLaunchOutOfResources);
  EXPECT_EQ(Wait(), cudaSuccess);
  EXPECT_EQ(machine_.failed_call(), std::nullopt);
  EXPECT_EQ(Start(1, 32, Double, device_), cudaErrorLaunchOutOfResources);
  EXPECT_EQ(machine_.failed_call(), "cudaLaunchKernelEx");
  QueueDoubling();
  EXPECT_EQ(Wait(), cudaSuccess);
  EXPECT_EQ(machine_.counters(0).launches, 1);
}

TEST_F(StreamTest, AStickyErrorSpoilsResultsAndStaysButLeaksNothing) {
  *out_ = 1;
  QueueDoubling();
  machine_.FailCall(1, cudaErrorECCUncorrectable);
  EXPECT_EQ(Wait(), cudaErrorECCUncorrectable);
  EXPECT_EQ(machine_.counters(0).launches, 1);
  EXPECT_THAT(*out_, IsNan());
  EXPECT_EQ(machine_.live().total(), 4);
  for (const cudaError_t error : {Upload(device_, in_, 1), cudaFree(device_), cudaFreeHost(in_),
                                  cudaFreeHost(out_), cudaStreamDestroy(stream_)}) {
    EXPECT_EQ(error, cudaErrorECCUncorrectable);
  }
  EXPECT_EQ(machine_.live().total(), 0);
  EXPECT_EQ(cudaSetDevice(1), cudaSuccess);
}

TEST_F(StreamTest, LosingADeviceDropsItsWork) {
  QueueDoubling();
  machine_.LoseDevice(0);
  EXPECT_EQ(Wait(), cudaErrorLaunchFailure);
  EXPECT_EQ(machine_.counters(0).launches, 0);
}

TEST_F(StreamTest, ServesSeveralHostThreads) {
  std::vector<float> results(3);
  std::vector<std::jthread> workers;
  workers.reserve(results.size());
  for (float& result : results) {
    workers.emplace_back([&result] {
      const cudaLaunchConfig_t config = {1, 64, 0, NewStream(), nullptr, 0};
      auto* device = OnDevice<float>(1);
      auto* host = Pinned<float>(1);
      *host = 1;
      for (int i = 0; i < 100; ++i) {
        cudaMemcpyAsync(device, host, sizeof(float), cudaMemcpyHostToDevice, config.stream);
        cudaLaunchKernelEx(&config, Double, device);
        cudaMemcpyAsync(host, device, sizeof(float), cudaMemcpyDeviceToHost, config.stream);
        cudaStreamSynchronize(config.stream);
        std::this_thread::yield();
      }
      result = *host;
    });
  }
  workers.clear();
  EXPECT_THAT(results, ElementsAre(0x1p100F, 0x1p100F, 0x1p100F));
}

}  // namespace
}  // namespace h2bem::cuda_emulator
