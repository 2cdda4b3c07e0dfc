#include <algorithm>
#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

using enum BinaryType::Kind;

constexpr std::pair<std::string_view, BinaryType> kPlyTypes[] = {
    {"char", {kSigned, 1}},     {"int8", {kSigned, 1}},     {"uchar", {kUnsigned, 1}},
    {"uint8", {kUnsigned, 1}},  {"short", {kSigned, 2}},    {"int16", {kSigned, 2}},
    {"ushort", {kUnsigned, 2}}, {"uint16", {kUnsigned, 2}}, {"int", {kSigned, 4}},
    {"int32", {kSigned, 4}},    {"uint", {kUnsigned, 4}},   {"uint32", {kUnsigned, 4}},
    {"int64", {kSigned, 8}},    {"uint64", {kUnsigned, 8}}, {"float", {kReal, 4}},
    {"float32", {kReal, 4}},    {"double", {kReal, 8}},     {"float64", {kReal, 8}},
};

// The first three are also the axes' numbers.
enum class Role : std::uint8_t { kX, kY, kZ, kCorners, kOther };

struct Property {
  std::optional<BinaryType> length;  // Only a list has one: the type of its length.
  BinaryType type = {};
  Role role = Role::kOther;
};

struct Element {
  std::string name;
  int64_t count = 0;
  std::vector<Property> properties;

  bool HasOne(Role role) const {
    return std::ranges::count(properties, role, &Property::role) == 1;
  }
};

Role RoleOf(std::string_view element, std::string_view property, bool is_list) {
  if (element == "vertex" && !is_list) {
    if (property == "x") return Role::kX;
    if (property == "y") return Role::kY;
    if (property == "z") return Role::kZ;
  }
  const bool indices = property == "vertex_indices" || property == "vertex_index";
  return element == "face" && is_list && indices ? Role::kCorners : Role::kOther;
}

class PlyReader {
 public:
  explicit PlyReader(std::string_view content) : in_(content), builder_(in_) {}

  absl::StatusOr<MeshFile> Read() && {
    H2BEM_RETURN_IF_ERROR(ReadHeader());
    for (const Element& element : elements_) {
      if (element.properties.empty()) continue;
      const std::string plural = Quoted(element.name) + " elements";
      for (int64_t i = 0; i < element.count; ++i) {
        H2BEM_RETURN_IF_ERROR(in_.SeekRecord(i, element.count, plural));
        H2BEM_RETURN_IF_ERROR(ReadRecord(element));
      }
    }
    if (in_.SeekWord()) return in_.Error("the file goes on after the elements that it announces");
    return std::move(builder_).Finish(format_);
  }

 private:
  absl::Status ReadHeader() {
    in_.NextWord();
    for (in_.SkipLine();; in_.SkipLine()) {
      const std::string_view word = in_.NextWord();
      const std::string keyword = Lower(word);
      if (keyword == "end_header") break;
      if (keyword == "format") {
        H2BEM_RETURN_IF_ERROR(ReadFormat());
      } else if (keyword == "element") {
        Element& element = elements_.emplace_back();
        element.name = Lower(in_.Word());
        H2BEM_ASSIGN_OR_RETURN(element.count,
                               in_.Count("the number of " + Quoted(element.name) + " elements"));
      } else if (keyword == "property" && !elements_.empty()) {
        H2BEM_RETURN_IF_ERROR(ReadProperty(elements_.back()));
      } else if (keyword != "comment" && keyword != "obj_info" && keyword != "created") {
        // Some versions of Blender leave out the word "comment" before "Created by".
        return in_.Unexpected(word, "format, element, property, comment or end_header");
      }
    }
    if (format_.empty()) return in_.Error("the header has no format line");
    for (const Element& element : elements_) H2BEM_RETURN_IF_ERROR(CheckElement(element));
    in_.SkipLine();
    if (byte_order_) in_.SetBinary(*byte_order_);
    return absl::OkStatus();
  }

  absl::Status ReadFormat() {
    const std::string word = Lower(in_.Word());
    if (word == "ascii") {
      format_ = "PLY ASCII";
    } else if (word == "binary_little_endian") {
      format_ = "PLY binary little-endian";
      byte_order_ = std::endian::little;
    } else if (word == "binary_big_endian") {
      format_ = "PLY binary big-endian";
      byte_order_ = std::endian::big;
    } else {
      return in_.Unexpected(word, "ascii, binary_little_endian or binary_big_endian");
    }
    return absl::OkStatus();
  }

  absl::StatusOr<BinaryType> ReadType() {
    const std::string word = Lower(in_.Word());
    if (const auto type = FindNamed(kPlyTypes, word)) return *type;
    return in_.Unexpected(word, "a type such as float or int");
  }

  absl::Status ReadProperty(Element& element) {
    Property& property = element.properties.emplace_back();
    if (Lower(Scanner(in_).Word()) == "list") {
      in_.Word();
      H2BEM_ASSIGN_OR_RETURN(property.length, ReadType());
    }
    H2BEM_ASSIGN_OR_RETURN(property.type, ReadType());
    H2BEM_ASSIGN_OR_RETURN(const std::string_view name, in_.RequiredWord("the property's name"));
    property.role = RoleOf(element.name, Lower(name), property.length.has_value());
    return absl::OkStatus();
  }

  absl::Status CheckElement(const Element& element) const {
    if (element.count == 0) return absl::OkStatus();
    if (element.name == "tristrips") return in_.Error(NotRead("PLY with triangle strips"));
    if (element.name == "face" && !element.HasOne(Role::kCorners)) {
      return in_.Error("the header must give a face one list named vertex_indices");
    }
    if (element.name != "vertex") return absl::OkStatus();
    if (!element.HasOne(Role::kX) || !element.HasOne(Role::kY) || !element.HasOne(Role::kZ)) {
      return in_.Error("the header must give a vertex the properties x, y and z, once each");
    }
    return absl::OkStatus();
  }

  absl::Status ReadRecord(const Element& element) {
    const size_t position = in_.position();
    Vec3 point = {};
    corners_.clear();
    for (const Property& property : element.properties) {
      int64_t length = 1;
      if (property.length) {
        H2BEM_ASSIGN_OR_RETURN(length, in_.WholeNumber(*property.length, "a list's length"));
        if (length < 0) return in_.Error("a list has the length %d", length);
      }
      for (int64_t i = 0; i < length; ++i) H2BEM_RETURN_IF_ERROR(ReadValue(property, point));
    }
    if (!in_.binary()) H2BEM_RETURN_IF_ERROR(in_.EndLine());
    if (element.name == "vertex") return builder_.AddVertex(point, position);
    if (element.name == "face") return builder_.Add(Shape::kPolygon, corners_, position);
    return absl::OkStatus();
  }

  absl::Status ReadValue(const Property& property, Vec3& point) {
    if (property.role == Role::kOther) return in_.SkipNumber(property.type, "a property's value");
    if (property.role == Role::kCorners) {
      H2BEM_ASSIGN_OR_RETURN(corners_.emplace_back(),
                             in_.WholeNumber(property.type, "a vertex index"));
    } else {
      H2BEM_ASSIGN_OR_RETURN(point[static_cast<int>(property.role)],
                             ReadCoordinate(in_, builder_, property.type));
    }
    return absl::OkStatus();
  }

  Scanner in_;
  MeshBuilder builder_;
  std::string format_;
  std::optional<std::endian> byte_order_;
  std::vector<Element> elements_;
  std::vector<int64_t> corners_;
};

}  // namespace

bool IsPly(std::string_view content) { return Lower(Scanner(content).NextWord()) == "ply"; }

absl::StatusOr<MeshFile> ReadPly(std::string_view content) { return PlyReader(content).Read(); }

}  // namespace h2bem
