#ifndef CLIENT_MESSAGES_SWEEP_PART_H_
#define CLIENT_MESSAGES_SWEEP_PART_H_

#include <cstddef>
#include <span>

#include "client/base/problem.h"

namespace h2bem::client {

// The problem of the next request for these `steps`, which are rising positions in `sweep`. It has
// the first of them, and as many more as one request can hold: a server estimates the error at all
// steps of a part or at none, and the parts must agree with the whole sweep on where it does.
ProblemSpec NextPartOfSweep(const ProblemSpec& sweep, std::span<const size_t> steps);

}  // namespace h2bem::client

#endif  // CLIENT_MESSAGES_SWEEP_PART_H_
