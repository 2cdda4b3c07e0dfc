#include <algorithm>
#include <vector>

#include "engine/device/cuda/emulator/fixture.h"

namespace h2bem::cuda_emulator {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using GridTest = EmulatorTest;

constexpr unsigned kAll = 0xffffffff;

__global__ void Visit(int* visits) {
  const unsigned x = blockIdx.x * blockDim.x + threadIdx.x;
  const unsigned y = blockIdx.y * blockDim.y + threadIdx.y;
  atomicAdd(&visits[y * gridDim.x * blockDim.x + x], 2);
}

TEST_F(GridTest, RunsEveryThreadOnce) {
  constexpr int kThreads = 6 * 4 * 10 * 5;
  int* visits = OnDevice<int>(kThreads);
  cudaMemsetAsync(visits, 0, kThreads * sizeof(int), stream_);
  Start({6, 4}, {10, 5}, Visit, visits);
  EXPECT_THAT(Read(visits, kThreads), Each(2));
}

template <typename T>
__global__ void __launch_bounds__(256) SumIndices(T* sums, unsigned warps) {
  __shared__ T total;
  if (threadIdx.x >= warps * 32) return;
  if (threadIdx.x == 0) total = 0;
  __syncthreads();
  T sum = threadIdx.x;
  for (int step = 16; step > 0; step /= 2) sum += __shfl_xor_sync(kAll, sum, step);
  if (threadIdx.x % 32 == 7) atomicAdd(&total, sum);
  __syncthreads();
  if (threadIdx.x == 0) sums[blockIdx.x] = total;
}

TEST_F(GridTest, ReducesWhileWholeWarpsLeaveEarly) {
  auto* reals = OnDevice<double>(3);
  Start(3, 256, SumIndices<double>, reals, 8);
  EXPECT_THAT(Read(reals, 3), Each(255 * 128));
  int* integers = OnDevice<int>(3);
  Start(3, 256, SumIndices<int>, integers, 2);
  EXPECT_THAT(Read(integers, 3), Each(63 * 32));
}

__global__ void Shuffle(float* out) {
  const float own = threadIdx.x;
  out[threadIdx.x] = __shfl_xor_sync(kAll, own, 17);
}

TEST_F(GridTest, ShufflesStayWithinTheirWarp) {
  auto* device = OnDevice<float>(64);
  Start(1, 64, Shuffle, device);
  const std::vector<float> out = Read(device, 64);
  for (int i = 0; i < 64; ++i) EXPECT_EQ(out[i], i ^ 17);
}

enum class Barrier { kNone, kWarp, kBlock };

// Counts the blocks in which `reader` misses what `writer` shares.
__global__ void Pass(int* misses, unsigned writer, unsigned reader, Barrier barrier) {
  __shared__ int message;
  if (threadIdx.x == writer) message = 42;
  if (barrier == Barrier::kWarp) __syncwarp();
  if (barrier == Barrier::kBlock) __syncthreads();
  if (threadIdx.x == reader && message != 42) atomicAdd(misses, 1);
}

TEST_F(GridTest, ExposesAMissingBarrierInEitherDirection) {
  int* count = OnDevice<int>(1);
  const auto misses = [&](int writer, int reader, Barrier barrier) {
    cudaMemsetAsync(count, 0, sizeof(int), stream_);
    Start(16, 64, Pass, count, writer, reader, barrier);
    return Read(count, 1)[0];
  };
  EXPECT_EQ(misses(0, 63, Barrier::kBlock), 0);
  EXPECT_GT(misses(0, 63, Barrier::kWarp), 0);
  EXPECT_GT(misses(63, 0, Barrier::kWarp), 0);
  EXPECT_EQ(misses(0, 1, Barrier::kWarp), 0);
  EXPECT_GT(misses(0, 1, Barrier::kNone), 0);
  EXPECT_GT(misses(1, 0, Barrier::kNone), 0);
}

__global__ void ReadBeforeWriting(double* out) {
  __shared__ double values[32];
  out[blockIdx.x * 32 + threadIdx.x] = values[threadIdx.x];
  values[threadIdx.x] = 1;
}

TEST_F(GridTest, PoisonsSharedMemoryForEachBlock) {
  auto* out = OnDevice<double>(7 * 32);
  for (int launch = 0; launch < 2; ++launch) {
    Start(7, 32, ReadBeforeWriting, out);
    EXPECT_THAT(Read(out, 7 * 32), Each(IsNan()));
  }
}

__global__ void RecordOrder(int* order) {
  if (threadIdx.x == 0) order[1 + atomicAdd(order, 1)] = blockIdx.x;
}

TEST_F(GridTest, OrdersBlocksByTheSeedAlone) {
  std::vector<std::vector<int>> orders;
  for (int device = 0; device < 2; ++device) {
    cudaSetDevice(device);
    stream_ = NewStream();
    int* order = OnDevice<int>(21);
    cudaMemsetAsync(order, 0, sizeof(int), stream_);
    Start(20, 32, RecordOrder, order);
    orders.push_back(Read(order + 1, 20));
  }
  EXPECT_EQ(orders[0], orders[1]);
  EXPECT_FALSE(std::ranges::is_sorted(orders[0]));
}

struct Mistake {
  void (*kernel)();
  const char* violation;
};

// NOLINTNEXTLINE(misc-multiple-inheritance): GoogleTest's way to give a fixture a parameter.
class MistakeTest : public EmulatorTest, public testing::WithParamInterface<Mistake> {};

TEST_P(MistakeTest, LosesItsCardAndNoOther) {
  EXPECT_EQ(Start(2, 64, GetParam().kernel), cudaSuccess);
  EXPECT_EQ(Wait(), cudaErrorLaunchFailure);
  EXPECT_THAT(TakeViolation(), HasSubstr(GetParam().violation));

  cudaSetDevice(1);
  stream_ = NewStream();
  int* sum = OnDevice<int>(1);
  Start(1, 64, SumIndices<int>, sum, 2);
  EXPECT_THAT(Read(sum, 1), ElementsAre(63 * 32));
}

__global__ void BarrierInABranch() {
  if (threadIdx.x < 40) __syncthreads();
}

__global__ void TwoBarriers() {
  if (threadIdx.x < 32) __syncthreads();
  if (threadIdx.x >= 32) __syncthreads();
}

__global__ void ShuffleInABranch() {
  if (threadIdx.x < 16) __shfl_xor_sync(kAll, 1, 1);
  __syncthreads();
}

__global__ void ShuffleAfterAnExit() {
  if (threadIdx.x != 5) __shfl_xor_sync(kAll, 1, 1);
}

__global__ void HalfAMask() { __syncwarp(0xffff); }

INSTANTIATE_TEST_SUITE_P(Kernels, MistakeTest,
                         testing::Values(Mistake{BarrierInABranch, "never reaches"},
                                         Mistake{TwoBarriers, "different __syncthreads"},
                                         Mistake{ShuffleInABranch, "different barriers or"},
                                         Mistake{ShuffleAfterAnExit, "lacks some lanes"},
                                         Mistake{HalfAMask, "whole warp"}));

}  // namespace
}  // namespace h2bem::cuda_emulator
