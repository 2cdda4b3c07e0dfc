#include "engine/h2/storage/block_store_builder.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "engine/base/padding.h"
#include "engine/testing/each_target.h"

namespace h2bem {
namespace {

// Two panels of 3 rows, each with blocks of 5 and of 18 columns.
constexpr int kColumns = 23;
constexpr int kReals = 3 * kColumns;

BlockStore Build(std::vector<double> entries, const Narrowing& narrowing) {
  PanelLayout layout;
  for (const int32_t cluster : {0, 1}) {
    layout.panels.push_back({.row_cluster = cluster,
                             .rows = {0, 3},
                             .columns = kColumns,
                             .block_count = 2,
                             .first_block = std::ssize(layout.blocks)});
    layout.blocks.insert(layout.blocks.end(), {{0, 5, 0, 0}, {5, 18, 1, 5}});
    layout.reals += kReals;
  }
  BlockStoreBuilder builder(std::move(layout), Precision::kDouble, narrowing);
  EXPECT_TRUE(builder.Reserve().ok());
  entries.resize(entries.size() + kMaxLanes, std::numeric_limits<double>::quiet_NaN());
  builder.Store(0, 2, reinterpret_cast<std::byte*>(entries.data()));
  return std::move(builder).Finish().value();
}

// The largest is about 1, but 1e-6 in each panel's second block.
std::vector<double> Entries() {
  std::vector<double> entries(size_t{2} * kReals);
  for (int i = 0; i < 2 * kReals; ++i) entries[i] = std::sin(i * i) * (i % kColumns < 5 ? 1 : 1e-6);
  return entries;
}

double Entry(const BlockStore& store, int index) {
  const Panel& panel = store.layout.panels[index / kReals];
  const Grid* grids = store.grids_of(panel);
  const Grid grid = grids != nullptr ? grids[index % kColumns < 5 ? 0 : 1] : Grid();
  return WithStored(panel.storage, [&]<class Stored>(Stored) {
    const double stored = reinterpret_cast<const Stored*>(store.entries_of(panel))[index % kReals];
    return stored * grid.step + grid.offset;
  });
}

TEST(BlockStoreBuilderTest, RoundsEachBlockToSixteenBitsOfItsOwnLargestEntry) {
  const std::vector<double> entries = Entries();
  ForEachTarget([&] {
    const BlockStore store = Build(entries, {Storage::kQuantized});
    EXPECT_LT(store.entries.bytes(), 3 * std::ssize(entries));
    for (int i = 0; i < 2 * kReals; ++i) {
      ASSERT_NEAR(Entry(store, i), entries[i], 1.6e-5 * (i % kColumns < 5 ? 1 : 1e-6)) << i;
      ASSERT_EQ(Entry(store, i), static_cast<float>(Entry(store, i))) << i;
    }
  });
}

TEST(BlockStoreBuilderTest, SpendsTheBitsOnTheRangeOfTheEntries) {
  for (const double spread : {0.3, 1e-3}) {
    std::vector<double> entries(size_t{2} * kReals);
    for (int i = 0; i < 2 * kReals; ++i) entries[i] = -1 + spread * std::sin(i * i);
    const BlockStore store = Build(entries, {Storage::kQuantized});
    for (int i = 0; i < 2 * kReals; ++i) {
      ASSERT_NEAR(Entry(store, i), entries[i], 5.2e-6) << i;
      ASSERT_EQ(Entry(store, i), static_cast<float>(Entry(store, i))) << i;
    }
  }
}

// The first block's step is 2^-15, so it adds 9e-6 ‖u‖.
TEST(BlockStoreBuilderTest, QuantizesOnlyThePanelsThatKeepTheErrorBothWays) {
  const auto storages = [](const std::vector<float>& rows, const std::vector<float>& columns) {
    const BlockStore store = Build(Entries(), {Storage::kSingle, 1e-5, rows, columns});
    return std::pair(store.layout.panels[0].storage, store.layout.panels[1].storage);
  };
  EXPECT_EQ(storages({1, 1}, {1, 1e6}), std::pair(Storage::kQuantized, Storage::kQuantized));
  EXPECT_EQ(storages({1, 4}, {1, 1}), std::pair(Storage::kQuantized, Storage::kSingle));
  EXPECT_EQ(storages({1, 1}, {4, 1}), std::pair(Storage::kSingle, Storage::kSingle));
}

TEST(BlockStoreBuilderTest, KeepsWiderNumbersAsTheyAre) {
  const std::vector<double> entries = Entries();
  const BlockStore singles = Build(entries, {Storage::kSingle});
  const BlockStore doubles = Build(entries, {Storage::kDouble});
  for (int i = 0; i < 2 * kReals; ++i) {
    ASSERT_EQ(Entry(singles, i), static_cast<float>(entries[i]));
    ASSERT_EQ(Entry(doubles, i), entries[i]);
  }
}

TEST(BlockStoreBuilderTest, KeepsZerosAndHidesNoNan) {
  std::vector<double> entries(size_t{2} * kReals);
  entries[kReals + 1] = std::numeric_limits<double>::quiet_NaN();
  ForEachTarget([&] {
    const BlockStore store = Build(entries, {Storage::kQuantized});
    EXPECT_EQ(Entry(store, kReals - 1), 0);
    EXPECT_TRUE(std::isnan(Entry(store, kReals + 1)));
  });
}

}  // namespace
}  // namespace h2bem
