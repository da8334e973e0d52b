#pragma once

#include <lcdsim/models/core/setup.hpp>

namespace lcdsim::character {

Vocabulary vocabulary(const Setup& setup);

}  // namespace lcdsim::character
