#include "engine/formulations/regions/region_problem.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/formulations/regions/face_entries.h"
#include "engine/formulations/regions/free_levels.h"
#include "engine/formulations/regions/region_accuracy.h"
#include "engine/formulations/regions/region_data.h"
#include "engine/formulations/regions/region_equation.h"
#include "engine/formulations/regions/region_fields.h"
#include "engine/formulations/regions/surface_values.h"
#include "engine/formulations/wall_balance.h"

namespace h2bem {
namespace {

// What the parts of the field add up to, apart from the layers.
struct PartSums {
  std::shared_ptr<const Domain> domain;
  SurfaceValues values;
  WavesOfRegions waves;
  std::optional<WallBalance> balance;  // It is set if there is a frequency.
};

// The domain's planes, with the parities of the data turned for the bits of `part`.
std::vector<Plane> PlanesOfPart(const Domain& domain, int part) {
  std::vector<Plane> planes = domain.partition.mirrors.All();
  for (size_t i = 0; i < planes.size(); ++i)
    planes[i].is_odd = planes[i].is_odd != ((part >> i & 1) != 0);
  return planes;
}

std::vector<bool> RowsWithValues(const MultiVector& z) {
  std::vector<bool> rows(z.rows());
  for (int64_t load = 0; load < z.count(); ++load) {
    for (int64_t i = 0; i < z.rows(); ++i) rows[i] = rows[i] || z(i, load) != 0.0;
  }
  return rows;
}

void AddToBalance(const TraceSpace& space, const MultiVector& z, const WavesOfRegions& waves,
                  WallBalance& balance, Solution& solution) {
  const Partition& partition = space.domain->partition;
  std::vector<double> volumes(partition.region_count);
  for (const RegionShell& shell : partition.shells)
    volumes[shell.region] += solution.is_exterior ? 0 : shell.volume;
  std::vector<WallSample> samples;
  for (const RegionBoundary& region : space.regions) {
    for (int64_t load = 0; load < z.count(); ++load) {
      samples.clear();
      for (int32_t i = 0; i < region.face_count(); ++i) {
        const RegionFace& face = region.faces[i];
        const WallSample::Kind kind =
            face.is_neumann() ? WallSample::kNeumann : WallSample::kDirichlet;
        samples.push_back({face.role == Role::kInterface ? WallSample::kInterface : kind, face.area,
                           ValueOf(space, &TraceSpace::MeanTerms, region, i, z, load),
                           ValueOf(space, &TraceSpace::SlopeTerms, region, i, z, load),
                           face.admittance});
      }
      const auto own = waves.find(region.region);
      balance.Add(load, samples, own == waves.end() ? std::span<const Wave>() : own->second[load],
                  {region.wavenumber, space.domain->media[region.region].density},
                  volumes[region.region], ImageCount(partition.mirrors.symmetry));
    }
  }
  balance.CheckResonance(solution);
}

// `incident` is empty if the part has no incident waves.
absl::StatusOr<PlannedSystem> PlanPart(const std::shared_ptr<const TraceSpace>& space,
                                       MultiVector given, MultiVector incident,
                                       const std::shared_ptr<PartSums>& sums,
                                       SolveSetting& setting) {
  const FreeLevels levels(*space);
  H2BEM_RETURN_IF_ERROR(levels.CheckBalance(*space, given, incident, setting));
  RegionEquations equations =
      MakeRegionEquations(*space, RowsWithValues(given), incident.count() > 0, setting);
  equations.matrix = equations.matrix + levels.Penalty();

  MultiVector data(given.rows() + incident.rows(), given.count());
  data.AddToRows(0, -1.0 * given);
  if (incident.count() > 0) data.AddToRows(given.rows(), -1.0 * std::move(incident));
  RightSide right_side = {MultiVector(given.rows(), given.count()), equations.of_data,
                          std::move(data)};
  auto recover = [=](MultiVector z, Solution& solution, Progress& progress) {
    levels.SetMeansToZero(z);
    sums->values.Add(*space, z);
    if (sums->balance) AddToBalance(*space, z, sums->waves, *sums->balance, solution);
    return AddFields(*space, equations, z, solution, progress);
  };
  return PlannedSystem{.equation = MakeLinearEquation(*space, equations, setting),
                       .right_side = std::move(right_side),
                       .recover = std::move(recover),
                       .add_given = [given = std::move(given)](MultiVector& z) { z += given; },
                       .list_faces = [space] { return ListFaces(*space); }};
}

// The parts' incident waves add up to the user's, with their reflections in a half space.
void AddWavesToFields(const Domain& domain, const WavesOfRegions& waves, Solution& solution) {
  const Partition& partition = domain.partition;
  std::vector<bool> is_below(partition.region_count);
  for (const RegionShell& shell : partition.shells) is_below[shell.region] = shell.is_below;
  for (RegionField& field : solution.regions) {
    for (const auto& [region, loads] : waves) {
      if (domain.wholes[region] != domain.wholes[field.region]) continue;
      std::vector<Plane> floor;
      if (partition.mirrors.half_space && !is_below[region])
        floor.push_back(*partition.mirrors.half_space);
      for (size_t load = 0; load < loads.size(); ++load) {
        std::vector<Wave>& all = (region == field.region ? field.incident : field.entering)[load];
        std::ranges::copy(WithImages(loads[load], floor, field.wavenumber),
                          std::back_inserter(all));
      }
    }
  }
}

const char* NameOfRegions(const Domain& domain, bool has_waves) {
  const auto roles = std::span(domain.roles).first(domain.sources.size());
  return has_waves && std::ranges::count(roles, Role::kInterface) > 0 ? "PMCHWT" : "symmetric";
}

}  // namespace

absl::StatusOr<SystemPlan> FormulateRegions(const Problem& problem, Domain domain,
                                            SolveSetting setting, const Progress& progress) {
  const Boundary& boundary = setting.boundary();
  const Scalar wavenumber = setting.wavenumber();
  const int64_t loads = std::ssize(problem.loads);
  const auto shared = std::make_shared<const Domain>(std::move(domain));
  const auto sums = std::make_shared<PartSums>(PartSums{
      shared, SurfaceValues(boundary, *shared, loads), PlaceWaves(*shared, problem), std::nullopt});
  if (setting.has_waves()) sums->balance.emplace(loads, problem.Omega(wavenumber));
  const WavesOfRegions& waves = sums->waves;
  H2BEM_ASSIGN_OR_RETURN(const std::vector<Scalar> admittances,
                         SumAdmittances(boundary, problem, wavenumber));
  const char* name = NameOfRegions(*shared, setting.has_waves());
  SystemPlan plan(name, std::move(setting));
  plan.domain = shared;

  const int parts = waves.empty() ? 1 : ImageCount(shared->partition.mirrors.symmetry);
  for (int part = 0; part < parts; ++part) {
    const auto space = std::make_shared<const TraceSpace>(
        MakeTraceSpace(shared, {wavenumber, PlanesOfPart(*shared, part), admittances}));
    H2BEM_RETURN_IF_ERROR(CheckMemory(RegionDataBytes(*space, loads, plan.setting.has_waves()),
                                      absl::StrCat("a solve for ", loads, " loads")));
    MultiVector given(space->size(), loads);
    if (part == 0) {
      HeedRegions(*space, !waves.empty(), plan.setting);
      H2BEM_ASSIGN_OR_RETURN(given, GivenEntries(*space, boundary, problem, wavenumber, progress));
    }
    MultiVector incident;
    if (!waves.empty()) {
      H2BEM_ASSIGN_OR_RETURN(incident, IncidentResiduals(*space, waves, loads, progress));
    }
    // A field that is 0 everywhere still needs one system, which makes its regions.
    if (given.IsZero() && incident.IsZero() && (part + 1 < parts || !plan.systems.empty()))
      continue;
    H2BEM_ASSIGN_OR_RETURN(PlannedSystem system, PlanPart(space, std::move(given),
                                                          std::move(incident), sums, plan.setting));
    plan.data_bytes += RegionDataBytes(*space, loads, system.is_complex());
    plan.systems.push_back(std::move(system));
  }

  plan.finish = [sums, wavenumber, &boundary](Solution& solution, Progress& finishing) {
    TrimFields(solution);
    AddWavesToFields(*sums->domain, sums->waves, solution);
    solution.arrays = std::move(sums->values).OfProblem();
    if (!sums->balance) return absl::OkStatus();
    const RegionMedium& outermost = sums->domain->media[kOutermost];
    const AcousticMedium medium = {outermost.WavenumberAt(wavenumber), outermost.density};
    return sums->balance->FillPower(
        boundary, outermost.is_solved ? std::optional(medium) : std::nullopt, solution, finishing);
  };
  return plan;
}

}  // namespace h2bem
