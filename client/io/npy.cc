#include "client/io/npy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>
#include <string_view>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/base/bytes.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/input_file.h"
#include "client/io/npy_header.h"

namespace h2bem::client {
namespace {

template <class Number>
double Widen(const char* bytes) {
  return static_cast<double>(LoadNumber<Number>(bytes));
}

double WidenBool(const char* bytes) { return *bytes != 0 ? 1 : 0; }

// IEEE 754 binary16: a sign, 5 bits of exponent with a bias of 15, and 10 of fraction.
double WidenHalf(const char* bytes) {
  const int bits = LoadNumber<uint16_t>(bytes);
  const int exponent = (bits >> 10) & 0x1f;
  const int fraction = bits & 0x3ff;
  const double sign = (bits & 0x8000) != 0 ? -1 : 1;
  if (exponent == 0) return sign * std::ldexp(fraction, -24);
  if (exponent < 0x1f) return sign * std::ldexp(fraction + 0x400, exponent - 25);
  return fraction == 0 ? sign * std::numeric_limits<double>::infinity()
                       : std::numeric_limits<double>::quiet_NaN();
}

struct NumberType {
  std::string_view code;  // A dtype without its byte order.
  int64_t real_bytes;
  double (*widen)(const char*);
  bool is_complex = false;
};

constexpr auto kNumberTypes = std::to_array<NumberType>({
    {"f8", 8, Widen<double>},
    {"f4", 4, Widen<float>},
    {"f2", 2, WidenHalf},
    {"c16", 8, Widen<double>, true},
    {"c8", 4, Widen<float>, true},
    {"i8", 8, Widen<int64_t>},
    {"i4", 4, Widen<int32_t>},
    {"i2", 2, Widen<int16_t>},
    {"i1", 1, Widen<int8_t>},
    {"u8", 8, Widen<uint64_t>},
    {"u4", 4, Widen<uint32_t>},
    {"u2", 2, Widen<uint16_t>},
    {"u1", 1, Widen<uint8_t>},
    {"b1", 1, WidenBool},
});

absl::StatusOr<NumberType> FindNumberType(const std::string& dtype) {
  std::string_view code = dtype;
  if (code.find_first_of("<>|=") == 0) code.remove_prefix(1);
  for (const NumberType& type : kNumberTypes) {
    if (type.code == code) return type;
  }
  if (code.starts_with('O')) {
    return absl::InvalidArgumentError(
        "it is an object array; convert it to numbers with astype(float)");
  }
  return absl::InvalidArgumentError(
      absl::StrCat("its dtype is '", absl::CHexEscape(dtype),
                   "'; it must be float16, float32, float64, complex64, complex128, an integer "
                   "or bool"));
}

absl::StatusOr<NpyArray> Decode(const NpyHeader& header, std::string data) {
  CLIENT_ASSIGN_OR_RETURN(const NumberType type, FindNumberType(header.dtype));
  const std::vector<int64_t>& shape = header.shape;
  if (shape.empty() || shape.size() > 2 || shape.front() == 0 || shape.back() == 0) {
    return absl::InvalidArgumentError(absl::StrCat("its shape is ", FormatShape(shape),
                                                   "; it must be (n,) or (n, k), and not empty"));
  }
  const int64_t length = shape[0];
  const int64_t count = shape.size() == 2 ? shape[1] : 1;
  const int64_t parts = type.is_complex ? 2 : 1;
  // Divides, since a product of the header's sizes could overflow.
  if (std::ssize(data) / (parts * type.real_bytes) / count < length) {
    return absl::InvalidArgumentError(
        absl::StrFormat("the file is truncated: %d bytes of data cannot fill the shape %s of '%s'",
                        data.size(), FormatShape(shape), header.dtype));
  }
  if (const int64_t surplus = std::ssize(data) - length * count * parts * type.real_bytes;
      surplus > 0) {
    return absl::InvalidArgumentError(
        absl::StrCat(surplus, " bytes follow the array; the file must hold one array only"));
  }

  if (header.dtype.starts_with('>')) {
    for (auto real = data.begin(); real != data.end(); real += type.real_bytes) {
      std::reverse(real, real + type.real_bytes);
    }
  }
  NpyArray array{.vectors = Vectors::Zeros(length, count, type.is_complex),
                 .is_matrix = shape.size() == 2};
  for (int64_t column = 0; column < count; ++column) {
    for (int64_t row = 0; row < length; ++row) {
      const int64_t to = column * length + row;
      const int64_t from = header.fortran_order ? to : row * count + column;
      for (int64_t part = 0; part < parts; ++part) {
        array.vectors.values[to * parts + part] =
            type.widen(&data[(from * parts + part) * type.real_bytes]);
      }
    }
  }
  CLIENT_RETURN_IF_ERROR(Validate(array.vectors));
  return array;
}

}  // namespace

std::vector<int64_t> NpyArray::shape() const {
  if (is_matrix || vectors.count != 1) return {vectors.length, vectors.count};
  return {vectors.length};
}

absl::StatusOr<NpyArray> ReadNpy(const std::string& path) {
  CLIENT_ASSIGN_OR_RETURN(InputFile file, InputFile::Open(path));
  CLIENT_ASSIGN_OR_RETURN(const NpyHeader header, ReadNpyHeader(file));
  CLIENT_ASSIGN_OR_RETURN(std::string data, file.ReadRest());
  return About(path, Decode(header, std::move(data)));
}

absl::Status WriteNpy(const NpyArray& array, OutputFile& file) {
  const Vectors& vectors = array.vectors;
  CLIENT_RETURN_IF_ERROR(About("cannot write " + file.path(), Validate(vectors)));
  CLIENT_RETURN_IF_ERROR(file.Write(
      EncodeNpyHeader({.dtype = vectors.is_complex ? "<c16" : "<f8", .shape = array.shape()})));

  // Write in C order, since readers other than NumPy often know no other.
  constexpr size_t kBufferBytes = size_t{1} << 20;
  const int64_t parts = vectors.reals_per_entry();
  std::string buffer;
  for (int64_t row = 0; row < vectors.length; ++row) {
    for (int64_t column = 0; column < vectors.count; ++column) {
      buffer += AsBytes(
          std::span(vectors.values).subspan((column * vectors.length + row) * parts, parts));
    }
    if (buffer.size() >= kBufferBytes) {
      CLIENT_RETURN_IF_ERROR(file.Write(buffer));
      buffer.clear();
    }
  }
  return file.Write(buffer);
}

absl::Status WriteNpy(std::span<const int64_t> indices, OutputFile& file) {
  CLIENT_RETURN_IF_ERROR(
      file.Write(EncodeNpyHeader({.dtype = "<i8", .shape = {std::ssize(indices)}})));
  return file.Write(AsBytes(indices));
}

}  // namespace h2bem::client
