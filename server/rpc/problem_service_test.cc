#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "absl/time/clock.h"
#include "server/testing/samples.h"
#include "server/testing/service_fixture.h"

namespace h2bem::server {
namespace {

using ::absl::StatusCode;

class ProblemServiceTest : public ServiceFixture {
 protected:
  v1::SolveRequest AtOneVolt() const {
    v1::SolveRequest request;
    v1::Problem& problem = *request.mutable_problem();
    problem.set_mesh(SpecOnSphere(6).mesh());
    problem.set_side(v1::Problem::SIDE_EXTERIOR);
    problem.set_condition(v1::Problem::CONDITION_DIRICHLET);
    problem.add_loads()->add_data()->set_formula("1");
    return request;
  }

  template <class Request, class Response>
  absl::StatusOr<std::vector<Response>> Stream(
      std::unique_ptr<grpc::ClientReader<Response>> (Problems::*method)(grpc::ClientContext*,
                                                                        const Request&),
      const Request& request) const {
    grpc::ClientContext context;
    return ReadToEnd(*((*problems).*method)(&context, request));
  }

  v1::Solution Solved(const v1::SolveRequest& request) const {
    return ValueOf(Stream(&Problems::Solve, request)).back().job().solution();
  }

  std::vector<std::string> OperatorUids() const {
    const v1::ListOperatorsResponse page = ValueOf(Call(operators, &Operators::ListOperators, {}));
    std::vector<std::string> uids;
    for (const v1::Operator& each : page.operators()) uids.push_back(each.uid());
    return uids;
  }
};

TEST_F(ProblemServiceTest, KeepsASolutionBeyondItsMeshUntilItIsDeleted) {
  const v1::Solution solution = Solved(AtOneVolt());
  Require(CallOn(meshes, &Meshes::DeleteMesh, solution.mesh()));
  EXPECT_TRUE(
      ValueOf(CallOn(problems, &Problems::GetSolution, solution.name())).summary().converged());
  EXPECT_EQ(ValueOf(Call(problems, &Problems::ListSolutions, {})).solutions_size(), 1);

  v1::DownloadSolutionRequest download;
  download.set_name(solution.name());
  EXPECT_THAT(Unpack<double>(ValueOf(Stream(&Problems::DownloadSolution, download))[0].values()),
              testing::AllOf(testing::SizeIs(288), testing::Each(testing::DoubleNear(-1, 0.06))));
  download.set_array("pressure");
  EXPECT_THAT(Stream(&Problems::DownloadSolution, download),
              IsInvalid("has neumann and dirichlet"));

  Require(CallOn(problems, &Problems::DeleteSolution, solution.name()));
  EXPECT_THAT(Stream(&Problems::DownloadSolution, download), FailsWith(StatusCode::kNotFound, ""));
}

TEST_F(ProblemServiceTest, EstimatesASweepAtItsEndsAndInTheMiddle) {
  v1::SolveRequest request = AtOneVolt();
  for (const double hertz : {30, 50, 10, 20, 40}) request.add_frequencies(hertz);
  std::vector<double> estimated;
  for (const v1::SolveResponse& response : ValueOf(Stream(&Problems::Solve, request))) {
    if (response.job().solution().summary().has_estimated_error())
      estimated.push_back(response.job().solution().frequency());
  }
  EXPECT_THAT(estimated, testing::ElementsAre(30, 50, 10));
}

TEST_F(ProblemServiceTest, CountsTheEstimateInADryRunAndRefusesABadAnswer) {
  v1::SolveRequest request = AtOneVolt();
  const int64_t with_estimate =
      ValueOf(Call(problems, &Problems::EstimateSolve, request)).peak_bytes();
  request.mutable_options()->set_no_estimate(true);
  EXPECT_GT(with_estimate, ValueOf(Call(problems, &Problems::EstimateSolve, request)).peak_bytes());
  request.mutable_answer()->set_directions(Pack(std::vector<double>(3)));
  EXPECT_THAT(Stream(&Problems::Solve, request), IsInvalid("direction 0 is"));

  v1::DownloadRefinedMeshRequest download;
  download.set_name(Solved(AtOneVolt()).name());
  EXPECT_THAT(Stream(&Problems::DownloadRefinedMesh, download),
              FailsWith(StatusCode::kFailedPrecondition, "no refined mesh"));
}

TEST_F(ProblemServiceTest, StreamsAFieldThatNoOneMessageHolds) {
  constexpr size_t kPoints = 150'000;
  std::vector<double> points(3 * kPoints);
  for (size_t i = 1; i < kPoints; ++i) points[3 * i] = 5 + static_cast<double>(i) / kPoints;
  v1::EvaluateFieldRequest request;
  request.set_name(Solved(AtOneVolt()).name());
  request.set_points(Pack(points));
  request.set_gradient(true);
  std::string locations;
  std::string gradients;
  for (const v1::EvaluateFieldResponse& part : ValueOf(Stream(&Problems::EvaluateField, request))) {
    locations += part.locations();
    gradients += part.gradients();
  }
  EXPECT_EQ(locations, static_cast<char>(v1::LOCATION_WRONG_SIDE) +
                           std::string(kPoints - 1, v1::LOCATION_IN_DOMAIN));
  const std::vector<double> slopes = Unpack<double>(gradients);
  ASSERT_EQ(slopes.size(), points.size());
  EXPECT_TRUE(std::isnan(slopes[0]));
  for (size_t i = 3; i < points.size(); i += 3)
    ASSERT_NEAR(slopes[i] * points[i] * points[i], -1, 0.02);
  request.set_points("short");
  EXPECT_THAT(Stream(&Problems::EvaluateField, request), IsInvalid("points is 5 bytes long"));
}

TEST_F(ProblemServiceTest, ReusesOperatorsAcrossSolvesAndCapacitances) {
  Solved(AtOneVolt());
  const std::vector<std::string> first = OperatorUids();
  EXPECT_EQ(first.size(), 2);
  gate.Close();
  // An estimate would assemble on a finer mesh.
  v1::SolveRequest again = AtOneVolt();
  again.mutable_options()->set_no_estimate(true);
  Solved(again);
  v1::ComputeCapacitanceRequest request;
  *request.mutable_options() = again.options();
  request.mutable_problem()->set_mesh(SpecOnSphere(6).mesh());
  const v1::Solution solution =
      ValueOf(Stream(&Problems::ComputeCapacitance, request)).back().solution();
  EXPECT_NEAR(solution.capacitance().farads(0), 111.3e-12, 2e-12);
  EXPECT_EQ(OperatorUids(), first);
}

TEST_F(ProblemServiceTest, StreamsEachStepOfASweepAndKeepsOnlyItsPreconditioner) {
  v1::SolveRequest request = AtOneVolt();
  request.mutable_problem()->set_condition(v1::Problem::CONDITION_NEUMANN);
  request.mutable_problem()->set_sound_speed(200 * std::numbers::pi);
  for (const double frequency : {150, 110, 190}) request.add_frequencies(frequency);
  int steps = 0;
  for (const v1::SolveResponse& response : ValueOf(Stream(&Problems::Solve, request))) {
    EXPECT_EQ(response.index(), steps);
    if (!response.job().has_solution()) continue;
    EXPECT_DOUBLE_EQ(response.job().solution().wavenumber().real(),
                     request.frequencies(steps++) / 100);
  }
  EXPECT_EQ(steps, 3);
  EXPECT_EQ(OperatorUids().size(), 1);
}

TEST_F(ProblemServiceTest, EndsASweepWithItsClientUnlessItIsDetached) {
  v1::SolveRequest request = AtOneVolt();
  for (const double frequency : {10, 20}) request.add_frequencies(frequency);
  for (const bool detached : {false, true}) {
    gate.Close();
    request.set_detached(detached);
    grpc::ClientContext context;
    const auto reader = problems->Solve(&context, request);
    v1::SolveResponse first;
    ASSERT_TRUE(reader->Read(&first));
    context.TryCancel();
    EXPECT_FALSE(ReadToEnd(*reader).ok());
    if (detached) gate.Open();
    // A watch would count as a client.
    while (!ValueOf(CallOn(jobs, &Jobs::GetJob, first.job().name())).has_end_time())
      absl::SleepFor(absl::Milliseconds(5));
    const v1::ListJobsResponse all = ValueOf(Call(jobs, &Jobs::ListJobs, {}));
    ASSERT_EQ(all.jobs_size(), detached ? 3 : 1);
    EXPECT_EQ(AwaitEnd(all.jobs().rbegin()->name()).state(),
              detached ? v1::Job::STATE_SUCCEEDED : v1::Job::STATE_CANCELLED);
  }
}

TEST_F(ProblemServiceTest, RefusesAMalformedRequestWithoutAJob) {
  const auto refuses = [&](const auto& spoil, const char* cause) {
    v1::SolveRequest request = AtOneVolt();
    spoil(request, *request.mutable_problem()->mutable_loads(0)->mutable_data(0));
    EXPECT_THAT(Stream(&Problems::Solve, request), IsInvalid(cause));
  };
  refuses([](auto& request, auto&) { request.mutable_problem()->clear_condition(); },
          "problem.condition is 0");
  refuses([](auto& request, auto&) { request.add_frequencies(-1); }, "frequencies is -1");
  refuses([](auto& request, auto&) { request.add_frequencies(1e9); }, "Refine the mesh");
  refuses([](auto& request, auto&) { request.mutable_options()->set_max_iterations(0); },
          "options.max_iterations is 0");
  refuses([](auto&, auto& data) { data.clear_formula(); }, "problem.loads[0].data[0] is empty");
  refuses([](auto&, auto& data) { data.mutable_wave(); }, "data[0].wave is empty");
  refuses([](auto&, auto& data) { data.mutable_values()->set_values("odd"); }, "3 bytes long");
  refuses([](auto&, auto& data) { data.set_formula("1 + \xc3\xa9"); }, "must be a formula");
  EXPECT_EQ(ValueOf(Call(jobs, &Jobs::ListJobs, {})).jobs_size(), 0);
}

}  // namespace
}  // namespace h2bem::server
