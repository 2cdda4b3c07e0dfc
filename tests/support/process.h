#ifndef TESTS_SUPPORT_PROCESS_H_
#define TESTS_SUPPORT_PROCESS_H_

#include <sys/types.h>

#include <map>
#include <string>
#include <vector>

#include "client/testing/scratch_folder.h"

namespace h2bem::client {

struct Launch {
  std::string program;
  std::vector<std::string> arguments;
  std::string folder;                              // The working folder.
  std::map<std::string, std::string> environment;  // The whole environment: nothing is inherited.
  std::string terminal;  // A terminal for standard error, if it is not empty.
};

struct Outcome {
  int status = 0;  // The exit status, or minus the signal that killed the program.
  std::string out;
  std::string err;
};

// A program in a process group of its own, as a shell starts it. Failures throw.
class Process {
 public:
  explicit Process(const Launch& launch);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  // Kills it if it has not been waited for.
  ~Process();

  pid_t pid() const { return pid_; }
  // The first line of its standard output. Throws if it ends without one.
  std::string AwaitLine() const;
  Outcome Wait();

 private:
  ScratchFolder streams_;
  pid_t pid_ = 0;
};

}  // namespace h2bem::client

#endif  // TESTS_SUPPORT_PROCESS_H_
