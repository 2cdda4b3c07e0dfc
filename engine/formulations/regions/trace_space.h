// The unknowns of a problem with regions, and the traces that they give on each region's boundary.
//
// A region's boundary is a closed surface with a triangle for each of its faces, and with normals ν
// that point out of the region. Its traces are u, which is linear, and t = ∂u/∂ν, which is constant
// on each face. They are read from one vector z for all regions, and so are continuous where they
// should be:
//
//   potentials   one for each conductor, and one for each other *node*, which is a vertex as the
//                regions see it that interfaces join there
//   fluxes       the coefficient times t, for each interface and each face with Dirichlet data; or
//                the given t, for each face with Neumann data
//   means        the mean of u over both sides, for each Neumann triangle of a screen or in an
//                even mirror
//
// The double layer of a screen sees only the jump of u. So one node at each of its vertices is 0,
// and the means make up for that.

#ifndef ENGINE_FORMULATIONS_REGIONS_TRACE_SPACE_H_
#define ENGINE_FORMULATIONS_REGIONS_TRACE_SPACE_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/problems/regions/domain.h"

namespace h2bem {

inline constexpr int32_t kNoEntry = -1;

// What lies behind a face.
enum class Backing : std::uint8_t {
  kThick,      // Another region, or a body.
  kScreen,     // Its own region.
  kEvenPlane,  // Its own image, with the same traces.
  kOddPlane,   // Its own image, with the opposite traces.
};

struct RegionFace {
  bool is_neumann() const { return role == Role::kNeumann || role == Role::kInsulated; }

  int32_t number = 0;  // As in region_map.h.
  Role role = Role::kInterface;
  Backing backing = Backing::kThick;
  // Whether a linear function on it gives any field.
  bool has_dipoles = false;
  // The other face of a Neumann screen, among the region's faces, and otherwise its own index. A
  // Dirichlet screen has only one face, whose t is the sum of both.
  int32_t twin = 0;
  // Its entries of z.
  int32_t flux = kNoEntry;
  int32_t mean = kNoEntry;
  double area = 0;
  Scalar admittance;  // t has this times the mean of u, beside what is given.
};

struct RegionBoundary {
  int64_t face_count() const { return std::ssize(faces); }
  // The positions of a face and of a vertex in a vector that has all regions' traces. Twins share
  // theirs.
  int64_t FaceSlot(int32_t face) const { return first_slot + std::min(face, faces[face].twin); }
  int64_t VertexSlot(int32_t vertex) const { return first_slot + face_count() + vertex; }

  int32_t region = kOutermost;
  Scalar coefficient;
  Scalar wavenumber;
  std::vector<Plane> mirrors;
  std::shared_ptr<const SurfaceMesh> mesh;
  std::vector<RegionFace> faces;
  std::vector<int32_t> nodes;  // It has an entry for each vertex of `mesh`.
  int64_t first_slot = 0;
};

struct TraceOptions {
  Scalar wavenumber;  // The background's.
  // The domain's Mirrors::All, each odd or even for the part of the field that is sought.
  std::vector<Plane> planes;
  std::span<const Scalar> admittances;  // See SumAdmittances.
  // The conductors from `first_floating` on have unknown potentials.
  int32_t conductors = 0;
  int32_t first_floating = 0;
};

struct TraceSpace {
  struct Node {
    int32_t vertex = 0;            // Its vertex of the partition.
    int32_t potential = kNoEntry;  // A node without an entry of z is 0.
  };
  using TakeTerm = absl::FunctionRef<void(int32_t entry, Scalar factor)>;

  int64_t size() const { return std::ssize(is_unknown); }
  int32_t PotentialAt(const RegionBoundary& region, int32_t vertex) const {
    return nodes[region.nodes[vertex]].potential;
  }
  const RegionShell& ShellOf(const RegionFace& face) const {
    return domain->partition.ShellOf(face.number);
  }
  // The radius of a sphere with the area of the face's shell, together with the images that close
  // it.
  double RadiusAt(const RegionFace& face) const;

  // Each calls `take` for the terms of a linear form in z: the mean of a face's three nodes, the
  // true mean of u on it, and its t.
  void NodeMeanTerms(const RegionBoundary& region, int32_t face, TakeTerm take) const;
  void MeanTerms(const RegionBoundary& region, int32_t face, TakeTerm take) const;
  void SlopeTerms(const RegionBoundary& region, int32_t face, TakeTerm take) const;

  std::shared_ptr<const Domain> domain;
  std::vector<Plane> planes;
  int32_t conductors = 0;  // Their potentials are the first entries of z.
  std::vector<Node> nodes;
  std::vector<RegionBoundary> regions;  // Those with a field, in the order of their numbers.
  std::vector<bool> is_unknown;         // It has an entry for each of z. The others are given.
  int64_t slots = 0;
};

// The regions' faces and vertices do not depend on the planes' parities.
TraceSpace MakeTraceSpace(std::shared_ptr<const Domain> domain, const TraceOptions& options);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_REGIONS_TRACE_SPACE_H_
