// The memory that products and fields take, once their job has ended.

#ifndef SERVER_RPC_RESULT_MEMORY_H_
#define SERVER_RPC_RESULT_MEMORY_H_

#include <cstdint>

#include "engine/potentials/layer_sums.h"
#include "server/rpc/state.h"
#include "server/wire/multiplier.h"

namespace h2bem::server {

// How much of a field the server computes at a time. It does not depend on what is free, so that a
// server always gives the same bits.
int64_t FieldPieceBytes(const State& state);

// One request's peak, besides its points.
double FieldBytes(const State& state, const FieldSize& size);

// About what a solution takes while the server keeps it.
double SolutionBytes(int64_t triangles, int64_t loads);

// These two estimate for a dry run. They assume a client like ours, which cuts its points or its
// vectors into requests that fit. The first ignores size.points.
double SolutionWithFieldBytes(const State& state, FieldSize size, int64_t points);
double ProductsBytes(const Multiplier& matrix, int64_t count, bool x_is_complex, double room);

}  // namespace h2bem::server

#endif  // SERVER_RPC_RESULT_MEMORY_H_
