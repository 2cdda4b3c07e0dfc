#include "server/wire/hardware.h"

#include <string>

#include "engine/base/simd.h"
#include "engine/base/threads.h"
#include "engine/device/gpu.h"

namespace h2bem::server {

v1::Hardware ToProto(const Hardware& hardware) {
  v1::Hardware proto;
  proto.mutable_cpu()->set_instruction_set(InstructionSetName());
  proto.mutable_cpu()->set_thread_count(ThreadCount());
  bool any_usable = false;
  for (const GpuInfo& info : hardware.gpus()) {
    v1::Gpu& gpu = *proto.add_gpus();
    gpu.set_index(info.index);
    gpu.set_display_name(info.name);
    gpu.set_compute_capability_major(info.capability_major);
    gpu.set_compute_capability_minor(info.capability_minor);
    gpu.set_memory_bytes(info.memory_bytes);
    gpu.set_usable(info.problem.empty());
    gpu.set_problem(info.problem);
    any_usable |= gpu.usable();
  }
  // Go by the list above, so that the message agrees with itself if a card is lost just now.
  if (!any_usable) proto.set_gpu_problem(std::string(hardware.gpu_status().message()));
  return proto;
}

}  // namespace h2bem::server
