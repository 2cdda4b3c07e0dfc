#ifndef SERVER_RESOURCES_ARCHIVE_H_
#define SERVER_RESOURCES_ARCHIVE_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "server/resources/job.h"
#include "server/resources/resources.h"
#include "server/resources/stored_solution.h"

namespace h2bem::server {

// Where resources outlive the process. A change is on disk once its call has returned OK. It is
// thread-safe, as long as no two calls are about one name.
class Archive {
 public:
  virtual ~Archive() = default;

  // DATA_LOSS if its file is damaged, which is then no longer in the archive.
  virtual absl::StatusOr<StoredMesh> LoadMesh(const std::string& name) = 0;
  // Marks a mesh's file as deleted. The mesh can still be loaded until it is removed.
  virtual absl::Status MarkMeshDeleted(const std::string& name) = 0;

  virtual absl::Status SaveOperator(const StoredOperator& stored, const Progress& progress) = 0;
  // DATA_LOSS if its file is damaged, which is then no longer in the archive.
  virtual absl::StatusOr<std::unique_ptr<H2Matrix>> LoadMatrix(const std::string& name,
                                                               const Progress& progress) = 0;
  virtual absl::Status SavePin(const std::string& name, bool is_pinned) = 0;
  virtual absl::Status SaveSolution(const StoredSolution& stored) = 0;
  // `request` is what it takes to start the job again.
  virtual absl::Status SaveJob(const JobSnapshot& job, const std::string& request) = 0;
  // Removes the files of any kind of resource. It is no error if there are none.
  virtual absl::Status Remove(const std::string& name) = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_ARCHIVE_H_
