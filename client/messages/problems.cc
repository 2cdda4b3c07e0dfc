#include "client/messages/problems.h"

#include <array>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/base/bytes.h"
#include "client/base/sample_places.h"
#include "client/base/status_macros.h"
#include "client/base/utf8.h"
#include "client/messages/convert.h"
#include "google/protobuf/io/tokenizer.h"
#include "google/protobuf/text_format.h"

namespace h2bem::client {
namespace {

// The server's limit.
constexpr size_t kMostRequestBytes = size_t{64} << 20;

void Set(const Point& point, v1::Point& message) {
  message.set_x(point[0]);
  message.set_y(point[1]);
  message.set_z(point[2]);
}

void Set(const Wave& wave, v1::Wave& message) {
  if (const auto* source = std::get_if<PointSource>(&wave)) {
    Set(source->position, *message.mutable_point_source());
  } else {
    Set(std::get<PlaneWave>(wave).direction, *message.mutable_plane_wave());
  }
}

void Set(const FrequencyTable& table, v1::FrequencyTable& message) {
  for (const double frequency : table.frequencies) message.add_frequencies(frequency);
  for (const std::complex<double> value : table.values) *message.add_values() = ToMessage(value);
}

void Set(const Plane& plane, v1::Plane& message) {
  constexpr std::array kAxes = {v1::Plane::AXIS_X, v1::Plane::AXIS_Y, v1::Plane::AXIS_Z};
  message.set_axis(kAxes.at(static_cast<size_t>(plane.axis)));
  message.set_position(plane.position);
  message.set_odd(plane.is_odd);
}

void Set(const Medium& medium, v1::Medium& message) {
  if (const auto* point = std::get_if<Point>(&medium.region)) {
    Set(*point, *message.mutable_point());
  } else {
    message.set_group(EscapeInvalidUtf8(std::get<std::string>(medium.region)));
  }
  if (medium.relative_permittivity)
    *message.mutable_relative_permittivity() = ToMessage(*medium.relative_permittivity);
  if (medium.conductivity) message.set_conductivity(*medium.conductivity);
  if (medium.sound_speed) *message.mutable_sound_speed() = ToMessage(*medium.sound_speed);
  if (medium.density) *message.mutable_density() = ToMessage(*medium.density);
  if (medium.wavenumber) *message.mutable_wavenumber() = ToMessage(*medium.wavenumber);
}

// Both kinds of problem have these fields.
template <class Spec, class Problem>
void SetMediaAndMirrors(const Spec& spec, Problem& problem) {
  for (const Medium& medium : spec.media) Set(medium, *problem.add_media());
  for (const Plane& plane : spec.symmetry_planes) Set(plane, *problem.add_symmetry_planes());
  if (spec.half_space) Set(*spec.half_space, *problem.mutable_half_space());
  problem.set_conductivity(spec.conductivity);
}

v1::Problem::Condition ConditionValue(Condition condition) {
  return condition == Condition::kNeumann ? v1::Problem::CONDITION_NEUMANN
                                          : v1::Problem::CONDITION_DIRICHLET;
}

absl::Status Set(const BoundaryData& data, v1::BoundaryData& message) {
  message.set_group(EscapeInvalidUtf8(data.group));
  message.set_velocity(data.is_velocity);
  if (data.condition) message.set_condition(ConditionValue(*data.condition));
  if (data.table) {
    Set(*data.table, *message.mutable_table());
  } else if (const auto* formula = std::get_if<std::string>(&data.source)) {
    message.set_formula(EscapeInvalidUtf8(*formula));
  } else if (const auto* wave = std::get_if<Wave>(&data.source)) {
    Set(*wave, *message.mutable_wave());
  } else {
    const auto& values = std::get<Vectors>(data.source);
    CLIENT_RETURN_IF_ERROR(Validate(values));
    if (values.count != 1) {
      return absl::InvalidArgumentError(absl::StrCat("boundary data have ", values.count,
                                                     " vectors; give each a load of its own"));
    }
    message.mutable_values()->set_scalar_type(values.is_complex ? v1::SCALAR_TYPE_COMPLEX128
                                                                : v1::SCALAR_TYPE_FLOAT64);
    message.mutable_values()->set_values(std::string(AsBytes(values.values)));
  }
  return absl::OkStatus();
}

absl::Status Set(const SolverOptions& options, v1::SolverOptions& message) {
  if (options.tolerance) message.set_tolerance(*options.tolerance);
  if (options.residual) message.set_residual(*options.residual);
  if (options.max_iterations) message.set_max_iterations(*options.max_iterations);
  if (options.accuracy) message.set_accuracy(*options.accuracy);
  message.set_no_estimate(options.no_estimate);
  if (options.smooth_angle) message.set_smooth_angle(*options.smooth_angle);
  if (options.max_refined_triangles)
    message.set_max_refined_triangles(*options.max_refined_triangles);
  CLIENT_ASSIGN_OR_RETURN(const v1::Device device, ToMessage(options.device));
  message.set_device(device);
  return absl::OkStatus();
}

void Set(const Answer& answer, v1::Answer& message) {
  message.set_points(std::string(AsBytes(SamplePlaces(answer.points))));
  message.set_scattered(answer.scattered);
  message.set_gradient(answer.gradient);
  message.set_directions(std::string(AsBytes(SamplePlaces(answer.directions))));
  message.set_total(answer.total);
}

void Set(const AdaptiveOptions& options, v1::AdaptiveOptions& message) {
  if (options.tolerance) message.set_tolerance(*options.tolerance);
  if (options.max_solves) message.set_max_solves(*options.max_solves);
}

class FirstError : public google::protobuf::io::ErrorCollector {
 public:
  void AddError(int /*line*/, int /*column*/, const std::string& message) override {
    if (text.empty()) text = message;
  }

  std::string text;
};

template <class Request>
absl::Status MergeMoreFields(const std::string& text, Request& request) {
  Request more;
  FirstError error;
  google::protobuf::TextFormat::Parser parser;
  parser.RecordErrorsTo(&error);
  if (!parser.MergeFromString(text, &more))
    return absl::InvalidArgumentError(absl::StrCat("more_fields: ", error.text));
  request.MergeFrom(more);
  // The client itself acts on the other fields, so it must see them in the spec.
  more.clear_problem();
  more.clear_options();
  if (more.ByteSizeLong() == 0) return absl::OkStatus();
  return absl::InvalidArgumentError("more_fields may only have `problem` and `options`");
}

}  // namespace

absl::StatusOr<v1::SolveRequest> ToMessage(const ProblemSpec& spec) {
  v1::SolveRequest request;
  v1::Problem& problem = *request.mutable_problem();
  problem.set_mesh(spec.mesh);
  if (spec.side != Side::kDefault) {
    problem.set_side(spec.side == Side::kExterior ? v1::Problem::SIDE_EXTERIOR
                                                  : v1::Problem::SIDE_INTERIOR);
  }
  problem.set_condition(ConditionValue(spec.condition));
  for (const Load& load : spec.loads) {
    v1::Load& added = *problem.add_loads();
    for (const BoundaryData& data : load.data) CLIENT_RETURN_IF_ERROR(Set(data, *added.add_data()));
    for (const Wave& wave : load.incident) Set(wave, *added.add_incident_waves());
  }
  for (const Impedance& impedance : spec.impedances) {
    v1::Impedance& added = *problem.add_impedances();
    added.set_group(EscapeInvalidUtf8(impedance.group));
    if (impedance.table) {
      Set(*impedance.table, *added.mutable_table());
    } else {
      *added.mutable_value() = ToMessage(impedance.value);
    }
  }
  SetMediaAndMirrors(spec, problem);
  if (spec.relative_permittivity)
    *problem.mutable_relative_permittivity() = ToMessage(*spec.relative_permittivity);
  if (spec.sound_speed) problem.set_sound_speed(*spec.sound_speed);
  if (spec.density) problem.set_density(*spec.density);
  for (const std::complex<double> wavenumber : spec.wavenumbers)
    *request.add_wavenumbers() = ToMessage(wavenumber);
  for (const double frequency : spec.frequencies) request.add_frequencies(frequency);
  CLIENT_RETURN_IF_ERROR(Set(spec.options, *request.mutable_options()));
  request.set_detached(spec.detached);
  request.set_field_points(spec.field_points);
  request.set_part_of_sweep(spec.part_of_sweep);
  Set(spec.answer, *request.mutable_answer());
  if (spec.adaptive) Set(*spec.adaptive, *request.mutable_adaptive());
  CLIENT_RETURN_IF_ERROR(MergeMoreFields(spec.more_fields, request));
  if (request.ByteSizeLong() <= kMostRequestBytes) return request;
  return absl::InvalidArgumentError(
      absl::StrCat("the boundary data have ", request.ByteSizeLong(),
                   " bytes, and one solve takes ", kMostRequestBytes,
                   "; solve for fewer loads at a time, on a server that keeps the operators"));
}

absl::StatusOr<v1::ComputeCapacitanceRequest> ToMessage(const CapacitanceSpec& spec) {
  v1::ComputeCapacitanceRequest request;
  v1::CapacitanceProblem& problem = *request.mutable_problem();
  problem.set_mesh(spec.mesh);
  for (const std::string& group : spec.conductors) problem.add_conductors(EscapeInvalidUtf8(group));
  for (const std::string& group : spec.floating) problem.add_floating(EscapeInvalidUtf8(group));
  for (const std::string& name : spec.columns) problem.add_columns(EscapeInvalidUtf8(name));
  problem.set_relative_permittivity(spec.relative_permittivity);
  problem.set_imaginary_permittivity(spec.imaginary_permittivity);
  problem.set_frequency(spec.frequency);
  SetMediaAndMirrors(spec, problem);
  CLIENT_RETURN_IF_ERROR(Set(spec.options, *request.mutable_options()));
  request.set_detached(spec.detached);
  request.set_field_points(spec.field_points);
  CLIENT_RETURN_IF_ERROR(MergeMoreFields(spec.more_fields, request));
  return request;
}

}  // namespace h2bem::client
