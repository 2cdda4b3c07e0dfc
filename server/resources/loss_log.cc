#include "server/resources/loss_log.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/field_error.h"
#include "server/base/names.h"

namespace h2bem::server {

void LossLog::Record(const std::string& name, const std::string& cause) {
  constexpr size_t kMostNames = 10'000;
  const std::scoped_lock lock(mutex_);
  if (causes_.insert_or_assign(name, cause).second) names_.push_back(name);
  if (names_.size() <= kMostNames) return;
  causes_.erase(names_.front());
  names_.pop_front();
}

void LossLog::Forget(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  if (causes_.erase(name) > 0) std::erase(names_, name);
}

absl::Status LossLog::Explain(const absl::Status& status) const {
  const auto name = status.GetPayload(kMissingNamePayload);
  if (!name) return status;
  const std::scoped_lock lock(mutex_);
  const auto found = causes_.find(std::string(*name));
  if (found == causes_.end()) return status;
  return WithFieldPath(absl::NotFoundError(absl::StrCat(
                           absl::StripSuffix(status.message(), kUnknownCause), found->second)),
                       FieldPathOf(status));
}

}  // namespace h2bem::server
