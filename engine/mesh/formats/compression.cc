#include "engine/mesh/formats/compression.h"

#include <lz4.h>
#include <lzma.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

constexpr int64_t kMostFileBytes = int64_t{8} << 30;
// Meshes shrink to between a half and a thirtieth.
constexpr int64_t kMostExpansion = 200;
constexpr int64_t kAlwaysAllowedBytes = int64_t{16} << 20;
constexpr int64_t kMemoryForEachByte = 8;  // Reading a byte of a file takes this much memory.

const uint8_t* Unsigned(const char* bytes) { return reinterpret_cast<const uint8_t*>(bytes); }
uint8_t* Unsigned(char* bytes) { return reinterpret_cast<uint8_t*>(bytes); }

}  // namespace

absl::Status CheckFileSize(int64_t bytes) {
  if (bytes <= kMostFileBytes) return absl::OkStatus();
  return InvalidMesh("its content has more than %d GiB, the limit", kMostFileBytes >> 30);
}

int64_t MostExpandedBytes(int64_t file_bytes) {
  return std::clamp(kMostExpansion * file_bytes, kAlwaysAllowedBytes, kMostFileBytes);
}

absl::Status CheckExpansion(int64_t file_bytes, int64_t expanded_bytes) {
  if (expanded_bytes <= kAlwaysAllowedBytes) return absl::OkStatus();
  if (expanded_bytes > kMostExpansion * file_bytes) {
    return InvalidMesh(
        "it expands to more than %d times its size, the limit: if it is sound, save it "
        "uncompressed",
        kMostExpansion);
  }
  H2BEM_RETURN_IF_ERROR(CheckFileSize(expanded_bytes));
  return CheckMemory(kMemoryForEachByte * expanded_bytes, "reading the expanded file");
}

bool IsGzip(std::string_view content) { return content.starts_with("\x1f\x8b"); }

absl::StatusOr<std::string> Gunzip(std::string_view content) {
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  constexpr size_t kStep = size_t{4} << 20;
  z_stream stream = {};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) {
    return absl::ResourceExhaustedError("there is no memory to expand it");
  }
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> ender(&stream, inflateEnd);
  std::string expanded;
  std::string_view rest = content;
  for (;;) {
    const size_t offered = std::min(rest.size(), kStep);
    const size_t room = std::min(kStep, 4 * content.size() + expanded.size());
    expanded.resize(expanded.size() + room);
    stream.next_in = Unsigned(rest.data());
    stream.avail_in = offered;
    stream.next_out = Unsigned(&expanded[expanded.size() - room]);
    stream.avail_out = room;
    const int result = inflate(&stream, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream.avail_in);
    expanded.erase(expanded.size() - stream.avail_out);
    H2BEM_RETURN_IF_ERROR(CheckExpansion(std::ssize(content), std::ssize(expanded)));
    if (result == Z_STREAM_END) {
      // A file may have several members, and zeros behind the last.
      if (rest.find_first_not_of('\0') == std::string_view::npos) return expanded;
      inflateReset(&stream);
    } else if (result != Z_OK) {
      return InvalidMesh("byte %d: the gzip data is %s", content.size() - rest.size(),
                         result == Z_BUF_ERROR ? "cut short" : "corrupt");
    }
  }
}

bool ExpandBlock(Compressor compressor, std::string_view block, std::span<char> expanded) {
  if (std::max(block.size(), expanded.size()) > LZ4_MAX_INPUT_SIZE) return false;
  if (compressor == Compressor::kLz4) {
    return LZ4_decompress_safe(block.data(), expanded.data(), static_cast<int>(block.size()),
                               static_cast<int>(expanded.size())) == std::ssize(expanded);
  }
  if (compressor == Compressor::kZlib) {
    uLongf size = expanded.size();
    return uncompress(Unsigned(expanded.data()), &size, Unsigned(block.data()), block.size()) ==
               Z_OK &&
           size == expanded.size();
  }
  uint64_t most_memory = uint64_t{128} << 20;  // This is twice what LZMA's strongest preset needs.
  size_t read = 0;
  size_t written = 0;
  return lzma_stream_buffer_decode(&most_memory, 0, nullptr, Unsigned(block.data()), &read,
                                   block.size(), Unsigned(expanded.data()), &written,
                                   expanded.size()) == LZMA_OK &&
         written == expanded.size();
}

}  // namespace h2bem
