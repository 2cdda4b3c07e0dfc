#include "server/wire/block_stream.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/h2/matvec/product.h"
#include "server/testing/operators.h"
#include "server/testing/rebuilt_operator.h"
#include "server/testing/samples.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

using Messages = std::vector<v1::StreamBlocksResponse>;

// Small enough to cut every kind of array.
constexpr int64_t kSmallMessageBytes = 700;

Messages ReadAll(const std::shared_ptr<const StoredOperator>& source, int64_t message_bytes) {
  Messages messages;
  for (BlockStream stream = ValueOf(BlockStream::Open(source, "", message_bytes));
       !stream.done();) {
    messages.push_back(stream.Next());
  }
  return messages;
}

// The largest difference from the engine's product, relative to its largest entry.
double RebuildingError(const H2Matrix& matrix, const Messages& messages) {
  const std::vector<double> x = RoughNumbers(2 * matrix.columns().size());
  std::vector<double> y(2 * matrix.rows().size());
  Require(Multiply(matrix, Transposition::kNone, {.values = x, .is_complex = true},
                   {.values = y, .is_complex = true}, Progress()));
  const std::vector<double> rebuilt = Unpack<double>(
      Pack(RebuiltOperator(messages).Multiply(Unpack<std::complex<double>>(Pack(x)))));
  double difference = 0;
  for (size_t i = 0; i < y.size(); ++i) {
    difference = std::max(difference, std::abs(rebuilt.at(i) - y[i]));
  }
  return difference / std::ranges::max(y);
}

void ExpectFaithfulStream(const std::shared_ptr<const StoredOperator>& source) {
  ASSERT_GT(source->description.summary.far_blocks, 0);
  for (const int64_t message_bytes : {kSmallMessageBytes, kChunkBytes}) {
    const Messages messages = ReadAll(source, message_bytes);
    EXPECT_LT(RebuildingError(*source->matrix, messages), 1e-11);
    for (const v1::StreamBlocksResponse& message : messages) {
      ASSERT_LT(message.ByteSizeLong(), message_bytes + 256);
    }
  }
}

TEST(BlockStreamTest, CarriesASymmetricRealOperator) {
  ExpectFaithfulStream(OperatorOnSphere(16, Term::kSingleLayer));
}

TEST(BlockStreamTest, CarriesASymmetricComplexOperator) {
  ExpectFaithfulStream(OperatorOnSphere(16, Term::kSingleLayer, 2));
}

TEST(BlockStreamTest, CarriesAnOperatorWithTwoSides) {
  ExpectFaithfulStream(OperatorOnSphere(16, Term::kDoubleLayer, {2, 1}));
}

TEST(BlockStreamTest, CarriesBlocksThatAreNarrowerThanTheBases) {
  const auto source = OperatorOnSphere(12, Term::kDoubleLayer, 1, 5e-6);
  ASSERT_EQ(source->description.precision, Precision::kDouble);
  ASSERT_EQ(source->matrix->block(0).entries.precision(), Precision::kSingle);
  ExpectFaithfulStream(source);
}

TEST(BlockStreamTest, CarriesDoublePrecision) {
  const auto source = OperatorOnSphere(2, Term::kDoubleLayer, 1, 1e-8);
  ASSERT_EQ(source->description.precision, Precision::kDouble);
  EXPECT_LT(RebuildingError(*source->matrix, ReadAll(source, kSmallMessageBytes)), 1e-11);
}

TEST(BlockStreamTest, ResumesAfterEveryMessage) {
  const auto source = OperatorOnSphere(12, Term::kDoubleLayer);
  const Messages messages = ReadAll(source, kSmallMessageBytes);
  for (size_t i = 1; i < messages.size(); ++i) {
    BlockStream resumed =
        ValueOf(BlockStream::Open(source, messages[i - 1].resume_token(), kSmallMessageBytes));
    ASSERT_EQ(resumed.Next().SerializeAsString(), messages[i].SerializeAsString()) << i;
  }
  EXPECT_TRUE(ValueOf(BlockStream::Open(source, messages.back().resume_token())).done());
}

TEST(BlockStreamTest, RefusesTheTokenOfAnotherOperatorOfTheSameName) {
  const Messages messages = ReadAll(OperatorOnSphere(2, Term::kSingleLayer), kChunkBytes);
  EXPECT_THAT(
      BlockStream::Open(OperatorOnSphere(2, Term::kSingleLayer), messages[0].resume_token()),
      FailsWith(absl::StatusCode::kFailedPrecondition, "start the stream again"));
}

TEST(BlockStreamTest, RefusesTokensThatPointOutsideTheOperator) {
  const auto source = OperatorOnSphere(2, Term::kSingleLayer);
  EXPECT_THAT(BlockStream::Open(source, "not a token"), IsInvalid("resume_token"));
  for (const StreamCursor& cursor :
       {StreamCursor{.section = 99}, StreamCursor{.section = -1}, StreamCursor{.entry = 1},
        StreamCursor{.section = 1, .entry = 32}, StreamCursor{.section = 4, .item = INT64_MAX},
        StreamCursor{.section = 5, .entry = INT64_MAX}, StreamCursor{.section = 7, .item = 1}}) {
    EXPECT_THAT(BlockStream::Open(source, MakeResumeToken(source->description, cursor)),
                IsInvalid("resume_token"));
  }
}

}  // namespace
}  // namespace h2bem::server
