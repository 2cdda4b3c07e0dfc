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

enum class Condition : std::uint8_t { kDirichlet, kNeumann };

// A number that is linear between the listed frequencies. They are in hertz, and rise.
struct FrequencyTable {
  std::vector<double> frequencies;
  std::vector<std::complex<double>> values;
};

enum class Axis : std::uint8_t { kX, kY, kZ };

// The plane on which one coordinate is `position`.
struct Plane {
  Axis axis = Axis::kZ;
  double position = 0;
  // Whether the data change their sign across it. For a half space, whether it is soft or a ground.
  bool is_odd = false;
};

// NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.

// What fills a region. What it leaves unset is the background's.
struct Medium {
  std::variant<Point, std::string> region;  // A point in it, or a group that encloses it.
  std::optional<std::complex<double>> relative_permittivity = std::nullopt;
  std::optional<double> conductivity = std::nullopt;
  std::optional<std::complex<double>> sound_speed = std::nullopt;
  std::optional<std::complex<double>> density = std::nullopt;
  std::optional<std::complex<double>> wavenumber = std::nullopt;
};

struct BoundaryData {
  // A formula, a wave, or one vector with a number for each triangle or for each vertex.
  std::variant<std::string, Wave, Vectors> source = {};
  std::string group = {};  // Empty for the whole surface.
  bool is_velocity = false;
  std::optional<Condition> condition = std::nullopt;   // Unset for the problem's.
  std::optional<FrequencyTable> table = std::nullopt;  // It replaces `source`.
};

// One right-hand side.
struct Load {
  std::vector<BoundaryData> data = {};
  std::vector<Wave> incident = {};
};

struct Impedance {
  std::complex<double> value = {};  // The specific impedance, in units of ρc.
  std::string group = {};
  std::optional<FrequencyTable> table = std::nullopt;  // It replaces `value`.
};

// An option that is unset takes the server's default.
struct SolverOptions {
  std::optional<double> tolerance = std::nullopt;
  std::optional<double> residual = std::nullopt;
  std::optional<int32_t> max_iterations = std::nullopt;
  Device device = Device::kServerDefault;
  // Refines the mesh until the answer's relative error is below this.
  std::optional<double> accuracy = std::nullopt;
  bool no_estimate = false;  // Leaves out the estimate of that error.
  // The surface is smooth where neighbours' normals differ by less than so many degrees.
  std::optional<double> smooth_angle = std::nullopt;
  std::optional<int64_t> max_refined_triangles = std::nullopt;
};

// What a solve is for, and so what its estimated error and its accuracy refer to. With neither
// points nor directions it is the solution on the surface. Only a sample of each list is sent.
struct Answer {
  std::vector<Point> points = {};
  bool scattered = false;  // The field at the points leaves out the incident waves.
  bool gradient = false;   // Its gradient counts too.
  std::vector<Point> directions = {};
  bool total = false;  // The far field includes the incident point sources.
};

// Lets the server choose a sweep's steps, between its lowest and its highest.
struct AdaptiveOptions {
  std::optional<double> tolerance = std::nullopt;  // The relative error of the interpolation.
  std::optional<int32_t> max_solves = std::nullopt;
};

// kDefault is the exterior if there is an incident wave or a half space, and otherwise the
// interior.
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
  // Each step then gets an estimate of its error, unless `options.no_estimate` is set.
  bool part_of_sweep = false;
  int64_t field_points = 0;  // An estimate includes a field or a far field at so many points.
  // Any fields of the request's `problem` and `options`, in protobuf's text format, such as
  // "problem { density: 998 }". They replace those above, or add to them if they are lists.
  std::string more_fields = {};
  std::vector<Medium> media = {};
  std::vector<Plane> symmetry_planes = {};
  std::optional<Plane> half_space = std::nullopt;
  // These two are the background's.
  std::optional<std::complex<double>> relative_permittivity = std::nullopt;
  double conductivity = 0;
  Answer answer = {};
  // For Client::SolveSweep, SolveDetached and EstimateSolve.
  std::optional<AdaptiveOptions> adaptive = std::nullopt;
};

struct CapacitanceSpec {
  std::string mesh;
  // Each is a group, "A+B" or "NAME=A+B". With none, each component is a conductor.
  std::vector<std::string> conductors = {};
  double relative_permittivity = 1;
  SolverOptions options = {};
  bool detached = false;
  int64_t field_points = 0;                // An estimate includes a field at so many points.
  std::string more_fields = {};            // As in ProblemSpec.
  std::vector<std::string> floating = {};  // Conductors without a net charge, and without a row.
  std::vector<std::string> columns =
      {};  // The conductors whose columns are wanted, or none for all.
  std::vector<Medium> media = {};
  std::vector<Plane> symmetry_planes = {};
  std::optional<Plane> half_space = std::nullopt;
  // These two are the background's, and both are positive for a loss.
  double imaginary_permittivity = 0;
  double conductivity = 0;
  double frequency = 0;  // The hertz at which losses are taken.
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace h2bem::client

#endif  // CLIENT_BASE_PROBLEM_H_
