#include "client/io/npy_header.h"

#include <cstddef>
#include <iterator>
#include <optional>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr std::string_view kZipMagic = "PK";

// The few Python literals that a header holds. Each method skips spaces, and takes its literal if
// that comes next.
class Literals {
 public:
  explicit Literals(std::string_view text) : rest_(text) {}

  bool Take(std::string_view token) {
    while (rest_.starts_with(' ') || rest_.starts_with('\n')) rest_.remove_prefix(1);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  std::optional<std::string> String() {
    for (const std::string_view quote : {"'", "\""}) {
      if (!Take(quote)) continue;
      const size_t end = rest_.find(quote);
      if (end == std::string_view::npos) return std::nullopt;
      std::string text(rest_.substr(0, end));
      rest_.remove_prefix(end + 1);
      return text;
    }
    return std::nullopt;
  }

  std::optional<bool> Boolean() {
    if (Take("True")) return true;
    if (Take("False")) return false;
    return std::nullopt;
  }

  std::optional<std::vector<int64_t>> Sizes() {
    if (!Take("(")) return std::nullopt;
    std::vector<int64_t> sizes;
    while (!Take(")")) {
      const std::string digits(rest_.substr(0, rest_.find_first_not_of("0123456789")));
      if (!absl::SimpleAtoi(digits, &sizes.emplace_back())) return std::nullopt;
      rest_.remove_prefix(digits.size());
      Take("L");  // Python 2's long integers.
      Take(",");
    }
    return sizes;
  }

 private:
  std::string_view rest_;
};

absl::Status Malformed() { return absl::InvalidArgumentError("its .npy header is malformed"); }

absl::StatusOr<NpyHeader> ParseDictionary(std::string_view text) {
  Literals literals(text);
  std::optional<std::string> dtype;
  std::optional<bool> fortran_order;
  std::optional<std::vector<int64_t>> shape;
  if (!literals.Take("{")) return Malformed();
  while (!literals.Take("}")) {
    const std::optional<std::string> key = literals.String();
    if (!key || !literals.Take(":")) return Malformed();
    if (*key == "descr") {
      if (literals.Take("[")) {
        return absl::InvalidArgumentError("it is a structured array; save plain numbers");
      }
      dtype = literals.String();
    } else if (*key == "fortran_order") {
      fortran_order = literals.Boolean();
    } else if (*key == "shape") {
      shape = literals.Sizes();
    } else {
      return Malformed();
    }
    literals.Take(",");
  }
  if (!dtype || !fortran_order || !shape) return Malformed();
  return NpyHeader{
      .dtype = *std::move(dtype), .fortran_order = *fortran_order, .shape = *std::move(shape)};
}

absl::Status Refuse(const InputFile& file, const std::string& reason) {
  return About(file.path(), absl::InvalidArgumentError(reason));
}

absl::StatusOr<std::string> ReadHeaderPart(InputFile& file, int64_t size) {
  CLIENT_ASSIGN_OR_RETURN(std::string bytes, file.Read(size));
  if (std::ssize(bytes) < size) return Refuse(file, "the file is truncated inside its header");
  return bytes;
}

}  // namespace

absl::StatusOr<NpyHeader> ReadNpyHeader(InputFile& file) {
  const absl::StatusOr<std::string> start = file.Read(std::ssize(kMagic));
  CLIENT_RETURN_IF_ERROR(start.status());
  const std::string_view magic = *start;
  if (magic.empty()) return Refuse(file, "the file is empty");
  if (magic.starts_with(kZipMagic)) {
    return Refuse(file, "it is a .npz archive; save one array with numpy.save");
  }
  if (!kMagic.starts_with(magic)) {
    return Refuse(file, "it is not a .npy file; write it with numpy.save");
  }

  CLIENT_ASSIGN_OR_RETURN(const std::string version, ReadHeaderPart(file, 2));
  const int major = static_cast<unsigned char>(version[0]);
  if (major < 1 || major > 3) {
    return Refuse(file, absl::StrCat("its .npy version is ", major, "; 1 to 3 are supported"));
  }
  CLIENT_ASSIGN_OR_RETURN(const std::string length_bytes, ReadHeaderPart(file, major == 1 ? 2 : 4));
  int64_t length = 0;
  for (size_t i = 0; i < length_bytes.size(); ++i) {
    length |= int64_t{static_cast<unsigned char>(length_bytes[i])} << (8 * i);
  }
  CLIENT_ASSIGN_OR_RETURN(const std::string text, ReadHeaderPart(file, length));
  return About(file.path(), ParseDictionary(text));
}

std::string EncodeNpyHeader(const NpyHeader& header) {
  constexpr size_t kAlignment = 64;
  constexpr size_t kPrefixBytes = kMagic.size() + 4;
  std::string text =
      absl::StrFormat("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", header.dtype,
                      header.fortran_order ? "True" : "False", FormatShape(header.shape));
  text.append(kAlignment - 1 - (kPrefixBytes + text.size()) % kAlignment, ' ');
  text += '\n';
  const std::string version_and_length = {1, 0, static_cast<char>(text.size() % 256),
                                          static_cast<char>(text.size() / 256)};
  return std::string(kMagic) + version_and_length + text;
}

std::string FormatShape(const std::vector<int64_t>& shape) {
  return absl::StrCat("(", absl::StrJoin(shape, ", "), shape.size() == 1 ? ",)" : ")");
}

}  // namespace h2bem::client
