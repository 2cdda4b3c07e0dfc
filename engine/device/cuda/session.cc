#include "engine/device/cuda/session.h"

#include <cuda_runtime.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/device/cuda/geometry.h"
#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/packages.h"
#include "engine/device/cuda/resident_matrix.h"

namespace h2bem::cuda {
namespace {

class CudaExecutor : public Executor {
 public:
  CudaExecutor(const Integrand& integrand, const Geometry& geometry, StreamPool::Lease stream)
      : integrand_(integrand), geometry_(geometry), stream_(std::move(stream)) {}

  absl::StatusOr<std::byte*> ResultBuffer(int64_t bytes) override {
    return stream_->Landing(bytes);
  }

  absl::StatusOr<PackageSummary> Execute(Package package, std::byte* results,
                                         const Progress& progress) override {
    const int64_t bytes = package.reals * BytesPerReal(integrand_.precision);
    stream_->Begin();
    PackageView view = {.geometry = geometry_.view, .results = stream_->Scratch(bytes)};
    PackageSummary summary;
    if (package.points.empty()) {
      const auto queue = package.patches.empty() ? QueueTrianglePairs : QueuePatches;
      H2BEM_ASSIGN_OR_RETURN(
          summary, queue(integrand_, geometry_, package, view.results, *stream_, progress));
    } else {
      view.tiles = stream_->Upload(package.tiles);
      view.tile_count = std::ssize(package.tiles);
      stream_->Launch("EvaluatePointTiles", LaunchPointTiles, integrand_, view,
                      stream_->Upload(package.points));
    }
    if (!package.mirrors.empty()) {
      stream_->Launch("MirrorSquares", LaunchMirrors, integrand_, view,
                      stream_->Upload(package.mirrors), std::ssize(package.mirrors));
    }
    H2BEM_RETURN_IF_ERROR(stream_->Fetch(view.results, {results, static_cast<size_t>(bytes)}));
    H2BEM_RETURN_IF_ERROR(progress.status());
    return summary;
  }

  absl::StatusOr<std::vector<AnyInterpolation>> Interpolate(const BasisPackage& package,
                                                            const Progress& /*progress*/) override {
    return ComputeBases(package, integrand_.precision, geometry_, *stream_);
  }

 private:
  const Integrand& integrand_;
  const Geometry& geometry_;
  StreamPool::Lease stream_;
};

class CudaSession : public Session {
 public:
  CudaSession(const Integrand& integrand, StreamPool& streams)
      : integrand_(integrand), streams_(streams) {}

  absl::StatusOr<std::unique_ptr<Executor>> NewExecutor() override {
    H2BEM_ASSIGN_OR_RETURN(StreamPool::Lease stream, streams_.Borrow());
    const std::scoped_lock lock(geometry_mutex_);
    if (!geometry_) {
      H2BEM_ASSIGN_OR_RETURN(geometry_, Geometry::Upload(integrand_, *stream));
    }
    return std::make_unique<CudaExecutor>(integrand_, *geometry_, std::move(stream));
  }

  absl::StatusOr<int64_t> SpareBytes() override {
    Card& card = streams_.card();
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
      streams_.DropIdleStreams();
      H2BEM_ASSIGN_OR_RETURN(spare, SpareBytes());
    }
    if (bytes > spare) return nullptr;
    return ResidentMatrix::Create(matrix, streams_);
  }

 private:
  const Integrand& integrand_;
  StreamPool& streams_;
  std::mutex geometry_mutex_;
  std::optional<Geometry> geometry_;
};

}  // namespace

std::unique_ptr<Session> OpenSession(const Integrand& integrand, StreamPool& streams) {
  return std::make_unique<CudaSession>(integrand, streams);
}

}  // namespace h2bem::cuda
