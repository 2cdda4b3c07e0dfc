// Precompiled for every source: see cc.bzl.

#ifndef TOOLS_BAZEL_PRELUDE_PLAIN_H_
#define TOOLS_BAZEL_PRELUDE_PLAIN_H_

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <complex>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <thread>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

#endif  // TOOLS_BAZEL_PRELUDE_PLAIN_H_
