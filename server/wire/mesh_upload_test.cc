#include "server/wire/mesh_upload.h"

#include <gmock/gmock.h>

#include <cstdint>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "server/testing/samples.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

absl::StatusOr<v1::MeshSource> Upload(int64_t total_bytes,
                                      const std::vector<v1::MeshSource>& parts) {
  MeshUpload upload;
  for (const v1::MeshSource& part : parts) {
    v1::UploadMeshRequest request;
    request.set_total_bytes(std::exchange(total_bytes, 0));
    *request.mutable_part() = part;
    H2BEM_RETURN_IF_ERROR(upload.Add(request));
  }
  return std::move(upload).Finish();
}

TEST(MeshUploadTest, JoinsArraysThatAreCutInsideNumbers) {
  const v1::MeshSource whole = TetrahedronArrays();
  absl::string_view vertices = whole.arrays().vertices();
  absl::string_view triangles = whole.arrays().triangles();
  const int64_t total_bytes = std::ssize(vertices) + std::ssize(triangles);
  std::vector<v1::MeshSource> parts;
  while (!vertices.empty()) {
    v1::MeshArrays& arrays = *parts.emplace_back().mutable_arrays();
    arrays.set_vertices(std::string(TakeFront(vertices, 7)));
    arrays.set_triangles(std::string(TakeFront(triangles, 5)));
  }
  EXPECT_EQ(ValueOf(Upload(total_bytes, parts)).SerializeAsString(), whole.SerializeAsString());
}

TEST(MeshUploadTest, RefusesPartsThatDoNotAddUp) {
  const v1::MeshSource file = TetrahedronFile();
  const int64_t size = std::ssize(file.file().content());
  EXPECT_THAT(Upload(size, {file}), Succeeds());
  EXPECT_THAT(Upload(size + 1, {file}), IsInvalid("the parts have only"));
  EXPECT_THAT(Upload(size, {file, file}), IsInvalid("the parts have more"));
  EXPECT_THAT(Upload(0, {file}), IsInvalid("total_bytes is 0"));
  EXPECT_THAT(Upload(size, {}), IsInvalid("at least one part"));
  EXPECT_THAT(Upload(size, {SphereSource(1)}), IsInvalid("part is a sphere"));
  EXPECT_THAT(Upload(1000, {file, TetrahedronArrays()}), IsInvalid("part is arrays"));
  EXPECT_THAT(Upload(INT64_MAX, {file}),
              FailsWith(absl::StatusCode::kResourceExhausted, "total_bytes 9223372036854775807"));
}

}  // namespace
}  // namespace h2bem::server
