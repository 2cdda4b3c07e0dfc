// Small inputs for tests.

#ifndef SERVER_TESTING_SAMPLES_H_
#define SERVER_TESTING_SAMPLES_H_

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "h2bem/v1/mesh_service.pb.h"
#include "server/wire/wire.h"

namespace h2bem::server {

template <class Number>
std::string Pack(const std::vector<Number>& numbers) {
  return std::string(BytesOf(std::span(numbers)));
}

template <class Number>
std::vector<Number> Unpack(absl::string_view bytes) {
  std::vector<Number> numbers(bytes.size() / sizeof(Number));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(Number));
  return numbers;
}

// Numbers from -1 to 1 without a pattern that a wrong index could share.
inline std::vector<double> RoughNumbers(size_t count) {
  std::vector<double> numbers(count);
  for (size_t i = 0; i < count; ++i) numbers[i] = std::sin(static_cast<double>((i * i) + 1));
  return numbers;
}

inline v1::MeshSource SphereSource(int divisions) {
  v1::MeshSource source;
  source.mutable_sphere()->set_divisions(divisions);
  return source;
}

// The corner of the unit cube at the origin. No triangle uses the first vertex.
inline v1::MeshSource TetrahedronArrays() {
  v1::MeshSource source;
  source.mutable_arrays()->set_vertices(
      Pack<double>({9, 9, 9, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}));
  source.mutable_arrays()->set_triangles(Pack<int32_t>({1, 3, 2, 1, 2, 4, 1, 4, 3, 2, 3, 4}));
  return source;
}

inline v1::MeshSource TetrahedronFile() {
  v1::MeshSource source;
  source.mutable_file()->set_file_name("corner.off");
  source.mutable_file()->set_content(
      "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n");
  return source;
}

}  // namespace h2bem::server

#endif  // SERVER_TESTING_SAMPLES_H_
