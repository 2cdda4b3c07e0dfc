// Ways to add a flag.

#ifndef CLIENT_CLI_FLAGS_OPTIONS_H_
#define CLIENT_CLI_FLAGS_OPTIONS_H_

#include <string>
#include <vector>

#include "CLI/App.hpp"
#include "absl/strings/str_format.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

// CLI11 would take an empty value, as from an unset shell variable, for no value.
// NOLINTNEXTLINE(modernize-use-string-view): CLI11 asks for a string.
inline std::string RefuseEmpty(const std::string& text) {
  return text.empty() ? "the value is empty" : "";
}

template <class Target>
CLI::Option* AddValue(CLI::App& app, const char* flag, const char* value_name, Target& target,
                      const char* help) {
  return app.add_option(flag, target, help)->type_name(value_name)->check(RefuseEmpty);
}

// An option whose text goes through `parse`, which returns an absl::StatusOr.
template <class Target, class Parse>
CLI::Option* AddParsed(CLI::App& app, const char* flag, const char* value_name, Target& target,
                       Parse parse, const char* help) {
  const auto store = [flag, &target, parse](const std::string& text) {
    const auto value = parse(text);
    if (!value.ok()) throw CLI::ValidationError(flag, std::string(value.status().message()));
    target = *value;
  };
  return app.add_option_function<std::string>(flag, store, help)->type_name(value_name);
}

// The same for one that may be given several times.
template <class Item, class Parse>
CLI::Option* AddEach(CLI::App& app, const char* flag, const char* value_name,
                     std::vector<Item>& items, Parse parse, const char* help) {
  const auto store = [flag, &items, parse](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      const auto item = parse(text);
      if (!item.ok()) throw CLI::ValidationError(flag, std::string(item.status().message()));
      items.push_back(*item);
    }
  };
  return app.add_option_function<std::vector<std::string>>(flag, store, help)
      ->type_name(value_name)
      ->allow_extra_args(false);
}

// A number for the request's field at `path`.
template <class Number>
CLI::Option* AddField(CLI::App& app, const char* flag, const char* value_name, const char* path,
                      std::vector<FieldFlag>& fields, const char* help) {
  const auto store = [flag, path, &fields](const Number& value) {
    fields.push_back({flag, path, absl::StrFormat("%.17g", static_cast<double>(value))});
  };
  return app.add_option_function<Number>(flag, store, help)
      ->type_name(value_name)
      ->check(RefuseEmpty);
}

// Entries for the list at `path`. `parse` returns them in protobuf's text format.
inline CLI::Option* AddList(CLI::App& app, const char* flag, const char* value_name,
                            const char* path, std::vector<FieldFlag>& fields,
                            absl::StatusOr<std::string> (*parse)(const std::string&),
                            const char* help) {
  const auto as_field = [=](const std::string& text) -> absl::StatusOr<FieldFlag> {
    CLIENT_ASSIGN_OR_RETURN(const std::string value, parse(text));
    return FieldFlag{flag, path, value};
  };
  return AddEach(app, flag, value_name, fields, as_field, help);
}

// The same for a flag that may be given only once.
inline CLI::Option* AddOnce(CLI::App& app, const char* flag, const char* value_name,
                            const char* path, std::vector<FieldFlag>& fields,
                            absl::StatusOr<std::string> (*parse)(const std::string&),
                            const char* help) {
  return AddList(app, flag, value_name, path, fields, parse, help)
      ->expected(1)
      ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
}

inline CLI::Option* AddDetach(CLI::App& app, Arguments& arguments) {
  return app.add_flag("--detach", arguments.detach, "Start the job on --server and return at once");
}

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_OPTIONS_H_
