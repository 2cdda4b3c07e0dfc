#ifndef SERVER_TESTING_SERVER_PROCESS_H_
#define SERVER_TESTING_SERVER_PROCESS_H_

#include <sys/types.h>

#include <string>
#include <vector>

namespace h2bem::server {

// h2bem-server as a child process, with pipes for its standard streams. Killed when destroyed.
// It sees no GPU, whatever the machine has.
class ServerProcess {
 public:
  struct Outcome {
    int exit_status = -1;  // Stays -1 after death by a signal.
    std::string output;    // What AwaitAddress has not read.
    std::string errors;
  };

  // `variables` are its environment, as NAME=VALUE.
  explicit ServerProcess(std::vector<std::string> flags, std::vector<std::string> variables = {},
                         const std::string& program = "server/h2bem-server");
  ServerProcess(const ServerProcess&) = delete;
  ServerProcess& operator=(const ServerProcess&) = delete;
  ~ServerProcess();

  // Reads the address from the next line, such as "listening on ADDRESS". Throws on any other line.
  std::string AwaitAddress(const std::string& prefix = "listening on ") const;
  pid_t pid() const { return pid_; }
  void Signal(int number) const;
  void CloseInput();
  Outcome AwaitExit();

 private:
  pid_t pid_ = 0;
  int input_ = -1;
  int output_ = -1;
  int errors_ = -1;
};

}  // namespace h2bem::server

#endif  // SERVER_TESTING_SERVER_PROCESS_H_
