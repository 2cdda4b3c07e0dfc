// Solutions, as a server describes them. proto/h2bem/v1/solution.proto explains each field.

#ifndef CLIENT_BASE_SOLUTION_H_
#define CLIENT_BASE_SOLUTION_H_

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

#include "client/base/operator.h"
#include "client/base/vectors.h"

namespace h2bem::client {

struct SurfaceArrayInfo {
  std::string name;
  Space space = Space::kP0;
  int64_t length = 0;
  bool is_complex = false;
};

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
};

struct SolutionInfo {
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
  std::vector<std::vector<double>> farads;
  bool has_incident_point_source = false;
};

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
