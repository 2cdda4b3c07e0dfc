// What ends the process.

#ifndef SERVER_PROCESS_LIFETIME_H_
#define SERVER_PROCESS_LIFETIME_H_

#include "server/process/listen_address.h"

namespace h2bem::server {

// Holds back SIGINT and SIGTERM for AwaitStopSignal, and ignores SIGPIPE and SIGXFSZ. Call it
// before any thread starts, since threads inherit the mask.
void HoldStopSignals();

// Waits for SIGINT or SIGTERM, and returns the signal's number.
int AwaitStopSignal();

// Waits 50 ms for one of those signals, and returns whether it came.
bool IsStopSignalledSoon();

// Removes the Unix socket of a private server, if it has one, and its folder if that is then empty.
void RemovePrivateSocket(const ListenAddress& address);

// Starts a thread that waits for the end of standard input, calls RemovePrivateSocket, and ends the
// process. A pipe closes however its writer dies, so the server never outlives that client.
void ExitWhenStdinCloses(ListenAddress address);

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_LIFETIME_H_
