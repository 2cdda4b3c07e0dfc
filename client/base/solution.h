// Solutions, as a server describes them. proto/h2bem/v1/solution.proto explains each field.

#ifndef CLIENT_BASE_SOLUTION_H_
#define CLIENT_BASE_SOLUTION_H_

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/base/mesh.h"
#include "client/base/operator.h"
#include "client/base/vectors.h"

namespace h2bem::client {

struct SurfaceArrayInfo {
  std::string name;
  Space space = Space::kP0;
  int64_t length = 0;
  bool is_complex = false;
};

// One mesh of a refinement, with its solution.
struct Round {
  int64_t triangles = 0;
  int64_t unknowns = 0;
  // The first column's own capacitance, or the root mean square of the first load's Answer.
  double answer = 0;
  double estimated_error = 0;
  double seconds = 0;
};

// The mesh on which a solution was found. Its arrays are those of the solution, in their order.
struct RefinedMeshInfo {
  int64_t vertices = 0;
  int64_t triangles = 0;
  std::vector<SurfaceArrayInfo> arrays;
  SurfaceArrayInfo error_shares;
};

struct DownloadedRefinedMesh {
  MeshArrays arrays;  // The first vertices are those of the problem's mesh.
  // For each triangle, the one of the problem's mesh that it is a piece of.
  std::vector<int32_t> source_triangles;
};

// NOLINTBEGIN(readability-redundant-member-init): so callers may omit them.

struct SolveSummary {
  bool converged = false;  // If it is false, the solution is the best iterate.
  int32_t iterations = 0;
  double residual = 0;
  double target_residual = 0;
  double tolerance = 0;
  int64_t unknowns = 0;
  std::string formulation;
  std::string method;
  std::string device;
  double setup_seconds = 0;
  double solve_seconds = 0;
  int64_t bytes = 0;
  std::vector<std::string> warnings;
  // The answer's relative error, within a factor of three. It is unset if no estimate was made.
  std::optional<double> estimated_error = std::nullopt;
  double estimate_seconds = 0;  // It includes all but the last solve of a refinement.
  std::optional<double> accuracy = std::nullopt;  // The one that was asked for.
  bool accuracy_missed = false;  // If it is true, the solution is the best that was found.
  std::vector<Round> rounds = {};
};

// Each has a number for each load. Powers are in watts.
struct AcousticPower {
  std::vector<double> radiated;
  std::vector<double> absorbed;
  std::vector<double> efficiency;
};

struct SolutionInfo {
  // The columns of a capacitance matrix, which are also the solution's loads.
  size_t column_count() const { return columns.empty() ? conductors.size() : columns.size(); }
  // The index of the conductor that is at 1 volt in a column.
  size_t ConductorOf(size_t column) const {
    return columns.empty() ? column : static_cast<size_t>(columns[column]);
  }

  std::string name;  // "solutions/ID". The server keeps it until it is deleted.
  std::string mesh;
  std::complex<double> wavenumber;
  double frequency = 0;
  bool is_exterior = false;
  int32_t loads = 0;
  std::vector<SurfaceArrayInfo> arrays;  // The first is what was asked for.
  SolveSummary summary;
  // These two are empty unless the solution is that of a capacitance problem.
  std::vector<std::string> conductors;
  std::vector<std::vector<double>> farads;  // A row for each conductor.
  bool has_incident_point_source = false;
  // The index of each column's conductor. Empty if there is a column for each, in their order.
  std::vector<int32_t> columns = {};
  bool has_conductances = false;
  std::vector<std::vector<double>> siemens = {};  // The conductances, laid out like `farads`.
  double conductance_frequency = 0;               // It is in hertz, and 0 for steady currents.
  // Whether `farads` and `siemens` are still empty because they are large.
  // Client::DownloadCapacitance fills them.
  bool needs_download = false;
  std::optional<AcousticPower> power =
      std::nullopt;  // It is set if the wavenumber has a real part.
  // The estimated size of each entry's error, like `farads` and `siemens`, and in their units. They
  // are empty without an estimate.
  std::vector<std::vector<double>> farad_errors = {};
  std::vector<std::vector<double>> siemens_errors = {};
  std::optional<SurfaceArrayInfo> error_shares = std::nullopt;  // It is set with an estimate.
  // It is set if the mesh was refined. `arrays` then have the mean over each triangle's pieces.
  std::optional<RefinedMeshInfo> refined_mesh = std::nullopt;
};

// NOLINTEND(readability-redundant-member-init)

struct FieldOptions {
  bool scattered = false;  // Leaves out the incident waves.
  bool gradient = false;
};

// Where a point lies. The values are the protocol's, and a newer server may send others.
enum class Location : std::uint8_t { kUnknown, kInDomain, kWrongSide, kOnSurface, kAtSource };

// One vector for each load. The numbers are NaN off the domain, and at the load's own point source.
struct Field {
  std::vector<Location> locations;
  Vectors values;
  Vectors gradients;  // Three entries for each point, if they were asked for.
};

}  // namespace h2bem::client

#endif  // CLIENT_BASE_SOLUTION_H_
