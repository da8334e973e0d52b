// Prints the man page or the schema, with its options as the tables have them.
//   lcdsim_option_docs FILE

#include <iostream>
#include <set>

#include <lcdsim/frontends/core/files/input.hpp>

#include "program/syntax.hpp"

namespace lcdsim::program {
namespace {

/// Replaces the lines between the nearest one before `end` that has `start`, and the one that has
/// `end`.
void replace_lines(std::string& text, std::string_view start, std::string_view end,
                   const std::string& lines) {
  const std::size_t to = text.rfind('\n', text.find(end)),
                    from = text.find('\n', text.rfind(start, to));
  text.replace(from + 1, to - from, lines);
}

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char letter : text) escaped += letter == '-' ? "\\-" : std::string(1, letter);
  return escaped;
}

std::string man_page(std::string page) {
  std::map<std::string_view, std::string> by_heading;
  std::vector<std::string_view> headings;
  std::set<const OptionSpec*> listed;
  for (const Command& command : commands()) {
    for (const auto& [heading, options] : command.sections) {
      if (by_heading.count(heading) == 0) headings.push_back(heading);
      for (const OptionSpec* option : options) {
        if (!listed.insert(option).second) continue;
        by_heading[heading] += fmt::format(".TP\n.BI \\-\\-{} \" {}\"\n\\&{}\n", roff(option->name),
                                           option->value, roff(option->help));
      }
    }
  }
  std::string lines;
  for (const std::string_view heading : headings)
    lines += fmt::format(".SS {}\n{}", heading, by_heading[heading]);
  replace_lines(page, ".SH OPTIONS", ".SH EXIT STATUS", lines);
  return page;
}

/// Choices are listed. A value such as TIME has the schema's definition of that name, if there is
/// one.
std::string type_of(const OptionSpec& option, const std::string& schema) {
  const std::string value = lower_case(option.value);
  if (option.type == OptionSpec::Text && value == option.value) {
    Names choices = split(value, '|');
    for (std::string& choice : choices)
      choice = choice[0] <= '9' ? choice : fmt::format("\"{}\"", choice);
    return fmt::format(R"("enum": [{}])", joined(choices));
  }
  const bool is_defined = schema.find(fmt::format("\n    \"{}\": ", value),
                                      schema.find("\"definitions\"")) != std::string::npos;
  return fmt::format(R"("allOf": [{{"$ref": "#/definitions/{}"}}])",
                     option.type == OptionSpec::Flag   ? "flag"
                     : option.type == OptionSpec::Map  ? "pairs"
                     : option.type == OptionSpec::List ? "scalars"
                     : is_defined                      ? value
                                                       : "scalar");
}

std::string schema(std::string text) {
  std::map<std::string, std::vector<const OptionSpec*>> by_anchor;
  for (const Command& command : commands()) {
    for (const auto& [heading, options] : command.sections) {
      // The first section under "Display" is that of the command run, which has a scenario's.
      by_anchor.emplace(fmt::format(R"("$comment": "{} options are above")", heading), options);
    }
  }
  for (const auto& [anchor, options] : by_anchor) {
    if (text.find(anchor) == std::string::npos) continue;
    const std::size_t line = text.rfind('\n', text.find(anchor)) + 1;
    const std::string indent(text.find('"', line) - line, ' ');
    std::string lines;
    for (const OptionSpec* option : options) {
      if (option->scope == OptionSpec::NotInScenarios) continue;
      lines += fmt::format("{}\"{}\": {{\"description\": {:?}, {}}},\n", indent, option->key(),
                           option->help, type_of(*option, text));
    }
    replace_lines(text, R"("properties": {)", anchor, lines);
  }
  return text;
}

}  // namespace
}  // namespace lcdsim::program

int main(int argc, char** argv) {
  using namespace lcdsim;
  const std::string path = argv[argc - 1], text = read_bytes(path, largest_piped_input);
  std::cout << (extension_of(path) == ".json" ? program::schema(text) : program::man_page(text));
}
