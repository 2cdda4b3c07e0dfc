// Client: solutions.

#include <algorithm>
#include <utility>
#include <vector>

#include "client/base/bytes.h"
#include "client/base/status_macros.h"
#include "client/client.h"
#include "client/messages/jobs.h"
#include "client/rpc/connection.h"
#include "h2bem/v1/problem_service.grpc.pb.h"

namespace h2bem::client {
namespace {

using Stub = v1::ProblemService::Stub;

// The most points times loads in one request. Each request builds the layers' bases anew, so it
// should be large. But the loads share their work only as far as the server holds their samples at
// once.
constexpr size_t kMostSamplesInACall = 2'000'000;
constexpr size_t kFewestPointsInACall = 4096;

absl::Status BrokenStream() {
  return absl::InternalError("the server sent more or fewer numbers than it announced");
}

template <class Part>
std::string Joined(const std::vector<Part>& parts, const std::string& (Part::*field)() const) {
  std::string bytes;
  for (const Part& part : parts) bytes += (part.*field)();
  return bytes;
}

// Appends each of the vectors in `bytes` to its own of `whole`, where it starts at entry `first`.
absl::Status Place(const v1::VectorShape& shape, const std::string& bytes, size_t first,
                   size_t length, size_t total, Vectors& whole) {
  if (first == 0) {
    whole = Vectors::Zeros(static_cast<int64_t>(total), shape.count(),
                           shape.scalar_type() == v1::SCALAR_TYPE_COMPLEX128);
  }
  const size_t reals = whole.reals_per_entry();
  const size_t size = length * reals * sizeof(double);
  if (bytes.size() != size * whole.count) return BrokenStream();
  for (int64_t k = 0; k < whole.count; ++k) {
    bytes.copy(reinterpret_cast<char*>(&whole.values[(k * total + first) * reals]), size, k * size);
  }
  return absl::OkStatus();
}

// Calls evaluate(first, some) on runs of `points`, which get shorter if the server lacks room.
template <class Evaluate>
absl::Status ForEachRun(const Connection& connection, const std::string& solution_name,
                        std::span<const Point> points, const CallLimits& limits,
                        const Evaluate& evaluate) {
  size_t first = 0;
  size_t length = kFewestPointsInACall;
  if (points.size() > length) {
    CLIENT_ASSIGN_OR_RETURN(
        const v1::Solution solution,
        connection.CallByName(&Stub::GetSolution, solution_name, limits.remaining()));
    length =
        std::max(length, kMostSamplesInACall / std::max<size_t>(FromMessage(solution).loads, 1));
  }
  do {
    length = std::min(length, points.size() - first);
    const absl::Status status = evaluate(first, points.subspan(first, length));
    if (absl::IsResourceExhausted(status) && length > kFewestPointsInACall) {
      length /= 2;
      continue;
    }
    CLIENT_RETURN_IF_ERROR(status);
    first += length;
  } while (first < points.size());
  return absl::OkStatus();
}

absl::StatusOr<Vectors> FarField(const Connection& connection, const std::string& solution_name,
                                 std::span<const Point> directions, bool is_total,
                                 const CallOptions& call) {
  const CallLimits limits(call);
  v1::EvaluateFarFieldRequest request;
  request.set_name(solution_name);
  request.set_total(is_total);
  Vectors pattern;
  CLIENT_RETURN_IF_ERROR(ForEachRun(
      connection, solution_name, directions, limits,
      [&](size_t first, std::span<const Point> some) -> absl::Status {
        request.set_directions(std::string(AsBytes(some)));
        CLIENT_ASSIGN_OR_RETURN(const auto parts,
                                connection.ReadAll(&Stub::EvaluateFarField, request, limits));
        if (parts.empty()) return BrokenStream();
        return Place(parts.front().shape(), Joined(parts, &v1::EvaluateFarFieldResponse::values),
                     first, some.size(), directions.size(), pattern);
      }));
  return pattern;
}

}  // namespace

absl::StatusOr<SolutionInfo> Client::GetSolution(const std::string& name,
                                                 const CallOptions& call) const {
  const CallLimits limits(call);
  CLIENT_ASSIGN_OR_RETURN(SolutionInfo solution, DescribeSolution(name, call));
  CLIENT_RETURN_IF_ERROR(DownloadCapacitance(solution, limits.remaining()));
  return solution;
}

absl::StatusOr<SolutionInfo> Client::DescribeSolution(const std::string& name,
                                                      const CallOptions& call) const {
  return FromAnswer(connection_->CallByName(&Stub::GetSolution, name, call));
}

absl::Status Client::DownloadCapacitance(SolutionInfo& solution, const CallOptions& call) const {
  if (!solution.needs_download) return absl::OkStatus();
  const CallLimits limits(call);
  const size_t columns = solution.column_count();
  v1::DownloadCapacitanceRequest request;
  request.set_name(solution.name);
  using Rows = std::vector<std::vector<double>>;
  Rows farads;
  Rows siemens;
  Rows farad_errors;
  Rows siemens_errors;
  const auto take = [&](const v1::DownloadCapacitanceResponse& part) {
    AppendToRows(part.farads(), columns, farads);
    AppendToRows(part.siemens(), columns, siemens);
    AppendToRows(part.farad_errors(), columns, farad_errors);
    AppendToRows(part.siemens_errors(), columns, siemens_errors);
    return absl::OkStatus();
  };
  CLIENT_RETURN_IF_ERROR(connection_->Persist(limits, [&] {
    for (Rows* rows : {&farads, &siemens, &farad_errors, &siemens_errors}) rows->clear();
    return connection_->ReadStream(&Stub::DownloadCapacitance, request, limits, take);
  }));
  const auto is_whole = [&](const Rows& rows) {
    return !rows.empty() && rows.size() == solution.conductors.size() &&
           rows.back().size() == columns;
  };
  if (!is_whole(farads) || (solution.has_conductances && !is_whole(siemens))) return BrokenStream();
  for (const Rows* errors : {&farad_errors, &siemens_errors}) {
    if (!errors->empty() && !is_whole(*errors)) return BrokenStream();
  }
  solution.farads = std::move(farads);
  solution.siemens = std::move(siemens);
  solution.farad_errors = std::move(farad_errors);
  solution.siemens_errors = std::move(siemens_errors);
  solution.needs_download = false;
  return absl::OkStatus();
}

absl::StatusOr<std::vector<SolutionInfo>> Client::ListSolutions(const CallOptions& call) const {
  return connection_->List<SolutionInfo>(&Stub::ListSolutions,
                                         &v1::ListSolutionsResponse::solutions, FromMessage, call);
}

absl::Status Client::DeleteSolution(const std::string& name, const CallOptions& call) const {
  return connection_->Delete(&Stub::DeleteSolution, name, call);
}

absl::StatusOr<Field> Client::EvaluateField(const std::string& solution_name,
                                            std::span<const Point> points,
                                            const FieldOptions& options,
                                            const CallOptions& call) const {
  const CallLimits limits(call);
  v1::EvaluateFieldRequest request;
  request.set_name(solution_name);
  request.set_scattered(options.scattered);
  request.set_gradient(options.gradient);
  Field field;
  CLIENT_RETURN_IF_ERROR(ForEachRun(
      *connection_, solution_name, points, limits,
      [&](size_t first, std::span<const Point> some) -> absl::Status {
        request.set_points(std::string(AsBytes(some)));
        using Part = v1::EvaluateFieldResponse;
        CLIENT_ASSIGN_OR_RETURN(const std::vector<Part> parts,
                                connection_->ReadAll(&Stub::EvaluateField, request, limits));
        AppendFromBytes(Joined(parts, &Part::locations), field.locations);
        if (parts.empty() || field.locations.size() != first + some.size()) return BrokenStream();
        const v1::VectorShape& shape = parts.front().shape();
        CLIENT_RETURN_IF_ERROR(Place(shape, Joined(parts, &Part::values), first, some.size(),
                                     points.size(), field.values));
        if (!options.gradient) return absl::OkStatus();
        return Place(shape, Joined(parts, &Part::gradients), 3 * first, 3 * some.size(),
                     3 * points.size(), field.gradients);
      }));
  return field;
}

absl::StatusOr<Vectors> Client::EvaluateFarField(const std::string& solution_name,
                                                 std::span<const Point> directions,
                                                 const CallOptions& call) const {
  return FarField(*connection_, solution_name, directions, /*is_total=*/false, call);
}

absl::StatusOr<Vectors> Client::EvaluateTotalFarField(const std::string& solution_name,
                                                      std::span<const Point> directions,
                                                      const CallOptions& call) const {
  return FarField(*connection_, solution_name, directions, /*is_total=*/true, call);
}

}  // namespace h2bem::client
