#include "engine/device/cuda/buffered_stream.h"

#include <gmock/gmock.h>

#include <numeric>
#include <vector>

#include "engine/device/cuda/emulator/control.h"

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
