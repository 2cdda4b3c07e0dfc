// The sections of a Gmsh file that differ between its versions.

#ifndef ENGINE_MESH_FORMATS_GMSH_SECTIONS_H_
#define ENGINE_MESH_FORMATS_GMSH_SECTIONS_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "engine/mesh/formats/elements.h"
#include "engine/mesh/formats/mesh_builder.h"
#include "engine/mesh/formats/node_numbers.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

inline constexpr BinaryType kGmshInt = {BinaryType::Kind::kSigned, 4};
inline constexpr BinaryType kGmshDouble = {BinaryType::Kind::kReal, 8};

class GmshSections {
 public:
  // Both arguments must outlive this object.
  GmshSections(Scanner& in, MeshBuilder& builder) : in_(in), builder_(builder) {
    builder.SetNodeOrder(NodeOrder::kGmsh);
  }
  virtual ~GmshSections() = default;

  // Reads from the line behind the section's name to its end marker. Returns nothing for a section
  // that is not one of these.
  virtual std::optional<absl::Status> Read(std::string_view name) = 0;

 protected:
  // Reads a node's number, and gives it to the next vertex.
  absl::Status ReadNodeNumber(BinaryType type);
  absl::StatusOr<ElementType> TypeOf(int64_t code, std::string_view owner) const;
  // Reads the rest of an element into `nodes_`, as vertices. A point or a line leaves it empty.
  absl::Status ReadNodesOf(int64_t element, const ElementType& type, BinaryType number_type);
  // Text has one record on each line.
  absl::Status EndRecord() { return in_.binary() ? absl::OkStatus() : in_.EndLine(); }

  Scanner& in_;
  MeshBuilder& builder_;
  std::vector<int64_t> nodes_;

 private:
  NodeNumbers numbers_;
};

std::unique_ptr<GmshSections> Gmsh2Sections(Scanner& in, MeshBuilder& builder);

// `size_bytes` is the size of a count in a binary file.
std::unique_ptr<GmshSections> Gmsh4Sections(Scanner& in, MeshBuilder& builder, int size_bytes);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_GMSH_SECTIONS_H_
