// Conversions of the small types that many messages hold.

#ifndef SERVER_WIRE_COMMON_H_
#define SERVER_WIRE_COMMON_H_

#include <complex>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "engine/base/box.h"
#include "engine/base/precision.h"
#include "google/protobuf/timestamp.pb.h"
#include "h2bem/v1/common.pb.h"
#include "server/base/device.h"

namespace h2bem::server {

google::protobuf::Timestamp ToProto(absl::Time time);
v1::Point ToProto(const Vec3& point);
v1::Box ToProto(const Box& box);
v1::Device ToProto(Device device);
v1::ScalarType ScalarTypeOf(Precision precision, bool is_complex);

absl::Time ParseTime(const google::protobuf::Timestamp& proto);
Vec3 ParsePoint(const v1::Point& proto);
std::complex<double> ParseComplex(const v1::Complex& proto);
void SetComplex(std::complex<double> value, v1::Complex& proto);
absl::StatusOr<Device> ParseDevice(absl::string_view field, v1::Device device,
                                   Device default_device);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_COMMON_H_
