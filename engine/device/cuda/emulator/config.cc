#include "engine/device/cuda/emulator/config.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <sstream>

namespace h2bem::cuda_emulator {
namespace {

int64_t Number(const char* variable, int64_t otherwise) {
  const char* text = std::getenv(variable);
  return text ? std::stoll(text) : otherwise;
}

// As in CUDA, the list ends before its first invalid entry.
std::vector<int> CardList(const char* variable, int cards) {
  const char* text = std::getenv(variable);
  std::istringstream entries(text ? text : "");
  std::vector<int> list;
  int card = 0;
  while (entries >> card && card >= 0 && card < cards && std::ranges::count(list, card) == 0) {
    list.push_back(card);
    if (entries.get() != ',') break;
  }
  return list;
}

}  // namespace

MachineConfig ConfigFromEnvironment() {
  MachineConfig config;
  config.abort_on_violation = true;
  config.driver_version = Number("H2BEM_EMULATOR_DRIVER", config.driver_version);
  const int cards = Number("H2BEM_EMULATOR_GPUS", 1);
  Card card;
  card.memory = Number("H2BEM_EMULATOR_MEMORY", card.memory);
  config.cards.assign(cards, card);
  for (const int i : CardList("H2BEM_EMULATOR_OLD_GPUS", cards)) {
    config.cards[i].major = 6;
    config.cards[i].minor = 1;
  }
  for (const int i : CardList("H2BEM_EMULATOR_WRONG_GPUS", cards)) {
    config.cards[i].computes_wrongly = true;
  }
  if (const char* file = std::getenv("H2BEM_EMULATOR_LOSE_FILE")) config.lose_file = file;
  return config;
}

std::vector<int> VisibleCards(int cards) {
  if (std::getenv("CUDA_VISIBLE_DEVICES")) return CardList("CUDA_VISIBLE_DEVICES", cards);
  std::vector<int> all(cards);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace h2bem::cuda_emulator
