#pragma once

#include <lcdsim/frontends/outputs/history/history.hpp>

namespace lcdsim::render {

/// The module a second after the run, as --png shows it. By then the glass has settled, unless it
/// is cold. What is then left of earlier pictures comes from the history, if there is one.
Image photograph(const Device& device, const history::History* history = nullptr);

bool photograph_needs_history(const Setup& setup);

}  // namespace lcdsim::render
