#include <csignal>
#include <cstdlib>

#include <lcdsim/frontends/files/text.hpp>
#include <sysc/kernel/sc_externs.h>

#include "arguments.hpp"

namespace {

/// The first Ctrl-C ends the run with its report; a second ends the program.
void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { lcdsim::request_stop(); };
  action.sa_flags = SA_RESETHAND;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  // A file that grows past its limit is then a failed write, which is reported.
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  using namespace lcdsim::program;
  stop_on_signals();
  try {
    const auto parsed = parse_arguments(argc, argv);
    const auto* arguments = std::get_if<Arguments>(&parsed);
    return arguments != nullptr ? execute(*arguments) : std::get<ExitStatus>(parsed);
  } catch (const std::exception& problem) {
    fmt::print(stderr, "lcdsim: error: {}\n", lcdsim::printable(lcdsim::message_of(problem)));
    return lcdsim::is_bug(problem) ? bug : bad_input;
  }
}

int main(int argc, char* argv[]) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  return sc_core::sc_elab_and_sim(argc, argv);
}
