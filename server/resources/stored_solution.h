#ifndef SERVER_RESOURCES_STORED_SOLUTION_H_
#define SERVER_RESOURCES_STORED_SOLUTION_H_

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/time/time.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// Keeps the mesh that its boundary refers to.
struct StoredBoundary {
  explicit StoredBoundary(std::shared_ptr<const StoredMesh> stored)
      : mesh(std::move(stored)), boundary(mesh->checked) {}

  std::shared_ptr<const StoredMesh> mesh;
  Boundary boundary;
};

// All that is known of a solution but its functions, so that a finished job can keep it.
struct SolutionDescription {
  struct Array {
    std::string name;
    SpaceKind space;
    int64_t length;
  };

  std::string name;
  absl::Time create_time;
  std::string mesh;
  Scalar wavenumber;
  double frequency = 0;
  bool is_exterior = false;
  bool is_complex = false;
  int loads = 0;
  std::vector<Array> arrays;
  SolveSummary summary;
  CapacitanceMatrix capacitance;  // It lacks its entries if they would not fit in a message.
  bool has_incident_point_source = false;
  AcousticPower power = {};
  int64_t error_shares = 0;  // Their count.
  // Both are 0 unless the mesh was refined.
  int64_t refined_vertices = 0;
  int64_t refined_triangles = 0;
};

struct StoredSolution {
  SolutionDescription description;
  Solution solution;
  std::shared_ptr<const StoredBoundary> boundary;
  bool expires = false;  // Whether it is deleted once it has long lain unused.

  // The memory of its arrays, layers and regions, and of its refined mesh.
  int64_t bytes() const;
};

StoredSolution MakeStoredSolution(std::string name, double frequency, Solution solution,
                                  std::shared_ptr<const StoredBoundary> boundary);

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_STORED_SOLUTION_H_
