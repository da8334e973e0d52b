#include <CLI/CLI.hpp>
#include <lcdsim/models/core/plugin.hpp>

#include "syntax.hpp"

namespace lcdsim::program {
namespace {

std::string flag_of(const OptionSpec& option) { return fmt::format("--{}", option.name); }

void add_options(CLI::App& parser, const Command& command) {
  constexpr std::string_view with_a_letter[] = {"display", "jobs", "quiet"};
  if (const auto& [name, type, help, least, most] = command.operands; most != 0) {
    parser.add_option(std::string(name), CLI::callback_t(), std::string(help))
        ->type_name(std::string(type))
        ->required(least > 0)
        ->expected(1, most)
        ->allow_extra_args(most < 0);
  }
  for (const auto& [heading, options] : command.sections) {
    for (const OptionSpec* option : options) {
      const bool has_letter =
          std::count(std::begin(with_a_letter), std::end(with_a_letter), option->name) > 0;
      const std::string names = (has_letter ? fmt::format("-{},", option->name[0]) : "") +
                                flag_of(*option),
                        help(option->help);
      CLI::Option* const added = option->type == OptionSpec::Flag
                                     ? parser.add_flag(names, help)
                                     : parser.add_option(names, CLI::callback_t(), help)
                                           ->type_name(std::string(option->value))
                                           ->take_all();
      added->group(std::string(heading))->required(option->name == "display");
    }
  }
  if (!command.example.empty())
    parser.footer(fmt::format("Example:\n  lcdsim {} {}", command.name, command.example));
}

OptionValue pair_for(const OptionSpec& option, const std::string& text) {
  const auto equals = text.find('=');
  const bool may_lack_value = option.value.find("[=") != std::string_view::npos;
  // An empty value gives a strap its default back.
  if (equals == 0 ||
      (equals == std::string::npos ? !may_lack_value
                                   : equals + 1 == text.size() && option.name != "set"))
    throw InputError("{} takes {}; got {}", flag_of(option), option.value, quote(text));
  return {std::string(option.name),
          equals != std::string::npos ? std::string(trimmed(text.substr(equals + 1))) : "",
          std::string(trimmed(text.substr(0, equals)))};
}

/// CLI11 knows more spellings, such as --strict=y.
std::string flag_in(const CLI::Option& parsed) {
  try {
    return parsed.as<bool>() ? "true" : "false";
  } catch (const CLI::ConversionError&) {
    return parsed.results().back();  // which the option's row refuses
  }
}

/// In the order of the tables.
void read_values(const CLI::App& parser, const Command& command, Arguments& given) {
  OptionValues& values = given.values;
  // They follow --help and the operands. Finding each by its name would slow a short run.
  const std::vector<const CLI::Option*> all = parser.get_options();
  auto next = all.begin() + (command.operands.most != 0 ? 2 : 1);
  for (const auto& [heading, options] : command.sections) {
    for (const OptionSpec* option : options) {
      const CLI::Option& parsed = **next++;
      const std::string name(option->name);
      if (parsed.empty()) continue;
      if (option->type == OptionSpec::Flag) {
        values.push_back({name, flag_in(parsed)});
      } else if (option->type == OptionSpec::Map || option->type == OptionSpec::List) {
        for (const std::string& text : parsed.results())
          values.push_back(option->type == OptionSpec::Map ? pair_for(*option, text)
                                                           : OptionValue{name, text});
      } else if (!parsed.results().back().empty() || heading == "Display" ||
                 option->type == OptionSpec::OutputFile) {
        // For the others, a script's empty variable stands for the default.
        values.push_back({name, parsed.results().back()});
        if (option->type == OptionSpec::InputFile) given.option_files.push_back(values.back().text);
      }
    }
  }
}

/// CLI11 only says that a word was not expected.
void check_names(const std::vector<Command>& all, const Names& words) {
  if (starts_with(words[0], "-")) return;
  Names known = {"--help"};
  for (const Section& section : find_named(all, words[0], "command").sections) {
    for (const OptionSpec* option : section.options) known.push_back(flag_of(*option));
  }
  for (const auto& word : words) {
    const std::string name = word.substr(0, word.find('='));
    if (name == "--") return;
    if (starts_with(name, "--") && std::find(known.begin(), known.end(), name) == known.end())
      throw unknown_name("option", name, known);
  }
}

}  // namespace

bool takes_standard_output(const Arguments& given) {
  return std::any_of(given.outputs.begin(), given.outputs.end(), [](const auto& output) {
    return output.second == "-" || output.second == "/dev/stdout";
  });
}

std::optional<ExitStatus> parse_arguments(int argc, char** argv, Arguments& given) {
  CLI::App app(
      "lcdsim simulates an LCD, checks its driver against the datasheet, and shows the picture.",
      "lcdsim");
  app.get_formatter()->column_width(28);
  app.set_version_flag("--version", fmt::format("lcdsim {}", version()));
  app.require_subcommand(1);
  const std::vector<Command> all = commands();
  for (const Command& command : all) {
    CLI::App& parser = *app.add_subcommand(std::string(command.name), std::string(command.summary));
    // The options of all commands would take longer than a small scenario.
    if (std::count(argv + 1, argv + argc, command.name) > 0) add_options(parser, command);
  }
  app.footer(
      "Exit status: 0 passed, 1 an error or a failed expectation, 2 bad input or usage,\n70 a bug "
      "in lcdsim.");
  if (argc == 1) {
    std::fputs(app.help().c_str(), stderr);
    return bad_input;
  }
  check_names(all, {argv + 1, argv + argc});
  // The program's own words are none of lcdsim's business.
  char** const end = argv + argc;
  char** const dashes =
      argv[1] == std::string("exec") ? std::find(argv, end, std::string("--")) : end;
  try {
    app.parse(static_cast<int>(dashes - argv), argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return passed;
  } catch (const CLI::ParseError& problem) {
    throw InputError("{} (see 'lcdsim {}--help')", problem.what(),
                     argv[1][0] == '-' ? "" : argv[1] + std::string(" "));
  }
  const CLI::App& parser = *app.get_subcommands().front();
  const Command& command = find_named(all, parser.get_name(), "command");
  given.command = command.name;
  if (command.operands.most != 0)
    given.operands = parser.get_option(std::string(command.operands.name))->results();
  if (dashes != end) given.operands.insert(given.operands.end(), dashes + 1, end);
  if (given.command == "exec" && given.operands.empty())
    throw InputError("name the program after --, as in 'lcdsim exec -d NAME -- python3 clock.py'");
  if (command.operands.type == "FILE" || command.operands.type == "PATH")
    given.files = given.operands;
  read_values(parser, command, given);
  apply_own_options(given);
  return std::nullopt;
}

}  // namespace lcdsim::program
