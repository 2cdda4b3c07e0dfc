#include "tests/fit/fit_factors.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <optional>
#include <span>
#include <stdexcept>
#include <tuple>

#include "engine/assembly/assembly.h"
#include "engine/base/memory.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_operators.h"

namespace h2bem {
namespace {

// A factor is fitted on the shapes that have the difficulty which it allows for.
enum class Difficulty : std::uint8_t { kNone, kNeedles, kGaps, kWaves };
using enum Difficulty;

struct Shape {
  std::string name;
  Difficulty difficulty;
  SurfaceMesh mesh;
  double wavenumber = 0;
};

std::vector<Shape> TrainingShapes() {
  return {{"sphere:16", kNone, MakeSphere(16)},
          {"cube", kNone, MakeBrick({1, 1, 1}, 14)},
          {"sphere:32", kNone, MakeSphere(32)},
          {"graded cube", kNeedles, MakeBrick({1, 1, 1}, 8, 3)},
          {"cylinder of needles", kNeedles, MakeNeedleCylinder(1, 5, 24)},
          {"sphere with a speck", kNeedles,
           Joined(MakeSphere(8), Moved(MakeSphere(4), {1.01, 0, 0}, 1e-3, 0.3))},
          {"plate", kGaps, Moved(MakeBrick({1, 1, 0.02}, 8), {}, 1, 0.4)},
          {"two shells", kGaps, Joined(MakeSphere(8), Moved(MakeSphere(8), {}, 1.01))},
          {"sphere:12", kWaves, MakeSphere(12), 3},
          {"sphere:16", kWaves, MakeSphere(16), 14}};
}

struct Factor {
  const char* name;
  double ErrorFactors::* value;
  Difficulty difficulty;
  double aim;  // This is a fraction of the tolerance.
};

constexpr double kBoth = 0.5;
constexpr double kOne = kBoth / std::numbers::sqrt2;
// The quick mode takes the first four.
constexpr Factor kFactors[] = {
    {"single_layer_epsilon", &ErrorFactors::single_layer_epsilon, kNone, kOne},
    {"double_layer_epsilon", &ErrorFactors::double_layer_epsilon, kNone, kOne},
    {"single_layer_pair", &ErrorFactors::single_layer_pair, kNone, kOne},
    {"double_layer_pair", &ErrorFactors::double_layer_pair, kNone, kOne},
    {"derivative_epsilon", &ErrorFactors::derivative_epsilon, kNone, kOne},
    {"hypersingular_epsilon", &ErrorFactors::hypersingular_epsilon, kNone, kOne},
    {"hypersingular_pair", &ErrorFactors::hypersingular_pair, kNone, kOne},
    {"averaging_gain", &ErrorFactors::averaging_gain, kNone, kOne},
    {"p0_green_entry", &ErrorFactors::p0_green_entry, kNone, kOne},
    {"value_green_entry", &ErrorFactors::value_green_entry, kNone, kOne},
    {"derivative_green_entry", &ErrorFactors::derivative_green_entry, kNone, kOne},
    {"needles", &ErrorFactors::needles, kNeedles, kBoth},
    {"thin_supports", &ErrorFactors::thin_supports, kNeedles, kOne},
    {"gaps", &ErrorFactors::gaps, kGaps, kBoth},
    {"cancelling_phase", &ErrorFactors::cancelling_phase, kWaves, kBoth},
    {"resonant_phase2", &ErrorFactors::resonant_phase2, kWaves, kBoth},
    {"derivative_phase2", &ErrorFactors::derivative_phase2, kWaves, kOne}};
static_assert(std::size(kFactors) == sizeof(ErrorFactors) / sizeof(double));

// One operator on one shape, at one tolerance.
struct Case {
  const Shape* shape;
  AssemblyOptions options;
  ExactRows exact;

  std::string Name() const { return shape->name + ", " + Describe(options); }

  // The settings that the factors govern.
  auto Allowances(const ErrorFactors& fit) const {
    const Settings settings =
        DeriveSettings(options, shape->mesh, ScaleSurface(shape->mesh, Progress()).value(), fit);
    return std::tuple(settings.aca_epsilon, settings.quadrature_error,
                      settings.basis_quadrature_error);
  }

  // The error with the worst vector, over what the promise allows.
  double Error(const ErrorFactors& fit) const {
    Progress progress;
    const ScaledSurface surface = PrepareSurface(shape->mesh, options, progress).value();
    const DeviceSet devices = CpuOnly();
    Assembly assembly(shape->mesh, options, surface, devices, progress, fit);
    absl::Status status = assembly.BuildTrees(shape->mesh, AvailableMemory());
    if (status.ok()) status = assembly.BuildBases(/*starts_near_field=*/true, {});
    if (!status.ok()) throw std::runtime_error(status.ToString());
    const PromiseError error = exact.Measure(*assembly.ComputeWhole().value()).value();
    return std::max(error.rms, error.worst_row / 10) / options.tolerance;
  }
};

std::vector<Case> CasesOn(std::span<const Shape> shapes, bool is_quick) {
  std::vector<Case> cases;
  for (const Shape& shape : shapes) {
    std::vector<AssemblyOptions> operators = EachLayer({shape.wavenumber}, {0});
    for (const Term term : {Term::kSingleLayer, Term::kDoubleLayer, Term::kHypersingular}) {
      if (!is_quick) operators.push_back(OnP1(Options(term, shape.wavenumber)));
    }
    for (AssemblyOptions& options : operators) {
      const RowSample sample = {.count = 64, .thinnest = 5, .entry_error = 1e-8};
      const ExactRows exact =
          ExactRows::Compute(shape.mesh, options, sample, MakeProbes(shape.mesh, options)).value();
      for (const double tolerance : {1e-3, 1e-4, 1e-5}) {
        options.tolerance = tolerance;
        if (!is_quick || tolerance == 1e-4) cases.push_back({&shape, options, exact});
      }
    }
  }
  return cases;
}

RefittedFactor FitFactor(const Factor& factor, const std::vector<Case>& cases,
                         const ErrorFactors& others) {
  constexpr int kSteps = 12;
  const auto at = [&](int step) {
    ErrorFactors trial = others;
    trial.*factor.value *= std::exp2(step / 4.0);
    return trial;
  };
  int step = kSteps;
  std::string limiting_case;
  for (const Case& each : cases) {
    if (each.shape->difficulty != factor.difficulty) continue;
    std::optional<double> rest;
    for (; each.Allowances(at(step)) != each.Allowances(at(-kSteps)); --step) {
      const double error = each.Error(at(step));
      if (error <= factor.aim) break;
      if (!rest) rest = each.Error(at(-kSteps));
      if (error <= std::hypot(factor.aim, *rest)) break;
      limiting_case = each.Name();
    }
  }
  if (limiting_case.empty()) step = 0;
  return {factor.name, others.*factor.value, at(step).*factor.value, limiting_case};
}

}  // namespace

RefittedFactors FitFactors(bool is_quick) {
  const std::vector<Shape> shapes = TrainingShapes();
  const std::vector<Case> cases =
      CasesOn(std::span(shapes).first(is_quick ? 2 : shapes.size()), is_quick);
  RefittedFactors result;
  ErrorFactors fit;
  for (const Factor& factor : std::span(kFactors).first(is_quick ? 4 : std::size(kFactors))) {
    result.factors.push_back(FitFactor(factor, cases, fit));
    fit.*factor.value = result.factors.back().refitted;
  }
  for (const Case& each : cases)
    result.cases.push_back({each.Name(), each.Error({}), each.Error(fit)});
  return result;
}

}  // namespace h2bem
