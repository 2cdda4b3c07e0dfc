#ifndef ENGINE_DEVICE_CUDA_SESSION_H_
#define ENGINE_DEVICE_CUDA_SESSION_H_

#include <memory>

#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/device.h"

namespace h2bem::cuda {

// Opens the session of one assembly on the card of `streams`. Both arguments must outlive it.
std::unique_ptr<Session> OpenSession(const Integrand& integrand, StreamPool& streams);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_SESSION_H_
