#pragma once

#include <lcdsim/frontends/core/files/png.hpp>

#include "support/catch.hpp"
#include "support/shell.hpp"

#define NEEDS_XVFB() \
  SKIP_UNLESS(has_program("xvfb-run") && has_program("xdotool"), "no Xvfb or xdotool")

namespace lcdsim::test {

/// These wait for what the window does, and never for a fixed time.
constexpr const char* window_helpers = R"sh(
set -e
retry() { for _ in $(seq 1200); do "$@" && return; sleep 0.05; done; echo "gave up on: $* ($(title))" >&2; return 1; }
find_window() { window=$(xdotool search --name '^lcdsim: ' | head -1); [[ -n $window ]]; }
title() { xdotool getwindowname "$window"; }
titled() { [[ $(title) == $1 ]]; }
launch() { "$@" >report & viewer=$!; trap 'kill $viewer 2>/dev/null || true' EXIT; retry find_window; xdotool windowfocus --sync "$window"; }
start() { launch lcdsim "$@"; }
point() { xdotool mousemove --window "$window" "$1" "$2"; }
shot() { xdotool key s; retry test -f lcdsim-1.png; mv lcdsim-1.png "$1.png"; }
quit() { xdotool key q; status=0; wait $viewer || status=$?; echo "status $status"; }
seconds() { title | sed -nE 's/.*live for ([0-9]+) s$/\1/p'; }
reached() { local now; now=$(seconds); [[ -n $now ]] && ((now >= $1)); }
a_second_passes() { retry reached 0; retry reached $(($(seconds) + 2)); }
)sh";

inline Finished under_xvfb(const Shell& shell, const std::string& script) {
  shell.write("drive", window_helpers + script);
  // Xvfb would reset whenever xdotool leaves it, and drop a viewer that is just connecting.
  return shell.run(
      "SDL_RENDER_DRIVER=software SDL_FRAMEBUFFER_ACCELERATION=0 "
      "xvfb-run -a -s '-noreset -screen 0 1280x800x24' bash drive");
}

/// In the left half of a screenshot, below the timeline.
template <class Test>
int count_pixels(const Shell& shell, const std::string& name, Test test) {
  const Image image = read_png(shell.path(name + ".png"));
  int count = 0;
  for (int y = 70; y < image.height; ++y) {
    for (int x = 0; x < image.width / 2; ++x) count += test(image.at(x, y)) ? 1 : 0;
  }
  return count;
}

inline bool is_ink(Rgb pixel) { return pixel == Rgb{22, 38, 26}; }

}  // namespace lcdsim::test
