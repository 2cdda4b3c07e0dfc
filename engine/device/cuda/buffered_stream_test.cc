#include "engine/device/cuda/buffered_stream.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "engine/base/threads.h"
#include "engine/device/cuda/emulator/control.h"
#include "engine/device/cuda/tables.h"

namespace h2bem::cuda {
namespace {

class BufferedStreamTest : public testing::Test {
 protected:
  static constexpr int64_t kCardBytes = 64 << 20;

  // Borrows a stream for each size at once, and gives them all back.
  void Use(const std::vector<int64_t>& sizes) {
    std::vector<StreamPool::Lease> leases;
    for (const int64_t bytes : sizes) {
      BufferedStream& stream = *leases.emplace_back(pool_.Borrow().value());
      stream.Begin();
      EXPECT_NE(stream.Scratch(bytes), nullptr);
    }
  }

  void TearDown() override { EXPECT_THAT(machine_.violations(), testing::IsEmpty()); }

  cuda_emulator::Machine machine_{{.cards = {cuda_emulator::Card{.memory = kCardBytes}}}};
  Card card_{{.name = "A", .memory_bytes = kCardBytes, .problem = ""}, [](const std::string&) {}};
  StreamPool pool_{card_};
};

TEST_F(BufferedStreamTest, TheLargestIdleStreamStaysAndOthersWithinTheReserve) {
  Use({kCardBytes / 64, kCardBytes / 64});
  EXPECT_EQ(machine_.live().streams, 2);
  Use({1000, 1000, kCardBytes / 2});
  EXPECT_EQ(machine_.live().streams, 1);
  const int64_t creations = machine_.counters(0).creations;
  Use({kCardBytes / 2});
  EXPECT_EQ(machine_.counters(0).creations, creations);
}

TEST_F(BufferedStreamTest, GrowingPackagesAllocateRarely) {
  const StreamPool::Lease stream = pool_.Borrow().value();
  const int64_t creations = machine_.counters(0).creations;
  for (int64_t bytes = 1000; bytes < 2'000'000; bytes += 1000)
    ASSERT_TRUE(stream->Landing(bytes).ok());
  EXPECT_LE(machine_.counters(0).creations - creations, 6);
}

TEST_F(BufferedStreamTest, ResultsReachTheLandingWithoutAnotherBuffer) {
  const std::vector<int32_t> sent = {1, 2, 3, 4, 5};
  const StreamPool::Lease stream = pool_.Borrow().value();
  std::byte* landing = stream->Landing(1 << 20).value();
  stream->Begin();
  auto* on_card = stream->Zeros<std::byte>(1 << 20);
  stream->CopyIn(std::as_bytes(std::span(sent)), on_card);
  const int64_t creations = machine_.counters(0).creations;
  EXPECT_EQ(stream->Fetch(on_card, {landing, 1 << 20}), absl::OkStatus());
  EXPECT_EQ(machine_.counters(0).creations, creations);
  EXPECT_TRUE(std::ranges::equal(sent, std::span(reinterpret_cast<int32_t*>(landing), 5)));
}

TEST_F(BufferedStreamTest, ALargeTableArrivesWholeOverSeveralStreams) {
  const ThreadBudget budget(4);
  std::vector<int32_t> sent(3'000'001);
  std::iota(sent.begin(), sent.end(), 0);
  Tables tables;
  const int32_t* on_card = tables.Add(pool_, sent);
  ASSERT_EQ(tables.status(), absl::OkStatus());
  std::vector<int32_t> fetched(sent.size());
  EXPECT_EQ(pool_.Borrow().value()->Fetch(on_card, std::as_writable_bytes(std::span(fetched)),
                                          Haste::kFull),
            absl::OkStatus());
  EXPECT_TRUE(fetched == sent);
}

TEST_F(BufferedStreamTest, ALongCopyPinsLittleOfTheHostsMemory) {
  std::vector<double> sent(5'000'000);
  std::iota(sent.begin(), sent.end(), 0);
  std::vector<double> fetched(sent.size());
  const StreamPool::Lease stream = pool_.Borrow().value();
  stream->Begin();
  auto* on_card = stream->Scratch<double>(std::ssize(sent));
  stream->Send(std::as_bytes(std::span(sent)), on_card);
  EXPECT_EQ(stream->Fetch(on_card, std::as_writable_bytes(std::span(fetched))), absl::OkStatus());
  EXPECT_TRUE(fetched == sent);
  EXPECT_LE(machine_.counters(0).largest_pinned_bytes, 16 << 20);
}

}  // namespace
}  // namespace h2bem::cuda
