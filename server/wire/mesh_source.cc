#include "server/wire/mesh_source.h"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/formats/mesh_file.h"
#include "engine/mesh/sphere.h"
#include "server/base/errors.h"
#include "server/base/memory_reservation.h"
#include "server/base/names.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

static_assert(sizeof(Vec3) == 3 * sizeof(double) && sizeof(Triangle) == 3 * sizeof(int32_t));

// A generous bound on the check's peak, for a vertex or a triangle.
constexpr double kCheckingBytesPerElement = 192;

absl::Status CheckTriangles(size_t count, const BuildOptions& build) {
  const auto triangles = static_cast<int64_t>(count);
  H2BEM_RETURN_IF_ERROR(CheckLimit("the number of triangles", triangles, build.limits.max_triangles,
                                   "--max-triangles"));
  return build.screen ? build.screen(triangles) : absl::OkStatus();
}

absl::StatusOr<MemoryReservation> ReserveForCheck(size_t vertices, size_t triangles) {
  return MemoryReservation::Reserve(
      kCheckingBytesPerElement * static_cast<double>(vertices + triangles),
      absl::StrCat("a mesh of ", vertices, " vertices and ", triangles, " triangles"));
}

template <class Element>
absl::StatusOr<std::vector<Element>> ReadArray(absl::string_view field, const std::string& bytes) {
  const auto refuse = [&](const std::string& size, const std::string& rule) {
    return WithFieldPath(InvalidField(absl::StrCat("the size of ", field), size, rule), field);
  };
  if (bytes.empty() || bytes.size() % sizeof(Element) != 0) {
    return refuse(absl::StrCat(bytes.size(), " bytes"),
                  absl::StrCat("it must be a positive multiple of ", sizeof(Element)));
  }
  const size_t count = bytes.size() / sizeof(Element);
  if (count > size_t{std::numeric_limits<int32_t>::max()}) {
    return refuse(absl::StrCat(count, " triples"), "it must be below 2^31");
  }
  H2BEM_RETURN_IF_ERROR(MemoryReservation::Check(static_cast<double>(bytes.size()), field));
  return FromBytes<Element>(bytes);
}

absl::StatusOr<MeshFile> FromArrays(const v1::MeshArrays& arrays) {
  MeshFile mesh;
  H2BEM_ASSIGN_OR_RETURN(mesh.surface.vertices,
                         ReadArray<Vec3>("arrays.vertices", arrays.vertices()));
  H2BEM_ASSIGN_OR_RETURN(mesh.surface.triangles,
                         ReadArray<Triangle>("arrays.triangles", arrays.triangles()));
  return mesh;
}

absl::StatusOr<MeshFile> FromFile(const v1::MeshFile& file, const ReadOptions& options) {
  constexpr size_t kMaxNameBytes = 4096;
  if (file.file_name().size() > kMaxNameBytes) {
    return InvalidField("file.file_name", Quoted(file.file_name()),
                        absl::StrCat("it must have at most ", kMaxNameBytes, " bytes"));
  }
  H2BEM_ASSIGN_OR_RETURN(
      const MemoryReservation reservation,
      MemoryReservation::Reserve(
          kReadingBytesPerSourceByte * static_cast<double>(file.content().size()),
          absl::StrCat("reading ", Quoted(file.file_name()))));
  absl::StatusOr<MeshFile> read = ReadMeshFile(
      file.file_name().empty() ? "file.content" : file.file_name(), file.content(), options);
  if (!absl::IsInvalidArgument(read.status())) return read;
  return WithFieldPath(read.status(), "file.content");
}

absl::StatusOr<MeshFile> FromSphere(int divisions, const BuildOptions& build) {
  if (divisions < 1 || divisions > kMaxSphereDivisions) {
    return InvalidField("sphere.divisions", divisions,
                        absl::StrCat("it must be from 1 to ", kMaxSphereDivisions));
  }
  const size_t triangles = size_t{8} * divisions * divisions;
  H2BEM_RETURN_IF_ERROR(CheckTriangles(triangles, build));
  H2BEM_ASSIGN_OR_RETURN(const MemoryReservation reservation,
                         ReserveForCheck((triangles / 2) + 2, triangles));
  MeshFile mesh;
  mesh.surface = MakeSphere(divisions);
  mesh.labels.is_sphere = true;
  return mesh;
}

absl::StatusOr<MeshFile> Unchecked(const v1::MeshSource& source, const ReadOptions& options,
                                   const BuildOptions& build) {
  H2BEM_RETURN_IF_ERROR(CheckMeshBytes(BulkBytes(source), build.limits));
  if (source.has_arrays()) return FromArrays(source.arrays());
  if (source.has_file()) return FromFile(source.file(), options);
  if (source.has_sphere()) return FromSphere(source.sphere().divisions(), build);
  return InvalidField("source", "empty", "one of arrays, file and sphere must be set");
}

absl::StatusOr<SurfaceChoice> ParseSurface(v1::MeshOptions::Surface surface) {
  if (surface == v1::MeshOptions::SURFACE_UNSPECIFIED) return SurfaceChoice::kDefault;
  if (surface == v1::MeshOptions::SURFACE_ELEMENTS) return SurfaceChoice::kElements;
  if (surface == v1::MeshOptions::SURFACE_BOUNDARY) return SurfaceChoice::kBoundary;
  return InvalidField("options.surface", surface,
                      "it must be SURFACE_ELEMENTS or SURFACE_BOUNDARY");
}

double ScaleOf(const v1::MeshOptions& options) {
  return options.has_metres_per_unit() ? options.metres_per_unit() : 1;
}

}  // namespace

int64_t BulkBytes(const v1::MeshSource& source) {
  return std::ssize(source.arrays().vertices()) + std::ssize(source.arrays().triangles()) +
         std::ssize(source.file().content());
}

absl::Status CheckMeshBytes(int64_t bytes, const Limits& limits) {
  return CheckLimit("the mesh's size in bytes", bytes, limits.max_mesh_bytes, "--max-mesh-bytes");
}

std::string MeshName(const v1::MeshSource& source) {
  const v1::MeshOptions& options = source.options();
  std::string rest = absl::StrFormat("%d %a %d", source.sphere().divisions(), ScaleOf(options),
                                     options.skip_repair());
  // The default adds nothing, so that stored meshes keep their names.
  if (options.surface() != v1::MeshOptions::SURFACE_UNSPECIFIED)
    absl::StrAppend(&rest, " ", options.surface());
  // The fields of the kinds that are not set read as empty.
  return NameFromContent(kMeshes, {source.arrays().vertices(), source.arrays().triangles(),
                                   source.file().content(), rest});
}

std::string RevisedMeshName(const std::string& name) {
  return NameFromContent(kMeshes, {name, "revised"});
}

absl::StatusOr<StoredMesh> BuildMesh(std::string name, const v1::MeshSource& source,
                                     const BuildOptions& build) {
  const double scale = ScaleOf(source.options());
  if (!(scale > 0 && std::isfinite(scale))) {
    return InvalidField("options.metres_per_unit", scale, "it must be positive and finite");
  }
  H2BEM_ASSIGN_OR_RETURN(const SurfaceChoice surface, ParseSurface(source.options().surface()));
  H2BEM_ASSIGN_OR_RETURN(MeshFile read, Unchecked(source, {surface, build.has_first_rules}, build));
  if (!source.has_sphere())
    H2BEM_RETURN_IF_ERROR(CheckTriangles(read.surface.triangles.size(), build));
  H2BEM_ASSIGN_OR_RETURN(
      const MemoryReservation reservation,
      ReserveForCheck(read.surface.vertices.size(), read.surface.triangles.size()));
  absl::StatusOr<CheckedMesh> checked = CheckMesh(std::move(read.surface), std::move(read.labels),
                                                  {.repair = !source.options().skip_repair(),
                                                   .scale = scale,
                                                   .is_soup = read.is_soup,
                                                   .printed = read.digits,
                                                   .has_first_rules = build.has_first_rules});
  if (!checked.ok()) {
    const std::string& file_name = source.file().file_name();
    if (file_name.empty()) return checked.status();
    return absl::Status(checked.status().code(),
                        absl::StrCat(file_name, ": ", checked.status().message()));
  }
  if (read.omitted_boundary) checked->report.findings.push_back(*std::move(read.omitted_boundary));
  if (!build.has_first_rules && (read.differs_from_first_rules || checked->has_joined_seams))
    name = RevisedMeshName(name);
  return StoredMesh{.name = std::move(name),
                    .create_time = absl::Now(),
                    .checked = *std::move(checked),
                    .file_format = std::move(read.format),
                    .file_notices = std::move(read.notices)};
}

}  // namespace h2bem::server
