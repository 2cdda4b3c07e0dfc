#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "engine/device/cuda/emulator/fixture.h"

namespace h2bem::cuda_emulator {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::IsNan;
using MemoryTest = EmulatorTest;
using MemoryDeathTest = EmulatorTest;

struct Arguments {
  int32_t value = 0;  // Padding follows.
  std::span<int> out;
  int32_t sizes[2] = {};
};

__global__ void Fill(const __grid_constant__ Arguments arguments) {
  if (threadIdx.x < arguments.out.size()) arguments.out[threadIdx.x] = arguments.value;
}

__global__ void Store(int* array, int index) { array[index] = 1; }

TEST_F(MemoryTest, IsAlignedAndStartsAsNan) {
  constexpr size_t kCount = 1'100'000;
  const auto* device = OnDevice<double>(kCount);
  EXPECT_EQ(reinterpret_cast<uintptr_t>(device) % 256, 0);
  EXPECT_THAT(Read(device + kCount - 4, 4), Each(IsNan()));
  EXPECT_THAT(*Pinned<float>(1), IsNan());
}

TEST_F(MemoryTest, HasACapacityOnEachCard) {
  const size_t capacity = Card().memory;
  char* most = OnDevice<char>(capacity - 10);
  size_t free = 0;
  size_t total = 0;
  cudaMemGetInfo(&free, &total);
  EXPECT_EQ(free, 10);
  EXPECT_EQ(total, capacity);
  void* more = nullptr;
  EXPECT_EQ(cudaMalloc(&more, 11), cudaErrorMemoryAllocation);
  cudaSetDevice(1);
  EXPECT_EQ(cudaMalloc(&more, 11), cudaSuccess);
  cudaSetDevice(0);
  cudaFree(most);
  EXPECT_EQ(cudaMalloc(&more, capacity), cudaSuccess);
}

TEST_F(MemoryDeathTest, IsOutOfTheHostsReach) {
  int* device = OnDevice<int>(1);
  Start(1, 32, Store, device, 0);
  ASSERT_EQ(Wait(), cudaSuccess);
  EXPECT_DEATH(*static_cast<volatile int*>(device) = 1, "");
}

TEST_F(MemoryDeathTest, EndsInAGuardPage) {
  Start(1, 32, Store, OnDevice<int>(64), 64);
  EXPECT_DEATH(Wait(), "");
}

TEST_F(MemoryDeathTest, NoticesAWriteIntoEitherMargin) {
  for (const int index : {-1, 3}) {
    cudaSetDevice(index < 0 ? 0 : 1);
    stream_ = NewStream();
    Start(1, 32, Store, OnDevice<int>(3), index);
#ifdef __SANITIZE_ADDRESS__
    EXPECT_DEATH(Wait(), "use-after-poison");
#else
    EXPECT_EQ(Wait(), cudaErrorIllegalAddress);
    EXPECT_THAT(TakeViolation(), HasSubstr("wrote outside"));
#endif
  }
}

TEST_F(MemoryTest, RefusesBadCopies) {
  int* device = OnDevice<int>(4);
  int* pinned = Pinned<int>(4);
  int pageable[4] = {};
  EXPECT_EQ(Upload(device, pageable, 4), cudaErrorInvalidValue);
  EXPECT_THAT(TakeViolation(), HasSubstr("source is not pinned"));
  Download(pageable, device, 4);
  EXPECT_THAT(TakeViolation(), HasSubstr("destination is not pinned"));
  Download(device, pinned, 4);
  EXPECT_THAT(TakeViolation(), HasSubstr("source is not memory of the stream's device"));
  Upload(device + 1, pinned, 4);
  EXPECT_THAT(TakeViolation(), HasSubstr("destination runs outside"));
  cudaMemsetAsync(device, 0, 17, stream_);
  EXPECT_THAT(TakeViolation(), HasSubstr("destination runs outside"));

  cudaSetDevice(1);
  int* foreign = OnDevice<int>(4);
  cudaSetDevice(0);
  Upload(foreign, pinned, 4);
  EXPECT_THAT(TakeViolation(), HasSubstr("destination is not memory of the stream's device"));
  cudaFree(device);
  Upload(device, pinned, 4);
  EXPECT_THAT(TakeViolation(), HasSubstr("has been freed"));
}

TEST_F(MemoryTest, RefusesBadFrees) {
  int* device = OnDevice<int>(4);
  for (const cudaError_t error : {cudaFree(device + 1), cudaFreeHost(device)}) {
    EXPECT_EQ(error, cudaErrorInvalidValue);
    EXPECT_THAT(TakeViolation(), HasSubstr("not a live allocation"));
  }
  Start(1, 32, Store, device, 0);
  cudaFree(device);
  EXPECT_THAT(TakeViolation(), HasSubstr("queued work still uses"));
  cudaFree(device);
  EXPECT_THAT(TakeViolation(), HasSubstr("not a live allocation"));
}

TEST_F(MemoryTest, AcceptsArgumentsThatOnlyResembleBadPointers) {
  int* device = OnDevice<int>(64);
  Start(1, 32, Fill, Arguments{1, {}});
  Start(1, 32, Fill, Arguments{1, {device + 64, 0}});
  // These integers spell addresses in ASan's shadow and heap.
  Start(1, 32, Fill, Arguments{1, {}, {0, 3}});
  Start(1, 32, Fill, Arguments{1, {}, {0, 0x6020}});

  Arguments padded = {0, {device, 32}};
  const auto host = reinterpret_cast<uintptr_t>(&padded);
  std::memcpy(static_cast<void*>(&padded), &host, sizeof(host));
  Start(1, 32, Fill, padded);
  EXPECT_THAT(Read(device, 32), Each(padded.value));
}

struct BehindTable {
  std::array<std::array<float, 14>, 4> table;
  int32_t value;  // Padding follows.
  int* out;
};

__global__ void StoreValue(const __grid_constant__ BehindTable arguments) {
  *arguments.out = arguments.value;
}

TEST_F(MemoryTest, IgnoresPaddingBehindALongArray) {
  BehindTable padded = {{}, 0, OnDevice<int>(1)};
  const auto host = reinterpret_cast<uintptr_t>(&padded);
  std::memcpy(reinterpret_cast<char*>(&padded) + sizeof(padded.table), &host, sizeof(host));
  Start(1, 1, StoreValue, padded);
  EXPECT_THAT(Read(padded.out, 1), Each(padded.value));
}

class BadPointerTest : public EmulatorTest {
 protected:
  void ExpectRefused(int* pointer, const char* violation) {
    EXPECT_EQ(Start(1, 32, Fill, Arguments{1, {pointer, 1}}), cudaSuccess);
    EXPECT_THAT(TakeViolation(), HasSubstr(violation));
    EXPECT_EQ(Wait(), cudaErrorIllegalAddress);
    EXPECT_EQ(Wait(), cudaErrorIllegalAddress);
  }
};

TEST_F(BadPointerTest, Heap) { ExpectRefused(std::vector<int>(1).data(), "to host memory"); }

TEST_F(BadPointerTest, Stack) {
  int local = 0;
  ExpectRefused(&local, "to host memory");
}

TEST_F(BadPointerTest, Static) {
  static int global = 0;
  ExpectRefused(&global, "to host memory");
}

TEST_F(BadPointerTest, Pinned) { ExpectRefused(Pinned<int>(1), "to pinned"); }

TEST_F(BadPointerTest, PastTheEnd) { ExpectRefused(OnDevice<int>(1) + 2, "outside"); }

TEST_F(BadPointerTest, Freed) {
  int* device = OnDevice<int>(1);
  cudaFree(device);
  OnDevice<int>(1);
  ExpectRefused(device, "to freed");
}

TEST_F(BadPointerTest, AnotherDevices) {
  cudaSetDevice(1);
  int* foreign = OnDevice<int>(1);
  cudaSetDevice(0);
  ExpectRefused(foreign, "another device");
}

}  // namespace
}  // namespace h2bem::cuda_emulator
