#include "engine/mesh/formats/abaqus_part.h"

#include <charconv>
#include <optional>
#include <span>

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

using enum Shape;
using Members = std::vector<AbaqusSet::Member>;

// A type's name is its family, its number of nodes and some letters, as in C3D8R.
constexpr std::string_view kSolidFamilies[] = {"c3d",   "dc3d",  "ac3d", "emc3d",
                                               "dcc3d", "coh3d", "sc"};
constexpr std::string_view kSheetFamilies[] = {
    "s", "ds", "stri", "cps", "cpe", "cax", "m3d", "r3d", "sfm3d", "f3d", "asi3d", "dc2d", "ac2d"};
// The code is the number in the name. STRI65 has six nodes with five degrees of freedom.
constexpr ElementType kSolids[] = {
    {4, kTetrahedron, 4}, {10, kTetrahedron, 10}, {5, kPyramid, 5},      {6, kPrism, 6},
    {15, kPrism, 15},     {8, kHexahedron, 8},    {20, kHexahedron, 20}, {27, kHexahedron, 27}};
constexpr ElementType kSheets[] = {{3, kTriangle, 3}, {6, kTriangle, 6}, {65, kTriangle, 6},
                                   {4, kQuad, 4},     {8, kQuad, 8},     {9, kQuad, 9}};

const ElementType* FindIn(std::span<const std::string_view> families,
                          std::span<const ElementType> types, std::string_view name) {
  for (const std::string_view family : families) {
    if (!name.starts_with(family)) continue;
    int nodes = 0;
    std::from_chars(name.begin() + family.size(), name.end(), nodes);
    if (const ElementType* type = FindType(types, nodes)) return type;
  }
  return nullptr;
}

AbaqusSet& SetNamed(const std::string& name, std::map<std::string, AbaqusSet>& sets) {
  return sets.try_emplace(Lower(name), AbaqusSet{name, false, {}}).first->second;
}

class PartReader {
 public:
  PartReader(AbaqusBlock& block, const AbaqusInstances& instances, AbaqusPart& part,
             MeshBuilder& builder)
      : block_(block), instances_(instances), part_(part), builder_(builder) {}

  absl::Status ReadNodes() {
    if (block_.Has("system") && !IsKeyword(block_.Parameter("system"), "r"))
      return block_.Error("nodes in cylindrical or spherical coordinates are not read");
    while (block_.NextLine()) {
      H2BEM_ASSIGN_OR_RETURN(const int64_t number, block_.Integer(0, "a node's number"));
      H2BEM_RETURN_IF_ERROR(part_.node_numbers.Append(number, block_.scanner(), block_.position()));
      Vec3& point = part_.nodes.emplace_back();
      part_.node_positions.push_back(block_.position());
      for (int axis = 0; axis < 3 && axis + 1 < std::ssize(block_.fields()); ++axis) {
        H2BEM_ASSIGN_OR_RETURN(point[axis], block_.Real(axis + 1, "a coordinate"));
        builder_.digits().Include(block_.fields()[axis + 1]);
      }
    }
    return absl::OkStatus();
  }

  absl::Status ReadElements() {
    const std::string name = block_.Parameter("type");
    if (name.empty()) return block_.Error("*ELEMENT needs a TYPE");
    const ElementType* type = FindIn(kSolidFamilies, kSolids, Lower(name));
    if (type == nullptr) type = FindIn(kSheetFamilies, kSheets, Lower(name));
    Members unnamed;
    Members& members = block_.Has("elset")
                           ? SetNamed(block_.Parameter("elset"), part_.element_sets).members
                           : unnamed;
    while (block_.NextLine()) {
      if (type == nullptr) {
        builder_.SkipElement(name);
        continue;
      }
      H2BEM_ASSIGN_OR_RETURN(const int64_t number, ReadElement(*type));
      members.push_back({"", number});
    }
    return absl::OkStatus();
  }

  absl::Status ReadElementSet() {
    const std::string instance = Lower(block_.Parameter("instance"));
    const bool is_range = block_.Has("generate");
    AbaqusSet& set = SetNamed(block_.Parameter("elset"), part_.element_sets);
    set.is_internal = block_.Has("internal");
    while (block_.NextLine()) {
      if (is_range) {
        H2BEM_RETURN_IF_ERROR(AddRange(instance, set.members));
        continue;
      }
      for (const std::string_view field : block_.fields()) {
        if (field.empty()) continue;
        H2BEM_ASSIGN_OR_RETURN(const Members found, Resolve(instance, Lower(field)));
        set.members.insert(set.members.end(), found.begin(), found.end());
      }
    }
    return absl::OkStatus();
  }

  // Each line has elements, and their face: S1 to S6 of a solid, or SPOS or SNEG of a shell.
  absl::Status ReadSurface() {
    const bool has_faces = !block_.Has("type") || IsKeyword(block_.Parameter("type"), "element");
    if (!has_faces || block_.Has("combine") || block_.Has("crop")) return absl::OkStatus();
    AbaqusSet& surface = SetNamed(block_.Parameter("name"), part_.surfaces);
    surface.is_internal = block_.Has("internal");
    while (block_.NextLine()) {
      const std::vector<std::string_view>& fields = block_.fields();
      if (fields.empty() || fields[0].empty()) continue;
      const std::string side = fields.size() > 1 ? Lower(fields[1]) : "";
      if (side.starts_with('e')) continue;  // This is the edge of a shell.
      const bool is_face = side.size() == 2 && side[0] == 's' && side[1] >= '1' && side[1] <= '6';
      H2BEM_ASSIGN_OR_RETURN(Members found, Resolve("", Lower(fields[0])));
      for (AbaqusSet::Member& member : found) member.face = is_face ? side[1] - '0' : 0;
      surface.members.insert(surface.members.end(), found.begin(), found.end());
    }
    return absl::OkStatus();
  }

 private:
  // Reads an element from this line and as many more as it needs, and returns its number.
  absl::StatusOr<int64_t> ReadElement(const ElementType& type) {
    const size_t position = block_.position();
    std::vector<int64_t> numbers;
    do {
      for (size_t field = 0; field < block_.fields().size(); ++field) {
        H2BEM_ASSIGN_OR_RETURN(numbers.emplace_back(),
                               block_.Integer(field, "an element's or a node's number"));
      }
    } while (std::ssize(numbers) <= type.nodes && block_.NextLine());
    if (std::ssize(numbers) != type.nodes + 1) {
      return block_.Error(
          absl::StrFormat("an element of this type needs its number and %d nodes", type.nodes));
    }
    part_.elements.Add({type.shape, numbers[0], position}, std::span(numbers).subspan(1));
    return numbers[0];
  }

  absl::Status AddRange(const std::string& instance, Members& members) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t first, block_.Integer(0, "a range's first element"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t last, block_.Integer(1, "a range's last element"));
    int64_t step = 1;
    if (block_.fields().size() > 2) {
      H2BEM_ASSIGN_OR_RETURN(step, block_.Integer(2, "a range's step"));
    }
    if (first < 1 || last < first || step < 1)
      return block_.Error("a range must rise from a positive number");
    const int64_t count = (last - first) / step + 1;
    H2BEM_RETURN_IF_ERROR(block_.Spend(count));
    for (int64_t i = 0; i < count; ++i) members.push_back({instance, first + i * step});
    return absl::OkStatus();
  }

  // Finds the members for an element's number or a set's name, which may follow "instance.".
  absl::StatusOr<Members> Resolve(std::string instance, std::string word) {
    if (const size_t dot = word.rfind('.');
        dot != std::string::npos && instances_.contains(word.substr(0, dot))) {
      instance = word.substr(0, dot);
      word = word.substr(dot + 1);
    }
    if (const std::optional<int64_t> element = ParseInteger(word))
      return Members{{instance, *element}};
    const auto owner = instances_.find(instance);
    const auto& sets = (owner == instances_.end() ? part_ : *owner->second).element_sets;
    const auto set = sets.find(word);
    if (set == sets.end())
      return block_.Error(absl::StrFormat("the element set %s is not defined", Quoted(word)));
    H2BEM_RETURN_IF_ERROR(block_.Spend(std::ssize(set->second.members)));
    Members members = set->second.members;
    for (AbaqusSet::Member& member : members) {
      if (member.instance.empty()) member.instance = instance;
    }
    return members;
  }

  AbaqusBlock& block_;
  const AbaqusInstances& instances_;
  AbaqusPart& part_;
  MeshBuilder& builder_;
};

}  // namespace

absl::Status ReadIntoPart(AbaqusBlock& block, const AbaqusInstances& instances, AbaqusPart& part,
                          MeshBuilder& builder) {
  PartReader reader(block, instances, part, builder);
  if (block.keyword() == "node") return reader.ReadNodes();
  if (block.keyword() == "element") return reader.ReadElements();
  if (block.keyword() == "elset") return reader.ReadElementSet();
  if (block.keyword() == "surface") return reader.ReadSurface();
  return absl::OkStatus();
}

}  // namespace h2bem
