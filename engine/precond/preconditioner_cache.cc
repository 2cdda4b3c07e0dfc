#include "engine/precond/preconditioner_cache.h"

#include <algorithm>
#include <utility>

#include "engine/base/status_macros.h"

namespace h2bem {

absl::StatusOr<std::shared_ptr<const SingleLayerInverse>> PreconditionerCache::Get(
    const SurfaceMesh& mesh, std::span<const double> areas, double decay,
    const std::optional<AssembledSingleLayer>& assembled, Progress& progress) {
  const std::scoped_lock lock(mutex_);
  const auto source = assembled ? std::optional(assembled->options) : std::nullopt;
  if (kept_ != nullptr && decay == decay_ && source == source_ && std::ranges::equal(areas, areas_))
    return kept_;
  kept_ = nullptr;
  H2BEM_ASSIGN_OR_RETURN(SingleLayerInverse made,
                         SingleLayerInverse::Create(mesh, areas, decay, progress,
                                                    assembled ? assembled->matrix : nullptr));
  areas_.assign(areas.begin(), areas.end());
  decay_ = decay;
  source_ = source;
  kept_ = std::make_shared<const SingleLayerInverse>(std::move(made));
  return kept_;
}

int64_t PreconditionerCache::bytes() {
  const std::scoped_lock lock(mutex_);
  return kept_ == nullptr ? 0 : kept_->bytes() + std::ssize(areas_) * int64_t{sizeof(double)};
}

}  // namespace h2bem
