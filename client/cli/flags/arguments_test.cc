#include "client/cli/flags/arguments.h"

#include <complex>
#include <utility>

#include "absl/status/status.h"
#include "client/base/field_path.h"
#include "client/cli/flags/field_flags.h"
#include "client/cli/flags/operator_sum.h"
#include "client/cli/flags/wavenumber.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

using Complex = std::complex<double>;

absl::StatusOr<Arguments> Parse(std::vector<const char*> words) {
  words.insert(words.begin(), "h2bem");
  return ParseArguments(words);
}

testing::AssertionResult Refuses(std::vector<const char*> words, const std::string& part) {
  return Fails(Parse(std::move(words)), absl::StatusCode::kInvalidArgument, part);
}

testing::AssertionResult AssembleRefuses(const char* flag, const std::string& part) {
  return Refuses({"assemble", "m.off", "--operator=single-layer", flag}, part);
}

TEST(WavenumberTest, ReadsTheUsualSpellingsAndItsOwn) {
  const std::vector<std::pair<std::string, Complex>> cases = {{"3", 3},
                                                              {"-.5", -0.5},
                                                              {"+3.", 3},
                                                              {"2.5+1i", {2.5, 1}},
                                                              {"0+2i", {0, 2}},
                                                              {"2i", {0, 2}},
                                                              {"i", {0, 1}},
                                                              {"1-i", {1, -1}},
                                                              {"1e+2", 100},
                                                              {"1e+2j", {0, 100}},
                                                              {"(1+2j)", {1, 2}},
                                                              {"1 + 2i", {1, 2}},
                                                              {"1e-3+2e-1j", {1e-3, 0.2}}};
  for (const auto& [text, value] : cases) {
    EXPECT_EQ(Must(ParseWavenumber(text)), value) << text;
    EXPECT_EQ(Must(ParseWavenumber(FormatWavenumber(value))), value) << text;
  }
}

TEST(WavenumberTest, RefusesAllElse) {
  for (const char* text : {"", "+", "k", "nan", "inf", "1e999", "1+2", "2i+1", "1 2i", "1+2i3",
                           "2,5", "1++2i", "1+-2i", "2ii", "0x10", "1e", ".", "(1"}) {
    EXPECT_FALSE(ParseWavenumber(text).ok()) << text;
  }
}

TEST(ArgumentsTest, ReadsEveryFlagOfApply) {
  const Arguments arguments = Must(Parse({"--json",
                                          "apply",
                                          "m.off",
                                          "--operator=double-layer",
                                          "--wavenumber",
                                          "-2.5+1i",
                                          "--tolerance=1e-6",
                                          "--space=p0",
                                          "--trial-space=p0",
                                          "--in=x.npy",
                                          "--out",
                                          "y.npy",
                                          "--repeat=7",
                                          "--adjoint",
                                          "--device=cpu",
                                          "--threads=3",
                                          "--eta=1.5",
                                          "--delta=0.5",
                                          "--green-points=4",
                                          "--aca-epsilon=1e-5",
                                          "--leaf-size=16",
                                          "--regular-order=2",
                                          "--singular-order=5",
                                          "--package-bytes=5000000000",
                                          "--workers-per-device=6"}));
  EXPECT_EQ(arguments.command, Command::kApply);
  EXPECT_EQ(arguments.source + arguments.in + arguments.out, "m.offx.npyy.npy");
  EXPECT_TRUE(arguments.json);
  EXPECT_EQ(arguments.repeat, 7);
  EXPECT_EQ(arguments.threads, 3);
  EXPECT_EQ(arguments.transposition, Transposition::kAdjoint);
  EXPECT_EQ(arguments.operator_flags.size(), 14U);
  const OperatorSpec& spec = arguments.spec;
  EXPECT_EQ(spec.kind, OperatorKind::kDoubleLayer);
  EXPECT_EQ(spec.wavenumber, Complex(-2.5, 1));
  EXPECT_EQ(spec.tolerance, 1e-6);
  EXPECT_EQ(spec.device, Device::kCpu);
  const ExpertOptions expected = {.eta = 1.5,
                                  .delta = 0.5,
                                  .green_points = 4,
                                  .aca_epsilon = 1e-5,
                                  .leaf_size = 16,
                                  .regular_order = 2,
                                  .singular_order = 5,
                                  .package_bytes = 5'000'000'000,
                                  .workers_per_device = 6};
  EXPECT_EQ(spec.expert, expected);
}

TEST(ArgumentsTest, ReadsOperatorsAndSpaces) {
  const OperatorSpec spec = Must(Parse({"assemble", "m.off", "--operator=adjoint-double-layer",
                                        "--space=p1", "--trial-space=p1-zero-rim"}))
                                .spec;
  EXPECT_EQ(spec.kind, OperatorKind::kAdjointDoubleLayer);
  EXPECT_TRUE(spec.terms.empty());
  EXPECT_EQ(spec.row_space, Space::kP1);
  EXPECT_EQ(spec.column_space, Space::kP1ZeroRim);
  EXPECT_TRUE(AssembleRefuses("--space=p2", "--space: 'p2' is unknown; use p0 or p1 or"));
}

TEST(OperatorSumTest, ReadsSumsAndItsOwn) {
  using enum OperatorKind;
  const std::vector<std::pair<std::string, std::vector<OperatorTerm>>> cases = {
      {"0.5*mass+double-layer-3i*single-layer",
       {{kMass, 0.5}, {kDoubleLayer, 1}, {kSingleLayer, {0, -3}}}},
      {" -mass - adjoint-double-layer ", {{kMass, -1}, {kAdjointDoubleLayer, -1}}},
      {"mass-double-layer-hypersingular", {{kMass, 1}, {kDoubleLayer, -1}, {kHypersingular, -1}}},
      {"1e-3 * mass-(1-2j)*hypersingular+i*mass",
       {{kMass, 1e-3}, {kHypersingular, {-1, 2}}, {kMass, {0, 1}}}}};
  for (const auto& [text, terms] : cases) {
    EXPECT_EQ(Must(ParseOperatorSum(text)), terms) << text;
    OperatorSpec spec;
    SetOperator(terms, spec);
    EXPECT_EQ(Must(ParseOperatorSum(FormatOperator(spec))), terms) << text;
  }
}

TEST(OperatorSumTest, RefusesAllElse) {
  for (const char* text :
       {"", "+", "mass+", "2", "2mass", "mass*2", "mass mass", "1+2i*mass", "1.2.3*mass", "(1*mass",
        "mass++mass", "single", "triple-layer", "1e999*mass", "2*-mass"}) {
    EXPECT_FALSE(ParseOperatorSum(text).ok()) << text;
  }
  EXPECT_FALSE(ParseOperatorSum(std::string(100000, 'a')).ok());
}

TEST(ArgumentsTest, NamesTheFlagAtFault) {
  EXPECT_TRUE(Refuses({}, "a command is required"));
  EXPECT_TRUE(Refuses({"assmble", "m.off"}, "'assmble' is not a command"));
  EXPECT_TRUE(Refuses({"mesh"}, "MESH"));
  EXPECT_TRUE(Refuses({"assemble", "m.off"}, "--operator"));
  EXPECT_TRUE(
      Refuses({"assemble", "m.off", "--operator=triple"}, "use single-layer or double-layer"));
  EXPECT_TRUE(Refuses({"mesh", "m.off", "--out=", "--json"}, "--out: the value is empty"));
  EXPECT_TRUE(Refuses({"mesh", "m.off", "--out", ""}, "--out: the value is empty"));
  EXPECT_TRUE(Refuses({"mesh", "m.off", "--server=a:1", "--threads=2"}, "--threads excludes"));
  EXPECT_TRUE(Refuses({"apply", "m", "--in=x", "--out=y", "--adjoint", "--transpose"}, "excludes"));
  EXPECT_TRUE(Refuses({"apply", "m", "--in=x", "--out=y", "--repeat=0"}, "--repeat"));
  EXPECT_TRUE(AssembleRefuses("--detach", "--detach requires --server"));
  EXPECT_TRUE(AssembleRefuses("--wavenumber=3x", "--wavenumber: '3x'"));
  EXPECT_TRUE(AssembleRefuses("--tolerance=small", "--tolerance"));
  EXPECT_TRUE(AssembleRefuses("--leaf-size=2.5", "--leaf-size"));
  EXPECT_TRUE(AssembleRefuses("--leaf-size=4294967312", "--leaf-size"));
  EXPECT_TRUE(AssembleRefuses("--device=tpu", "--device"));
  EXPECT_TRUE(AssembleRefuses("--threads=0", "--threads"));
  EXPECT_TRUE(AssembleRefuses("--operator=double-layer", "--operator"));
  EXPECT_TRUE(AssembleRefuses("--tolerence=1e-3", "--tolerence"));
}

TEST(ArgumentsTest, RefusesANameThatPromisesAnotherFormat) {
  EXPECT_TRUE(AssembleRefuses("--out=a.npy", "--out: 'a.npy' ends in .npy, but only .h2op"));
  EXPECT_TRUE(Refuses({"apply", "m", "--in=x", "--out=y.CSV"}, "ends in .csv, but only .npy"));
  EXPECT_TRUE(Refuses({"mesh", "m", "--vertex-map=map.txt"}, "--vertex-map: 'map.txt' ends in"));
  for (const char* out : {"--out=a.h2op", "--out=a.bin", "--out=/dev/stdout"}) {
    EXPECT_TRUE(Parse({"assemble", "m", "--operator=mass", out}).ok()) << out;
  }
}

TEST(ArgumentsTest, TakesAListOfGpusOnlyWhereItCanHaveAnEffect) {
  const Arguments arguments = Must(Parse({"devices", "--gpus=2,0"}));
  EXPECT_EQ(arguments.command, Command::kDevices);
  EXPECT_EQ(arguments.gpus, (std::vector{2, 0}));
  for (const char* list : {"", "a", "-1", "+1", "0,", ",0", "0 1", "0-2", "1.5", "4294967296"}) {
    EXPECT_TRUE(Refuses({"devices", "--gpus", list}, "--gpus")) << list;
  }
  EXPECT_TRUE(AssembleRefuses("--gpus=1,0,1", "--gpus: '1,0,1' names GPU 1 twice"));
  EXPECT_TRUE(Refuses({"devices", "--gpus=0", "--server=a:1"}, "--gpus excludes --server"));
  EXPECT_TRUE(Refuses({"--gpus=0", "mesh", "m", "--device=cpu"}, "--gpus excludes --device=cpu"));
  EXPECT_TRUE(Refuses({"devices", "m.off"}, "m.off"));
}

TEST(ArgumentsTest, TakesOneListOfConductors) {
  EXPECT_EQ(FieldsText(Must(Parse({"capacitance", "m.off", "--conductors=a,b"})).solve.fields),
            "problem { conductors: ['a', 'b']}\n");
  EXPECT_TRUE(
      Refuses({"capacitance", "m.off", "--conductors=a", "--conductors=b"}, "--conductors"));
}

TEST(ArgumentsTest, PassesOnTheFlagsOfAnExtraction) {
  const Arguments arguments = Must(Parse(
      {"capacitance", "m.off", "--floating=a,b", "--floating=c", "--columns=d",
       "--permittivity=4+0.5i", "--half-space=z=0:ground", "--frequency=2kHz", "--density=2"}));
  EXPECT_EQ(FieldsText(arguments.solve.fields),
            "problem { floating: ['a', 'b']}\nproblem { floating: ['c']}\n"
            "problem { columns: ['d']}\nproblem { relative_permittivity: 4}\n"
            "problem { imaginary_permittivity: 0.5}\n"
            "problem { half_space: { axis: AXIS_Z position: 0 odd: true }}\n"
            "problem { frequency: 2000}\n");
  EXPECT_EQ(arguments.warnings,
            std::vector<std::string>{"--density has no effect on a capacitance."});
  EXPECT_TRUE(Refuses({"capacitance", "m", "--frequency=1,2"}, "must be one frequency"));
  EXPECT_TRUE(Refuses({"capacitance", "m", "--detach", "--spice=a.cir"}, "--detach writes no"));
}

TEST(ArgumentsTest, TakesMixedDataMediaAndMirrors) {
  EXPECT_TRUE(Parse({"solve", "m", "--dirichlet=a=1", "--neumann=0", "--impedance=b=2"}).ok());
  EXPECT_EQ(
      Must(Parse({"solve", "m", "--medium=1,2,3:density=2", "--medium=a:density=3", "--density=4"}))
          .solve.medium_points,
      (std::vector<Point>{{1, 2, 3}}));
  EXPECT_TRUE(
      Parse({"solve", "m", "--velocity=1", "--half-space=z=0:rigid", "--far-field=f.csv"}).ok());
  EXPECT_TRUE(Refuses({"solve", "m", "--dirichlet=a=1", "--impedance=a=2"},
                      "--dirichlet excludes --impedance"));
  EXPECT_TRUE(
      Refuses({"solve", "m", "--neumann=0", "--half-space=z=0:soft", "--interior"}, "excludes"));
  EXPECT_TRUE(
      Refuses({"solve", "m", "--neumann=0", "--half-space=z=0:soft", "--half-space=x=0:soft"},
              "--half-space"));
}

TEST(ArgumentsTest, EachHelpHasExamples) {
  EXPECT_NE(Must(Parse({"--help"})).text.find("Examples:\n  h2bem "), std::string::npos);
  for (const char* command : {"mesh", "assemble", "apply", "devices"}) {
    EXPECT_NE(
        Must(Parse({command, "--help"})).text.find(std::string("Examples:\n  h2bem ") + command),
        std::string::npos);
  }
  EXPECT_TRUE(Must(Parse({"--version"})).text.starts_with("h2bem 0."));
}

TEST(ArgumentsTest, TakesHelpAsAWordToo) {
  EXPECT_EQ(Must(Parse({"help"})).text, Must(Parse({"--help"})).text);
  EXPECT_EQ(Must(Parse({"help", "solve"})).text, Must(Parse({"solve", "--help"})).text);
}

std::string Flagged(const std::string& path, const char* message) {
  const absl::Status status = WithFieldPath(absl::InvalidArgumentError(message), path);
  return std::string(InTermsOfFlags(status, {{{"--neumann", "problem.loads[]", ""},
                                              {"--medium", "problem.media", ""}}})
                         .message());
}

TEST(FlagErrorsTest, PutsTheFlagOfThePathInPlaceOfTheFirstWord) {
  EXPECT_EQ(Flagged("spec.expert_options.leaf_size", "expert_options.leaf_size is 0"),
            "--leaf-size is 0");
  EXPECT_EQ(Flagged("options.max_iterations", "options.max_iterations is 0"),
            "--max-iterations is 0");
  EXPECT_EQ(Flagged("spec.terms", "terms: all are zero"), "--operator: all are zero");
  EXPECT_EQ(Flagged("problem.loads[12].data[0].wave", "it is empty"), "--neumann is empty");
  EXPECT_EQ(Flagged("problem.loads[12].incident_waves[3]", "it is empty"), "--incident is empty");
  EXPECT_EQ(Flagged("problem.impedances[0].table", "it is empty"), "--impedance is empty");
  EXPECT_EQ(Flagged("problem.media[1].point", "it is (0, 0, 0)"), "--medium is (0, 0, 0)");
  EXPECT_EQ(Flagged("problem.media[1].sound_speed", "it is 0"), "--medium: sound-speed is 0");
  EXPECT_EQ(Flagged("wavenumbers[1]", "wavenumber is 9"), "--wavenumber is 9");
  EXPECT_EQ(Flagged("frequencies[1]", "wavenumber is 9"), "--frequency: the wavenumber is 9");
  EXPECT_EQ(Flagged("frequencies", "frequencies is 2000 long"), "--frequency is 2000 long");
}

TEST(FlagErrorsTest, LeavesAnErrorAloneUnlessItsPathHasAFlag) {
  EXPECT_EQ(Flagged("", "tolerance is 1"), "tolerance is 1");
  EXPECT_EQ(Flagged("source.file.content", "points.stl: it is empty"), "points.stl: it is empty");
  EXPECT_EQ(Flagged("problem.loads", "problem.loads has 0"), "problem.loads has 0");
  EXPECT_TRUE(InTermsOfFlags(absl::OkStatus()).ok());
}

}  // namespace
}  // namespace h2bem::client
