#include "server/wire/common.h"

#include <cstdint>
#include <ctime>

#include "server/base/errors.h"

namespace h2bem::server {

google::protobuf::Timestamp ToProto(absl::Time time) {
  const timespec parts = absl::ToTimespec(time);
  google::protobuf::Timestamp proto;
  proto.set_seconds(parts.tv_sec);
  proto.set_nanos(static_cast<int32_t>(parts.tv_nsec));
  return proto;
}

v1::Point ToProto(const Vec3& point) {
  v1::Point proto;
  proto.set_x(point.x);
  proto.set_y(point.y);
  proto.set_z(point.z);
  return proto;
}

v1::Box ToProto(const Box& box) {
  v1::Box proto;
  *proto.mutable_low() = ToProto(box.low);
  *proto.mutable_high() = ToProto(box.high);
  return proto;
}

v1::Device ToProto(Device device) {
  switch (device) {
    case Device::kAuto:
      return v1::DEVICE_AUTO;
    case Device::kCpu:
      return v1::DEVICE_CPU;
    case Device::kCuda:
      return v1::DEVICE_CUDA;
  }
  return v1::DEVICE_UNSPECIFIED;
}

v1::ScalarType ScalarTypeOf(Precision precision, bool is_complex) {
  if (precision == Precision::kSingle) {
    return is_complex ? v1::SCALAR_TYPE_COMPLEX64 : v1::SCALAR_TYPE_FLOAT32;
  }
  return is_complex ? v1::SCALAR_TYPE_COMPLEX128 : v1::SCALAR_TYPE_FLOAT64;
}

absl::Time ParseTime(const google::protobuf::Timestamp& proto) {
  return absl::FromUnixSeconds(proto.seconds()) + absl::Nanoseconds(proto.nanos());
}

Vec3 ParsePoint(const v1::Point& proto) { return {proto.x(), proto.y(), proto.z()}; }

// The two zeros are one number, and must give one name.
std::complex<double> ParseComplex(const v1::Complex& proto) {
  return {proto.real() == 0 ? 0 : proto.real(), proto.imaginary() == 0 ? 0 : proto.imaginary()};
}

void SetComplex(std::complex<double> value, v1::Complex& proto) {
  proto.set_real(value.real());
  proto.set_imaginary(value.imag());
}

absl::StatusOr<Device> ParseDevice(absl::string_view field, v1::Device device,
                                   Device default_device) {
  switch (device) {
    case v1::DEVICE_UNSPECIFIED:
      return default_device;
    case v1::DEVICE_AUTO:
      return Device::kAuto;
    case v1::DEVICE_CPU:
      return Device::kCpu;
    case v1::DEVICE_CUDA:
      return Device::kCuda;
    default:
      return InvalidField(field, device,
                          "it must be unset, DEVICE_AUTO, DEVICE_CPU or DEVICE_CUDA");
  }
}

}  // namespace h2bem::server
