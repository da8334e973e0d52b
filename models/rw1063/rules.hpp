#pragma once

#include <lcdsim/buses/checks/rule.hpp>

namespace lcdsim::rw1063::rules {

inline constexpr Rule after_poll{
    "after-poll",
    Kind::Busy,
    Severity::Warning,
    "write right after the busy flag cleared",
    "The RW1063 needs half an oscillator clock more after its busy flag clears. The model accepts "
    "the write.",
    "wait 4 us after the poll that reads BF = 0",
    Effect::Taken,
};

inline constexpr Rule tall_rows{
    "tall-rows",
    Kind::Advice,
    Severity::Note,
    "the tall font's last rows are not known",
    "The datasheet draws eight rows of each glyph, and fits the descenders into those. Midas's "
    "font map for an RW1063 module draws E0h to FFh with ten, as ROM 0A has them.",
    "for the ten rows of Midas's font map, give --set rom=0A",
    Effect::None,
    /*is_brief=*/true,
};

}  // namespace lcdsim::rw1063::rules
