// Numbers for people, with only the digits that their errors leave a meaning.

#ifndef CLIENT_CLI_REPORT_DIGITS_H_
#define CLIENT_CLI_REPORT_DIGITS_H_

#include <string>

namespace h2bem::client {

// In both, the last digit is the first that `error` makes uncertain, but there are at least two. An
// error of 0 stands for none that is known.

// At most six digits, such as "7.22e-11".
std::string ScientificDigits(double value, double error);
// At most four, and an exponent only where it is needed, such as "0.520".
std::string PlainDigits(double value, double error);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_REPORT_DIGITS_H_
