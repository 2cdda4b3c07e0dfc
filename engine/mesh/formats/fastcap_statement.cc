#include "engine/mesh/formats/fastcap_statement.h"

#include <cmath>
#include <string>

#include "absl/strings/ascii.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

// Takes "3.0" or "3.0-j0.02". The files' time goes with exp(+jωt), so the value is conjugated.
std::optional<std::complex<double>> ParsePermittivity(std::string_view text) {
  const size_t unit = text.find('j');
  if (unit == std::string_view::npos) return ParseReal(text);
  if (unit == 0 || (text[unit - 1] != '-' && text[unit - 1] != '+')) return std::nullopt;
  const std::optional<double> real = ParseReal(text.substr(0, unit - 1));
  const std::optional<double> imaginary = ParseReal(text.substr(unit + 1));
  if (!real || !imaginary) return std::nullopt;
  return std::complex(*real, text[unit - 1] == '-' ? *imaginary : 0 - *imaginary);
}

class FastCapLineReader {
 public:
  FastCapLineReader(const Scanner& in, PrintedDigits& digits) : in_(in), digits_(digits) {}

  absl::StatusOr<FastCapStatement> Read() {
    line_.position = in_.position();
    const std::string_view first = in_.Word();
    const char letter = first.size() == 1 ? absl::ascii_toupper(first[0]) : '?';
    if (letter == 'S') return in_.Error("an S line belongs to a 2D problem, which is not read");
    if (std::string_view("QTNGCDB").find(letter) == std::string_view::npos)
      return in_.Unexpected(first, "a statement (Q, T, N, C, D, B, G, File or End)");
    line_.letter = static_cast<FastCapStatement::Letter>(letter);
    H2BEM_ASSIGN_OR_RETURN(line_.name,
                           in_.RequiredWord(line_.includes_file() ? "a file's name" : "a name"));
    if (line_.is_panel()) H2BEM_RETURN_IF_ERROR(ReadPanel());
    if (line_.includes_file()) H2BEM_RETURN_IF_ERROR(ReadInclusion());
    if (line_.letter == FastCapStatement::kRename) {
      H2BEM_ASSIGN_OR_RETURN(line_.new_name, in_.RequiredWord("the new name"));
    }
    if (!AtEnd()) return in_.Unexpected(in_.Word(), "the end of the line");
    return line_;
  }

 private:
  bool AtEnd() const {
    const std::string_view next = Scanner(in_).Word();
    return next.empty() || BeginsFastCapComment(next);
  }

  absl::StatusOr<Vec3> ReadPoint(std::string_view what, bool shapes_mesh) {
    // The square of an area must stay in range.
    constexpr double kLargest = 1e30;
    Vec3 point = {};
    for (int axis = 0; axis < 3; ++axis) {
      H2BEM_ASSIGN_OR_RETURN(point[axis], in_.Real(what));
      if (!(std::abs(point[axis]) <= kLargest)) {
        return in_.Error("%s is %g, but must be finite and at most %g in size", what, point[axis],
                         kLargest);
      }
      if (shapes_mesh) digits_.Include(in_.last_word());
    }
    return point;
  }

  absl::Status ReadReference() {
    H2BEM_ASSIGN_OR_RETURN(line_.reference,
                           ReadPoint("a coordinate of the reference point", /*shapes_mesh=*/false));
    return absl::OkStatus();
  }

  absl::Status ReadPanel() {
    const int count = line_.letter == FastCapStatement::kTriangle ? 3 : 4;
    for (int i = 0; i < count; ++i) {
      H2BEM_ASSIGN_OR_RETURN(line_.corners[i], ReadPoint("a coordinate", /*shapes_mesh=*/true));
    }
    line_.corners.back() = line_.corners[count - 1];
    return AtEnd() ? absl::OkStatus() : ReadReference();
  }

  // There may be blanks around the sign and the j.
  absl::StatusOr<std::complex<double>> ReadPermittivity() {
    H2BEM_ASSIGN_OR_RETURN(const std::string_view first, in_.RequiredWord("a permittivity"));
    std::string text = Lower(first);
    Scanner ahead = in_;
    std::string next = Lower(ahead.Word());
    if (next == "+" || next == "-") next += Lower(ahead.Word());
    if (next.starts_with('j') || next.starts_with("+j") || next.starts_with("-j")) {
      text += next;
      in_ = ahead;
    }
    if (text.ends_with('j')) text += in_.Word();
    const std::optional<std::complex<double>> value = ParsePermittivity(text);
    if (!value) return in_.Unexpected(text, "a permittivity such as 3.9 or 3.9-j0.02");
    if (!(value->real() > 0 && std::isfinite(std::abs(*value))))
      return in_.Error("a permittivity is %s, but must be positive and finite", Quoted(text));
    return *value;
  }

  absl::Status ReadInclusion() {
    H2BEM_ASSIGN_OR_RETURN(line_.outer, ReadPermittivity());
    if (line_.is_between_media()) {
      H2BEM_ASSIGN_OR_RETURN(line_.inner, ReadPermittivity());
    }
    H2BEM_ASSIGN_OR_RETURN(line_.offset,
                           ReadPoint("a coordinate of the offset", /*shapes_mesh=*/true));
    if (line_.is_between_media()) H2BEM_RETURN_IF_ERROR(ReadReference());
    while (!AtEnd()) {
      for (const char flag : in_.Word()) {
        if (flag == '+' && line_.letter != FastCapStatement::kInterface) {
          line_.joins_next = true;
        } else if (flag == '-' && line_.is_between_media()) {
          line_.is_reference_inside = true;
        } else {
          return in_.Unexpected(in_.last_word(), "the end of the line");
        }
      }
    }
    return absl::OkStatus();
  }

  Scanner in_;
  PrintedDigits& digits_;
  FastCapStatement line_;
};

}  // namespace

bool BeginsFastCapComment(std::string_view word) {
  return word.starts_with('*') || word.starts_with('%') || word.starts_with('#');
}

bool IsStatementWithNumbers(Scanner line, int count) {
  const std::string_view letter = line.Word();
  if (letter.size() != 1 || letter.find_first_of("QTCDBSqtcdbs") != 0) return false;
  line.Word();
  for (int i = 0; i < count; ++i) {
    const std::string_view word = line.Word();
    if (word.empty() || word.find_first_not_of("0123456789.,+-eEdDjJ") != std::string_view::npos)
      return false;
  }
  return true;
}

absl::StatusOr<FastCapStatement> ReadFastCapStatement(Scanner in, PrintedDigits& digits) {
  return FastCapLineReader(in, digits).Read();
}

}  // namespace h2bem
