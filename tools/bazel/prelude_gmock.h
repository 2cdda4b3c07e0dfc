// Precompiled for tests: see cc.bzl.

#ifndef TOOLS_BAZEL_PRELUDE_GMOCK_H_
#define TOOLS_BAZEL_PRELUDE_GMOCK_H_

#include <gmock/gmock.h>

#endif  // TOOLS_BAZEL_PRELUDE_GMOCK_H_
