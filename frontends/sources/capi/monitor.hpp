#pragma once

// Reports, outputs and the viewer for a SystemC module; included as <lcdsim/monitor.hpp>.
// Link both lcdsim::models and lcdsim::lcdsim.

#include <lcdsim/models/core/plugin.hpp>
#include <lcdsim/models/systemc/display_module.hpp>

#include "attach.hpp"
#include "lcdsim.hpp"

namespace lcdsim {

/// Watches a display module, and answers every question that an Lcd does. Make it during
/// elaboration, after the module; it must not outlive that.
class Monitor : public sc_core::sc_module, public Lcd {
 public:
  /// `settings` are those of lcdsim_open() that are about the run: live, history and the outputs.
  /// The environment's LCDSIM_SETTINGS come after them.
  Monitor(const sc_core::sc_module_name& name, DisplayModule& display,
          const std::string& settings = {})
      : sc_module(name),
        Lcd(lcdsim_attach(&display, std::string(version()).c_str(), settings.c_str())) {
    SC_METHOD(keep_pace);
    sensitive << display.activity();
  }
  const char* kind() const override { return "lcdsim::Monitor"; }

 private:
  LCDSIM_HAS_PROCESS(Monitor);

  /// A method, since the window needs more stack than a thread has.
  void keep_pace() {
    if (!lcdsim_keep_pace(*this)) return next_trigger(never_);
    // It must not keep a simulation going that would have ended.
    if (sc_core::sc_pending_activity()) next_trigger(to_sc_time(slice_of_a_module));
  }

  sc_core::sc_event never_{"never"};
};

}  // namespace lcdsim
