#include "server/wire/resume_token.h"

#include <algorithm>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "engine/base/field_error.h"
#include "server/base/errors.h"

namespace h2bem::server {

std::string MakeResumeToken(const OperatorDescription& source, const StreamCursor& cursor) {
  return absl::WebSafeBase64Escape(
      absl::StrCat(source.uid, ":", cursor.section, ":", cursor.item, ":", cursor.entry));
}

absl::StatusOr<StreamCursor> ParseResumeToken(const OperatorDescription& source,
                                              const std::string& token) {
  std::string text;
  if (!absl::WebSafeBase64Unescape(token, &text)) return MalformedResumeToken(token);
  const std::vector<std::string> fields = absl::StrSplit(text, absl::MaxSplits(':', 3));
  StreamCursor cursor;
  if (fields.size() != 4 || !absl::SimpleAtoi(fields[1], &cursor.section) ||
      !absl::SimpleAtoi(fields[2], &cursor.item) || !absl::SimpleAtoi(fields[3], &cursor.entry) ||
      std::min({cursor.section, cursor.item, cursor.entry}) < 0) {
    return MalformedResumeToken(token);
  }
  if (fields[0] != source.uid) {
    const absl::Status status = absl::FailedPreconditionError(absl::StrCat(
        "resume_token is of the operator with uid ", Quoted(fields[0]), ", and ", source.name,
        " has uid ", Quoted(source.uid), ": start the stream again without a token"));
    return WithFieldPath(status, "resume_token");
  }
  return cursor;
}

absl::Status MalformedResumeToken(const std::string& token) {
  return InvalidField("resume_token", Quoted(token),
                      "it must be empty or the token of a message of the stream");
}

}  // namespace h2bem::server
