#include "engine/formulations/regions/region_equation.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <set>
#include <utility>
#include <vector>

#include "engine/formulations/regions/soft_constants.h"
#include "engine/linalg/sparse_matrix.h"

namespace h2bem {
namespace {

// What the faces around an entry of z add up to.
struct EntryScale {
  double area = 0;        // The integral of its function.
  Scalar weight = 0;      // The factor of V or W in its equation, times that area.
  double wavenumber = 0;  // The inverse of the length over which the field changes.
  int32_t sheet = Boundary::kNoSheet;
  // For a flux, its face with the smallest coefficient.
  int32_t region = kNoEntry;
  int32_t face = 0;
};

class EquationBuilder {
 public:
  EquationBuilder(const TraceSpace& space, const SolveSetting& setting)
      : space_(space),
        domain_(*space.domain),
        setting_(setting),
        scales_(space.size()),
        integrals_(space.size()),
        diagonal_(space.size()) {
    for (int32_t index = 0; index < std::ssize(space.regions); ++index) {
      for (int32_t i = 0; i < space.regions[index].face_count(); ++i) Measure(index, i);
    }
  }

  LinearEquation Build(const RegionEquations& equations) && {
    BlockPreconditionerPlan plan = OfFluxes();
    plan.rest = OfConstants();
    const std::vector<int> colours = Colours();
    for (int colour = 0; colour <= std::ranges::max(colours); ++colour)
      plan.rest = plan.rest + OfNodes(colours, colour);
    plan.rest = plan.rest + Diagonal(std::move(diagonal_));
    std::vector<int32_t> sheets(scales_.size());
    std::ranges::transform(scales_, sheets.begin(), &EntryScale::sheet);
    const auto is_positive = [](const RegionBoundary& region) {
      return region.wavenumber.real() == 0 && region.coefficient.imag() == 0;
    };
    const bool is_definite =
        equations.is_single_layer && std::ranges::all_of(space_.regions, is_positive);
    return {equations.matrix,
            is_definite ? Method::kCg : Method::kGmres,
            {SpaceKind::kP0, Condition::kDirichlet, std::move(integrals_), std::move(sheets)},
            std::move(plan)};
  }

 private:
  // An interface belongs to two regions, and counts for the one behind it.
  static bool IsCounted(const RegionFace& face) {
    return face.role != Role::kInterface || !IsFront(face.number);
  }

  void Measure(int32_t index, int32_t i) {
    const RegionBoundary& region = space_.regions[index];
    const RegionFace& face = region.faces[i];
    if (face.area == 0) return;
    const int32_t triangle = TriangleOf(face.number);
    const int32_t sheet = domain_.partition.is_aperture(triangle)
                              ? Boundary::kNoSheet
                              : setting_.boundary().SheetOf(domain_.sources[triangle]);
    const double copies =
        face.backing == Backing::kEvenPlane || face.backing == Backing::kOddPlane ? 2 : 1;
    if (face.backing != Backing::kOddPlane) {
      EntryScale& flux = scales_[face.flux];
      flux.area = face.area;
      flux.weight += copies * face.area / region.coefficient;
      flux.sheet = sheet;
      if (flux.region == kNoEntry ||
          std::abs(region.coefficient) < std::abs(space_.regions[flux.region].coefficient)) {
        flux.region = index;
        flux.face = i;
      }
    }
    if (face.mean != kNoEntry) {
      scales_[face.mean].sheet = sheet;
      integrals_[face.mean] = face.area / std::abs(region.coefficient);
      diagonal_[face.mean] = 1 / face.area;
    }
    for (const int32_t vertex : region.mesh->triangles[i]) {
      const int32_t entry = space_.PotentialAt(region, vertex);
      if (entry == kNoEntry || (entry >= space_.conductors && !face.has_dipoles)) continue;
      EntryScale& node = scales_[entry];
      if (IsCounted(face) || entry < space_.conductors) node.area += face.area / 3;
      node.weight += copies * face.area / 3 * region.coefficient;
      node.wavenumber =
          std::max({node.wavenumber, std::abs(region.wavenumber), 1 / space_.RadiusAt(face)});
      node.sheet = std::max(node.sheet, sheet);
    }
  }

  double DecayAt(Scalar wavenumber) const {
    return PreconditionerDecay(setting_.boundary().checked().report, wavenumber);
  }

  BlockPreconditionerPlan OfFluxes() {
    std::vector<std::vector<int32_t>> owned(space_.regions.size());
    for (int32_t entry = 0; entry < space_.size(); ++entry) {
      if (space_.is_unknown[entry] && scales_[entry].region != kNoEntry)
        owned[scales_[entry].region].push_back(entry);
    }
    int64_t size = 0;
    for (size_t index = 0; index < owned.size(); ++index)
      size += owned[index].empty() ? 0 : space_.regions[index].face_count();
    SparseMatrix gather(size, space_.size());
    std::vector<InverseFactorPlan> factors;
    int64_t first = 0;
    for (size_t index = 0; index < owned.size(); ++index) {
      if (owned[index].empty()) continue;
      const RegionBoundary& region = space_.regions[index];
      factors.push_back({region.mesh.get(), std::vector<double>(region.faces.size()),
                         DecayAt(region.wavenumber)});
      for (const int32_t entry : owned[index]) {
        const EntryScale& scale = scales_[entry];
        const RegionFace& face = region.faces[scale.face];
        factors.back().areas[scale.face] = scale.area;
        integrals_[entry] = std::abs(scale.weight);
        const double sign = face.role == Role::kInterface && IsFront(face.number) ? -1 : 1;
        gather.Add(first + scale.face, entry, sign * std::sqrt(scale.area / scale.weight));
      }
      first += region.face_count();
    }
    SparseOperator spread = gather.Transposed().Finish();
    return {{}, std::move(spread), std::move(factors), std::move(gather).Finish()};
  }

  bool IsUnknownNode(int32_t entry) const {
    return entry >= space_.conductors && space_.is_unknown[entry];
  }

  // The two faces of a wall would make one single layer singular. So the regions beside it get
  // different colours, each with its own.
  std::vector<int> Colours() const {
    std::vector<int> colours(domain_.partition.region_count, -1);
    for (const RegionBoundary& region : space_.regions) {
      std::set<int> taken;
      for (const RegionFace& face : region.faces) {
        if (face.is_neumann()) taken.insert(colours[domain_.RegionOf(Opposite(face.number))]);
      }
      int& colour = colours[region.region];
      for (colour = 0; taken.contains(colour);) ++colour;
    }
    return colours;
  }

  // For the waves that can cross a surface, V is i and W is -i times a positive number. Both are
  // positive for the others. So a quarter turn of W puts all eigenvalues into one quadrant.
  Scalar TurnOfNodes() const {
    // The turn begins at the first of these κ · radius, and is whole at the second.
    constexpr double kFirstPhase = 2;
    constexpr double kLastPhase = 5;
    const double phase = setting_.wavenumber().real() * setting_.boundary().radius();
    const double part =
        std::clamp((std::abs(phase) - kFirstPhase) / (kLastPhase - kFirstPhase), 0.0, 1.0);
    return std::polar(1.0, std::copysign(part * std::numbers::pi / 2, phase));
  }

  OperatorSum OfNodes(const std::vector<int>& colours, int colour) {
    SurfaceMesh surface;
    std::vector<int32_t> vertex_of_node(space_.nodes.size(), kNoEntry);
    std::vector<int32_t> entries;
    // The waves of the region with the most weight set the decay.
    std::pair<double, double> heaviest = {0, 0};
    for (const RegionBoundary& region : space_.regions) {
      if (colours[region.region] != colour) continue;
      double weight = 0;
      for (int32_t i = 0; i < region.face_count(); ++i) {
        Triangle corners = region.mesh->triangles[i];
        const auto is_unknown = [&](int32_t vertex) {
          return IsUnknownNode(space_.PotentialAt(region, vertex));
        };
        if (!region.faces[i].has_dipoles || std::ranges::none_of(corners, is_unknown)) continue;
        weight += region.faces[i].area * std::abs(region.coefficient);
        if (!IsCounted(region.faces[i])) continue;
        for (int32_t& corner : corners) {
          int32_t& vertex = vertex_of_node[region.nodes[corner]];
          if (vertex == kNoEntry) {
            vertex = static_cast<int32_t>(entries.size());
            entries.push_back(space_.PotentialAt(region, corner));
            surface.vertices.push_back(region.mesh->vertices[corner]);
          }
          corner = vertex;
        }
        surface.triangles.push_back(corners);
      }
      heaviest = std::max(heaviest, {weight, std::abs(region.wavenumber)});
    }
    if (entries.empty()) return {};
    SparseMatrix gather(std::ssize(entries), space_.size());
    const Scalar turn = TurnOfNodes();
    for (int32_t vertex = 0; vertex < std::ssize(entries); ++vertex) {
      if (!IsUnknownNode(entries[vertex])) continue;
      const EntryScale& scale = scales_[entries[vertex]];
      gather.Add(vertex, entries[vertex], 2.0 * std::sqrt(turn * scale.area / scale.weight));
      integrals_[entries[vertex]] = std::abs(scale.weight) * scale.wavenumber * scale.wavenumber;
    }
    const SparseOperator spread = gather.Transposed().Finish();
    return spread *
           CalderonPreconditioner(std::make_shared<const SurfaceMesh>(std::move(surface)),
                                  DecayAt(heaviest.second)) *
           std::move(gather).Finish();
  }

  OperatorSum OfConstants() {
    for (int32_t entry = 0; entry < space_.conductors; ++entry) {
      if (!space_.is_unknown[entry]) continue;
      const EntryScale& scale = scales_[entry];
      const Scalar capacitance = scale.weight / RadiusOfArea(scale.area);
      diagonal_[entry] = 1.0 / capacitance;
      integrals_[entry] = std::abs(capacitance) / RadiusOfArea(scale.area);
    }
    const std::vector<SoftConstant> constants = FindSoftConstants(space_);
    std::vector<std::vector<int32_t>> entries_of_shell(
        constants.empty() ? 0 : domain_.partition.shells.size());
    for (const RegionBoundary& region : space_.regions) {
      for (int32_t i = 0; i < region.face_count() && !constants.empty(); ++i) {
        std::vector<int32_t>& entries =
            entries_of_shell[domain_.partition.shell_of_face[region.faces[i].number]];
        space_.NodeMeanTerms(region, i,
                             [&](int32_t entry, Scalar /*factor*/) { entries.push_back(entry); });
      }
    }
    SparseMatrix gather(std::ssize(constants), space_.size());
    std::vector<int64_t> last_row(space_.size(), -1);
    for (int64_t row = 0; row < std::ssize(constants); ++row) {
      for (const int32_t shell : constants[row].shells) {
        for (const int32_t entry : entries_of_shell[shell]) {
          if (std::exchange(last_row[entry], row) != row && space_.is_unknown[entry])
            gather.Add(row, entry, 1 / std::sqrt(constants[row].stiffness));
        }
      }
    }
    const SparseOperator spread = gather.Transposed().Finish();
    return spread * std::move(gather).Finish();
  }

  const TraceSpace& space_;
  const Domain& domain_;
  const SolveSetting& setting_;
  // These have an entry for each of z.
  std::vector<EntryScale> scales_;
  // With these, the square of a residual's norm is an energy in every medium, which keeps the
  // matrix nearly normal.
  std::vector<double> integrals_;
  std::vector<Scalar> diagonal_;
};

}  // namespace

LinearEquation MakeLinearEquation(const TraceSpace& space, const RegionEquations& equations,
                                  const SolveSetting& setting) {
  return EquationBuilder(space, setting).Build(equations);
}

}  // namespace h2bem
