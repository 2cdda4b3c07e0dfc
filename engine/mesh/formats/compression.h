// Compressed files and arrays, and the limits on a file's size.

#ifndef ENGINE_MESH_FORMATS_COMPRESSION_H_
#define ENGINE_MESH_FORMATS_COMPRESSION_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace h2bem {

absl::Status CheckFileSize(int64_t bytes);

// The limit on what a file of this size expands to.
int64_t MostExpandedBytes(int64_t file_bytes);

// Whether a file of `file_bytes` may expand to `expanded_bytes`, by the limits and by the free
// memory. So a small file cannot ask for much.
absl::Status CheckExpansion(int64_t file_bytes, int64_t expanded_bytes);

bool IsGzip(std::string_view content);
absl::StatusOr<std::string> Gunzip(std::string_view content);

enum class Compressor : std::uint8_t { kZlib, kLz4, kLzma };

// Returns false unless `block` expands to exactly the size of `expanded`.
bool ExpandBlock(Compressor compressor, std::string_view block, std::span<char> expanded);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_COMPRESSION_H_
