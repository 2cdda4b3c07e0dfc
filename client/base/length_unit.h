#ifndef CLIENT_BASE_LENGTH_UNIT_H_
#define CLIENT_BASE_LENGTH_UNIT_H_

#include <optional>
#include <string>

namespace h2bem::client {

// The metres in a unit of length, given by symbol or name in any case, such as "MM" or "microns".
std::optional<double> MetresPer(const std::string& unit);

}  // namespace h2bem::client

#endif  // CLIENT_BASE_LENGTH_UNIT_H_
