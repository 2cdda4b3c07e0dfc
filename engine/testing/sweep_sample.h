#ifndef ENGINE_TESTING_SWEEP_SAMPLE_H_
#define ENGINE_TESTING_SWEEP_SAMPLE_H_

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <string>
#include <vector>

namespace h2bem {

inline bool IsLongRun() { return std::getenv("H2BEM_LONG_RUN") != nullptr; }

// One in `stride` of a long sweep's cases, and at least one. H2BEM_SEED chooses them, and each call
// in a program takes the next choice. With H2BEM_LONG_RUN set it is all of them.
template <class Case>
std::vector<Case> SampleOf(const std::vector<Case>& cases, size_t stride) {
  if (IsLongRun()) return cases;
  const char* seed = std::getenv("H2BEM_SEED");
  static size_t turn = seed != nullptr ? std::stoul(seed) : 1;
  std::vector<Case> sample;
  for (size_t i = turn++ % std::min(stride, cases.size()); i < cases.size(); i += stride)
    sample.push_back(cases[i]);
  return sample;
}

}  // namespace h2bem

#endif  // ENGINE_TESTING_SWEEP_SAMPLE_H_
