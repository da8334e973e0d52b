#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/models/core/plugin.hpp>

namespace lcdsim::program {
namespace {

/// Adds options under a heading of the help.
class Group {
 public:
  Group(CLI::App& command, const char* heading) : command_(command), heading_(heading) {}

  template <class Value>
  CLI::Option* value(const std::string& name, Value& target, const char* type, const char* help) {
    return command_.add_option(name, target, help)
        ->type_name(type)
        ->group(heading_)
        ->allow_extra_args(false);
  }
  template <class Key>
  void entry(const std::string& name, std::map<Key, std::string>& map, Key key, const char* type,
             const char* help) {
    const auto store = [&map, key](const std::string& text) { map[key] = text; };
    command_.add_option_function<std::string>(name, store, help)
        ->type_name(type)
        ->group(heading_)
        ->take_last();
  }
  void flag(const std::string& name, bool& target, const char* help) {
    command_.add_flag(name, target, help)->group(heading_);
  }

 private:
  CLI::App& command_;
  const char* heading_;
};

void add_display_options(CLI::App& command, Arguments& given, bool needs_display) {
  Group group(command, "Display");
  if (needs_display)
    group.value("-d,--display", given.display, "NAME", "the display; see 'lcdsim list'")
        ->required();
  const auto setting = [&](const std::string& name, const char* type, const char* help) {
    group.entry("--" + name, given.settings, name, type, help);
  };
  setting("bus", "BUS", "the bus (default: the first that 'lcdsim list' shows)");
  setting("vdd", "VOLTS", "the supply voltage, which selects the timing limits");
  setting("osc", "SPEED", "the oscillator: slow, typ, fast, or a frequency such as 250kHz");
  setting("limits", "WHOSE", "which datasheet's limits apply: module (default) or chip");
  setting("powered-for", "TIME", "how long the display had power before time 0");
  setting("overclock", "RATE", "accept a bus clock up to this rate, and scale the limits to it");
  setting("rotate", "DEGREES", "rotate pictures and the viewer clockwise: 90, 180 or 270");
  group.value("--set", given.options, "NAME=VALUE",
              "a configuration pin (strap) or other option; see 'lcdsim list DISPLAY'");
  group.value("--allow", given.allowed, "RULE",
              "waive a rule or a pattern; RULE@FILE and RULE@FUNCTION waive it only there");
  group.flag("--strict", given.strict, "fail on warnings too");
}

void add_output_options(CLI::App& command, Arguments& given) {
  Group group(command, "Output");
  const auto file = [&](const char* name, report::Output kind, const char* help) {
    group.entry(name, given.outputs, kind, "FILE", help);
  };
  file("--json", report::Output::Json, "the report; - is standard output");
  file("--junit", report::Output::Junit, "a report for CI");
  file("--html", report::Output::Html,
       "one page with the findings, waveforms, pictures and margins");
  file("--vcd", report::Output::Vcd, "the pins and registers as a waveform");
  file("--log", report::Output::Log, "the decoded traffic");
  file("--png", report::Output::Png, "a realistic picture of the module");
  file("--dots", report::Output::Dots, "the final picture as a PNG, one pixel per dot");
  file("--record", report::Output::Record, "the run as an animated GIF");
  group.flag("--view", given.view, "open the viewer after the run");
  group.flag("--live", given.live, "open the viewer at once, and run in real time");
  group.flag("--pause-on-error", given.pause_on_error, "as --live, and pause at the first error");
  group.flag("--margins", given.margins, "print every margin");
  group.flag("-q,--quiet", given.quiet, "print nothing unless the run fails");
  group.flag("--corners", given.corners,
             "repeat at the extremes of supply, oscillator and STM32 CPU speed");
  group.value("--timeout", given.timeout, "TIME",
              "wall time for each run (default for a suite: 300s)");
}

void add_run(CLI::App& command, Arguments& given) {
  command.add_option("scenario", given.files, "scenario files and folders")
      ->required()
      ->type_name("PATH");
  add_display_options(command, given, false);
  add_output_options(command, given);
  Group group(command, "Regression");
  group.value("--filter", given.filter, "GLOB", "only scenarios whose path contains this");
  group.value("--shard", given.shard, "I/N", "only part I of N, counted from 1");
  group.value("-j,--jobs", given.jobs, "N", "parallel runs (default: one for each core)")
      ->check(CLI::Range(1, 256).description(""));
  group.flag("--update", given.update, "write golden images instead of comparing with them");
  group.value("--diffs", given.diff_folder, "FOLDER",
              "the folder for images of mismatches (default: beside the golden image)");
  group.flag("--allow-exec", given.allows_exec, "let scenarios run the programs that they name");
  group.flag("--at-the-pins", given.at_the_pins,
             "drive the SystemC module's pins instead of its TLM socket");
  command.footer("Example:\n  lcdsim run scenarios/steps/st7066u/hello.yaml --png hello.png");
}

void add_replay(CLI::App& command, Arguments& given) {
  command
      .add_option("capture", given.files,
                  "the file, which may be zipped or gzipped; - is standard input")
      ->required()
      ->expected(1)
      ->type_name("FILE");
  add_display_options(command, given, true);
  Group group(command, "Capture");
  group.value("--pin", given.pins, "PIN=CHANNEL",
              "connect a display pin to a channel, or tie it to 0 or 1");
  group.value("--sample-rate", given.sample_rate, "RATE",
              "such as 24MHz, if the file does not say");
  group.value("--time-unit", given.time_unit, "TIME", "such as 1us, if the file does not say");
  group.flag("--after-init", given.after_init,
             "the capture starts after the display was initialised");
  add_output_options(command, given);
  command.footer("Example:\n  lcdsim replay bus.sr --display hd44780-20x4 --pin E=D5");
}

void add_firmware(CLI::App& command, Arguments& given) {
  command.add_option("elf", given.files, "an ELF, Intel HEX or BIN file")
      ->required()
      ->expected(1)
      ->type_name("FILE");
  add_display_options(command, given, true);
  Group group(command, "Firmware");
  group.value("--mcu", given.mcu, "MCU",
              "such as atmega328p or stm32f103c8 (default: read from an AVR's ELF file)");
  group.value("--clock", given.clock, "RATE",
              "such as 16MHz; for an STM32, its crystal (default: 8MHz)");
  group.value("--cpu", given.cpu, "SPEED", "fast, typ or slow: an STM32's instruction timing");
  group.value("--board", given.board, "BOARD",
              "uno, nano, mega, leonardo, bluepill or blackpill: sets MCU and clock");
  group.value("--for", given.duration, "TIME",
              "how long to run (default: 2s; with --live, until it is closed)");
  group.value("--pin", given.pins, "PIN=PB4",
              "connect a display pin to an MCU pin, or tie it to 0 or 1 (default: detected)");
  Group inputs(command, "Inputs");
  inputs.value("--input", given.inputs, "PIN=VALUE",
               "0, 1 or a voltage such as 2.5V on an MCU pin");
  inputs.value("--button", given.buttons, "NAME=PIN",
               "a button that pulls a pin low, or with PIN:VOLTS to a voltage");
  inputs.value("--serial-in", given.serial_in, "FILE", "bytes for the UART");
  inputs.value("--i2c-device", given.i2c_devices, "ADDRESS[=BYTES]",
               "a chip of 256 registers on I2C, as in 0x68=0x30,0x59");
  inputs.value("--touch", given.touch, "X,Y",
               "a finger on the panel, whose pins are XL, XR, YU and YD");
  add_output_options(command, given);
  command.footer(
      "Example:\n  lcdsim firmware sketch.elf --board uno --display hd44780-16x2 --bus pcf8574");
}

void add_exec(CLI::App& command, Arguments& given) {
  command.add_option("program", given.program, "the program and its arguments, after --")
      ->type_name("WORD");
  add_display_options(command, given, true);
  Group group(command, "Program");
  group.value("--pin", given.pins, "PIN=LINE",
              "connect a display pin to a GPIO line, or tie it to 0 or 1");
  group.value("--for", given.duration, "TIME", "end the program at this simulated time");
  const auto setting = [&](const std::string& name, const char* type, const char* help) {
    group.entry("--" + name, given.program_settings, name, type, help);
  };
  setting("call-cost", "TIME", "the time of a system call (default: an estimate of 5us to 20us)");
  setting("i2c-clock", "RATE", "the I2C clock (default: 100kHz)");
  setting("spi-buffer", "BYTES", "spidev's bufsiz (default: 4096)");
  setting("date", "DATE", "such as 2030-12-31T23:59:50 (default: now)");
  Group inputs(command, "Inputs");
  inputs.value("--input", given.inputs, "LINE=VALUE", "0 or 1 on a line");
  inputs.value("--button", given.buttons, "NAME=LINE",
               "a button that pulls a line low, or with LINE:1 high");
  inputs.value("--i2c-device", given.i2c_devices, "ADDRESS[=BYTES]",
               "a chip of 256 registers on I2C, as in 0x68=0x30,0x59");
  add_output_options(command, given);
  command.footer(
      "Example:\n  lcdsim exec --display hd44780-20x4 --bus pcf8574 -- python3 clock.py");
}

void add_view(CLI::App& command, Arguments& given) { add_display_options(command, given, true); }

void add_list(CLI::App& command, Arguments& given) {
  command.add_option("display", given.topic, "show this display's supply, oscillator and options")
      ->type_name("NAME");
}

void add_explain(CLI::App& command, Arguments& given) {
  command.add_option("rule", given.topic, "such as st7066u.busy")->type_name("RULE");
  command.add_flag("--markdown", given.markdown,
                   "take a chip, such as st7066u, and print its page of rules");
}

constexpr struct {
  const char *name, *summary;
  void (*add_options)(CLI::App&, Arguments&);
} commands[] = {
    {"run", "Run YAML scenarios, or every one in a folder", add_run},
    {"replay", "Check a logic analyser's capture: VCD, CSV, .sr, .sal or .dsl", add_replay},
    {"firmware", "Run AVR or STM32 firmware against a display", add_firmware},
    {"exec", "Run a Linux program, with a display on its I2C, SPI and GPIO", add_exec},
    {"view", "Open a display in the viewer, and type commands to it", add_view},
    {"list", "List the displays, with their buses and pins", add_list},
    {"explain", "Explain a rule, or list them all", add_explain}};

/// CLI11 only says that a word was not expected.
void check_names(const CLI::App& app, const Names& words) {
  if (words.empty() || starts_with(words[0], "-")) return;
  Names known;
  const CLI::App* command = nullptr;
  for (const CLI::App* each : app.get_subcommands({})) {
    known.push_back(each->get_name());
    if (known.back() == words[0]) command = each;
  }
  if (command == nullptr) throw unknown_name("command", words[0], known);
  known.clear();
  for (const CLI::Option* option : command->get_options()) {
    for (const auto& name : option->get_lnames()) known.push_back("--" + name);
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

std::variant<Arguments, ExitStatus> parse_arguments(int argc, char** argv) {
  Arguments given;
  CLI::App app(
      "lcdsim simulates an LCD, checks its driver against the datasheet, and shows the picture.",
      "lcdsim");
  app.get_formatter()->column_width(28);
  app.set_version_flag("--version", fmt::format("lcdsim {}", version()));
  app.require_subcommand(1);
  for (const auto& [name, summary, add_options] : commands) {
    CLI::App& command = *app.add_subcommand(name, summary);
    // The options of all commands would take longer than a small scenario.
    if (std::count(argv + 1, argv + argc, std::string_view(name)) == 0) continue;
    add_options(command, given);
    Group(command, "Display")
        .value("--plugin", given.plugins, "FILE", "load a controller of your own");
  }
  app.footer(
      "Exit status: 0 passed, 1 an error or a failed expectation, 2 bad input or usage,\n70 a bug "
      "in lcdsim.");
  if (argc == 1) {
    std::fputs(app.help().c_str(), stderr);
    return bad_input;
  }
  check_names(app, {argv + 1, argv + argc});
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
  if (dashes != end) given.program.insert(given.program.end(), dashes + 1, end);
  given.live = given.live || given.pause_on_error;
  given.command = app.get_subcommands().front()->get_name();
  if (given.command == "exec" && given.program.empty())
    throw InputError("name the program after --, as in 'lcdsim exec -d NAME -- python3 clock.py'");
  return given;
}

}  // namespace lcdsim::program
