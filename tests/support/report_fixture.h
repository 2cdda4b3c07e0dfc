#ifndef TESTS_SUPPORT_REPORT_FIXTURE_H_
#define TESTS_SUPPORT_REPORT_FIXTURE_H_

#include <stdexcept>
#include <string>
#include <utility>

#include "client/base/vectors.h"
#include "client/io/npy.h"
#include "client/io/output_file.h"
#include "client/testing/status.h"
#include "nlohmann/json.hpp"
#include "tests/support/command_fixture.h"

namespace h2bem::client {

inline constexpr const char* kSingle = "--operator=single-layer";
inline constexpr const char* kDouble = "--operator=double-layer";

using Json = nlohmann::json;

// Runs commands that must succeed, and reads what they print and write.
class ReportFixture : public CommandFixture {
 protected:
  Json Report(Words arguments) const {
    arguments.emplace_back("--json");
    const Outcome outcome = H2bem(std::move(arguments));
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    return Json::parse(outcome.out);
  }

  void SaveX(const Vectors& x) const {
    OutputFile file = Must(OutputFile::Create(folder_.Path("x.npy")));
    Must(WriteNpy({.vectors = x}, file));
    Must(file.Commit());
  }

  NpyArray Load(const std::string& name) const { return Must(ReadNpy(folder_.Path(name))); }

  Vectors Apply(Words arguments, const Vectors& x) const {
    SaveX(x);
    arguments.insert(arguments.begin(), {"apply", "--in=x.npy", "--out=y.npy"});
    Report(std::move(arguments));
    return Load("y.npy").vectors;
  }
};

}  // namespace h2bem::client

#endif  // TESTS_SUPPORT_REPORT_FIXTURE_H_
