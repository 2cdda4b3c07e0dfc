// Ways to add a flag.

#ifndef CLIENT_CLI_FLAGS_OPTIONS_H_
#define CLIENT_CLI_FLAGS_OPTIONS_H_

#include <string>
#include <vector>

#include "CLI/App.hpp"
#include "client/cli/flags/arguments.h"

namespace h2bem::client {

template <class Target>
CLI::Option* AddValue(CLI::App& app, const char* flag, const char* value_name, Target& target,
                      const char* help) {
  // CLI11 would take an empty value, as from an unset shell variable, for no value.
  const auto refuse_empty = [](const std::string& text) {
    return std::string(text.empty() ? "the value is empty" : "");
  };
  return app.add_option(flag, target, help)->type_name(value_name)->check(refuse_empty);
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

inline CLI::Option* AddDetach(CLI::App& app, Arguments& arguments) {
  return app.add_flag("--detach", arguments.detach, "Start the job on --server and return at once");
}

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_OPTIONS_H_
