#include "server/wire/mesh_source.h"

#include <gmock/gmock.h>

#include <cmath>
#include <cstdint>
#include <string>

#include "server/testing/samples.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

absl::StatusOr<StoredMesh> Build(const v1::MeshSource& source) {
  return BuildMesh("meshes/a", source);
}

TEST(MeshSourceTest, ArraysAndAFileGiveTheSameSurface) {
  const StoredMesh arrays = ValueOf(Build(TetrahedronArrays()));
  const StoredMesh file = ValueOf(Build(TetrahedronFile()));
  EXPECT_EQ(arrays.checked.surface.vertices, file.checked.surface.vertices);
  EXPECT_EQ(arrays.checked.surface.triangles, file.checked.surface.triangles);
  EXPECT_THAT(file.file_format, testing::HasSubstr("OFF"));
}

TEST(MeshSourceTest, TheNameFollowsTheContentAlone) {
  v1::MeshSource source = TetrahedronFile();
  source.mutable_file()->set_file_name("renamed.off");
  EXPECT_EQ(MeshName(source), MeshName(TetrahedronFile()));
  source.mutable_file()->mutable_content()->push_back('\n');
  EXPECT_NE(MeshName(source), MeshName(TetrahedronFile()));
  EXPECT_NE(MeshName(SphereSource(1)), MeshName(SphereSource(2)));
}

TEST(MeshSourceTest, RefusesBadArrays) {
  v1::MeshSource source = TetrahedronArrays();
  source.mutable_arrays()->set_triangles(Pack<int32_t>({0, 1, 55}));
  EXPECT_THAT(Build(source), IsInvalid("55"));
  source.mutable_arrays()->set_triangles(Pack<int32_t>({0, 1}));
  EXPECT_THAT(Build(source), IsInvalid("arrays.triangles is 8 bytes: it must be a positive"));
  source.mutable_arrays()->set_triangles(Pack<int32_t>({0, 1, 2}));
  source.mutable_arrays()->set_vertices(Pack<double>({0, 0, 0, 1, 0, 0, 0, NAN, 0}));
  EXPECT_THAT(Build(source), IsInvalid("nan"));
  source.mutable_arrays()->clear_vertices();
  EXPECT_THAT(Build(source), IsInvalid("arrays.vertices is 0 bytes"));
}

TEST(MeshSourceTest, RefusesOtherBadSources) {
  EXPECT_THAT(Build({}), IsInvalid("source is empty"));
  EXPECT_THAT(Build(SphereSource(0)), IsInvalid("sphere.divisions is 0: it must be from 1 to"));
  EXPECT_THAT(Build(SphereSource(INT32_MAX)), IsInvalid("sphere.divisions is 2147483647"));
  v1::MeshSource source = TetrahedronFile();
  source.mutable_file()->mutable_content()->resize(30);
  EXPECT_THAT(Build(source), IsInvalid("corner.off"));
  source.mutable_file()->set_file_name(std::string(5000, 'x'));
  EXPECT_THAT(Build(source), IsInvalid("at most 4096 bytes"));
}

}  // namespace
}  // namespace h2bem::server
