#include "server/state/field_records.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace h2bem::server {
namespace {

struct LayerRecord {
  int64_t is_linear;
  LayerWeights weights;
};

struct WeightedWaveRecord {
  int64_t load;
  int64_t is_plane;
  Vec3 vector;
  Scalar amplitude;
};

struct PlaneRecord {
  int64_t axis;
  double position;
  int64_t is_odd;
  double side;  // It is 0 for the half space.
};

struct RegionRecord {
  int64_t region;
  Scalar wavenumber;
};

void WriteWeightedWaves(const WavesByLoad& loads, StateWriter& writer) {
  std::vector<WeightedWaveRecord> records;
  for (const auto& [load, waves] : loads) {
    for (const Wave& wave : waves)
      records.push_back({static_cast<int64_t>(load), wave.kind == Wave::kPlane ? 1 : 0, wave.vector,
                         wave.amplitude});
  }
  writer.WriteArray(records);
}

absl::Status ReadWeightedWaves(StateReader& reader, WavesByLoad& loads) {
  std::vector<WeightedWaveRecord> records;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(records));
  for (const auto& [load, is_plane, vector, amplitude] : records)
    loads[load].push_back({is_plane != 0 ? Wave::kPlane : Wave::kPointSource, vector, amplitude});
  return absl::OkStatus();
}

absl::StatusOr<RegionMap> ReadMap(StateReader& reader) {
  RegionMap map;
  H2BEM_ASSIGN_OR_RETURN(map.mesh, ReadSurface(reader));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(map.region_of_face));
  H2BEM_RETURN_IF_ERROR(reader.ReadInto(std::as_writable_bytes(std::span(&map.apertures, 1))));
  std::vector<PlaneRecord> planes;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(planes));
  if (map.region_of_face.size() != 2 * map.mesh.triangles.size() || planes.size() > 3 ||
      map.apertures < 0)
    return Misfit();
  for (const auto& [axis, position, is_odd, side] : planes) {
    if (axis < 0 || axis > 2) return Misfit();
    const Plane plane = {static_cast<int>(axis), position, is_odd != 0};
    map.sides[plane.axis] = side;
    if (side == 0) {
      map.mirrors.half_space = plane;
    } else {
      map.mirrors.symmetry.push_back(plane);
    }
  }
  return map;
}

}  // namespace

absl::Status Misfit() { return absl::DataLossError("an array does not fit the mesh or the loads"); }

void WriteSurface(const SurfaceMesh& mesh, StateWriter& writer) {
  writer.WriteArray(mesh.vertices);
  writer.WriteArray(mesh.triangles);
}

absl::StatusOr<SurfaceMesh> ReadSurface(StateReader& reader) {
  SurfaceMesh mesh;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(mesh.vertices));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(mesh.triangles));
  const auto is_finite = [](const Vec3& vertex) { return std::isfinite(Norm(vertex)); };
  const auto is_valid = [&](const Triangle& triangle) {
    return std::ranges::min(triangle) >= 0 &&
           std::ranges::max(triangle) < std::ssize(mesh.vertices);
  };
  if (mesh.triangles.empty() || !std::ranges::all_of(mesh.vertices, is_finite) ||
      !std::ranges::all_of(mesh.triangles, is_valid))
    return Misfit();
  return mesh;
}

void WriteColumns(const MultiVector& values, StateWriter& writer) {
  for (int64_t load = 0; load < values.count(); ++load) writer.WriteArray(values.Entries(load));
}

absl::StatusOr<MultiVector> ReadColumns(int64_t rows, const LoadShape& shape, StateReader& reader) {
  MultiVector values(rows, shape.loads, shape.is_complex);
  std::vector<Scalar> column;
  for (int64_t load = 0; load < values.count(); ++load) {
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(column));
    if (std::ssize(column) != rows) return Misfit();
    for (int64_t i = 0; i < rows; ++i) values.Set(i, load, column[i]);
  }
  return values;
}

void WriteLayers(const std::vector<LayerPotential>& layers, StateWriter& writer) {
  std::vector<LayerRecord> records;
  records.reserve(layers.size());
  for (const LayerPotential& layer : layers)
    records.push_back({layer.space == SpaceKind::kP0 ? 0 : 1, layer.weights});
  writer.WriteArray(records);
  for (const LayerPotential& layer : layers) {
    if (layer.surface) WriteSurface(*layer.surface, writer);
    WriteColumns(layer.densities, writer);
  }
}

absl::StatusOr<std::vector<LayerPotential>> ReadLayers(const SurfaceMesh* mesh,
                                                       const LoadShape& shape,
                                                       StateReader& reader) {
  std::vector<LayerRecord> records;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(records));
  std::vector<LayerPotential> layers;
  for (const auto& [is_linear, weights] : records) {
    LayerPotential layer = {is_linear != 0 ? SpaceKind::kP1 : SpaceKind::kP0, weights, {}};
    if (mesh == nullptr) {
      H2BEM_ASSIGN_OR_RETURN(SurfaceMesh own, ReadSurface(reader));
      layer.surface = std::make_shared<const SurfaceMesh>(std::move(own));
    }
    H2BEM_ASSIGN_OR_RETURN(
        layer.densities,
        ReadColumns(SpaceSize(layer.space, mesh != nullptr ? *mesh : *layer.surface), shape,
                    reader));
    layers.push_back(std::move(layer));
  }
  return layers;
}

void WriteRegions(const RegionMap& map, const std::vector<RegionField>& regions,
                  StateWriter& writer) {
  WriteSurface(map.mesh, writer);
  writer.WriteArray(map.region_of_face);
  writer.WriteArray(std::vector{map.apertures});
  std::vector<PlaneRecord> planes;
  for (const Plane& plane : map.mirrors.All())
    planes.push_back({plane.axis, plane.position, plane.is_odd ? 1 : 0, map.sides[plane.axis]});
  writer.WriteArray(planes);
  std::vector<RegionRecord> records;
  records.reserve(regions.size());
  for (const RegionField& field : regions) records.push_back({field.region, field.wavenumber});
  writer.WriteArray(records);
  for (const RegionField& field : regions) {
    writer.WriteArray(field.constants);
    WriteWeightedWaves(field.incident, writer);
    WriteWeightedWaves(field.entering, writer);
    WriteLayers(field.layers, writer);
  }
}

absl::Status ReadRegions(const LoadShape& shape, StateReader& reader, Solution& solution) {
  H2BEM_ASSIGN_OR_RETURN(solution.map, ReadMap(reader));
  std::vector<RegionRecord> records;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(records));
  for (const auto& [region, wavenumber] : records) {
    RegionField& field = solution.regions.emplace_back();
    field.region = static_cast<int32_t>(region);
    field.wavenumber = wavenumber;
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(field.constants));
    if (std::ssize(field.constants) != shape.loads) return Misfit();
    H2BEM_RETURN_IF_ERROR(ReadWeightedWaves(reader, field.incident));
    H2BEM_RETURN_IF_ERROR(ReadWeightedWaves(reader, field.entering));
    H2BEM_ASSIGN_OR_RETURN(field.layers, ReadLayers(nullptr, shape, reader));
  }
  return absl::OkStatus();
}

}  // namespace h2bem::server
