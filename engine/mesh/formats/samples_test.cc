// Files as real tools write them: see samples/README.md.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <string>

#include "engine/mesh/check/check.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;

// The samples' contents, by name.
std::map<std::string, std::string> Samples() {
  std::map<std::string, std::string> samples;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("engine/mesh/samples")) {
    if (entry.is_directory()) continue;
    std::ifstream file(entry.path(), std::ios::binary);
    samples[entry.path().filename()] = {std::istreambuf_iterator<char>(file), {}};
  }
  EXPECT_GE(samples.size(), 53);
  return samples;
}

TEST(SamplesTest, EachIsTheSameClosedBox) {
  for (const auto& [name, content] : Samples()) {
    SCOPED_TRACE(name);
    const MeshFile file = Read(content);
    const absl::StatusOr<CheckedMesh> mesh = CheckMesh(file.surface, file.labels);
    ASSERT_TRUE(mesh.ok()) << mesh.status();
    const MeshReport& report = mesh->report;
    EXPECT_TRUE(file.labels.curved.empty());
    EXPECT_TRUE(report.closed);
    EXPECT_EQ(report.components, 1);
    EXPECT_NEAR(report.area, 5.5, 1e-12);
    EXPECT_NEAR(report.volume, 0.5, 1e-12);
    EXPECT_TRUE(report.bounds.low == (Vec3{0, 0, 0}) && report.bounds.high == (Vec3{1, 2, 0.25}));
    for (const Finding& finding : report.findings)
      EXPECT_FALSE(finding.is_warning) << finding.message;
    if (name.find("volume") != std::string::npos) {
      EXPECT_EQ(report.Find(FindingKind::kFlippedTriangles), nullptr);
    }
    if (name.find("groups") == std::string::npos) continue;
    EXPECT_THAT(report.group_areas, ElementsAre(DoubleEq(2), DoubleEq(5.5)));
    EXPECT_EQ(file.labels.groups.front().name, "lid");
    EXPECT_EQ(file.labels.groups.back().name, name.ends_with(".unv") ? "whole_box" : "whole box");
    EXPECT_EQ(file.labels.groups.back().number, 7);
  }
}

TEST(SamplesTest, BothVersionsOfGmshGiveTheSameUnknowns) {
  const auto samples = Samples();
  const MeshFile newer = Read(samples.at("gmsh_41_groups.msh"));
  ExpectMesh(samples.at("gmsh_22_groups.msh"), newer.surface);
  EXPECT_EQ(Read(samples.at("gmsh_22_groups.msh")).labels.groups, newer.labels.groups);
}

TEST(SamplesTest, ACutFileIsRefusedOrStillHasAllItsTriangles) {
  for (const auto& [name, content] : Samples()) {
    // These have no end marker, and no counts or several sections.
    if (name.ends_with(".obj") || name.ends_with(".inp") || name.starts_with("gmsh_solids") ||
        name.ends_with(".bdf") || name.starts_with("fastcap"))
      continue;
    const size_t triangles = Read(content).surface.triangles.size();
    for (size_t size = 0; size < content.size(); size += 7) {
      const absl::StatusOr<MeshFile> cut = ReadMeshFile(name, content.substr(0, size));
      ASSERT_TRUE(!cut.ok() || cut->surface.triangles.size() == triangles)
          << name << " at " << size;
    }
  }
}

}  // namespace
}  // namespace h2bem
