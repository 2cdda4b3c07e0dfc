#include "server/rpc/solution_data.h"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "engine/base/status_macros.h"
#include "engine/problems/field.h"
#include "server/convert/problem.h"
#include "server/convert/solution.h"
#include "server/convert/wire.h"
#include "server/core/errors.h"
#include "server/core/memory_reservation.h"
#include "server/rpc/call.h"

namespace h2bem::server {
namespace {

// Sends each vector in stretches whose numbers fill a message. fill(stretch) adds them to
// `response`, which is cleared after each.
template <class Item, class Response, class Fill>
absl::Status SendVectors(const std::vector<std::vector<Item>>& vectors, Response& response,
                         grpc::ServerWriter<Response>& writer, const Fill& fill) {
  constexpr size_t kItems = kChunkBytes / sizeof(Item);
  for (const std::span<const Item> vector : vectors) {
    for (size_t first = 0; first < vector.size(); first += kItems) {
      fill(vector.subspan(first, std::min(kItems, vector.size() - first)));
      H2BEM_RETURN_IF_ERROR(Send(writer, response));
      response.Clear();
    }
  }
  return absl::OkStatus();
}

absl::Status CheckPoints(const std::string& bytes, const Limits& limits) {
  return CheckLimit("the number of points", std::ssize(bytes) / int64_t{sizeof(Vec3)},
                    limits.max_points, "--max-points");
}

absl::StatusOr<MemoryReservation> ReserveSamples(const StoredSolution& stored, size_t points) {
  return MemoryReservation::Reserve(
      static_cast<double>(points) * stored.description.loads * sizeof(FieldSample), "the field");
}

}  // namespace

absl::Status ServeArray(State& state, const v1::DownloadSolutionRequest& request,
                        grpc::ServerWriter<v1::DownloadSolutionResponse>& writer) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", request.name()));
  const std::vector<SurfaceArray>& arrays = stored->solution.arrays;
  const auto array = request.array().empty()
                         ? arrays.begin()
                         : std::ranges::find(arrays, request.array(), &SurfaceArray::name);
  if (array == arrays.end()) {
    const auto name = [](std::string* text, const SurfaceArray& each) { *text += each.name; };
    return InvalidField("array", Quoted(request.array()),
                        "this solution has " + absl::StrJoin(arrays, " and ", name));
  }
  v1::DownloadSolutionResponse response;
  return SendVectors(array->values, response, writer, [&](std::span<const Scalar> values) {
    AppendNumbers(values, stored->solution.is_complex, *response.mutable_values());
  });
}

absl::Status ServeField(State& state, const grpc::ServerContext& context,
                        const v1::EvaluateFieldRequest& request,
                        grpc::ServerWriter<v1::EvaluateFieldResponse>& writer) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", request.name()));
  H2BEM_RETURN_IF_ERROR(CheckPoints(request.points(), state.limits));
  H2BEM_ASSIGN_OR_RETURN(const std::vector<Vec3> points, ParsePoints("points", request.points()));
  Field field;
  H2BEM_RETURN_IF_ERROR(WhileWanted(state, context, [&](Progress& progress) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(const MemoryReservation reservation,
                           ReserveSamples(*stored, points.size()));
    H2BEM_ASSIGN_OR_RETURN(field,
                           EvaluateField(stored->boundary->boundary, stored->solution, points,
                                         {request.gradient(), request.scattered()}, progress));
    return absl::OkStatus();
  }));
  v1::EvaluateFieldResponse response;
  *response.mutable_shape() = ShapeOf(stored->description, std::ssize(points));
  const std::string locations = LocationBytes(field.locations);
  absl::string_view unsent = locations;
  return SendVectors(field.samples, response, writer, [&](std::span<const FieldSample> samples) {
    response.set_locations(std::string(TakeFront(unsent, samples.size())));
    for (const FieldSample& sample : samples) {
      AppendNumbers({&sample.value, 1}, stored->solution.is_complex, *response.mutable_values());
      if (request.gradient())
        AppendNumbers(sample.gradient, stored->solution.is_complex, *response.mutable_gradients());
    }
  });
}

absl::Status ServeFarField(State& state, const grpc::ServerContext& context,
                           const v1::EvaluateFarFieldRequest& request,
                           grpc::ServerWriter<v1::EvaluateFarFieldResponse>& writer) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", request.name()));
  H2BEM_RETURN_IF_ERROR(CheckPoints(request.directions(), state.limits));
  H2BEM_ASSIGN_OR_RETURN(const std::vector<Vec3> directions,
                         ParsePoints("directions", request.directions()));
  FieldSamples pattern;
  H2BEM_RETURN_IF_ERROR(WhileWanted(state, context, [&](Progress& progress) -> absl::Status {
    H2BEM_ASSIGN_OR_RETURN(const MemoryReservation reservation,
                           ReserveSamples(*stored, directions.size()));
    H2BEM_ASSIGN_OR_RETURN(pattern, EvaluateFarField(stored->boundary->boundary, stored->solution,
                                                     directions, progress, request.total()));
    return absl::OkStatus();
  }));
  v1::EvaluateFarFieldResponse response;
  *response.mutable_shape() = ShapeOf(stored->description, std::ssize(directions));
  return SendVectors(pattern, response, writer, [&](std::span<const FieldSample> samples) {
    for (const FieldSample& sample : samples)
      AppendNumbers({&sample.value, 1}, stored->solution.is_complex, *response.mutable_values());
  });
}

}  // namespace h2bem::server
