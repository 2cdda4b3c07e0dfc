#include "engine/mesh/formats/nastran_names.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {
namespace {

struct Component {
  std::string name;
  std::optional<int64_t> property;
};

struct Range {
  int64_t last;
  int64_t component;
};

struct Comments {
  std::map<int64_t, std::string> properties;
  std::map<int64_t, Component> components;
  std::map<int64_t, Range> moved;      // The key is a range's first element.
  std::map<size_t, int64_t> sections;  // The component of the cards from each position on.
};

// The next line without its $, if it is a comment.
std::optional<std::string_view> NextComment(Scanner& in) {
  Scanner ahead = in;
  if (!ahead.SeekWord() || !ahead.rest().starts_with('$')) return std::nullopt;
  const std::string_view line = ahead.RestOfLine();
  in = ahead;
  return line.substr(1);
}

// A tilde at the end of a line continues it.
void ReadAnsaName(std::string line, Scanner& in, Comments& comments) {
  while (line.ends_with('~') || (line.starts_with("$ANSA_NAME;") && line.ends_with(';') &&
                                 std::ranges::count(line, ';') == 3)) {
    const std::optional<std::string_view> more = NextComment(in);
    if (!more) break;
    if (line.ends_with('~')) line.pop_back();
    line += *more;
  }
  const std::vector<std::string> fields = absl::StrSplit(line, ';');
  // Materials, sets and loads have numbers of their own, and only a property's card begins with P.
  if (fields.size() < 4 || !fields[2].starts_with('P') || fields[2].starts_with("PLOAD") ||
      fields[2] == "PLOTEL" || fields[2] == "PARAM") {
    return;
  }
  const std::string_view name = Scanner(fields[3]).RestOfLine();
  if (const std::optional<int64_t> property = ParseInteger(fields[1]); property && !name.empty())
    comments.properties[*property] = name;
}

void ReadHyperMeshName(const std::string& line, Comments& comments) {
  const std::vector<std::string> parts = absl::StrSplit(line, '"');
  if (parts.size() < 3 || parts[1].empty()) return;
  Scanner head(parts[0]);
  head.Word();
  const std::string_view kind = head.Word();
  const std::optional<int64_t> number = ParseInteger(head.Word());
  if (!number) return;
  if (kind.starts_with("PROP")) comments.properties[*number] = parts[1];
  if (kind.starts_with("COMP"))
    comments.components[*number] = {parts[1], ParseInteger(Scanner(parts[2]).Word())};
}

// Its fields have 8 columns, so long numbers run together.
std::vector<std::string> MovedFields(std::string_view comment) {
  constexpr size_t kField = 8;
  const std::string spaced = absl::StrReplaceAll(std::string(comment), {{"THRU", " THRU "}});
  std::vector<std::string> fields;
  for (Scanner words(spaced); words.SeekWord();) {
    for (std::string_view word = words.Word(); !word.empty();) {
      const size_t size = (word.size() - 1) % kField + 1;
      fields.emplace_back(word.substr(0, size));
      word.remove_prefix(size);
    }
  }
  return fields;
}

void ReadMovedElements(int64_t component, Scanner& in, Comments& comments) {
  const auto belongs = [](const std::string& field) {
    return field == "THRU" || ParseInteger(field).has_value();
  };
  Range* range = nullptr;
  bool is_end_of_range = false;
  for (Scanner ahead = in; const auto comment = NextComment(ahead); in = ahead) {
    const std::vector<std::string> fields = MovedFields(*comment);
    if (fields.empty() || !std::ranges::all_of(fields, belongs)) return;
    for (const std::string& field : fields) {
      const std::optional<int64_t> element = ParseInteger(field);
      if (element && is_end_of_range && range != nullptr) {
        range->last = *element;
      } else if (element) {
        range = &(comments.moved[*element] = {*element, component});
      }
      is_end_of_range = !element;
    }
  }
}

Comments ReadComments(std::string_view content) {
  Comments comments;
  for (Scanner in(content); in.SeekWord(); in.SkipLine()) {
    if (!in.rest().starts_with("$ANSA_NAME") && !in.rest().starts_with("$HM")) continue;
    const std::string line(in.RestOfLine());
    const std::optional<int64_t> number = ParseInteger(line.substr(line.find_last_of(" \t") + 1));
    if (line.starts_with("$ANSA_NAME")) ReadAnsaName(line, in, comments);
    if (line.starts_with("$HMNAME")) ReadHyperMeshName(line, comments);
    if (line.starts_with("$HMMOVE") && number) ReadMovedElements(*number, in, comments);
    if (line.starts_with("$HMCOMP ID") && number) comments.sections[in.position()] = *number;
  }
  return comments;
}

// The component that lists the element.
std::optional<int64_t> ListedIn(const Comments& comments, const FileElement& element) {
  if (const auto after = comments.moved.upper_bound(element.number);
      after != comments.moved.begin() && element.number <= std::prev(after)->second.last) {
    return std::prev(after)->second.component;
  }
  const auto after = comments.sections.upper_bound(element.position);
  if (after == comments.sections.begin()) return std::nullopt;
  return std::prev(after)->second;
}

}  // namespace

void NameNastranParts(std::string_view content, const ElementList& elements,
                      std::span<const int64_t> properties, GroupTable& groups) {
  Comments comments = ReadComments(content);
  std::set<int64_t> with_lists;
  for (const auto& [first, range] : comments.moved) with_lists.insert(range.component);
  for (const auto& [position, component] : comments.sections) with_lists.insert(component);

  // A component without a list or a property stands for the property of its own number.
  std::map<int64_t, int64_t> component_of_property;
  for (const auto& [number, component] : comments.components) {
    const bool has_list = with_lists.contains(number);
    if (has_list && !component.property) continue;
    const int64_t property = component.property.value_or(number);
    // The component and the property are then one group, unless the property has another name.
    const bool is_property =
        with_lists.empty() &&
        comments.properties.try_emplace(property, component.name).first->second == component.name;
    if (!is_property) component_of_property.try_emplace(property, number);
  }
  for (const auto& [property, name] : comments.properties)
    groups.SetSecondaryName(groups.Numbered(property), "property", name);

  for (size_t index = 0; index < elements.size() && !comments.components.empty(); ++index) {
    std::optional<int64_t> number = ListedIn(comments, elements[index]);
    const auto by_property = component_of_property.find(properties[index]);
    if (!number && by_property != component_of_property.end()) number = by_property->second;
    const auto component = number ? comments.components.find(*number) : comments.components.end();
    if (component != comments.components.end())
      groups.Add(groups.Secondary("component", component->second.name), index);
  }
}

}  // namespace h2bem
