#include "server/wire/operator_spec.h"

#include <algorithm>
#include <array>
#include <complex>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/base/names.h"
#include "server/wire/common.h"

namespace h2bem::server {
namespace {

// These follow the order of Term, SpaceKind and OperatorForm.
constexpr std::array kKinds = {v1::OPERATOR_KIND_SINGLE_LAYER, v1::OPERATOR_KIND_DOUBLE_LAYER,
                               v1::OPERATOR_KIND_ADJOINT_DOUBLE_LAYER,
                               v1::OPERATOR_KIND_HYPERSINGULAR, v1::OPERATOR_KIND_MASS};
constexpr std::array kSpaces = {v1::SPACE_P0, v1::SPACE_P1, v1::SPACE_P1_ZERO_RIM};
constexpr std::array kForms = {v1::OPERATOR_FORM_BLOCKS, v1::OPERATOR_FORM_WAVES,
                               v1::OPERATOR_FORM_ROUNDED_WAVES};
static_assert(kKinds.size() == kTerms.size());

absl::StatusOr<Term> ParseTerm(absl::string_view field, v1::OperatorKind kind,
                               absl::string_view rule) {
  const auto* found = std::ranges::find(kKinds, kind);
  if (found == kKinds.end()) return InvalidField(field, kind, rule);
  return static_cast<Term>(found - kKinds.begin());
}

absl::StatusOr<Weights> ParseWeights(const v1::OperatorSpec& proto) {
  if (proto.kind() != v1::OPERATOR_KIND_SUM) {
    if (!proto.terms().empty()) {
      return InvalidField("spec.kind", proto.kind(),
                          "it must be OPERATOR_KIND_SUM, since there are terms");
    }
    H2BEM_ASSIGN_OR_RETURN(
        const Term term,
        ParseTerm("spec.kind", proto.kind(), "it must be a value of OperatorKind from 1 to 6"));
    return Weights(term);
  }
  if (proto.terms().empty()) {
    return InvalidField("spec.terms", "empty", "OPERATOR_KIND_SUM needs at least one");
  }
  Weights weights;
  for (int index = 0; index < proto.terms_size(); ++index) {
    const v1::OperatorTerm& given = proto.terms(index);
    H2BEM_ASSIGN_OR_RETURN(const Term term,
                           ParseTerm(absl::StrCat("spec.terms[", index, "].kind"), given.kind(),
                                     "it must be a value of OperatorKind from 1 to 5"));
    weights[term] += given.has_weight() ? ParseComplex(given.weight()) : 1;
  }
  return weights;
}

void SetWeights(const Weights& weights, v1::OperatorSpec& proto) {
  const std::optional<Term> sole = weights.sole_term();
  proto.set_kind(sole ? kKinds[static_cast<int>(*sole)] : v1::OPERATOR_KIND_SUM);
  for (const Term term : kTerms) {
    if (sole || !weights.HasAny(term)) continue;
    v1::OperatorTerm& added = *proto.add_terms();
    added.set_kind(kKinds[static_cast<int>(term)]);
    SetComplex(weights[term], *added.mutable_weight());
  }
}

absl::StatusOr<SpaceKind> ParseSpace(absl::string_view field, v1::Space space,
                                     SpaceKind default_space) {
  if (space == v1::SPACE_UNSPECIFIED) return default_space;
  const auto* found = std::ranges::find(kSpaces, space);
  if (found != kSpaces.end()) return static_cast<SpaceKind>(found - kSpaces.begin());
  return InvalidField(field, space, "it must be unset, SPACE_P0, SPACE_P1 or SPACE_P1_ZERO_RIM");
}

absl::StatusOr<OperatorForm> ParseForm(v1::OperatorForm form) {
  if (form == v1::OPERATOR_FORM_UNSPECIFIED) return OperatorForm::kBlocks;
  const auto* found = std::ranges::find(kForms, form);
  if (found != kForms.end()) return static_cast<OperatorForm>(found - kForms.begin());
  return InvalidField("spec.form", form, "it must be a value of OperatorForm from 0 to 3");
}

v1::Space SpaceOf(SpaceKind kind) { return kSpaces[static_cast<int>(kind)]; }

}  // namespace

ExpertOptions ParseExpertOptions(const v1::ExpertOptions& proto) {
  ExpertOptions options;
  if (proto.has_eta()) options.eta = proto.eta();
  if (proto.has_delta()) options.delta = proto.delta();
  if (proto.has_green_points()) options.green_points = proto.green_points();
  if (proto.has_aca_epsilon()) options.aca_epsilon = proto.aca_epsilon();
  if (proto.has_leaf_size()) options.leaf_size = proto.leaf_size();
  if (proto.has_regular_order()) options.regular_order = proto.regular_order();
  if (proto.has_singular_order()) options.singular_order = proto.singular_order();
  if (proto.has_package_bytes()) options.package_bytes = proto.package_bytes();
  if (proto.has_workers_per_device()) options.workers_per_device = proto.workers_per_device();
  return options;
}

absl::StatusOr<OperatorSpec> ParseOperatorSpec(const v1::OperatorSpec& proto,
                                               Device default_device) {
  OperatorSpec spec;
  spec.mesh = proto.mesh();
  AssemblyOptions& options = spec.options;
  H2BEM_ASSIGN_OR_RETURN(options.weights, ParseWeights(proto));
  options.wavenumber = ParseComplex(proto.wavenumber());
  H2BEM_ASSIGN_OR_RETURN(options.row_space,
                         ParseSpace("spec.row_space", proto.row_space(), SpaceKind::kP0));
  H2BEM_ASSIGN_OR_RETURN(options.column_space, ParseSpace("spec.column_space", proto.column_space(),
                                                          options.row_space.kind()));
  if (proto.has_tolerance()) options.tolerance = proto.tolerance();
  options.expert = ParseExpertOptions(proto.expert_options());
  H2BEM_ASSIGN_OR_RETURN(options.form, ParseForm(proto.form()));
  H2BEM_ASSIGN_OR_RETURN(spec.device, ParseDevice("spec.device", proto.device(), default_device));
  return spec;
}

v1::OperatorSpec ToProto(const OperatorSpec& spec) {
  const AssemblyOptions& options = spec.options;
  v1::OperatorSpec proto;
  proto.set_mesh(spec.mesh);
  SetWeights(options.weights, proto);
  SetComplex(options.wavenumber, *proto.mutable_wavenumber());
  proto.set_row_space(SpaceOf(options.row_space.kind()));
  proto.set_column_space(SpaceOf(options.column_space.kind()));
  proto.set_tolerance(options.tolerance);
  proto.set_device(ToProto(spec.device));
  *proto.mutable_expert_options() = ToProto(options.expert);
  proto.set_form(kForms[static_cast<int>(options.form)]);
  return proto;
}

v1::ExpertOptions ToProto(const ExpertOptions& options) {
  v1::ExpertOptions proto;
  if (options.eta) proto.set_eta(*options.eta);
  if (options.delta) proto.set_delta(*options.delta);
  if (options.green_points) proto.set_green_points(*options.green_points);
  if (options.aca_epsilon) proto.set_aca_epsilon(*options.aca_epsilon);
  if (options.leaf_size) proto.set_leaf_size(*options.leaf_size);
  if (options.regular_order) proto.set_regular_order(*options.regular_order);
  if (options.singular_order) proto.set_singular_order(*options.singular_order);
  if (options.package_bytes) proto.set_package_bytes(*options.package_bytes);
  if (options.workers_per_device) proto.set_workers_per_device(*options.workers_per_device);
  return proto;
}

std::string OperatorName(const OperatorSpec& spec) {
  v1::OperatorSpec proto = ToProto(spec);
  // Stored operators of blocks have names that were made without this field.
  if (proto.form() == v1::OPERATOR_FORM_BLOCKS) proto.clear_form();
  // A message that is built here has no maps and no unknown fields, so its bytes are repeatable.
  return NameFromContent(kOperators, {proto.SerializeAsString()});
}

}  // namespace h2bem::server
