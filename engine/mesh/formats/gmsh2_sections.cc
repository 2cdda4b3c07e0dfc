#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/gmsh_sections.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

struct Tags {
  int64_t group = 0;  // This is 0 for an element in no group.
  int64_t entity = 0;
};

// This version writes an element once for each physical group that holds its entity, and reversed
// for a group that lists the entity with a minus sign.
class Repeats {
 public:
  explicit Repeats(MeshBuilder& builder) : builder_(builder) {}

  // The element that the next one repeats. If there is none, the caller must add it to the builder.
  std::optional<size_t> Find(Shape shape, std::span<const int64_t> nodes, const Tags& tags) {
    const ElementList& elements = builder_.elements();
    // Most entities have one group, and need no search.
    if (first_group_.try_emplace({tags.entity, IsVolume(shape)}, tags.group).first->second !=
        tags.group) {
      for (; indexed_ < elements.size(); ++indexed_) {
        index_[KeyOf(elements[indexed_].shape, elements.corners(indexed_), tags_[indexed_])] =
            indexed_;
      }
      const std::span<const int64_t> corners = nodes.first(CornerCount(shape));
      const auto entry = index_.find(KeyOf(shape, corners, tags));
      if (entry != index_.end() && tags_[entry->second].group != tags.group) {
        if (!std::ranges::equal(corners, elements.corners(entry->second))) builder_.NoteNewRule();
        return entry->second;
      }
    }
    tags_.push_back(tags);
    return std::nullopt;
  }

 private:
  using Key = std::array<int64_t, 10>;

  Key KeyOf(Shape shape, std::span<const int64_t> corners, const Tags& tags) const {
    Key key = {static_cast<int64_t>(shape), tags.entity};
    const std::span<int64_t> own = std::span(key).subspan(2, corners.size());
    std::ranges::copy(corners, own.begin());
    if (!builder_.options().has_first_rules) std::ranges::stable_sort(own);
    return key;
  }

  MeshBuilder& builder_;
  absl::flat_hash_map<std::pair<int64_t, bool>, int64_t> first_group_;
  std::vector<Tags> tags_;
  absl::flat_hash_map<Key, size_t> index_;
  size_t indexed_ = 0;
};

class Version2 : public GmshSections {
 public:
  using GmshSections::GmshSections;

  std::optional<absl::Status> Read(std::string_view name) override {
    if (name == "Nodes" || name == "ParametricNodes") return ReadNodes(name != "Nodes");
    if (name == "Elements") return ReadElements();
    return std::nullopt;
  }

 private:
  // A count is text, even in a binary file.
  absl::StatusOr<int64_t> ReadCount(std::string_view what) {
    in_.SeekWord();
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, in_.Count(what));
    H2BEM_RETURN_IF_ERROR(in_.EndLine());
    return count;
  }

  absl::Status ReadNodes(bool is_parametric) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, ReadCount("the number of nodes"));
    for (int64_t node = 0; node < count; ++node) {
      H2BEM_RETURN_IF_ERROR(in_.SeekRecord(node, count, "nodes"));
      H2BEM_RETURN_IF_ERROR(ReadNodeNumber(kGmshInt));
      H2BEM_RETURN_IF_ERROR(ReadVertex(in_, builder_));
      H2BEM_RETURN_IF_ERROR(is_parametric ? SkipParameters() : EndRecord());
    }
    return absl::OkStatus();
  }

  absl::Status SkipParameters() {
    if (!in_.binary()) {
      in_.SkipLine();
      return absl::OkStatus();
    }
    H2BEM_ASSIGN_OR_RETURN(const int64_t dimension, in_.WholeNumber(kGmshInt, "a dimension"));
    return in_.SkipBytes(4 + (dimension == 1 || dimension == 2 ? 8 * dimension : 0), "parameters");
  }

  absl::Status ReadElements() {
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, ReadCount("the number of elements"));
    for (int64_t done = 0; done < count;) {
      H2BEM_RETURN_IF_ERROR(in_.SeekRecord(done, count, "elements"));
      H2BEM_ASSIGN_OR_RETURN(const int64_t read,
                             in_.binary() ? ReadBlock(count - done) : ReadLine());
      done += read;
    }
    if (merged_ > 0) {
      builder_.AddNotice(
          absl::StrFormat("Read %s once, which the file repeats for another physical group.",
                          Counted(std::exchange(merged_, 0), "element")));
    }
    return absl::OkStatus();
  }

  // These two return the number of elements that they read.
  absl::StatusOr<int64_t> ReadLine() {
    H2BEM_ASSIGN_OR_RETURN(const int64_t number, in_.Integer("an element's number"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t code, in_.Integer("an element's type"));
    if (code != type_.code) {
      H2BEM_ASSIGN_OR_RETURN(type_, TypeOf(code, absl::StrFormat("element %d", number)));
    }
    H2BEM_ASSIGN_OR_RETURN(const int64_t tags, in_.Count("the number of an element's tags"));
    H2BEM_RETURN_IF_ERROR(ReadElement(number, tags));
    return 1;
  }

  absl::StatusOr<int64_t> ReadBlock(int64_t most) {
    H2BEM_ASSIGN_OR_RETURN(const int64_t code, in_.WholeNumber(kGmshInt, "an element's type"));
    H2BEM_ASSIGN_OR_RETURN(type_, TypeOf(code, "a block of elements"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t count, in_.Count(kGmshInt, "the size of a block"));
    H2BEM_ASSIGN_OR_RETURN(const int64_t tags, in_.Count(kGmshInt, "the number of tags"));
    if (count > most) {
      return in_.Error("a block has %d elements, but %d are left", count, most);
    }
    for (int64_t i = 0; i < count; ++i) {
      H2BEM_ASSIGN_OR_RETURN(const int64_t number,
                             in_.WholeNumber(kGmshInt, "an element's number"));
      H2BEM_RETURN_IF_ERROR(ReadElement(number, tags));
    }
    return count;
  }

  absl::Status ReadElement(int64_t number, int64_t tag_count) {
    const size_t position = in_.position();
    Tags tags;
    for (int64_t i = 0; i < tag_count; ++i) {
      H2BEM_ASSIGN_OR_RETURN(const int64_t tag, in_.WholeNumber(kGmshInt, "a tag"));
      if (i == 0) tags.group = tag;
      if (i == 1) tags.entity = tag;
    }
    H2BEM_RETURN_IF_ERROR(ReadNodesOf(number, type_, kGmshInt));
    H2BEM_RETURN_IF_ERROR(EndRecord());
    if (type_.shape == Shape::kPointOrLine) return builder_.Add(type_.shape, nodes_, position);

    const std::optional<size_t> earlier = repeats_.Find(type_.shape, nodes_, tags);
    if (tags.group != 0) {
      GroupTable& groups = builder_.groups();
      groups.Add(groups.Numbered(tags.group, Dimension(type_.shape)),
                 earlier.value_or(builder_.elements().size()));
    }
    if (!earlier) return builder_.Add(type_.shape, nodes_, position);
    ++merged_;
    return absl::OkStatus();
  }

  ElementType type_ = {2, Shape::kTriangle, 3};
  Repeats repeats_{builder_};
  int64_t merged_ = 0;
};

}  // namespace

std::unique_ptr<GmshSections> Gmsh2Sections(Scanner& in, MeshBuilder& builder) {
  return std::make_unique<Version2>(in, builder);
}

}  // namespace h2bem
