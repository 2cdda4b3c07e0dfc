#include "engine/testing/random_questions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/formulations/solve_setting.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

// Bodies lie within about 1 of the origin.
class QuestionMaker {
 public:
  QuestionMaker(unsigned seed, int fineness) : seed_(seed), random_(seed), fineness_(fineness) {}

  RandomQuestion Make() && {
    using Maker = QuestionMaker;
    constexpr std::array<void (Maker::*)(), kKindsOfQuestions> kKinds = {
        &Maker::Conductor,   &Maker::ClosePlates,   &Maker::TwoConductors,  &Maker::CoatedConductor,
        &Maker::PatchOnSlab, &Maker::OverGround,    &Maker::RigidBody,      &Maker::SoftBody,
        &Maker::Piston,      &Maker::Screen,        &Maker::PenetrableBody, &Maker::MixedData,
        &Maker::Room,        &Maker::SourceOutside, &Maker::Sphere,         &Maker::HalfBody};
    (this->*kKinds[seed_ % kKindsOfQuestions])();
    made_.name += absl::StrFormat(", %d triangles", made_.body->boundary().areas().size());
    return std::move(made_);
  }

 private:
  // The standard's distributions differ between libraries.
  double Between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_()) / std::mt19937::max();
  }
  double LogBetween(double low, double high) {
    return std::exp(Between(std::log(low), std::log(high)));
  }
  bool Toss() { return Between(0, 1) < 0.5; }
  int Divisions(int least = 1) {
    return static_cast<int>(LogBetween(least, std::max(fineness_, least) + 0.99));
  }
  Vec3 SomeVector() { return {Between(-1, 1), Between(-1, 1), Between(-1, 1)}; }
  Vec3 SomeExtent() { return {1.2, Between(0.5, 1.2), Between(0.3, 1.2)}; }

  SurfaceMesh Brick(const Vec3& extent, int n) {
    return Moved(MakeBrick(extent, n, Toss() ? 1 : Between(1, 2)), -0.5 * extent);
  }
  SurfaceMesh Plate(const Vec3& extent, int n) {
    return Where(Brick({extent.x, extent.y, 1}, n), [](const Vec3& x) { return x.z == 0.5; });
  }
  SurfaceMesh Potato(int n) {
    SurfaceMesh mesh = Ball(n);
    const Vec3 wave = 3.0 * SomeVector();
    const double depth = Between(0, 0.25);
    for (Vec3& vertex : mesh.vertices)
      vertex = 0.7 * (1 + depth * std::sin(Dot(wave, vertex) + 1)) * vertex;
    return mesh;
  }
  SurfaceMesh SomeBody(int least = 1) {
    const int n = Divisions(least);
    return Toss() ? Brick(SomeExtent(), n) : Potato(n + 1);
  }

  void Use(std::string name, const Parts& parts) {
    made_.name = std::move(name);
    made_.body = BodyOf(parts);
  }
  void PoseCapacitance(const CapacitanceProblem& problem) {
    made_.question = AskCapacitance(*made_.body, problem);
  }

  // From 30 down to 5 triangles to a wavelength.
  double SomeWavenumber() { return LogBetween(0.2, 1.25) / TypicalEdge(made_.body->boundary()); }

  void Pose(const Problem& problem, double wavenumber) {
    AnswerSpec answer;
    const double choice = Between(0, 3);
    const char* wanted = "surface";
    if (choice < 1.3) {
      wanted = "points";
      answer.points = Shell(problem.is_exterior ? Between(1.3, 3) : Between(0.05, 0.12));
      answer.is_scattered = problem.is_exterior;
    } else if (choice < 2 && problem.is_exterior) {
      wanted = "far field";
      answer.directions = Shell(1);
    }
    made_.name += absl::StrFormat(", wavenumber %.2g, %s", wavenumber, wanted);
    made_.question = AskField(*made_.body, problem, wavenumber, std::move(answer));
  }
  Problem SomeScattering(Condition condition) {
    return Scattering(condition, {Wave::kPlane, SomeVector()});
  }

  void Conductor() {
    const bool has_needles = Between(0, 1) < 0.4;
    Use(has_needles ? "needle cylinder" : "conductor",
        {{"body",
          has_needles ? MakeNeedleCylinder(LogBetween(0.1, 1), 1, 3 * Divisions(2)) : SomeBody()}});
    PoseCapacitance({});
  }

  void ClosePlates() {
    const double gap = LogBetween(1e-3, 0.5);
    const SurfaceMesh low = Plate(SomeExtent(), Divisions());
    const SurfaceMesh high = Toss() ? low : Plate(SomeExtent(), Divisions());
    Use(absl::StrFormat("plates %.2g apart", gap),
        {{"low", low}, {"high", Moved(high, {0, 0, gap})}});
    PoseCapacitance({});
  }

  void TwoConductors() {
    const double gap = LogBetween(0.02, 1);
    const double size = LogBetween(0.1, 0.6);
    const SurfaceMesh brick = Brick(SomeExtent(), Divisions());
    Use(absl::StrFormat("ball %.2g from a brick", gap),
        {{"brick", brick}, {"ball", Ball(Divisions(2), size, {0.6 + gap + size, 0.1, 0})}});
    PoseCapacitance({});
  }

  void CoatedConductor() {
    const double permittivity = LogBetween(1.5, 1e3);
    const SurfaceMesh core = Moved(SomeBody(), {}, Between(0.2, 0.6));
    Use(absl::StrFormat("coat of %.3g", permittivity),
        {{"core", core}, {"coat", Brick({1.2, 1.2, 1.2}, Divisions())}});
    PoseCapacitance({{"core"}, {.media = {{.where = "coat", .permittivity = permittivity}}}});
  }

  void PatchOnSlab() {
    const double permittivity = LogBetween(1.5, 100);
    const double height = LogBetween(0.05, 0.5);
    const SurfaceMesh slab = MakeBrick({1, 1, height}, 4 * ((Divisions() + 3) / 4));
    const auto is_patch = [&](const Vec3& x) {
      return x.z > 0.999 * height && std::abs(x.x - 0.5) < 0.25 && x.y > 0.25 && x.y < 0.5;
    };
    const auto is_ground = [](const Vec3& x) { return x.z == 0; };
    Use(absl::StrFormat("patch on a slab of %.3g, %.2g high", permittivity, height),
        {{"patch", Where(slab, is_patch)},
         {"ground", Where(slab, is_ground)},
         {"slab", Where(slab, [&](const Vec3& x) { return !is_patch(x) && !is_ground(x); })}});
    PoseCapacitance(
        {{"patch", "ground"},
         {.media = {{.where = Vec3{0.4, 0.45, height / 2}, .permittivity = permittivity}}}});
  }

  void OverGround() {
    const double gap = LogBetween(0.01, 1);
    const Vec3 extent = SomeExtent();
    Use(absl::StrFormat("brick %.2g over a ground", gap), {{"brick", Brick(extent, Divisions())}});
    PoseCapacitance({{}, {.mirrors = {{}, Plane{2, -extent.z / 2 - gap, /*is_odd=*/true}}}});
  }

  void RigidBody() {
    Use("rigid body", {{"body", SomeBody(2)}});
    const Problem problem = SomeScattering(Condition::kNeumann);
    Pose(problem, SomeWavenumber());
  }

  void SoftBody() {
    Use("soft body", {{"body", SomeBody(2)}});
    const Problem problem = SomeScattering(Condition::kDirichlet);
    Pose(problem, SomeWavenumber());
  }

  void UseBrickWithEnds(const char* name) {
    const SurfaceMesh brick = Brick(SomeExtent(), Divisions(2));
    const auto is_front = [](const Vec3& x) { return x.x > 0.5999 && x.y > 0; };
    const auto is_back = [](const Vec3& x) { return x.x < -0.5999; };
    Use(name, {{"front", Where(brick, is_front)},
               {"back", Where(brick, is_back)},
               {"wall", Where(brick, [&](const Vec3& x) { return !is_front(x) && !is_back(x); })}});
  }

  void Piston() {
    UseBrickWithEnds("piston in a box");
    Pose(Outside(Condition::kNeumann, {"front", "1"}), SomeWavenumber());
  }

  void Screen() {
    const bool is_rigid = Toss();
    Use(is_rigid ? "rigid screen" : "soft screen",
        {{"screen", Plate(SomeExtent(), 2 * Divisions(2))}});
    const Problem problem = SomeScattering(is_rigid ? Condition::kNeumann : Condition::kDirichlet);
    Pose(problem, SomeWavenumber());
  }

  void PenetrableBody() {
    const double density = LogBetween(0.01, 100);
    const double speed = LogBetween(0.8, 3);
    Use(absl::StrFormat("body of density %.2g and speed %.2g", density, speed),
        {{"body", SomeBody(2)}});
    Problem problem = SomeScattering(Condition::kNeumann);
    problem.surroundings.media = {{.where = "body",
                                   .sound_speed = speed * problem.sound_speed,
                                   .density = density * problem.density}};
    Pose(problem, 0.8 * SomeWavenumber());
  }

  void MixedData() {
    UseBrickWithEnds("mixed data");
    const bool is_exterior = Toss();
    const Load load = {{{.group = "front", .source = "1", .condition = Condition::kDirichlet},
                        {.group = "back", .source = "y", .condition = Condition::kDirichlet}},
                       {}};
    Pose({is_exterior, Condition::kNeumann, {load}, {}}, is_exterior ? SomeWavenumber() : 0);
  }

  void Room() {
    UseBrickWithEnds("room");
    Problem problem = Inside(Condition::kNeumann, {"front", "1"});
    problem.walls = {Yielding("back", LogBetween(0.5, 10))};
    Pose(problem, SomeWavenumber());
  }

  void SourceOutside() {
    Use("potential of a source", {{"body", SomeBody(2)}});
    const Vec3 direction = Direction(SomeVector());
    Pose(Inside(Condition::kDirichlet,
                Everywhere(Wave{Wave::kPointSource, Between(1.1, 2) * direction})),
         0);
  }

  void Sphere() {
    made_.name = "sphere";
    made_.body = std::make_unique<Body>(TrueSphere(Divisions(2) + 1));
    if (Between(0, 1) < 0.3) {
      PoseCapacitance({});
      return;
    }
    const Problem problem = SomeScattering(Toss() ? Condition::kNeumann : Condition::kDirichlet);
    Pose(problem, SomeWavenumber());
  }

  void HalfBody() {
    const Vec3 extent = SomeExtent();
    const SurfaceMesh brick = Brick(extent, 2 * ((Divisions(2) + 1) / 2));
    Use("half of a rigid brick", {{"body", Where(brick, [](const Vec3& x) { return x.y > 0; })}});
    Problem problem = SomeScattering(Condition::kNeumann);
    problem.surroundings.mirrors.symmetry = {{1, 0}};
    Pose(problem, SomeWavenumber());
  }

  unsigned seed_;
  std::mt19937 random_;
  int fineness_;
  RandomQuestion made_;
};

}  // namespace

RandomQuestion MakeRandomQuestion(unsigned seed, int fineness) {
  return QuestionMaker(seed, fineness).Make();
}

EstimateTrial TryEstimate(const RandomQuestion& random, bool refines) {
  const auto& [name, body, question] = random;
  const auto to_part_of = [&](double part, double error) {
    SolverOptions options = ToAccuracy(std::clamp(part * error, 1e-5, 0.1));
    options.max_refined_triangles = 40'000;
    return AnswerOf(*random.body, random.question, options);
  };
  const Solution solution = AnswerOf(*body, question);
  EstimateTrial trial = {solution.summary.tolerance, solution.summary.error.estimate.value_or(0)};
  const Solution truth = to_part_of(refines ? 0.04 : 0.12, std::min(trial.estimate, 0.3));
  trial.error = ErrorAgainst(*body, question, solution, truth);
  trial.error_of_truth = truth.summary.error.estimate.value_or(1);
  if (!refines) return trial;
  const Solution refined = to_part_of(1.0 / 3, trial.error);
  trial.accuracy = refined.summary.error.accuracy;
  trial.refined_estimate = refined.summary.error.estimate.value_or(0);
  trial.refined_error = ErrorAgainst(*body, question, refined, truth);
  return trial;
}

}  // namespace h2bem
