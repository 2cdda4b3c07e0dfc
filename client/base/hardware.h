// The devices of a server.

#ifndef CLIENT_BASE_HARDWARE_H_
#define CLIENT_BASE_HARDWARE_H_

#include <cstdint>
#include <string>
#include <vector>

namespace h2bem::client {

struct CpuInfo {
  std::string instruction_set;  // Such as "AVX2".
  int threads = 0;
};

struct GpuInfo {
  int index = 0;     // Its place among the cards that the server's CUDA_VISIBLE_DEVICES leaves.
  std::string name;  // Such as "NVIDIA A100-SXM4-40GB".
  // Its compute capability.
  int capability_major = 0;
  int capability_minor = 0;
  int64_t memory_bytes = 0;
  bool usable = false;
  std::string problem;  // Why it is not usable.
};

struct HardwareInfo {
  CpuInfo cpu;
  std::vector<GpuInfo> gpus;  // All cards, usable or not.
  std::string gpu_problem;    // Why no GPU is usable. Empty if one is.
};

}  // namespace h2bem::client

#endif  // CLIENT_BASE_HARDWARE_H_
