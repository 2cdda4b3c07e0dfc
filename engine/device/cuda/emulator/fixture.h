// What the emulator's own tests share.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_FIXTURE_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_FIXTURE_H_

#include <cuda_runtime.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "engine/device/cuda/emulator/control.h"

namespace h2bem::cuda_emulator {

// Two cards, and a stream on the first. A violation that a test does not take fails it.
class EmulatorTest : public testing::Test {
 protected:
  explicit EmulatorTest(const MachineConfig& config = {.cards = {Card{}, Card{}}})
      : machine_(config), stream_(NewStream()) {}

  void TearDown() override { EXPECT_EQ(machine_.violations().size(), violations_taken_); }

  // Returns the oldest violation that is not yet taken.
  std::string TakeViolation() {
    const std::vector<std::string> all = machine_.violations();
    return violations_taken_ < all.size() ? all[violations_taken_++] : "none";
  }

  static cudaStream_t NewStream() {
    cudaStream_t stream = nullptr;
    EXPECT_EQ(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), cudaSuccess);
    return stream;
  }

  template <typename T>
  static T* OnDevice(size_t count) {
    void* pointer = nullptr;
    EXPECT_EQ(cudaMalloc(&pointer, count * sizeof(T)), cudaSuccess);
    return static_cast<T*>(pointer);
  }

  template <typename T>
  static T* Pinned(size_t count) {
    void* pointer = nullptr;
    EXPECT_EQ(cudaMallocHost(&pointer, count * sizeof(T)), cudaSuccess);
    return static_cast<T*>(pointer);
  }

  template <typename T>
  cudaError_t Upload(T* to, const T* from, size_t count) {
    return cudaMemcpyAsync(to, from, count * sizeof(T), cudaMemcpyHostToDevice, stream_);
  }

  template <typename T>
  cudaError_t Download(T* to, const T* from, size_t count) {
    return cudaMemcpyAsync(to, from, count * sizeof(T), cudaMemcpyDeviceToHost, stream_);
  }

  template <typename Kernel, typename... Arguments>
  cudaError_t Start(dim3 grid, dim3 block, Kernel kernel, const Arguments&... arguments) {
    const cudaLaunchConfig_t config = {grid, block, 0, stream_, nullptr, 0};
    return cudaLaunchKernelEx(&config, kernel, arguments...);
  }

  cudaError_t Wait() { return cudaStreamSynchronize(stream_); }

  // Waits for the stream.
  template <typename T>
  std::vector<T> Read(const T* device, size_t count) {
    T* host = Pinned<T>(count);
    EXPECT_EQ(Download(host, device, count), cudaSuccess);
    EXPECT_EQ(Wait(), cudaSuccess);
    return {host, host + count};
  }

  Machine machine_;
  cudaStream_t stream_;

 private:
  size_t violations_taken_ = 0;
};

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_FIXTURE_H_
