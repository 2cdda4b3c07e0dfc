#include "server/base/errors.h"

#include <cstddef>
#include <exception>
#include <new>
#include <stdexcept>

#include "absl/strings/escaping.h"
#include "engine/base/field_error.h"

namespace h2bem::server {

absl::Status InvalidField(absl::string_view field, const absl::AlphaNum& value,
                          absl::string_view rule) {
  return FieldError(field, " is ", value, ": ", rule);
}

std::string Quoted(absl::string_view text) {
  constexpr size_t kMaxBytes = 120;
  return absl::StrCat("\"", absl::CHexEscape(text.substr(0, kMaxBytes)),
                      text.size() > kMaxBytes ? "...\"" : "\"");
}

absl::Status CatchExceptions(absl::FunctionRef<absl::Status()> body) {
  try {
    return body();
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the server ran out of memory");
  } catch (const std::length_error&) {
    return absl::ResourceExhaustedError("an array is too large for the server");
  } catch (const std::exception& error) {
    return absl::InternalError(absl::StrCat("unexpected exception: ", error.what()));
  }
}

}  // namespace h2bem::server
