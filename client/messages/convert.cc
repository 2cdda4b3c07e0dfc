#include "client/messages/convert.h"

#include <cstddef>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

using client::FromMessage;

constexpr std::array kKinds = {
    std::pair(OperatorKind::kSingleLayer, v1::OPERATOR_KIND_SINGLE_LAYER),
    std::pair(OperatorKind::kDoubleLayer, v1::OPERATOR_KIND_DOUBLE_LAYER),
    std::pair(OperatorKind::kAdjointDoubleLayer, v1::OPERATOR_KIND_ADJOINT_DOUBLE_LAYER),
    std::pair(OperatorKind::kHypersingular, v1::OPERATOR_KIND_HYPERSINGULAR),
    std::pair(OperatorKind::kMass, v1::OPERATOR_KIND_MASS),
    std::pair(OperatorKind::kSum, v1::OPERATOR_KIND_SUM),
};
constexpr std::array kSpaces = {
    std::pair(Space::kP0, v1::SPACE_P0),
    std::pair(Space::kP1, v1::SPACE_P1),
    std::pair(Space::kP1ZeroRim, v1::SPACE_P1_ZERO_RIM),
};
constexpr std::array kForms = {
    std::pair(OperatorForm::kBlocks, v1::OPERATOR_FORM_UNSPECIFIED),
    std::pair(OperatorForm::kBlocks, v1::OPERATOR_FORM_BLOCKS),
    std::pair(OperatorForm::kWaves, v1::OPERATOR_FORM_WAVES),
    std::pair(OperatorForm::kRoundedWaves, v1::OPERATOR_FORM_ROUNDED_WAVES),
};
constexpr std::array kDevices = {
    std::pair(Device::kServerDefault, v1::DEVICE_UNSPECIFIED),
    std::pair(Device::kAuto, v1::DEVICE_AUTO),
    std::pair(Device::kCpu, v1::DEVICE_CPU),
    std::pair(Device::kCuda, v1::DEVICE_CUDA),
};

template <class Ours, class Theirs, size_t kSize>
absl::StatusOr<Theirs> Encode(const std::array<std::pair<Ours, Theirs>, kSize>& table, Ours value,
                              const char* field) {
  for (const auto& [ours, theirs] : table) {
    if (ours == value) return theirs;
  }
  return absl::InvalidArgumentError(absl::StrCat(field, " is kUnknown; it must be a known value"));
}

v1::ExpertOptions ToMessage(const ExpertOptions& options) {
  v1::ExpertOptions message;
  if (options.eta) message.set_eta(*options.eta);
  if (options.delta) message.set_delta(*options.delta);
  if (options.green_points) message.set_green_points(*options.green_points);
  if (options.aca_epsilon) message.set_aca_epsilon(*options.aca_epsilon);
  if (options.leaf_size) message.set_leaf_size(*options.leaf_size);
  if (options.regular_order) message.set_regular_order(*options.regular_order);
  if (options.singular_order) message.set_singular_order(*options.singular_order);
  if (options.package_bytes) message.set_package_bytes(*options.package_bytes);
  if (options.workers_per_device) message.set_workers_per_device(*options.workers_per_device);
  return message;
}

ExpertOptions FromMessage(const v1::ExpertOptions& message) {
  ExpertOptions options;
  if (message.has_eta()) options.eta = message.eta();
  if (message.has_delta()) options.delta = message.delta();
  if (message.has_green_points()) options.green_points = message.green_points();
  if (message.has_aca_epsilon()) options.aca_epsilon = message.aca_epsilon();
  if (message.has_leaf_size()) options.leaf_size = message.leaf_size();
  if (message.has_regular_order()) options.regular_order = message.regular_order();
  if (message.has_singular_order()) options.singular_order = message.singular_order();
  if (message.has_package_bytes()) options.package_bytes = message.package_bytes();
  if (message.has_workers_per_device()) options.workers_per_device = message.workers_per_device();
  return options;
}

OperatorSpec FromMessage(const v1::OperatorSpec& message) {
  std::vector<OperatorTerm> terms;
  for (const v1::OperatorTerm& term : message.terms()) {
    terms.push_back({Decode(kKinds, term.kind()), FromMessage(term.weight())});
  }
  return {.mesh = message.mesh(),
          .kind = Decode(kKinds, message.kind()),
          .wavenumber = FromMessage(message.wavenumber()),
          .tolerance = message.tolerance(),
          .row_space = Decode(kSpaces, message.row_space()),
          .column_space = Decode(kSpaces, message.column_space()),
          .device = Decode(kDevices, message.device()),
          .expert = FromMessage(message.expert_options()),
          .terms = std::move(terms),
          .form = Decode(kForms, message.form())};
}

DeviceSummary FromMessage(const v1::DeviceSummary& message) {
  return {.name = message.device(),
          .instruction_set = message.instruction_set(),
          .workers = message.worker_count(),
          .packages = message.package_count(),
          .share = message.share(),
          .failed_packages = message.failed_package_count(),
          .error = message.error_message()};
}

AssemblySummary FromMessage(const v1::AssemblySummary& message) {
  std::vector<DeviceSummary> devices;
  for (const v1::DeviceSummary& device : message.devices()) devices.push_back(FromMessage(device));
  return {.settings = FromMessage(message.settings()),
          .device = message.device(),
          .instruction_set = message.instruction_set(),
          .scalar_type = absl::AsciiStrToLower(
              absl::StripPrefix(v1::ScalarType_Name(message.scalar_type()), "SCALAR_TYPE_")),
          .total_seconds = message.total_seconds(),
          .trees_seconds = message.trees_seconds(),
          .bases_seconds = message.bases_seconds(),
          .entries_seconds = message.entries_seconds(),
          .max_rank = message.max_rank(),
          .mean_rank = message.mean_rank(),
          .near_blocks = message.near_block_count(),
          .far_blocks = message.far_block_count(),
          .near_bytes = message.near_bytes(),
          .coupling_bytes = message.coupling_bytes(),
          .basis_bytes = message.basis_bytes(),
          .packages = message.package_count(),
          .warnings = {message.warnings().begin(), message.warnings().end()},
          .devices = std::move(devices),
          .product_device = message.product_device(),
          .wave_levels = message.wave_level_count(),
          .wave_bytes = message.wave_bytes()};
}

}  // namespace

absl::StatusOr<v1::OperatorSpec> ToMessage(const OperatorSpec& spec) {
  CLIENT_ASSIGN_OR_RETURN(const v1::OperatorKind kind, Encode(kKinds, spec.kind, "kind"));
  CLIENT_ASSIGN_OR_RETURN(const v1::Space rows, Encode(kSpaces, spec.row_space, "row_space"));
  CLIENT_ASSIGN_OR_RETURN(
      const v1::Space columns,
      Encode(kSpaces, spec.column_space.value_or(spec.row_space), "column_space"));
  CLIENT_ASSIGN_OR_RETURN(const v1::Device device, ToMessage(spec.device));
  CLIENT_ASSIGN_OR_RETURN(const v1::OperatorForm form, Encode(kForms, spec.form, "form"));
  v1::OperatorSpec message;
  message.set_form(form);
  message.set_mesh(spec.mesh);
  message.set_kind(kind);
  *message.mutable_wavenumber() = ToMessage(spec.wavenumber);
  message.set_row_space(rows);
  message.set_column_space(columns);
  message.set_tolerance(spec.tolerance);
  message.set_device(device);
  *message.mutable_expert_options() = ToMessage(spec.expert);
  for (const OperatorTerm& term : spec.terms) {
    CLIENT_ASSIGN_OR_RETURN(const v1::OperatorKind of_term,
                            Encode(kKinds, term.kind, "a term's kind"));
    v1::OperatorTerm& added = *message.add_terms();
    added.set_kind(of_term);
    *added.mutable_weight() = ToMessage(term.weight);
  }
  return message;
}

OperatorInfo FromMessage(const v1::Operator& message) {
  return {.name = message.name(),
          .uid = message.uid(),
          .spec = FromMessage(message.spec()),
          .rows = message.row_count(),
          .columns = message.column_count(),
          .is_complex = message.complex_valued(),
          .is_symmetric = message.symmetric(),
          .bytes = message.size_bytes(),
          .summary = FromMessage(message.summary()),
          .shares_storage_with = message.shares_storage_with(),
          .pinned = message.pinned(),
          .evicted = message.evicted(),
          .uploaded = message.uploaded()};
}

MemoryEstimate FromMessage(const v1::MemoryEstimate& message) {
  return {.peak_bytes = message.peak_bytes(),
          .operator_bytes = message.operator_bytes(),
          .capacity_bytes = message.capacity_bytes(),
          .available_bytes = message.available_bytes()};
}

v1::Complex ToMessage(std::complex<double> value) {
  v1::Complex message;
  message.set_real(value.real());
  message.set_imaginary(value.imag());
  return message;
}

std::complex<double> FromMessage(const v1::Complex& message) {
  return {message.real(), message.imaginary()};
}

Point FromMessage(const v1::Point& message) { return {message.x(), message.y(), message.z()}; }

Box FromMessage(const v1::Box& message) {
  return {.low = FromMessage(message.low()), .high = FromMessage(message.high())};
}

absl::StatusOr<v1::Device> ToMessage(Device device) { return Encode(kDevices, device, "device"); }

Space FromMessage(v1::Space space) { return Decode(kSpaces, space); }

Device FromMessage(v1::Device device) { return Decode(kDevices, device); }

}  // namespace h2bem::client
