#ifndef SERVER_RESOURCES_SPARE_OPERATOR_H_
#define SERVER_RESOURCES_SPARE_OPERATOR_H_

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "engine/assembly/options.h"
#include "engine/base/spare.h"

namespace h2bem::server {

struct StoredOperator;

// Keeps the last operator of a mesh that no client can list, for as long as memory is plentiful.
// Thread-safe.
class SpareOperator {
 public:
  using Handle = std::shared_ptr<const StoredOperator>;

  // It is null unless this one is kept.
  Handle Find(const std::string& name, const AssemblyOptions& options) {
    const std::scoped_lock lock(mutex_);
    return kept_ && name == name_ && options == options_ ? kept_->Get() : nullptr;
  }

  void Keep(const std::string& name, const AssemblyOptions& options, Handle stored, int64_t bytes) {
    const std::scoped_lock lock(mutex_);
    name_ = name;
    options_ = options;
    kept_.emplace(std::move(stored), bytes);
  }

 private:
  std::mutex mutex_;
  std::string name_;
  AssemblyOptions options_;
  std::optional<Spare<StoredOperator>> kept_;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_SPARE_OPERATOR_H_
