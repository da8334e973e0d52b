#pragma once

#include "arguments.hpp"

/// The commands and their options, for the parser and the man page.
namespace lcdsim::program {

struct Section {
  template <class Target>
  Section(std::string_view its_heading, OptionTable<Target> table) : heading(its_heading) {
    for (const OptionSpec& row : table) options.push_back(&row);
  }

  std::string_view heading;
  std::vector<const OptionSpec*> options;
};

struct Command {
  std::string_view name, summary;
  struct Operands {
    std::string_view name, type, help;
    int least = 0, most = 0;  ///< negative for any number
  } operands;
  std::vector<Section> sections;
  std::string_view example = {};
};

std::vector<Command> commands();
/// Sets the members from `values`. Throws InputError.
void apply_own_options(Arguments& given);

}  // namespace lcdsim::program
