// How bulk numbers and sizes appear in messages.

#ifndef SERVER_WIRE_WIRE_H_
#define SERVER_WIRE_WIRE_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/strings/string_view.h"

namespace h2bem::server {

static_assert(std::endian::native == std::endian::little, "numbers are sent as they lie in memory");

// The largest message that a gRPC client accepts by default.
inline constexpr int64_t kMaxResponseBytes = 4 << 20;
// The largest request. It exceeds that default, so that a fair-sized mesh fits in one call.
inline constexpr int kMaxRequestBytes = 64 << 20;

// A client's metadata with the size of its request, in decimal digits. See docs/api.md.
inline constexpr const char* kRequestBytesKey = "h2bem-request-bytes";

// The bulk data in one message of a stream.
inline constexpr int64_t kChunkBytes = 1 << 20;

// The bytes of `values`, which must outlive the view.
template <class T>
absl::string_view BytesOf(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

// Bytes beyond the last whole value are left out.
template <class T>
std::vector<T> FromBytes(absl::string_view bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  bytes.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
  return values;
}

// Removes up to `limit` bytes from the front of `bytes`, and returns them.
inline absl::string_view TakeFront(absl::string_view& bytes, size_t limit = kChunkBytes) {
  const absl::string_view front = bytes.substr(0, limit);
  bytes.remove_prefix(front.size());
  return front;
}

}  // namespace h2bem::server

#endif  // SERVER_WIRE_WIRE_H_
