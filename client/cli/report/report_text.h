// The words and the layout that summaries share.

#ifndef CLIENT_CLI_REPORT_REPORT_TEXT_H_
#define CLIENT_CLI_REPORT_REPORT_TEXT_H_

#include <cstdint>
#include <string>

#include "client/base/operator.h"

namespace h2bem::client {

// One labelled line, which ends in a newline and has no other control character.
std::string Line(const std::string& label, const std::string& text);

std::string Counted(int64_t count, const char* noun);
std::string Bytes(double bytes);
std::string Seconds(double seconds);
std::string DescribeSpec(const OperatorSpec& spec);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_REPORT_TEXT_H_
