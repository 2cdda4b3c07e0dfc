#ifndef ENGINE_TESTING_EACH_TARGET_H_
#define ENGINE_TESTING_EACH_TARGET_H_

#include <gtest/gtest.h>

#include "engine/base/simd.h"

namespace h2bem {

// Calls `body` once with each instruction set of this CPU in force. It is meant for tests.
template <class Body>
void ForEachTarget(const Body& body) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace h2bem

#endif  // ENGINE_TESTING_EACH_TARGET_H_
