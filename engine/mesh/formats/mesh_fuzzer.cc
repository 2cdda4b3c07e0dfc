// The entry point for libFuzzer: see tools/fuzz. Whatever is read must pass the check or be refused
// by it, and what passes must be written so that it reads back.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "engine/mesh/check/check.h"
#include "engine/mesh/formats/mesh_file.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  auto file = h2bem::ReadMeshFile("fuzzed.stl", {reinterpret_cast<const char*>(data), size});
  if (!file.ok()) return 0;
  const auto mesh = h2bem::CheckMesh(std::move(file->surface), std::move(file->labels),
                                     {.is_soup = file->is_soup});
  if (!mesh.ok()) return 0;
  const auto again = h2bem::ReadMeshFile(
      "again", h2bem::WriteMeshFile("again.msh", mesh->surface, mesh->labels).value());
  if (!again.ok() || again->surface.triangles != mesh->surface.triangles) std::abort();
  return 0;
}
