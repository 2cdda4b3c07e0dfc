// What the real kernels' objects tell the CUDA runtime when the program starts. The linker sends
// those calls through the two wrappers here. No GPU is needed.

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

namespace {

// The names that were registered for each address on the host.
using Registrations = std::map<const void*, std::vector<std::string>>;

Registrations& Variables() {
  static auto* const kVariables = new Registrations;
  return *kVariables;
}

Registrations& Kernels() {
  static auto* const kKernels = new Registrations;
  return *kKernels;
}

}  // namespace

// The linker chooses these names.
// NOLINTBEGIN(*-reserved-identifier, *-identifier-naming, *-internal-linkage)
extern "C" void __wrap___cudaRegisterVar(void** /*module*/, const char* on_host, char* /*on_card*/,
                                         const char* name) {
  Variables()[on_host].emplace_back(name);
}

extern "C" void __wrap___cudaRegisterFunction(void** /*module*/, const char* on_host,
                                              char* /*on_card*/, const char* name) {
  Kernels()[on_host].emplace_back(name);
}
// NOLINTEND(*-reserved-identifier, *-identifier-naming, *-internal-linkage)

namespace {

TEST(RegistrationTest, NoAddressOnTheHostIsRegisteredTwice) {
#ifdef H2BEM_WITHOUT_CUDA
  GTEST_SKIP() << "this build has no kernels";
#endif
  ASSERT_GT(Kernels().size(), 20);
  for (const Registrations* registrations : {&Variables(), &Kernels()}) {
    for (const auto& [address, names] : *registrations) EXPECT_THAT(names, testing::SizeIs(1));
  }
}

}  // namespace
