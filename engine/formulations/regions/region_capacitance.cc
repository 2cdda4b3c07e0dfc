#include "engine/formulations/regions/region_capacitance.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "engine/formulations/capacitance_matrix.h"
#include "engine/formulations/regions/face_entries.h"
#include "engine/formulations/regions/region_accuracy.h"
#include "engine/formulations/regions/region_equation.h"
#include "engine/formulations/regions/region_fields.h"
#include "engine/formulations/regions/surface_values.h"
#include "engine/problems/regions/conductor_domain.h"

namespace h2bem {
namespace {

enum class Quantity : std::uint8_t { kCharge, kCurrent };

// The same regions with their conductivities as coefficients. No current enters an insulator.
Domain OfSteadyCurrents(const ElectricDomain& electric) {
  Domain domain = electric.domain;
  for (size_t region = 0; region < domain.media.size(); ++region) {
    domain.media[region].coefficient = electric.conductivities[region];
    domain.media[region].is_solved &= electric.conductivities[region] > 0;
  }
  for (int32_t i = 0; i < domain.partition.triangle_count(); ++i) {
    if (domain.roles[i] == Role::kInterface &&
        !(domain.IsSolved(FrontOf(i)) && domain.IsSolved(BackOf(i))))
      domain.roles[i] = Role::kInsulated;
  }
  return domain;
}

bool HasElectrodes(const ElectricDomain& electric) {
  const Domain& domain = electric.domain;
  for (int32_t face = 0; face < 2 * domain.partition.triangle_count(); ++face) {
    if (domain.conductors[TriangleOf(face)] != kNoGroup && domain.IsSolved(face) &&
        electric.conductivities[domain.RegionOf(face)] > 0)
      return true;
  }
  return false;
}

// The sum of the fluxes on both faces of each conductor's triangles, times `unit`.
MultiVector FluxDensities(const TraceSpace& space, const Boundary& boundary, const MultiVector& z,
                          double unit) {
  const Partition& partition = space.domain->partition;
  MultiVector densities(std::ssize(boundary.areas()), z.count());
  for (const RegionBoundary& region : space.regions) {
    for (int64_t load = 0; load < z.count(); ++load) {
      for (const RegionFace& face : region.faces) {
        const int32_t source = space.domain->sources[TriangleOf(face.number)];
        if (face.role != Role::kDirichlet || face.area == 0) continue;
        // The other face of a triangle in a plane of symmetry is the image of this one.
        const auto holds = [&](const Plane& plane) {
          return LiesIn(plane, partition.mesh, TriangleOf(face.number));
        };
        const double sides = face.backing == Backing::kEvenPlane &&
                                     std::ranges::any_of(partition.mirrors.symmetry, holds)
                                 ? 2
                                 : 1;
        densities.Add(source, load,
                      sides * unit * face.area / boundary.areas()[source] * z(face.flux, load));
      }
    }
  }
  return densities;
}

// Within a conductor, the field is its potential.
void AddInsides(std::span<const int32_t> enclosing_conductors, const MultiVector& z,
                Solution& solution) {
  for (int32_t region = 0; region < std::ssize(enclosing_conductors); ++region) {
    if (enclosing_conductors[region] == kNoGroup) continue;
    RegionField field = {region, 0, {}, {}, {}, {}};
    for (int64_t load = 0; load < z.count(); ++load)
      field.constants.push_back(z(enclosing_conductors[region], load));
    solution.regions.push_back(std::move(field));
  }
}

// Where no current can reach infinity or a ground, each column sums to 0. Its diagonal entry is
// made to say so exactly.
absl::Status ConserveCurrent(Solution& solution, Progress& /*progress*/) {
  CapacitanceMatrix& matrix = solution.capacitance;
  const size_t columns = matrix.siemens.size() / matrix.conductors.size();
  for (size_t column = 0; column < columns; ++column) {
    const size_t own = matrix.columns.empty() ? column : matrix.columns[column];
    double sum = 0;
    for (size_t row = 0; row < matrix.conductors.size(); ++row)
      sum -= row == own ? 0 : matrix.siemens[row * columns + column];
    matrix.siemens[own * columns + column] = sum;
  }
  return absl::OkStatus();
}

class CapacitancePlanner {
 public:
  CapacitancePlanner(const Conductors& conductors, const ElectricDomain& electric, SystemPlan& plan)
      : conductors_(conductors), electric_(electric), plan_(plan) {}

  void AddSystem(Domain domain, Quantity quantity,
                 const std::function<CapacitanceMatrix()>& empty_matrix, bool gives_field) {
    const Mirrors& mirrors = conductors_.surroundings.mirrors;
    const auto space = std::make_shared<const TraceSpace>(
        MakeTraceSpace(std::make_shared<const Domain>(std::move(domain)),
                       {0,
                        mirrors.All(),
                        {},
                        static_cast<int32_t>(conductors_.names.size()),
                        conductors_.row_count}));
    HeedRegions(*space, /*has_incident_waves=*/false, plan_.setting);
    const int64_t columns = conductors_.column_count();
    std::vector<int32_t> driven(columns);
    std::vector<bool> is_given(space->size());
    MultiVector data(space->size(), columns);
    for (int64_t column = 0; column < columns; ++column) {
      driven[column] = conductors_.ConductorOfColumn(column);
      is_given[driven[column]] = true;
      data.Set(driven[column], column, -1);
    }
    const RegionEquations equations =
        MakeRegionEquations(*space, is_given, /*has_incident_waves=*/false, plan_.setting);
    const double unit = quantity == Quantity::kCharge ? kVacuumPermittivity : 1;

    const auto recover = [=, &boundary = plan_.setting.boundary(),
                          insides = electric_.enclosing_conductors](
                             const MultiVector& z, Solution& solution, Progress& progress) {
      if (!gives_field) return absl::OkStatus();
      H2BEM_RETURN_IF_ERROR(AddFields(*space, equations, z, solution, progress));
      TrimFields(solution);
      AddInsides(insides, z, solution);
      solution.arrays.push_back(
          {quantity == Quantity::kCharge ? "charge_density" : "current_density", SpaceKind::kP0,
           FluxDensities(*space, boundary, z, unit)});
      if (equations.is_single_layer) return absl::OkStatus();
      SurfaceValues values(boundary, *space->domain, z.count());
      values.Add(*space, z);
      solution.arrays.push_back({"dirichlet", SpaceKind::kP1, std::move(values).Potentials()});
      return absl::OkStatus();
    };
    const double factor = -unit * EvenImageCount(mirrors);
    const auto take = [=](int64_t first, const MultiVector& residuals, Solution& solution) {
      CapacitanceMatrix& matrix = solution.capacitance;
      if (matrix.conductors.empty()) matrix = empty_matrix();
      for (int64_t k = 0; k < residuals.count(); ++k) {
        for (int64_t row = 0; row < std::ssize(matrix.conductors); ++row) {
          if (quantity == Quantity::kCharge) {
            AddCharge(row, first + k, factor * residuals(row, k), matrix);
          } else {
            AddToEntry(matrix, row, first + k, factor * residuals(row, k).real(), matrix.siemens);
          }
        }
      }
    };
    const auto add_given = [driven](MultiVector& z) {
      for (int64_t column = 0; column < z.count(); ++column) z.Set(driven[column], column, 1);
    };
    plan_.domain = space->domain;
    plan_.systems.push_back(
        {MakeLinearEquation(*space, equations, plan_.setting),
         {MultiVector(space->size(), columns), equations.of_data, std::move(data)},
         recover,
         take,
         add_given,
         [space] { return ListFaces(*space); }});
    plan_.data_bytes += RegionDataBytes(*space, columns, plan_.systems.back().is_complex());
  }

 private:
  const Conductors& conductors_;
  const ElectricDomain& electric_;
  SystemPlan& plan_;
};

}  // namespace

absl::StatusOr<SystemPlan> FormulateRegions(const Conductors& conductors, SolveSetting setting) {
  H2BEM_ASSIGN_OR_RETURN(const ElectricDomain electric, FindDomain(setting.boundary(), conductors));
  Domain dielectrics = electric.domain;
  bool has_losses = false;
  bool has_steady_currents = false;
  for (size_t region = 0; region < dielectrics.media.size(); ++region) {
    RegionMedium& medium = dielectrics.media[region];
    if (!medium.is_solved) continue;
    const double conductivity = electric.conductivities[region];
    if (conductors.hertz > 0)
      medium.coefficient +=
          Scalar(0, conductivity / (2 * std::numbers::pi * conductors.hertz * kVacuumPermittivity));
    has_losses = has_losses || medium.coefficient.imag() != 0;
    has_steady_currents = has_steady_currents || (conductivity > 0 && conductors.hertz == 0);
  }
  const auto empty_matrix = [=] {
    CapacitanceMatrix matrix = EmptyMatrix(conductors, has_losses || has_steady_currents);
    if (has_steady_currents) matrix.hertz = 0;
    return matrix;
  };
  if (has_steady_currents && !HasElectrodes(electric)) {
    setting.Warn(
        "No conductor touches a medium that conducts, so no steady current flows. A body that "
        "conducts well is a floating conductor.");
    has_steady_currents = false;
  }

  const bool has_interfaces = std::ranges::count(dielectrics.roles, Role::kInterface) > 0;
  SystemPlan plan(has_interfaces ? "symmetric" : "single layer", std::move(setting));
  CapacitancePlanner planner(conductors, electric, plan);
  planner.AddSystem(std::move(dielectrics), Quantity::kCharge, empty_matrix, !has_steady_currents);
  if (has_steady_currents)
    planner.AddSystem(OfSteadyCurrents(electric), Quantity::kCurrent, empty_matrix,
                      /*gives_field=*/true);
  if (has_steady_currents && electric.conductivities[kOutermost] == 0 &&
      std::ranges::none_of(conductors.surroundings.mirrors.All(), &Plane::is_odd))
    plan.finish = ConserveCurrent;
  return plan;
}

}  // namespace h2bem
