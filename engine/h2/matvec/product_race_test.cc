#include "engine/h2/matvec/product_race.h"

#include <gtest/gtest.h>

#include <chrono>
#include <memory>
#include <thread>

#include "engine/testing/random_matrix.h"

namespace h2bem {
namespace {

// It computes nothing, and takes its time over that.
class Idler : public ResidentCopy {
 public:
  Idler(std::chrono::milliseconds time, absl::Status outcome)
      : time_(time), outcome_(std::move(outcome)) {}

  absl::Status Multiply(const ProductForm& /*form*/, const Vectors<const double>& /*x*/,
                        const Vectors<double>& /*y*/, const Progress& /*progress*/) const override {
    std::this_thread::sleep_for(time_);
    return outcome_;
  }

 private:
  std::chrono::milliseconds time_;
  absl::Status outcome_;
};

absl::StatusOr<bool> Race(int milliseconds, const absl::Status& outcome = absl::OkStatus()) {
  const auto matrix = RandomMatrix(Precision::kDouble, false, true, 70);
  matrix->set_resident_copy(
      std::make_unique<Idler>(std::chrono::milliseconds(milliseconds), outcome));
  return HostMultipliesFaster(*matrix);
}

// The two times are orders of magnitude apart, and a busy machine gets several tries.
bool EverGives(bool host_wins, int milliseconds) {
  for (int attempt = 0; attempt < 5; ++attempt) {
    if (Race(milliseconds).value() == host_wins) return true;
  }
  return false;
}

TEST(ProductRaceTest, TheFasterSideWins) {
  EXPECT_TRUE(EverGives(/*host_wins=*/true, 500));
  EXPECT_TRUE(EverGives(/*host_wins=*/false, 0));
}

TEST(ProductRaceTest, ACopyThatFailsGivesItsError) {
  EXPECT_EQ(Race(0, absl::UnavailableError("lost")).status(), absl::UnavailableError("lost"));
}

}  // namespace
}  // namespace h2bem
