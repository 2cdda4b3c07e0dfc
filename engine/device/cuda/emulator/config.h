// The machine that the emulator pretends to be.

#ifndef ENGINE_DEVICE_CUDA_EMULATOR_CONFIG_H_
#define ENGINE_DEVICE_CUDA_EMULATOR_CONFIG_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace h2bem::cuda_emulator {

struct Card {
  std::string name = "CUDA emulator";
  // The compute capability. Below 7.5 every launch fails.
  int major = 7;
  int minor = 5;
  size_t memory = size_t{1} << 30;
  // Floats come back off by under 1% and doubles by under 7%. Zeros, and integers between -2^23 and
  // 2^28, come back intact.
  bool computes_wrongly = false;
};

struct MachineConfig {
  int driver_version = 13000;  // 0 stands for no driver.
  std::vector<Card> cards = {Card{}};
  uint64_t seed = 1;  // It decides the order of blocks, warps and lanes.
  // NOLINTNEXTLINE(readability-redundant-member-init): lets a designated initializer omit it.
  std::string lose_file = {};  // Card 0 is lost once this file exists.
  bool abort_on_violation = false;
};

// The configuration of a program that makes no Machine. A violation aborts such a program.
//
//   H2BEM_EMULATOR_GPUS        the number of cards, by default 1
//   H2BEM_EMULATOR_MEMORY      bytes on each
//   H2BEM_EMULATOR_DRIVER      the driver's version
//   H2BEM_EMULATOR_OLD_GPUS    cards of capability 6.1, such as 0,2
//   H2BEM_EMULATOR_WRONG_GPUS  cards that compute wrongly
//   H2BEM_EMULATOR_LOSE_FILE   see lose_file
MachineConfig ConfigFromEnvironment();

// The cards that CUDA_VISIBLE_DEVICES leaves, by device number.
std::vector<int> VisibleCards(int cards);

}  // namespace h2bem::cuda_emulator

#endif  // ENGINE_DEVICE_CUDA_EMULATOR_CONFIG_H_
