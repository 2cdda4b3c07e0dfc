#include "engine/mesh/formats/vtu_arrays.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

using enum BinaryType::Kind;

constexpr std::pair<std::string_view, BinaryType> kVtuNumberTypes[] = {
    {"Float32", {kReal, 4}},   {"Float64", {kReal, 8}},    {"Int8", {kSigned, 1}},
    {"Int16", {kSigned, 2}},   {"Int32", {kSigned, 4}},    {"Int64", {kSigned, 8}},
    {"UInt8", {kUnsigned, 1}}, {"UInt16", {kUnsigned, 2}}, {"UInt32", {kUnsigned, 4}},
    {"UInt64", {kUnsigned, 8}}};

constexpr std::pair<std::string_view, Compressor> kCompressors[] = {
    {"vtkZLibDataCompressor", Compressor::kZlib},
    {"vtkLZ4DataCompressor", Compressor::kLz4},
    {"vtkLZMADataCompressor", Compressor::kLzma}};

// InformationKey elements and comments may stand between its pieces.
std::string TextOf(pugi::xml_node array) {
  std::string text;
  for (const pugi::xml_node child : array.children()) {
    if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata) {
      (text += child.value()) += ' ';
    }
  }
  return text;
}

absl::StatusOr<std::vector<double>> ParseText(const std::string& text, int64_t count,
                                              PrintedDigits* digits) {
  std::vector<double> values;
  for (Scanner words(text); words.SeekWord();) {
    const std::string_view word = words.Word();
    const std::optional<double> value = ParseReal(word);
    if (!value)
      return InvalidMesh("has %s in place of its number %d", Quoted(word), values.size() + 1);
    values.push_back(*value);
    if (digits != nullptr) digits->Include(word);
  }
  if (std::ssize(values) == count) return values;
  return InvalidMesh("has %d numbers, but needs %d", values.size(), count);
}

}  // namespace

size_t PositionOf(pugi::xml_node node) { return std::max<ptrdiff_t>(0, node.offset_debug()); }

// Raw bytes, or base64 that may end and start anew wherever a Take ends. Writers differ on whether
// it does so behind the header.
class VtuArrays::Bytes {
 public:
  Bytes(std::string_view source, bool is_raw) : rest_(source), is_raw_(is_raw) {}

  absl::StatusOr<std::string> Take(int64_t count) {
    const int64_t missing = std::max<int64_t>(0, count - std::ssize(decoded_));
    const size_t length = is_raw_ ? missing : (missing + 2) / 3 * 4;
    if (length > rest_.size()) return InvalidMesh("is cut short");
    std::string more;
    if (is_raw_) {
      more = rest_.substr(0, length);
    } else if (!absl::Base64Unescape({rest_.data(), length}, &more)) {
      return InvalidMesh("has corrupt base64 text");
    }
    rest_.remove_prefix(length);
    std::string taken = std::move(decoded_) + more;
    if (std::ssize(taken) < count) return InvalidMesh("is cut short");
    decoded_ = taken.substr(count);
    taken.resize(count);
    return taken;
  }

 private:
  std::string_view rest_;
  bool is_raw_;
  std::string decoded_;  // The bytes that are decoded and not yet taken.
};

absl::StatusOr<VtuArrays> VtuArrays::Create(pugi::xml_node file, std::string_view appended,
                                            const Scanner& in) {
  VtuArrays arrays(appended, in);
  arrays.is_appended_raw_ =
      IsKeyword(file.child("AppendedData").attribute("encoding").value(), "raw");
  if (IsKeyword(file.attribute("byte_order").value(), "bigendian"))
    arrays.order_ = std::endian::big;
  if (IsKeyword(file.attribute("header_type").value(), "uint64")) arrays.size_bytes_ = 8;
  const std::string_view compressor = file.attribute("compressor").value();
  arrays.compressor_ = FindNamed(kCompressors, compressor);
  if (compressor.empty() || arrays.compressor_) return arrays;
  return in.ErrorAt(PositionOf(file), "the compressor " + Quoted(compressor) + " is unknown");
}

absl::StatusOr<std::vector<double>> VtuArrays::Read(pugi::xml_node array, int64_t count,
                                                    PrintedDigits* digits) {
  absl::StatusOr<std::vector<double>> values = Decode(array, count, digits);
  if (values.ok() || absl::IsResourceExhausted(values.status())) return values;
  const std::string_view name = array.attribute("Name").as_string(array.parent().name());
  return in_->ErrorAt(PositionOf(array), "the array %s %s", Quoted(name),
                      values.status().message());
}

absl::StatusOr<std::vector<double>> VtuArrays::Decode(pugi::xml_node array, int64_t count,
                                                      PrintedDigits* digits) {
  const std::string format = Lower(array.attribute("format").as_string("ascii"));
  if (format == "ascii") return ParseText(TextOf(array), count, digits);
  if (count == 0) return std::vector<double>();
  const std::string_view type_name = array.attribute("type").value();
  const std::optional<BinaryType> type = FindNamed(kVtuNumberTypes, type_name);
  if (!type) return InvalidMesh("has the unknown type %s", Quoted(type_name));

  std::string bytes;
  if (format == "binary") {
    std::string text = TextOf(array);
    std::erase_if(text, absl::ascii_isspace);
    H2BEM_ASSIGN_OR_RETURN(bytes, Unpack({text, /*is_raw=*/false}, count * type->bytes));
  } else if (format == "appended") {
    const int64_t offset =
        ParseInteger(Scanner(array.attribute("offset").value()).Word()).value_or(-1);
    if (offset < 0 || offset > std::ssize(appended_))
      return InvalidMesh("lies outside the appended data");
    H2BEM_ASSIGN_OR_RETURN(
        bytes, Unpack({appended_.substr(offset), is_appended_raw_}, count * type->bytes));
  } else {
    return InvalidMesh("has the unknown format %s", Quoted(format));
  }
  Scanner numbers(bytes);
  numbers.SetBinary(order_);
  std::vector<double> values(count);
  for (double& value : values) {
    H2BEM_ASSIGN_OR_RETURN(value, numbers.Number(*type, "a number"));
  }
  return values;
}

absl::StatusOr<std::vector<int64_t>> VtuArrays::ReadSizes(Bytes& bytes, int64_t count) const {
  H2BEM_ASSIGN_OR_RETURN(const std::string header, bytes.Take(count * size_bytes_));
  Scanner numbers(header);
  numbers.SetBinary(order_);
  std::vector<int64_t> sizes(count);
  for (int64_t& size : sizes) {
    size = numbers.WholeNumber({kUnsigned, size_bytes_}, "a size").value_or(-1);
    if (size < 0) return InvalidMesh("has a corrupt header");
  }
  return sizes;
}

absl::StatusOr<std::string> VtuArrays::Unpack(Bytes bytes, int64_t size) {
  decoded_bytes_ += size;
  if (const absl::Status room = CheckExpansion(std::ssize(in_->rest()), decoded_bytes_);
      !room.ok()) {
    return absl::Status(room.code(),
                        absl::StrFormat("needs %d bytes, so %s", size, room.message()));
  }
  if (compressor_) return Expand(bytes, size);
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int64_t> header, ReadSizes(bytes, 1));
  if (header[0] != size) return InvalidMesh("has %d bytes, but needs %d", header[0], size);
  return bytes.Take(size);
}

// The header has the number of blocks, the size of each and of the last once expanded, and then
// each one's size in the file.
absl::StatusOr<std::string> VtuArrays::Expand(Bytes& bytes, int64_t size) {
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int64_t> header, ReadSizes(bytes, 3));
  const int64_t blocks = header[0];
  const int64_t whole = header[1];
  const int64_t last = header[2] == 0 ? whole : header[2];
  if (whole == 0 || blocks != (size + whole - 1) / whole || (blocks - 1) * whole + last != size) {
    return InvalidMesh("does not expand to the %d bytes that it needs", size);
  }
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int64_t> sizes, ReadSizes(bytes, blocks));
  std::string expanded(size, '\0');
  for (int64_t block = 0; block < blocks; ++block) {
    H2BEM_ASSIGN_OR_RETURN(const std::string packed, bytes.Take(sizes[block]));
    const std::span room =
        std::span(expanded).subspan(block * whole, block + 1 < blocks ? whole : last);
    if (!ExpandBlock(*compressor_, packed, room)) return InvalidMesh("has a corrupt block");
  }
  return expanded;
}

}  // namespace h2bem
