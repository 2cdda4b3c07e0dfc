#include "client/io/npy.h"

#include <limits>

#include "client/base/bytes.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

using Values = std::vector<double>;
using std::string_literals::operator""s;

template <class Number>
std::string Bytes(const std::vector<Number>& numbers) {
  return std::string(AsBytes(numbers));
}

std::string Dictionary(const std::string& dtype, const std::string& shape,
                       const std::string& fortran_order = "False") {
  return "{'descr': '" + dtype + "', 'fortran_order': " + fortran_order + ", 'shape': " + shape +
         ", }";
}

// A file as numpy.save writes it, with the data at byte 128.
std::string Npy(std::string dictionary, const std::string& data, char version = 1) {
  const char length = version == 1 ? 118 : 116;
  dictionary.resize(length - 1, ' ');
  return "\x93NUMPY"s + version + '\0' + length + std::string(version == 1 ? 1 : 3, '\0') +
         dictionary + '\n' + data;
}

class NpyTest : public testing::Test {
 protected:
  NpyArray Read(const std::string& content) {
    return Must(ReadNpy(folder_.Write("x.npy", content)));
  }

  Values ReadPair(const std::string& dtype, const std::string& data) {
    return Read(Npy(Dictionary(dtype, "(2,)"), data)).vectors.values;
  }

  testing::AssertionResult Refuses(const std::string& content, const std::string& reason) {
    return Fails(ReadNpy(folder_.Write("x.npy", content)), absl::StatusCode::kInvalidArgument,
                 "x.npy: " + reason);
  }

  template <class Array>
  std::string Written(const Array& array) {
    OutputFile file = Must(OutputFile::Create(folder_.Path("y.npy")));
    Must(WriteNpy(array, file));
    Must(file.Commit());
    return folder_.Read("y.npy");
  }

  ScratchFolder folder_;
};

TEST_F(NpyTest, ReadsEveryVersion) {
  for (const char version : {1, 2, 3}) {
    const NpyArray array = Read(Npy(Dictionary("<f8", "(2,)"), Bytes<double>({1.5, -2}), version));
    EXPECT_EQ(array.vectors, Vectors::Real({1.5, -2}));
    EXPECT_FALSE(array.is_matrix);
  }
}

TEST_F(NpyTest, ReadsHeadersOfOtherWriters) {
  EXPECT_EQ(
      Read(Npy(R"({"shape":(2L,1L),"fortran_order":False,"descr":"<f8"})", Bytes<double>({1, 2})))
          .shape(),
      (std::vector<int64_t>{2, 1}));
}

TEST_F(NpyTest, ReadsColumnsInEitherOrder) {
  const std::string data = Bytes<double>({1, 2, 3, 4, 5, 6});
  EXPECT_EQ(Read(Npy(Dictionary("<f8", "(3, 2)"), data)).vectors.values,
            (Values{1, 3, 5, 2, 4, 6}));
  EXPECT_EQ(Read(Npy(Dictionary("<f8", "(3, 2)", "True"), data)).vectors.values,
            (Values{1, 2, 3, 4, 5, 6}));
}

TEST_F(NpyTest, ReadsEveryNumberType) {
  EXPECT_EQ(ReadPair("<f4", Bytes<float>({0.5, -3})), (Values{0.5, -3}));
  EXPECT_EQ(ReadPair("<f2", Bytes<uint16_t>({0x3c00, 0xfbff})), (Values{1, -65504}));
  EXPECT_EQ(ReadPair("<f2", Bytes<uint16_t>({0x0001, 0x3555})), (Values{0x1p-24, 0.333251953125}));
  EXPECT_EQ(ReadPair("<c8", Bytes<float>({1, 2, 3, 4})), (Values{1, 2, 3, 4}));
  EXPECT_EQ(ReadPair("<c16", Bytes<double>({1, 2, 3, 4})), (Values{1, 2, 3, 4}));
  EXPECT_EQ(ReadPair("|i1", "\xff\x02"), (Values{-1, 2}));
  EXPECT_EQ(ReadPair("|u1", "\xff\x02"), (Values{255, 2}));
  EXPECT_EQ(ReadPair("<i2", Bytes<int16_t>({-300, 2})), (Values{-300, 2}));
  EXPECT_EQ(ReadPair("<u2", Bytes<uint16_t>({65535, 2})), (Values{65535, 2}));
  EXPECT_EQ(ReadPair("<i4", Bytes<int32_t>({-70000, 2})), (Values{-70000, 2}));
  EXPECT_EQ(ReadPair("<u4", Bytes<uint32_t>({1U << 31, 2})), (Values{0x1p31, 2}));
  EXPECT_EQ(ReadPair("<i8", Bytes<int64_t>({-(int64_t{1} << 40), 2})), (Values{-0x1p40, 2}));
  EXPECT_EQ(ReadPair("<u8", Bytes<uint64_t>({uint64_t{1} << 63, 2})), (Values{0x1p63, 2}));
  EXPECT_EQ(ReadPair("|b1", "\1\0"s), (Values{1, 0}));
}

TEST_F(NpyTest, SwapsEachPartOfBigEndianNumbers) {
  EXPECT_EQ(ReadPair(">i2", "\1\2\xff\xfe"), (Values{258, -2}));
  EXPECT_EQ(ReadPair(">c8", "\x3f\x80\0\0\x40\0\0\0\xc0\x40\0\0\0\0\0\0"s), (Values{1, 2, -3, 0}));
}

TEST_F(NpyTest, RefusesEveryTruncation) {
  const std::string whole = Npy(Dictionary("<f8", "(2,)"), Bytes<double>({1, 2}));
  EXPECT_TRUE(Refuses("", "the file is empty"));
  for (size_t size = 1; size < whole.size(); ++size) {
    EXPECT_TRUE(Refuses(whole.substr(0, size), "the file is truncated")) << size;
  }
  EXPECT_TRUE(
      Refuses(Npy(Dictionary("<f8", "(4611686018427387904, 4611686018427387904)"), "12345678"),
              "the file is truncated"));
  EXPECT_TRUE(Refuses(whole + whole, "144 bytes follow the array"));
}

TEST_F(NpyTest, RefusesWhatIsNoArrayOfNumbers) {
  EXPECT_TRUE(Refuses("PK\3\4 and so on", "it is a .npz archive"));
  EXPECT_TRUE(Refuses("1.0 2.0 3.0\n", "it is not a .npy file"));
  EXPECT_TRUE(Refuses(Npy(Dictionary("|O", "(2,)"), "pickle"), "it is an object array"));
  EXPECT_TRUE(Refuses(Npy(Dictionary("<U1", "(1,)"), "abcd"), "its dtype is '<U1'"));
  EXPECT_TRUE(Refuses(Npy("{'descr': [('a', '<f8')], }", ""), "it is a structured array"));
  EXPECT_TRUE(Refuses(Npy(Dictionary("<f8", "(2,)"), "", 4), "its .npy version is 4"));
  for (const std::string& dictionary : {Dictionary("<f8", "(-2,)"), "{'descr': '<f8'}"s, "{'d"s}) {
    EXPECT_TRUE(Refuses(Npy(dictionary, ""), "its .npy header is malformed")) << dictionary;
  }
}

TEST_F(NpyTest, RefusesOtherShapes) {
  for (const std::string shape : {"()", "(0,)", "(2, 0)", "(1, 1, 1)"}) {
    EXPECT_TRUE(Refuses(Npy(Dictionary("<f8", shape), "12345678"), "its shape is " + shape));
  }
}

TEST_F(NpyTest, NamesTheEntryThatIsNotFinite) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  EXPECT_TRUE(Refuses(Npy(Dictionary("<f8", "(2, 2)"), Bytes<double>({1, nan, 3, 4})),
                      "entry 0 of vector 1 is NaN"));
  EXPECT_TRUE(Refuses(Npy(Dictionary("<f2", "(2,)"), Bytes<uint16_t>({0, 0x7c00})),
                      "entry 1 of vector 0 is infinite"));
}

TEST_F(NpyTest, WritesWhatNumPyWrites) {
  EXPECT_EQ(Written(NpyArray{.vectors = Vectors::Real({1, 2})}),
            Npy(Dictionary("<f8", "(2,)"), Bytes<double>({1, 2})));
  EXPECT_EQ(Written(NpyArray{.vectors = Vectors::Real({1, 2}), .is_matrix = true}),
            Npy(Dictionary("<f8", "(2, 1)"), Bytes<double>({1, 2})));
  const Vectors two = {
      .length = 2, .count = 2, .is_complex = true, .values = {1, 2, 3, 4, 5, 6, 7, 8}};
  EXPECT_EQ(Written(NpyArray{.vectors = two}),
            Npy(Dictionary("<c16", "(2, 2)"), Bytes<double>({1, 2, 5, 6, 3, 4, 7, 8})));
  EXPECT_EQ(Written(std::vector<int64_t>{7, 0}),
            Npy(Dictionary("<i8", "(2,)"), Bytes<int64_t>({7, 0})));
}

}  // namespace
}  // namespace h2bem::client
