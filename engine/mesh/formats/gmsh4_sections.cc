#include <array>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/gmsh_sections.h"

namespace h2bem {
namespace {

// A point, curve, surface or volume of the model.
struct Entity {
  std::vector<size_t> groups;
  bool is_cut = false;  // It lies between two partitions, and is no part of the model.
};

class Version4 : public GmshSections {
 public:
  Version4(Scanner& in, MeshBuilder& builder, int size_bytes)
      : GmshSections(in, builder), size_type_{BinaryType::Kind::kUnsigned, size_bytes} {}

  std::optional<absl::Status> Read(std::string_view name) override {
    if (name == "Entities" || name == "PartitionedEntities")
      return ReadEntities(name != "Entities");
    if (name == "Nodes") return ReadBlocks("nodes", &Version4::ReadNodeBlock);
    if (name == "Elements") return ReadBlocks("elements", &Version4::ReadElementBlock);
    return std::nullopt;
  }

 private:
  // What starts a block of nodes or elements.
  struct Block {
    int64_t dimension;
    int64_t entity;
    int64_t kind;  // Whether the nodes have parameters, or the elements' type.
    int64_t count;
  };

  // These take their value from this line or a later one.
  absl::StatusOr<int64_t> Int(std::string_view what) {
    if (!in_.binary()) in_.SeekWord();
    return in_.WholeNumber(kGmshInt, what);
  }
  absl::StatusOr<int64_t> Count(std::string_view what) {
    if (!in_.binary()) in_.SeekWord();
    return in_.Count(size_type_, what);
  }
  absl::Status Skip(int64_t count, BinaryType type, std::string_view what) {
    for (int64_t i = 0; i < count; ++i) {
      if (!in_.binary()) in_.SeekWord();
      H2BEM_RETURN_IF_ERROR(in_.SkipNumber(type, what));
    }
    return absl::OkStatus();
  }
  absl::Status SkipList(int ints_for_each) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, Count("the length of a list"));
    return Skip(count * ints_for_each, kGmshInt, "a tag");
  }

  absl::Status ReadEntities(bool is_partitioned) {
    if (is_partitioned) {
      H2BEM_RETURN_IF_ERROR(Skip(1, size_type_, "the number of partitions"));
      H2BEM_RETURN_IF_ERROR(SkipList(2));  // This skips the ghost entities.
    }
    std::array<int64_t, 4> counts = {};
    for (int64_t& count : counts) {
      H2BEM_ASSIGN_OR_RETURN(count, Count("the number of entities"));
    }
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (int64_t i = 0; i < counts[dimension]; ++i) {
        H2BEM_RETURN_IF_ERROR(ReadEntity(dimension, is_partitioned));
      }
    }
    return absl::OkStatus();
  }

  absl::Status ReadEntity(int dimension, bool is_partitioned) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t tag, Int("an entity's tag"));
    Entity entity;
    if (is_partitioned) {
      H2BEM_ASSIGN_OR_RETURN(const int64_t parent_dimension, Int("a dimension"));
      entity.is_cut = parent_dimension > dimension;
      H2BEM_RETURN_IF_ERROR(Skip(1, kGmshInt, "a parent's tag"));
      H2BEM_RETURN_IF_ERROR(SkipList(1));  // This skips its partitions.
    }
    H2BEM_RETURN_IF_ERROR(Skip(dimension == 0 ? 3 : 6, kGmshDouble, "an entity's bounds"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t groups, Count("the number of physical groups"));
    for (int64_t i = 0; i < groups; ++i) {
      // A minus sign stands for the reversed entity.
      H2BEM_ASSIGN_OR_RETURN(const int64_t number, Int("a physical group's number"));
      const int64_t positive = number < 0 && number >= INT32_MIN ? -number : number;
      if (number != 0) entity.groups.push_back(builder_.groups().Numbered(positive, dimension));
    }
    entities_[{dimension, tag}] = std::move(entity);
    return dimension == 0 ? absl::OkStatus() : SkipList(1);  // This skips its boundary.
  }

  absl::Status ReadBlocks(const char* plural, absl::Status (Version4::*read)(const Block&)) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t blocks, Count("the number of blocks"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t total, Count(absl::StrFormat("the number of %s", plural)));
    H2BEM_RETURN_IF_ERROR(Skip(2, size_type_, "the range of the numbers"));
    int64_t found = 0;
    for (int64_t i = 0; i < blocks; ++i) {
      Block block = {};
      H2BEM_ASSIGN_OR_RETURN(block.dimension, Int("a block's dimension"));
      H2BEM_ASSIGN_OR_RETURN(block.entity, Int("a block's entity"));
      H2BEM_ASSIGN_OR_RETURN(block.kind, Int("a block's type"));
      H2BEM_ASSIGN_OR_RETURN(block.count, Count("the size of a block"));
      H2BEM_RETURN_IF_ERROR((this->*read)(block));
      found += block.count;
    }
    if (found == total) return absl::OkStatus();
    return in_.Error("the blocks have %d %s, but %d are announced", found, plural, total);
  }

  absl::Status ReadNodeBlock(const Block& block) {
    for (int64_t i = 0; i < block.count; ++i) {
      H2BEM_RETURN_IF_ERROR(in_.SeekRecord(i, block.count, "nodes in a block"));
      H2BEM_RETURN_IF_ERROR(ReadNodeNumber(size_type_));
    }
    for (int64_t i = 0; i < block.count; ++i) {
      H2BEM_RETURN_IF_ERROR(in_.SeekRecord(i, block.count, "nodes in a block"));
      H2BEM_RETURN_IF_ERROR(ReadVertex(in_, builder_));
      H2BEM_RETURN_IF_ERROR(
          Skip(block.kind != 0 ? block.dimension : 0, kGmshDouble, "a parameter"));
      H2BEM_RETURN_IF_ERROR(EndRecord());
    }
    return absl::OkStatus();
  }

  absl::Status ReadElementBlock(const Block& block) {
    H2BEM_ASSIGN_OR_RETURN(const ElementType type, TypeOf(block.kind, "a block of elements"));
    const Entity& entity = entities_[{block.dimension, block.entity}];
    for (int64_t i = 0; i < block.count; ++i) {
      H2BEM_RETURN_IF_ERROR(in_.SeekRecord(i, block.count, "elements in a block"));
      const size_t position = in_.position();
      H2BEM_ASSIGN_OR_RETURN(const int64_t number,
                             in_.WholeNumber(size_type_, "an element's number"));
      H2BEM_RETURN_IF_ERROR(ReadNodesOf(number, type, size_type_));
      H2BEM_RETURN_IF_ERROR(EndRecord());
      if (entity.is_cut) continue;
      H2BEM_RETURN_IF_ERROR(builder_.Add(type.shape, nodes_, position, entity.groups));
    }
    return absl::OkStatus();
  }

  BinaryType size_type_;
  // The key is the dimension and the tag.
  absl::flat_hash_map<std::pair<int64_t, int64_t>, Entity> entities_;
};

}  // namespace

std::unique_ptr<GmshSections> Gmsh4Sections(Scanner& in, MeshBuilder& builder, int size_bytes) {
  return std::make_unique<Version4>(in, builder, size_bytes);
}

}  // namespace h2bem
