// The fields that a server of API revision 0 does not know, and would ignore.

#ifndef CLIENT_MESSAGES_NEW_FIELDS_H_
#define CLIENT_MESSAGES_NEW_FIELDS_H_

#include <string_view>
#include <vector>

#include "h2bem/v1/problem.pb.h"

namespace h2bem::client {

// Those that the problem sets, in words for a user.
std::vector<std::string_view> NewFieldsOf(const v1::Problem& problem);
std::vector<std::string_view> NewFieldsOf(const v1::CapacitanceProblem& problem);

}  // namespace h2bem::client

#endif  // CLIENT_MESSAGES_NEW_FIELDS_H_
