#include <gmock/gmock.h>

#include <cstring>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "engine/h2/matvec/product.h"
#include "server/testing/operators.h"
#include "server/testing/samples.h"
#include "server/testing/status.h"
#include "server/wire/block_stream.h"
#include "server/wire/operator_upload.h"

namespace h2bem::server {
namespace {

using Stream = std::vector<v1::StreamBlocksResponse>;

std::shared_ptr<const StoredOperator> WithWaves(Term term, SpaceKind rows) {
  OperatorSpec spec;
  spec.options = {term, 7, rows, SpaceKind::kP1, 1e-2, {}};
  spec.options.form = OperatorForm::kRoundedWaves;
  Progress progress;
  return std::make_shared<const StoredOperator>(MakeStoredOperator(
      "operators/waves", spec, ValueOf(Assemble(MakeSphere(12), spec.options, progress))));
}

// Each message is the first of a stream that is resumed after the one before it.
Stream ResumedThroughout(const std::shared_ptr<const StoredOperator>& source) {
  Stream messages;
  do {
    const std::string token = messages.empty() ? "" : messages.back().resume_token();
    messages.push_back(ValueOf(BlockStream::Open(source, token, 5000)).Next());
  } while (!messages.back().has_end());
  return messages;
}

absl::StatusOr<OperatorUpload::Uploaded> UploadOf(const Stream& messages) {
  OperatorUpload upload;
  for (const v1::StreamBlocksResponse& message : messages) {
    if (absl::Status status = upload.Add(message); !status.ok()) return status;
  }
  return std::move(upload).Finish();
}

std::vector<double> RoughProduct(const H2Matrix& matrix) {
  std::vector<double> y(2 * matrix.rows().size());
  Require(Multiply(matrix, Transposition::kNone, {RoughNumbers(matrix.columns().size())},
                   {y, 1, true}, Progress()));
  return y;
}

TEST(PlaneWavesTest, ComeThroughAStreamAndAnUploadWithTheSameBits) {
  for (const auto& source : {WithWaves(Term::kHypersingular, SpaceKind::kP1),
                             WithWaves(Term::kAdjointDoubleLayer, SpaceKind::kP0)}) {
    ASSERT_GT(source->description.summary.wave_levels, 0);
    EXPECT_EQ(RoughProduct(*ValueOf(UploadOf(ResumedThroughout(source))).matrix),
              RoughProduct(*source->matrix));
  }
}

TEST(PlaneWavesTest, AreRefusedWhenTheyDoNotFitTogether) {
  const Stream sound = ResumedThroughout(WithWaves(Term::kDoubleLayer, SpaceKind::kP0));
  const auto with_grid = [&](const std::function<void(v1::WaveGrid&)>& change) {
    Stream messages = sound;
    change(*std::ranges::find_if(messages, &v1::StreamBlocksResponse::has_wave_grid)
                ->mutable_wave_grid());
    return UploadOf(messages).status();
  };
  const auto with_number = [&](v1::WaveArray::Kind kind, int entry, auto number) {
    Stream messages = sound;
    const auto found = std::ranges::find(
        messages, kind, [](const auto& message) { return message.wave_array().kind(); });
    std::string& data = *found->mutable_wave_array()->mutable_piece()->mutable_data();
    std::memcpy(&data[entry * sizeof(number)], &number, sizeof(number));
    return UploadOf(messages).status();
  };
  const auto refused = [](const char* part) {
    return FailsWith(absl::StatusCode::kInvalidArgument, part);
  };
  constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
  EXPECT_THAT(with_grid([](auto& grid) { grid.set_width(1e9); }), refused("out of range"));
  EXPECT_THAT(with_grid([](auto& grid) { grid.set_error(kNaN); }), refused("out of range"));
  EXPECT_THAT(with_grid([](auto& grid) { grid.set_error(1e-15); }), refused("out of range"));
  EXPECT_THAT(with_grid([](auto& grid) { grid.clear_weights(); }), refused("four weights"));
  EXPECT_THAT(with_grid([](auto& grid) { grid.set_one_side(true); }), refused("no side"));
  EXPECT_THAT(with_number(v1::WaveArray::KIND_CELLS, 0, 99), refused("out of order"));
  EXPECT_THAT(with_number(v1::WaveArray::KIND_CELLS, 3, 999), refused("not as many"));
  EXPECT_THAT(with_number(v1::WaveArray::KIND_CORNERS, 4, kNaN), refused("leave their cells"));
  EXPECT_THAT(with_number(v1::WaveArray::KIND_FUNCTIONS, 0, 1152), refused("out of range"));
  EXPECT_THAT(with_number(v1::WaveArray::KIND_FUNCTIONS, 3, 6), refused("unknown degree"));
  Stream without = sound;
  without.front().mutable_header()->mutable_source()->mutable_summary()->set_wave_level_count(0);
  EXPECT_THAT(UploadOf(without).status(), refused("differ in having plane waves"));
}

}  // namespace
}  // namespace h2bem::server
