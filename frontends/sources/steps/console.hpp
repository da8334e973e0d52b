#pragma once

#include <lcdsim/frontends/core/session/session.hpp>

namespace lcdsim::steps {

/// One step as it is typed at the viewer's console: "command 0x0f", or as in a file.
Script parse_console_line(const std::string& line, const Setup& setup, bool has_firmware);

}  // namespace lcdsim::steps
