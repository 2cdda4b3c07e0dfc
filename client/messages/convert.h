// Conversions between the library's types and the messages that both calls and files hold.

#ifndef CLIENT_MESSAGES_CONVERT_H_
#define CLIENT_MESSAGES_CONVERT_H_

#include <array>
#include <complex>
#include <utility>

#include "absl/status/statusor.h"
#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/server_status.h"
#include "h2bem/v1/common.pb.h"
#include "h2bem/v1/operator.pb.h"

namespace h2bem::client {

// Looks up a message's enum value in a table. One that a newer server has added is kUnknown.
template <class Ours, class Theirs, size_t kSize>
Ours Decode(const std::array<std::pair<Ours, Theirs>, kSize>& table, Theirs value) {
  for (const auto& [ours, theirs] : table) {
    if (theirs == value) return ours;
  }
  return Ours::kUnknown;
}

v1::Complex ToMessage(std::complex<double> value);
// INVALID_ARGUMENT if a field is kUnknown.
absl::StatusOr<v1::OperatorSpec> ToMessage(const OperatorSpec& spec);
absl::StatusOr<v1::Device> ToMessage(Device device);

OperatorInfo FromMessage(const v1::Operator& message);
MemoryEstimate FromMessage(const v1::MemoryEstimate& message);
std::complex<double> FromMessage(const v1::Complex& message);
Point FromMessage(const v1::Point& message);
Box FromMessage(const v1::Box& message);
Space FromMessage(v1::Space space);
Device FromMessage(v1::Device device);

}  // namespace h2bem::client

#endif  // CLIENT_MESSAGES_CONVERT_H_
