// What the server keeps. A resource never changes once it is in a store, and so is thread-safe.

#ifndef SERVER_RESOURCES_RESOURCES_H_
#define SERVER_RESOURCES_RESOURCES_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "engine/assembly/assemble.h"
#include "engine/assembly/options.h"
#include "engine/base/precision.h"
#include "engine/h2/h2_matrix.h"
#include "engine/mesh/check/check.h"
#include "engine/precond/preconditioner_cache.h"
#include "engine/space/space.h"
#include "server/base/device.h"
#include "server/resources/spare_operator.h"

namespace h2bem::server {

struct StoredMesh {
  std::string name;
  absl::Time create_time;
  CheckedMesh checked;
  // Both are empty unless the source was a file.
  std::string file_format;
  std::vector<std::string> file_notices;
  std::unique_ptr<PreconditionerCache> preconditioners = std::make_unique<PreconditionerCache>();
  // The first release stored it, and its source gives another mesh today: see RevisedMeshName.
  bool is_outdated = false;
  std::unique_ptr<SpareOperator> with_multipoles = std::make_unique<SpareOperator>();

  // Its approximate memory, with its preconditioners. No solve may be using the mesh.
  int64_t bytes() const;

  // The surface on which an operator with these options is assembled.
  const SurfaceMesh& SurfaceFor(const AssemblyOptions& options) const {
    return SurfaceForSpaces(checked, options.row_space.kind(), options.column_space.kind());
  }
};

// A request for an operator, with the defaults filled in.
struct OperatorSpec {
  std::string mesh;  // The mesh's name.
  AssemblyOptions options;
  Device device = Device::kCpu;
};

// All that is known of an operator but its numbers, so that a finished job can keep it without
// keeping a deleted matrix alive.
struct OperatorDescription {
  std::string name;
  std::string uid;
  absl::Time create_time;
  OperatorSpec spec;
  int64_t row_count = 0;
  int64_t column_count = 0;
  bool is_complex = false;
  bool is_symmetric = false;
  Precision precision = Precision::kDouble;
  int64_t bytes = 0;
  AssemblySummary summary;
  std::string shares_storage_with;
  bool is_uploaded = false;
  // These two are up to date only in a description that the store has just given out.
  bool is_pinned = false;
  bool is_evicted = false;
};

struct StoredOperator {
  OperatorDescription description;
  std::shared_ptr<const H2Matrix> matrix;
};

// Describes a matrix that has just been assembled, and gives it a uid of its own.
StoredOperator MakeStoredOperator(std::string name, OperatorSpec spec, AssembledOperator assembled);

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_RESOURCES_H_
