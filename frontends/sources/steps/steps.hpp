#pragma once

#include <filesystem>

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/models/core/routines.hpp>

#include "node.hpp"
#include "options.hpp"

namespace lcdsim::steps {

/// A golden image as it is on disk, and the checks of this run that an update must leave true.
struct Golden {
  Image image;
  std::map<const void*, std::function<bool(const Image&)>> checks;
};

/// What is known while a file is read.
struct Context {
  const Setup& setup;
  const Options& options;
  bool has_program = false;  ///< firmware or a Linux program, which drives the pins
  bool has_expectations = false;
  bool expects_silence = false;   ///< it lists the rule no-traffic
  std::uint64_t repetitions = 1;  ///< of the step being read
  std::uint64_t steps = 0;        ///< that a run will take
  /// When the last press or touch ended, which the steps share as they run.
  std::shared_ptr<Time> released_at = std::make_shared<Time>(never);
  std::shared_ptr<std::map<std::string, Golden>> goldens =
      std::make_shared<std::map<std::string, Golden>>();
};

Script compile_steps(const Node& list, Context& context);
Names step_names();

/// One step as it is typed at the viewer's console: "command 0x0f", or as in a file.
Script parse_console_line(const std::string& line, const Setup& setup, bool has_program);

/// Compares something now. With `record`, a mismatch is reported to the session.
using Check = std::function<bool(Session&, bool record)>;
/// `more_keys` may stand beside the expectations.
Check compile_expectations(const Node& map, Context& context, const Names& more_keys = {});
Names expectation_names();
Check compile_dots(const Node& node, const Context& context);
Check compile_pixels(const Node& node, const Context& context);

/// Whether a finding's message contains `wanted`, whose times may have up to eight digits.
bool has_in_message(const Finding& finding, const std::string& wanted);

/// Writes STEM.wanted.png, STEM.got.png and STEM.diff.png, and returns the path of the last. They
/// replace earlier ones of the same `owner` only; another's get STEM-2 and so on. Throws
/// InputError.
std::string write_diffs(const std::filesystem::path& stem, const std::string& owner,
                        const Mismatch& pictures);

// The steps that belong to one bus.
Script compile_i2c(const Node& node, Context& context);
Script compile_spi(const Node& node, Context& context);
Script compile_fill(const Node& node, Context& context);
Script compile_image(const Node& node, Context& context);
Script compile_rgb(const Node& node, Context& context);

// The steps that work a board's inputs.
Script compile_input(const Node& node, Context& context);
Script compile_press(const Node& node, Context& context);
Script compile_touch(const Node& node, Context& context);
Script compile_finger(const Node& node, Context& context);
Script compile_mcu_reset(const Node& node, Context& context);
Script compile_board_power_cycle(const Node& node, Context& context);
Script compile_send(const Node& node, Context& context);
Script compile_i2c_device(const Node& node, Context& context);

// Values that several steps have.
inline Time time_without_power(const Node& node) { return node.is_null() ? 1_s : node.time(); }
Rgb colour_of(const Node& node);
/// [x, y, width, height], within `columns` and `rows`.
Rectangle rectangle_of(const Node& node, int columns, int rows);

/// Reports a failure unless `holds`.
bool expect(Session& session, bool record, bool holds, const Node& place, std::string what,
            std::string wanted, std::string got, std::optional<Mismatch> pictures = {});

}  // namespace lcdsim::steps
