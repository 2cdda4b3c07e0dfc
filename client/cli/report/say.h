#ifndef CLIENT_CLI_REPORT_SAY_H_
#define CLIENT_CLI_REPORT_SAY_H_

#include <string>

namespace h2bem::client {

// Writes "h2bem: " and the text to standard error. Controls in it are shown and not obeyed, and
// further lines are indented, so that none passes for a message of its own. Thread-safe.
void Say(const std::string& text);

inline void Warn(const std::string& text) { Say("warning: " + text); }

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_SAY_H_
