#include "engine/device/cuda/session.h"

#include <cuda_runtime.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/device/cuda/bases.h"
#include "engine/device/cuda/entries.h"
#include "engine/device/cuda/geometry.h"
#include "engine/device/cuda/resident_matrix.h"

namespace h2bem::cuda {
namespace {

class CudaExecutor : public Executor {
 public:
  CudaExecutor(const Integrand& integrand, const Geometry& geometry, LanePool::Lease lane)
      : integrand_(integrand), geometry_(geometry), lane_(std::move(lane)) {}

  absl::StatusOr<PackageSummary> Execute(Package package, std::byte* results,
                                         const Progress& progress) override {
    return ComputeEntries(integrand_, geometry_, package, results, *lane_, progress);
  }

  absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(const BasisPackage& package,
                                                            const Progress& /*progress*/) override {
    return ComputeBases(package, integrand_.precision, geometry_, *lane_);
  }

 private:
  const Integrand& integrand_;
  const Geometry& geometry_;
  LanePool::Lease lane_;
};

class CudaSession : public Session {
 public:
  CudaSession(const Integrand& integrand, LanePool& lanes) : integrand_(integrand), lanes_(lanes) {}

  absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() override {
    H2BEM_ASSIGN_OR_RETURN(LanePool::Lease lane, lanes_.Borrow());
    const std::scoped_lock lock(geometry_mutex_);
    if (!geometry_) {
      H2BEM_ASSIGN_OR_RETURN(geometry_, Geometry::Upload(integrand_, *lane));
    }
    return std::make_unique<CudaExecutor>(integrand_, *geometry_, std::move(lane));
  }

  absl::StatusOr<int64_t> SpareBytes() override {
    Card& card = lanes_.card();
    H2BEM_RETURN_IF_ERROR(card.Select());
    size_t free = 0;
    size_t total = 0;
    H2BEM_RETURN_IF_ERROR(card.Check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo"));
    return std::max<int64_t>(0, static_cast<int64_t>(free) - card.reserve_bytes());
  }

  absl::StatusOr<std::unique_ptr<ResidentCopy>> Keep(const H2Matrix& matrix) override {
    const int64_t bytes = ResidentMatrix::Bytes(matrix);
    H2BEM_ASSIGN_OR_RETURN(int64_t spare, SpareBytes());
    if (bytes > spare) {
      lanes_.DropIdleLanes();
      H2BEM_ASSIGN_OR_RETURN(spare, SpareBytes());
    }
    if (bytes > spare) return nullptr;
    return ResidentMatrix::Create(matrix, lanes_);
  }

 private:
  const Integrand& integrand_;
  LanePool& lanes_;
  std::mutex geometry_mutex_;
  std::optional<Geometry> geometry_;
};

}  // namespace

std::unique_ptr<Session> OpenSession(const Integrand& integrand, LanePool& lanes) {
  return std::make_unique<CudaSession>(integrand, lanes);
}

}  // namespace h2bem::cuda
