// Sweeps that run as one job, as clients and job files see them.

#ifndef SERVER_WIRE_SWEEP_H_
#define SERVER_WIRE_SWEEP_H_

#include "absl/status/statusor.h"
#include "engine/response/sampler.h"
#include "h2bem/v1/problem_service.pb.h"
#include "h2bem/v1/sweep.pb.h"
#include "server/resources/sweep.h"

namespace h2bem::server {

v1::Sweep ToProto(const SweepDescription& sweep);
SweepDescription ParseSweepDescription(const v1::Sweep& proto);

// The operators' default tolerance in an adaptive sweep, over that of its interpolation. A
// resonance multiplies their error by its quality factor.
inline constexpr double kStepsOverInterpolation = 1e-2;

// The range is in hertz if the request has frequencies. INVALID_ARGUMENT names the field.
absl::StatusOr<SamplerOptions> ParseAdaptive(const v1::SolveRequest& request);

// A plain request that stands for the steps of an adaptive one, before those are known. It has some
// evenly spaced ones, and their share of the accuracy.
v1::SolveRequest StandInFor(v1::SolveRequest request, const SamplerOptions& options);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_SWEEP_H_
