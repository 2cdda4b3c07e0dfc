#ifndef SERVER_RESOURCES_STORE_H_
#define SERVER_RESOURCES_STORE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/time/clock.h"
#include "engine/base/status_macros.h"
#include "server/base/names.h"

namespace h2bem::server {

// The resources of one collection, by name. Thread-safe.
template <class Resource>
class Store {
 public:
  // Keeps a resource alive, even after it is deleted from the store.
  using Handle = std::shared_ptr<const Resource>;

  // `collection` must outlive the store.
  explicit Store(absl::string_view collection) : collection_(collection) {}

  // Returns the resource that has the name afterwards: an earlier one stays.
  Handle Insert(const std::string& name, const Handle& resource) {
    const std::scoped_lock lock(mutex_);
    return resources_.try_emplace(name, Entry{resource, absl::Now()}).first->second.resource;
  }

  // Null if there is none. This counts as a use.
  Handle Find(const std::string& name) const {
    const std::scoped_lock lock(mutex_);
    const auto found = resources_.find(name);
    if (found == resources_.end()) return nullptr;
    found->second.last_use = absl::Now();
    return found->second.resource;
  }

  // Find, for a name that a client sent in `field`: INVALID_ARGUMENT or NOT_FOUND.
  absl::StatusOr<Handle> Get(absl::string_view field, const std::string& name) const {
    H2BEM_RETURN_IF_ERROR(CheckName(field, name, collection_));
    Handle resource = Find(name);
    if (resource == nullptr) return NameNotFound(field, name);
    return resource;
  }

  // Fails like Get.
  absl::Status Delete(absl::string_view field, const std::string& name) {
    // The handle outlives the lock, so that nobody waits while gigabytes are freed.
    H2BEM_ASSIGN_OR_RETURN(const Handle resource, Get(field, name));
    const std::scoped_lock lock(mutex_);
    resources_.erase(name);
    return absl::OkStatus();
  }

  // The first `count` resources whose names come after `after`, in order.
  std::vector<Handle> List(const std::string& after, size_t count) const {
    std::vector<Handle> listed;
    const std::scoped_lock lock(mutex_);
    for (auto it = resources_.upper_bound(after); it != resources_.end() && listed.size() < count;
         ++it) {
      listed.push_back(it->second.resource);
    }
    return listed;
  }

  // Deletes those that were last used before `time`, if expires(resource). Returns their names.
  template <class Expires>
  std::vector<std::string> DeleteUnused(absl::Time time, const Expires& expires) {
    std::vector<std::string> names;
    const std::scoped_lock lock(mutex_);
    std::erase_if(resources_, [&](const auto& each) {
      const bool is_due = each.second.last_use < time && expires(*each.second.resource);
      if (is_due) names.push_back(each.first);
      return is_due;
    });
    return names;
  }

  int64_t size() const {
    const std::scoped_lock lock(mutex_);
    return std::ssize(resources_);
  }

 private:
  struct Entry {
    Handle resource;
    mutable absl::Time last_use;
  };

  const absl::string_view collection_;
  mutable std::mutex mutex_;
  std::map<std::string, Entry> resources_;
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_STORE_H_
