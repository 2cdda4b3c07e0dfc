#ifndef SERVER_PROCESS_LOGGING_H_
#define SERVER_PROCESS_LOGGING_H_

#include <string>

namespace h2bem::server {

// Sends our log and gRPC's errors to standard error, from `level` up, as one line for each event.
// Call it before any thread starts.
void SetUpLogging(const std::string& level, bool as_json);

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_LOGGING_H_
