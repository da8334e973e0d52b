#pragma once

#include "rom.hpp"

namespace lcdsim::character {

/// `glyphs`, with those that `art` draws in their place. A block of dot art is a heading of
/// CODE=CHARACTER pairs, and below it rows of five dots for each. Throws InputError.
Rom parse_dot_art(std::string_view art, std::string_view file, Rom glyphs);

}  // namespace lcdsim::character
