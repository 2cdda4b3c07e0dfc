// Solutions and their fields as clients see them.

#ifndef SERVER_WIRE_SOLUTION_H_
#define SERVER_WIRE_SOLUTION_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/potentials/field.h"
#include "h2bem/v1/problem_service.pb.h"
#include "server/resources/stored_solution.h"

namespace h2bem::server {

// The name under which the shares of the error are downloaded.
inline constexpr std::string_view kErrorShares = "error";

v1::Round ToProto(const Round& round);
v1::Solution ToProto(const SolutionDescription& description);

// One vector for each of the solution's loads.
v1::VectorShape ShapeOf(const SolutionDescription& description, int64_t length);

// Only the real parts, unless `is_complex`.
void AppendNumbers(std::span<const Scalar> numbers, bool is_complex, std::string& bytes);

// A Location for each.
std::string LocationBytes(std::span<const Location> locations);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_SOLUTION_H_
