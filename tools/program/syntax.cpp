#include "syntax.hpp"

#include <lcdsim/frontends/sources/capture/replay.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <lcdsim/frontends/sources/linux/linux.hpp>

namespace lcdsim::program {
namespace {

using O = OptionSpec;
using Row = OptionRow<Arguments>;
using Table = OptionTable<Arguments>;

constexpr Row display_name[] = {
    {{"display", O::Text, "NAME", "the display, by name or part number; see 'lcdsim list'"},
     store_in<&Arguments::display>}};
constexpr Row plugins[] = {
    {{"plugin", O::List, "FILE", "load a controller of your own"}, store_in<&Arguments::plugins>}};
constexpr Row any_run[] = {
    {{"view", O::Flag, "", "open the viewer after the run"}, store_in<&Arguments::view>},
    {{"margins", O::Flag, "", "print every margin"}, store_in<&Arguments::margins>},
    {{"quiet", O::Flag, "", "print nothing unless the run fails"}, store_in<&Arguments::quiet>},
    {{"corners", O::Flag, "", "repeat at the extremes of supply, oscillator and STM32 CPU speed"},
     store_in<&Arguments::corners>},
    {{"timeout", O::Text, "TIME", "wall time for each run (default for a suite: 300s)"},
     store_in<&Arguments::timeout>}};
constexpr Row regression[] = {
    {{"filter", O::Text, "GLOB", "only scenarios whose path contains this"},
     store_in<&Arguments::filter>},
    {{"shard", O::Text, "I/N", "only part I of N, counted from 1"}, store_in<&Arguments::shard>},
    {{"jobs", O::Text, "N", "parallel runs (default: one for each core)"},
     [](auto& a, auto& v) {
       a.jobs = static_cast<int>(parse_integer(v.text.substr(v.text[0] == '+' ? 1 : 0), 1, 256));
     }},
    {{"update", O::Flag, "", "write golden images instead of comparing with them"},
     store_in<&Arguments::update>},
    {{"diffs", O::Text, "FOLDER",
      "the folder for images of mismatches (default: beside the golden image)"},
     store_in<&Arguments::diff_folder>},
    {{"allow-exec", O::Flag, "", "let scenarios run the programs that they name"},
     store_in<&Arguments::allows_exec>},
    {{"at-the-pins", O::Flag, "", "drive the SystemC module's pins instead of its TLM socket"},
     store_in<&Arguments::at_the_pins>}};
constexpr Row explaining[] = {
    {{"markdown", O::Flag, "", "take a chip, such as st7066u, and print its page of rules"},
     store_in<&Arguments::markdown>}};

}  // namespace

std::vector<Command> commands() {
  const Section name{"Display", Table(display_name)}, display{"Display", display_options()},
      plugin{"Display", Table(plugins)}, files{"Output", report::output_options()},
      run{"Output", Table(any_run)};
  return {
      {"run",
       "Run YAML scenarios, or every one in a folder",
       {"scenario", "PATH", "scenario files and folders", 1, -1},
       {display, plugin, files, run, {"Run", Table(regression)}},
       "scenarios/steps/st7066u/hello.yaml --png hello.png"},
      {"replay",
       "Check a logic analyser's capture: VCD, CSV, .sr, .sal or .dsl",
       {"capture", "FILE", "the file, which may be zipped or gzipped; - is standard input", 1, 1},
       {name, display, plugin, {"Replay", capture::options()}, files, run},
       "bus.sr --display hd44780-20x4 --pin E=D5"},
      {"firmware",
       "Run AVR or STM32 firmware against a display",
       {"elf", "FILE", "an ELF, Intel HEX or BIN file", 1, 1},
       {name, display, plugin, {"Firmware", firmware::options()}, files, run},
       "sketch.elf --board uno --display hd44780-16x2 --bus pcf8574"},
      {"exec",
       "Run a Linux program, with a display on its I2C, SPI and GPIO",
       {"program", "WORD", "the program and its arguments, after --", 0, -1},
       {name, display, plugin, {"Exec", linux::options()}, files, run},
       "--display hd44780-20x4 --bus pcf8574 -- python3 clock.py"},
      {"view",
       "Open a display in the viewer, and type commands to it",
       {},
       {name, display, plugin}},
      {"list",
       "List the displays, with their buses and pins",
       {"display", "NAME", "show this display's supply, levels, pin numbers and options", 0, 1},
       {plugin}},
      {"explain",
       "Explain a rule, or list them all",
       {"rule", "RULE", "such as st7066u.busy", 0, 1},
       {{"Explain", Table(explaining)}, plugin}}};
}

void apply_own_options(Arguments& given) {
  apply_options<report::Request>(report::output_options(), given.values, given);
  for (const Table table :
       {Table(display_name), Table(plugins), Table(any_run), Table(regression), Table(explaining)})
    apply_options(table, given.values, given);
}

}  // namespace lcdsim::program
