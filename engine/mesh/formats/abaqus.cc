#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/abaqus_block.h"
#include "engine/mesh/formats/abaqus_part.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

// These make or move nodes and elements, so the mesh would be wrong without them.
constexpr std::string_view kUnreadKeywords[] = {"ngen",  "nfill",  "ncopy", "nmap",
                                                "elgen", "elcopy", "import"};

// The corners of a solid's faces S1, S2 and so on.
std::vector<std::vector<int>> AbaqusFacesOf(Shape shape) {
  if (shape == Shape::kTetrahedron) return {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}};
  if (shape == Shape::kPyramid) return {{0, 1, 2, 3}, {0, 4, 1}, {1, 4, 2}, {2, 4, 3}, {3, 4, 0}};
  if (shape == Shape::kPrism)
    return {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}};
  return {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}};
}

// A part in its place: shifted, and then turned about an axis.
struct Instance {
  Vec3 Place(const Vec3& node) const {
    if (degrees == 0) return node + shift;
    const Vec3 axis = (1 / Norm(axis_to - axis_from)) * (axis_to - axis_from);
    const Vec3 arm = node + shift - axis_from;
    const Vec3 along = Dot(arm, axis) * axis;
    const double angle = degrees * std::numbers::pi / 180;
    return axis_from + along + std::cos(angle) * (arm - along) + std::sin(angle) * Cross(axis, arm);
  }

  std::string name;  // It is empty for what belongs to no part.
  const AbaqusPart* part = nullptr;
  Vec3 shift = {};
  Vec3 axis_from = {};
  Vec3 axis_to = {};
  double degrees = 0;
};

class AbaqusReader {
 public:
  AbaqusReader(std::string_view content, const ReadOptions& options)
      : in_(content), block_(in_), builder_(in_, options) {
    in_.HeedLineMarks();
    builder_.SetNodeOrder(NodeOrder::kAbaqus);
    instances_.push_back({"", &model_});
  }

  absl::StatusOr<MeshFile> Read() && {
    while (block_.Next()) H2BEM_RETURN_IF_ERROR(ReadBlock());
    if (current_ != &model_) return in_.Unexpected("", "*END PART or *END INSTANCE");
    // Some tools write parts, and leave the assembly to the user.
    if (instances_.size() == 1) {
      for (const auto& [name, part] : parts_) instances_.push_back({name, &part});
    }
    for (const Instance& instance : instances_) H2BEM_RETURN_IF_ERROR(AddMesh(instance));
    for (const Instance& instance : instances_) H2BEM_RETURN_IF_ERROR(AddGroups(instance));
    return std::move(builder_).Finish("Abaqus");
  }

 private:
  absl::Status ReadBlock() {
    const std::string& keyword = block_.keyword();
    const bool has_mesh = keyword == "node" || keyword == "element";
    if (keyword == "include" || (has_mesh && block_.Has("input"))) {
      return block_.Error(kIncludeNotSent);
    }
    if (std::ranges::count(kUnreadKeywords, keyword) > 0 ||
        (keyword == "system" && block_.NextLine())) {
      return block_.Error(absl::StrFormat("*%s is not read: write out all nodes and elements",
                                          absl::AsciiStrToUpper(keyword)));
    }
    if (keyword == "part") current_ = &parts_[Lower(block_.Parameter("name"))];
    if (keyword == "endpart" || keyword == "endinstance") current_ = &model_;
    if (keyword == "instance") return ReadInstance();
    return ReadIntoPart(block_, by_name_, *current_, builder_);
  }

  // The part is copied, since an instance may have a mesh and sets of its own.
  absl::Status ReadInstance() {
    const auto part = parts_.find(Lower(block_.Parameter("part")));
    if (part == parts_.end())
      return block_.Error("the part " + Quoted(block_.Parameter("part")) + " is not defined");
    const std::string name = block_.Parameter("name");
    if (name.empty() || by_name_.contains(Lower(name)))
      return block_.Error("each instance needs a name of its own");
    H2BEM_RETURN_IF_ERROR(block_.Spend(ItemsOf(part->second)));
    current_ = &copies_.emplace_back(part->second);
    by_name_[Lower(name)] = current_;
    instances_.push_back({name, current_});
    Instance& instance = instances_.back();
    if (!block_.NextLine()) return absl::OkStatus();
    H2BEM_ASSIGN_OR_RETURN(instance.shift, ReadPoint(0));
    if (!block_.NextLine()) return absl::OkStatus();
    H2BEM_ASSIGN_OR_RETURN(instance.axis_from, ReadPoint(0));
    H2BEM_ASSIGN_OR_RETURN(instance.axis_to, ReadPoint(3));
    H2BEM_ASSIGN_OR_RETURN(instance.degrees, block_.Real(6, "an angle"));
    if (instance.degrees == 0 || instance.axis_from != instance.axis_to) return absl::OkStatus();
    return block_.Error("the axis of a rotation needs two different points");
  }

  static int64_t ItemsOf(const AbaqusPart& part) {
    size_t items = part.nodes.size() + part.elements.size();
    for (const auto* sets : {&part.element_sets, &part.surfaces}) {
      for (const auto& [name, set] : *sets) items += 1 + set.members.size();
    }
    return static_cast<int64_t>(items);
  }

  absl::StatusOr<Vec3> ReadPoint(size_t first_field) const {
    Vec3 point = {};
    for (int axis = 0; axis < 3; ++axis) {
      H2BEM_ASSIGN_OR_RETURN(point[axis], block_.Real(first_field + axis, "a coordinate"));
    }
    return point;
  }

  bool has_several_instances() const { return instances_.size() > 2; }

  absl::Status AddMesh(const Instance& instance) {
    const AbaqusPart& part = *instance.part;
    const int64_t first_vertex = builder_.vertex_count();
    for (size_t i = 0; i < part.nodes.size(); ++i) {
      H2BEM_RETURN_IF_ERROR(
          builder_.AddVertex(instance.Place(part.nodes[i]), part.node_positions[i]));
    }
    std::vector<size_t> groups;
    if (has_several_instances() && !instance.name.empty())
      groups.push_back(builder_.groups().Named(instance.name));
    auto& by_number = elements_[Lower(instance.name)];
    for (size_t index = 0; index < part.elements.size(); ++index) {
      const FileElement& element = part.elements[index];
      const std::span<const int64_t> nodes = part.elements.corners(index);
      std::vector<int64_t> vertices(nodes.size());
      for (int i = 0; i < CornerCount(element.shape); ++i) {
        H2BEM_ASSIGN_OR_RETURN(vertices[i], part.node_numbers.VertexOf(nodes[i], element, in_));
        vertices[i] += first_vertex;
      }
      for (size_t i = CornerCount(element.shape); i < nodes.size(); ++i) {
        const std::optional<int64_t> vertex = part.node_numbers.Find(nodes[i]);
        vertices[i] = vertex ? first_vertex + *vertex : kNoNode;
      }
      by_number[element.number] = builder_.elements().size();
      builder_.SetNumber(element.number);
      H2BEM_RETURN_IF_ERROR(builder_.Add(element.shape, vertices, element.position, groups));
    }
    return absl::OkStatus();
  }

  absl::Status AddGroups(const Instance& instance) {
    const bool has_prefix = has_several_instances() && !instance.name.empty();
    const std::string prefix = has_prefix ? instance.name + "." : "";
    const std::string own = Lower(instance.name);
    for (const auto* sets : {&instance.part->element_sets, &instance.part->surfaces}) {
      for (const auto& [key, set] : *sets) {
        if (set.is_internal || set.name.empty()) continue;
        const size_t group = builder_.groups().Named(prefix + set.name);
        for (const AbaqusSet::Member& member : set.members) {
          const auto& by_number = elements_[member.instance.empty() ? own : member.instance];
          // A set may have elements of other kinds too.
          if (const auto element = by_number.find(member.element); element != by_number.end())
            H2BEM_RETURN_IF_ERROR(AddMember(element->second, member.face, group));
        }
      }
    }
    return absl::OkStatus();
  }

  absl::Status AddMember(size_t index, int face, size_t group) {
    const FileElement element = builder_.elements()[index];
    if (face == 0 || !IsVolume(element.shape)) {
      builder_.groups().Add(group, index);
      return absl::OkStatus();
    }
    const std::vector<std::vector<int>> faces = AbaqusFacesOf(element.shape);
    if (face > std::ssize(faces)) {
      return in_.ErrorAt(element.position,
                         "a surface has the face S%d of element %d, which has only %d", face,
                         element.number, faces.size());
    }
    std::vector<int64_t> corners;
    for (const int corner : faces[face - 1])
      corners.push_back(builder_.elements().corners(index)[corner]);
    builder_.NameFace(corners, element.position, group);
    return absl::OkStatus();
  }

  Scanner in_;
  AbaqusBlock block_;
  MeshBuilder builder_;
  AbaqusPart model_;
  AbaqusPart* current_ = &model_;
  std::map<std::string, AbaqusPart> parts_;
  std::deque<AbaqusPart> copies_;
  std::vector<Instance> instances_;  // The model itself comes first.
  AbaqusInstances by_name_;
  // The builder's index of each element, by its instance and its number.
  std::map<std::string, absl::flat_hash_map<int64_t, size_t>> elements_;
};

}  // namespace

bool IsAbaqus(std::string_view content) {
  Scanner in(content);
  if (!in.SeekWord() || !in.rest().starts_with('*')) return false;
  // LS-DYNA has stars and *NODE too, after its *KEYWORD.
  for (AbaqusBlock block(in); block.Next() && !block.keyword().starts_with("keyword");) {
    if (block.keyword() == "node" || block.keyword() == "include") return true;
  }
  return false;
}

absl::StatusOr<MeshFile> ReadAbaqus(std::string_view content, const ReadOptions& options) {
  return AbaqusReader(content, options).Read();
}

}  // namespace h2bem
