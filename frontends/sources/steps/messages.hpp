#pragma once

#include <lcdsim/buses/checks/findings.hpp>

namespace lcdsim::steps {

/// Whether a finding's message contains `wanted`, whose times may have up to eight digits.
bool has_in_message(const Finding& finding, const std::string& wanted);

}  // namespace lcdsim::steps
