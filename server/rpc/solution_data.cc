#include "server/rpc/solution_data.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "engine/base/status_macros.h"
#include "engine/potentials/field.h"
#include "h2bem/v1/problem_service.grpc.pb.h"
#include "server/base/errors.h"
#include "server/base/memory_reservation.h"
#include "server/rpc/bulky_request.h"
#include "server/rpc/call.h"
#include "server/rpc/result_memory.h"
#include "server/wire/problem.h"
#include "server/wire/solution.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

// Sends the items in stretches whose numbers fill a message. fill(stretch) adds them to `response`,
// which is cleared after each.
template <class Item, class Response, class Writer, class Fill>
absl::Status SendItems(std::span<const Item> items, Response& response, Writer& writer,
                       const Fill& fill) {
  constexpr size_t kItems = kChunkBytes / sizeof(Item);
  for (size_t first = 0; first < items.size(); first += kItems) {
    fill(items.subspan(first, std::min(kItems, items.size() - first)));
    H2BEM_RETURN_IF_ERROR(Send(writer, response));
    response.Clear();
  }
  return absl::OkStatus();
}

// Sends the items as they lie in memory, in the field that `bytes_of` gives.
template <class Item, class Response>
absl::Status SendBytes(const std::vector<Item>& items, grpc::ServerWriter<Response>& writer,
                       std::string* (Response::*bytes_of)()) {
  Response response;
  return SendItems<Item>(items, response, writer, [&](std::span<const Item> some) {
    (response.*bytes_of)()->assign(reinterpret_cast<const char*>(some.data()), some.size_bytes());
  });
}

absl::Status NotRefined() {
  return absl::FailedPreconditionError(
      "the solution has no refined mesh: no accuracy was asked for, or the mesh met it already");
}

// Frees `bytes`, and calls evaluate(solution, points, progress) once there is room for it.
template <class Evaluate>
absl::Status WithPoints(State& state, const grpc::ServerContext& context, const std::string& name,
                        const char* field, std::string& bytes, const Evaluate& evaluate) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", name));
  const int64_t count = std::ssize(bytes) / int64_t{sizeof(Vec3)};
  H2BEM_RETURN_IF_ERROR(
      CheckLimit("the number of points", count, state.limits.max_points, "--max-points"));
  const Solution& solution = stored->solution;
  const Boundary& boundary = solution.BoundaryOfLayers(stored->boundary->boundary);
  const FieldSize size = {LayerTriangles(boundary, solution), stored->description.loads, count,
                          solution.summary.tolerance,
                          HasManyWavelengths(boundary.checked().report,
                                             std::ssize(boundary.areas()), solution.wavenumber)};
  H2BEM_ASSIGN_OR_RETURN(MemoryReservation reservation,
                         MemoryReservation::Reserve(
                             std::max(FieldBytes(state, size), static_cast<double>(bytes.size())),
                             absl::StrCat("the field at ", count, " points")));
  H2BEM_ASSIGN_OR_RETURN(const std::vector<Vec3> points, ParsePoints(field, bytes));
  std::string().swap(bytes);
  reservation.MarkFilled(
      std::max<int64_t>(count * int64_t{sizeof(Vec3)} - std::llround(FieldBytes(state, size)), 0));
  return WhileWanted(state, context,
                     [&](Progress& progress) { return evaluate(*stored, points, progress); });
}

absl::Status SendField(const State& state, const v1::EvaluateFieldRequest& request,
                       const StoredSolution& stored, std::span<const Vec3> points,
                       FieldStream& stream, Progress& progress) {
  const bool is_complex = stored.solution.is_complex;
  v1::EvaluateFieldResponse response;
  *response.mutable_shape() = ShapeOf(stored.description, std::ssize(points));
  std::vector<Location> locations;
  size_t sent = 0;
  const auto fill = [&](std::span<const FieldSample> samples) {
    if (sent < locations.size())
      response.set_locations(LocationBytes(std::span(locations).subspan(sent, samples.size())));
    sent += samples.size();
    for (const FieldSample& sample : samples) {
      AppendNumbers({&sample.value, 1}, is_complex, *response.mutable_values());
      if (request.gradient())
        AppendNumbers(sample.gradient, is_complex, *response.mutable_gradients());
    }
  };
  return StreamField(
      stored.boundary->boundary, stored.solution, points,
      {request.gradient(), request.scattered(), FieldPieceBytes(state)}, locations,
      [&](size_t /*load*/, std::span<const FieldSample> samples) {
        return SendItems(samples, response, stream, fill);
      },
      progress);
}

absl::Status SendFarField(const State& state, bool is_total, const StoredSolution& stored,
                          std::span<const Vec3> directions, FarFieldStream& stream,
                          Progress& progress) {
  v1::EvaluateFarFieldResponse response;
  *response.mutable_shape() = ShapeOf(stored.description, std::ssize(directions));
  const auto fill = [&](std::span<const FieldSample> samples) {
    for (const FieldSample& sample : samples)
      AppendNumbers({&sample.value, 1}, stored.solution.is_complex, *response.mutable_values());
  };
  return StreamFarField(
      stored.boundary->boundary, stored.solution, directions, {is_total, FieldPieceBytes(state)},
      [&](size_t /*load*/, std::span<const FieldSample> samples) {
        return SendItems(samples, response, stream, fill);
      },
      progress);
}

}  // namespace

absl::Status ServeArray(State& state, const v1::DownloadSolutionRequest& request,
                        grpc::ServerWriter<v1::DownloadSolutionResponse>& writer) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", request.name()));
  const Solution& solution = stored->solution;
  if (request.refined() && !solution.refined) return NotRefined();
  const RefinedSolution* refined =
      request.refined() && solution.refined ? &*solution.refined : nullptr;
  const std::vector<double>& shares =
      refined != nullptr ? refined->error_shares : solution.error_shares;
  if (request.array() == kErrorShares && !shares.empty())
    return SendBytes(shares, writer, &v1::DownloadSolutionResponse::mutable_values);
  const std::vector<SurfaceArray>& arrays = refined != nullptr ? refined->arrays : solution.arrays;
  const auto array = request.array().empty()
                         ? arrays.begin()
                         : std::ranges::find(arrays, request.array(), &SurfaceArray::name);
  if (array == arrays.end()) {
    const auto name = [](std::string* text, const SurfaceArray& each) { *text += each.name; };
    return InvalidField("array", Quoted(request.array()),
                        "this solution has " + absl::StrJoin(arrays, " and ", name));
  }
  v1::DownloadSolutionResponse response;
  const auto fill = [&](std::span<const Scalar> values) {
    AppendNumbers(values, stored->solution.is_complex, *response.mutable_values());
  };
  for (int64_t load = 0; load < array->values.count(); ++load)
    H2BEM_RETURN_IF_ERROR(SendItems<Scalar>(array->values.Entries(load), response, writer, fill));
  return absl::OkStatus();
}

absl::Status ServeCapacitance(State& state, const v1::DownloadCapacitanceRequest& request,
                              grpc::ServerWriter<v1::DownloadCapacitanceResponse>& writer) {
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", request.name()));
  const CapacitanceMatrix& matrix = stored->solution.capacitance;
  if (matrix.conductors.empty())
    return InvalidField("name", Quoted(request.name()),
                        "that is not the solution of a capacitance");
  using Response = v1::DownloadCapacitanceResponse;
  using Entries = google::protobuf::RepeatedField<double>* (Response::*)();
  Response response;
  const auto send = [&](const std::vector<double>& all, Entries entries_of) {
    return SendItems<double>(all, response, writer, [&](std::span<const double> entries) {
      (response.*entries_of)()->Add(entries.begin(), entries.end());
    });
  };
  H2BEM_RETURN_IF_ERROR(send(matrix.farads, &Response::mutable_farads));
  H2BEM_RETURN_IF_ERROR(send(matrix.siemens, &Response::mutable_siemens));
  H2BEM_RETURN_IF_ERROR(send(matrix.farad_errors, &Response::mutable_farad_errors));
  return send(matrix.siemens_errors, &Response::mutable_siemens_errors);
}

absl::Status ServeRefinedMesh(State& state, const v1::DownloadRefinedMeshRequest& request,
                              grpc::ServerWriter<v1::DownloadRefinedMeshResponse>& writer) {
  using Response = v1::DownloadRefinedMeshResponse;
  H2BEM_ASSIGN_OR_RETURN(const auto stored, state.solutions.Get("name", request.name()));
  const Solution& solution = stored->solution;
  if (!solution.refined) return NotRefined();
  const RefinedBoundary& mesh = *solution.refined->mesh;
  H2BEM_RETURN_IF_ERROR(
      SendBytes(mesh.checked.surface.vertices, writer, &Response::mutable_vertices));
  H2BEM_RETURN_IF_ERROR(
      SendBytes(mesh.checked.surface.triangles, writer, &Response::mutable_triangles));
  return SendBytes(mesh.sources, writer, &Response::mutable_source_triangles);
}

absl::Status ServeField(State& state, const grpc::ServerContext& context, FieldStream& stream) {
  return WithRequest<v1::EvaluateFieldRequest>(
      state, context, stream, Bulk::kUsual, [&](auto& request) {
        return WithPoints(
            state, context, request.name(), "points", *request.mutable_points(),
            [&](const StoredSolution& stored, const auto& points, Progress& progress) {
              return SendField(state, request, stored, points, stream, progress);
            });
      });
}

absl::Status ServeFarField(State& state, const grpc::ServerContext& context,
                           FarFieldStream& stream) {
  return WithRequest<v1::EvaluateFarFieldRequest>(
      state, context, stream, Bulk::kUsual, [&](auto& request) {
        return WithPoints(
            state, context, request.name(), "directions", *request.mutable_directions(),
            [&](const StoredSolution& stored, const auto& directions, Progress& progress) {
              return SendFarField(state, request.total(), stored, directions, stream, progress);
            });
      });
}

}  // namespace h2bem::server
