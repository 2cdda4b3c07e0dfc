#include "server/wire/operator_spec.h"

#include <gmock/gmock.h>

#include <complex>
#include <set>
#include <stdexcept>
#include <string>

#include "google/protobuf/text_format.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

// A single layer, with the fields of `text` on top.
v1::OperatorSpec Spec(const std::string& text) {
  v1::OperatorSpec spec;
  spec.set_mesh("meshes/a");
  spec.set_kind(v1::OPERATOR_KIND_SINGLE_LAYER);
  if (!google::protobuf::TextFormat::MergeFromString(text, &spec)) throw std::runtime_error(text);
  return spec;
}

absl::StatusOr<OperatorSpec> Parse(const std::string& text) {
  return ParseOperatorSpec(Spec(text), Device::kAuto);
}

std::string NameOf(const std::string& text) { return OperatorName(ValueOf(Parse(text))); }

TEST(OperatorSpecTest, SpellingOutADefaultKeepsTheName) {
  for (const char* text : {"tolerance: 1e-4", "wavenumber {}",
                           "wavenumber { real: -0.0 imaginary: -0.0 }", "row_space: SPACE_P0",
                           "column_space: SPACE_P0", "device: DEVICE_AUTO", "expert_options {}"}) {
    EXPECT_EQ(NameOf(text), NameOf("")) << text;
  }
}

TEST(OperatorSpecTest, EveryOtherChangeGivesAnotherName) {
  std::set<std::string> names;
  for (const char* text :
       {"", "mesh: 'meshes/b'", "kind: OPERATOR_KIND_DOUBLE_LAYER", "wavenumber { real: 1 }",
        "wavenumber { imaginary: 1 }", "tolerance: 1e-5", "tolerance: 0",
        "expert_options { eta: 0 }", "expert_options { delta: 0 }", "device: DEVICE_CPU",
        "device: DEVICE_CUDA", "form: OPERATOR_FORM_WAVES"}) {
    EXPECT_TRUE(names.insert(NameOf(text)).second) << text;
  }
}

TEST(OperatorSpecTest, EveryFieldSurvivesTheWayToTheEngineAndBack) {
  const v1::OperatorSpec proto = Spec(R"(
      kind: OPERATOR_KIND_DOUBLE_LAYER wavenumber { real: 2.5 imaginary: 1 }
      row_space: SPACE_P1 column_space: SPACE_P1_ZERO_RIM tolerance: 1e-6 device: DEVICE_CPU
      form: OPERATOR_FORM_WAVES
      expert_options { eta: 1 delta: 2 green_points: 3 aca_epsilon: 4 leaf_size: 5 regular_order: 6
                       singular_order: 7 package_bytes: 8 workers_per_device: 9 })");
  const OperatorSpec spec = ValueOf(ParseOperatorSpec(proto, Device::kAuto));
  EXPECT_EQ(spec.options.weights, Term::kDoubleLayer);
  EXPECT_EQ(ToProto(spec).DebugString(), proto.DebugString());
}

TEST(OperatorSpecTest, EqualSumsHaveOneName) {
  const std::string sum = "kind: OPERATOR_KIND_SUM ";
  const std::string mass = "terms { kind: OPERATOR_KIND_MASS weight { imaginary: 2 } }";
  const std::string half = "terms { kind: OPERATOR_KIND_SINGLE_LAYER weight { real: 0.5 } }";
  EXPECT_EQ(NameOf(sum + half + half), NameOf(""));
  EXPECT_EQ(NameOf(sum + "terms { kind: OPERATOR_KIND_SINGLE_LAYER }"), NameOf(""));
  EXPECT_EQ(NameOf(sum + mass + half), NameOf(sum + half + mass));
  EXPECT_NE(NameOf(sum + mass + half), NameOf(sum + half));
  const Weights weights = ValueOf(Parse(sum + mass + half)).options.weights;
  EXPECT_EQ(weights[Term::kMass], std::complex<double>(0, 2));
  EXPECT_EQ(weights[Term::kSingleLayer], 0.5);
  EXPECT_THAT(Parse(sum), IsInvalid("spec.terms is"));
  EXPECT_THAT(Parse(mass), IsInvalid("must be OPERATOR_KIND_SUM"));
  EXPECT_THAT(Parse(sum + mass + "terms { kind: OPERATOR_KIND_SUM }"),
              IsInvalid("spec.terms[1].kind is 6"));
}

TEST(OperatorSpecTest, RefusesUnknownEnumValues) {
  EXPECT_THAT(Parse("kind: 0"), IsInvalid("spec.kind is 0: it must be"));
  EXPECT_THAT(Parse("kind: 77"), IsInvalid("spec.kind is 77"));
  EXPECT_THAT(Parse("row_space: 77"), IsInvalid("spec.row_space is 77"));
  EXPECT_THAT(Parse("column_space: -1"), IsInvalid("spec.column_space is -1"));
  EXPECT_THAT(Parse("device: 77"), IsInvalid("spec.device is 77"));
}

}  // namespace
}  // namespace h2bem::server
