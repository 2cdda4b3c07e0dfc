// What the readers' tests share.

#ifndef ENGINE_TESTING_READER_TEST_SUPPORT_H_
#define ENGINE_TESTING_READER_TEST_SUPPORT_H_

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_replace.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {

using Triangles = std::vector<Triangle>;

// The mesh of most samples: a square with a flap. 0.1 is not a float, so it shows lost precision.
inline SurfaceMesh Flap() {
  return {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, -2, 0.1}},
          {{0, 1, 2}, {0, 2, 3}, {1, 0, 4}}};
}

// The sample with `to` in place of each `from`.
inline std::string Changed(const std::string& sample, const char* from, const char* to) {
  return absl::StrReplaceAll(sample, {{from, to}});
}

inline MeshFile Read(std::string_view content) {
  const auto file = ReadMeshFile("sample", content);
  EXPECT_TRUE(file.ok()) << file.status();
  return file.value_or(MeshFile{});
}

inline void ExpectMesh(std::string_view content, const SurfaceMesh& expected) {
  const MeshFile file = Read(content);
  EXPECT_TRUE(file.surface.vertices == expected.vertices) << content;
  EXPECT_EQ(file.surface.triangles, expected.triangles) << content;
}

inline void ExpectRefusal(std::string_view content, std::string_view start) {
  const absl::Status status = ReadMeshFile("sample", content).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument) << content;
  const std::string expected = "sample: " + std::string(start);
  EXPECT_EQ(std::string(status.message()).substr(0, expected.size()), expected);
}

// Every cut before `needed` bytes must be refused, and no changed byte may give a bad index.
inline void ExpectDamageIsCaught(const std::string& content, size_t needed) {
  for (size_t size = 0; size < needed; ++size) {
    EXPECT_FALSE(ReadMeshFile("sample", content.substr(0, size)).ok()) << "cut at " << size;
  }
  for (size_t position = 0; position < content.size(); ++position) {
    for (const char byte : {'\0', '\n', '-', '9', '\x7f', '\xff'}) {
      std::string damaged = content;
      damaged[position] = byte;
      const auto file = ReadMeshFile("sample", damaged);
      if (!file.ok()) continue;
      for (const Triangle& triangle : file->surface.triangles) {
        EXPECT_GE(std::ranges::min(triangle), 0);
        EXPECT_LT(std::ranges::max(triangle), std::ssize(file->surface.vertices));
      }
    }
  }
}

template <class T>
std::string Bytes(std::initializer_list<T> values, std::endian order = std::endian::big) {
  std::string bytes;
  for (const T& value : values) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
    if (order != std::endian::native) std::reverse(bytes.end() - sizeof(T), bytes.end());
  }
  return bytes;
}

}  // namespace h2bem

#endif  // ENGINE_TESTING_READER_TEST_SUPPORT_H_
