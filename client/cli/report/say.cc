#include "client/cli/report/say.h"

#include <iostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/base/utf8.h"

namespace h2bem::client {

void Say(const std::string& text) {
  std::string lines;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    absl::StrAppend(&lines, lines.empty() ? "h2bem: " : "  ", Printable(std::string(line)), "\n");
  }
  std::cerr << lines;
}

}  // namespace h2bem::client
