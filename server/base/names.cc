#include "server/base/names.h"

#include <xxhash.h>

#include <algorithm>
#include <cstddef>
#include <random>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "engine/base/field_error.h"
#include "server/base/errors.h"

namespace h2bem::server {
namespace {

bool IsId(absl::string_view id) {
  constexpr size_t kMaxBytes = 63;
  return !id.empty() && id.size() <= kMaxBytes && std::ranges::all_of(id, [](char c) {
    return absl::ascii_islower(c) || absl::ascii_isdigit(c) || c == '-';
  });
}

}  // namespace

absl::Status CheckName(absl::string_view field, absl::string_view name,
                       absl::string_view collection) {
  absl::string_view rest = name;
  if (absl::ConsumePrefix(&rest, collection) && absl::ConsumePrefix(&rest, "/") && IsId(rest)) {
    return absl::OkStatus();
  }
  return InvalidField(field, Quoted(name),
                      absl::StrCat("it must be \"", collection, "/ID\", as the server gave it"));
}

absl::Status NameNotFound(absl::string_view field, absl::string_view name) {
  absl::Status status = absl::NotFoundError(absl::StrCat(
      field, " is ", Quoted(name), ": the server holds no such resource; ", kUnknownCause));
  status.SetPayload(kMissingNamePayload, absl::Cord(name));
  return WithFieldPath(status, field);
}

std::string NameFromContent(absl::string_view collection,
                            std::initializer_list<absl::string_view> parts) {
  std::vector<XXH128_hash_t> hashes;
  hashes.reserve(parts.size());
  for (const absl::string_view part : parts) {
    hashes.push_back(XXH3_128bits(part.data(), part.size()));
  }
  const XXH128_hash_t hash = XXH3_128bits(hashes.data(), hashes.size() * sizeof(XXH128_hash_t));
  return absl::StrFormat("%s/%016x%016x", collection, hash.high64, hash.low64);
}

std::string RandomId() {
  std::random_device source;
  return absl::StrFormat("%08x%08x", source(), source());
}

}  // namespace h2bem::server
