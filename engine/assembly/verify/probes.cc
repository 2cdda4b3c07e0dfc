#include "engine/assembly/verify/probes.h"

#include <cmath>
#include <random>

#include "engine/base/box.h"

namespace h2bem {

std::vector<Probe> MakeProbes(const SurfaceMesh& mesh, SpaceKind space) {
  constexpr Vec3 kSlant = {0.8, 0.48, 0.36};
  Box bounds;
  for (const Vec3& vertex : mesh.vertices) bounds.Include(vertex);
  std::vector<Vec3> positions = mesh.vertices;
  positions.resize(SpaceSize(space, mesh));
  std::vector<Vec3> normals(positions.size());
  for (int32_t triangle = 0; triangle < std::ssize(mesh.triangles); ++triangle) {
    const auto& [a, b, c] = mesh.triangles[triangle];
    const Vec3 normal =
        Cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a]);
    if (space == SpaceKind::kP0) {
      const int32_t unknown = P0Unknown(mesh, triangle);
      positions[unknown] = (1.0 / 3) * (mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]);
      normals[unknown] = normal;
    } else {
      for (const int32_t vertex : {a, b, c}) normals[vertex] = normals[vertex] + normal;
    }
  }

  std::vector<Probe> probes = {{"ones", {}},  {"long wave", {}},   {"short wave", {}},
                               {"noise", {}}, {"alternating", {}}, {"normal", {}}};
  std::mt19937 engine(positions.size());
  for (size_t i = 0; i < positions.size(); ++i) {
    const double along = Dot(positions[i] - bounds.low, kSlant) / bounds.diameter();
    probes[0].x.push_back(1);
    probes[1].x.push_back(std::cos(10 * along));
    probes[2].x.push_back(std::cos(70 * along));
    probes[3].x.push_back(std::uniform_real_distribution<double>(-1, 1)(engine));
    probes[4].x.push_back(i % 2 == 0 ? 1 : -1);
    probes[5].x.push_back(Norm(normals[i]) > 0 ? Dot(normals[i], kSlant) / Norm(normals[i]) : 0);
  }
  return probes;
}

std::vector<Probe> MakeProbes(const SurfaceMesh& mesh, const AssemblyOptions& options) {
  std::vector<Probe> probes = MakeProbes(mesh, options.column_space.kind());
  if (options.row_space.kind() != SpaceKind::kP0 && options.column_space.kind() == SpaceKind::kP0 &&
      !options.weights.has_normals()) {
    std::erase_if(probes, [](const Probe& probe) { return probe.name == "alternating"; });
  }
  return probes;
}

}  // namespace h2bem
