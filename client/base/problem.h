// What to solve. proto/h2bem/v1/problem.proto and docs/problems.md describe each field.

#ifndef CLIENT_BASE_PROBLEM_H_
#define CLIENT_BASE_PROBLEM_H_

#include <algorithm>
#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/vectors.h"

namespace h2bem::client {

struct PointSource {
  Point position = {};
};
struct PlaneWave {
  Point direction = {};
};
using Wave = std::variant<PointSource, PlaneWave>;

// NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.

struct BoundaryData {
  // A formula, a wave, or one vector with a number for each triangle or for each vertex.
  std::variant<std::string, Wave, Vectors> source;
  std::string group = {};  // Empty for the whole surface.
  bool is_velocity = false;
};

// One right-hand side.
struct Load {
  std::vector<BoundaryData> data = {};
  std::vector<Wave> incident = {};
};

struct Impedance {
  std::complex<double> value;  // The specific impedance, in units of ρc.
  std::string group = {};
};

// An option that is unset takes the server's default.
struct SolverOptions {
  std::optional<double> tolerance = std::nullopt;
  std::optional<double> residual = std::nullopt;
  std::optional<int32_t> max_iterations = std::nullopt;
  Device device = Device::kServerDefault;
};

enum class Condition : std::uint8_t { kDirichlet, kNeumann };
// kDefault is the exterior if there is an incident wave, and otherwise the interior.
enum class Side : std::uint8_t { kDefault, kInterior, kExterior };

struct ProblemSpec {
  size_t step_count() const { return std::max<size_t>(wavenumbers.size() + frequencies.size(), 1); }

  std::string mesh;  // "meshes/ID".
  Side side = Side::kDefault;
  Condition condition = Condition::kDirichlet;
  std::vector<Load> loads = {};
  std::vector<Impedance> impedances = {};
  // Give one of these two, or neither for Laplace's equation. Several values are a sweep.
  std::vector<std::complex<double>> wavenumbers = {};
  std::vector<double> frequencies = {};
  std::optional<double> sound_speed = std::nullopt;
  std::optional<double> density = std::nullopt;
  SolverOptions options = {};
  bool detached = false;  // The jobs run on if the call is given up.
  // Makes one wavenumber count as a sweep: the server then keeps no operator that serves it alone.
  bool part_of_sweep = false;
  int64_t field_points = 0;  // An estimate includes a field or a far field at so many points.
  // Any fields of the request's `problem` and `options`, in protobuf's text format, such as
  // "problem { density: 998 }". They replace those above, or add to them if they are lists.
  std::string more_fields = {};
};

struct CapacitanceSpec {
  std::string mesh;
  std::vector<std::string> conductors = {};  // A group each, or none for one per component.
  double relative_permittivity = 1;
  SolverOptions options = {};
  bool detached = false;
  int64_t field_points = 0;      // An estimate includes a field at so many points.
  std::string more_fields = {};  // As in ProblemSpec.
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace h2bem::client

#endif  // CLIENT_BASE_PROBLEM_H_
