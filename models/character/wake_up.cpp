#include "wake_up.hpp"

#include "rules.hpp"

namespace lcdsim::character {

bool WakeUp::continues(Register target, std::uint32_t byte) const {
  return count_ < times_.size() && target == Register::Command && byte >> 4 == 3 &&
         (!flow_.only_nibbles || byte == 0x3F);
}

void WakeUp::follow(const Word& word, Checker& checker) {
  if (!continues(word.target, word.value)) {
    count_ = times_.size();
    return;
  }
  times_[count_++] = word.at;
  if (count_ < times_.size()) return;
  for (std::size_t index = 0; index < flow_.waits.size(); ++index) {
    const Measurement wait{times_[index + 1] - times_[index], flow_.waits[index]};
    if (wait.limit == 0_ps) continue;
    checker.check({checker.chip(), rules::start_up_wait.as(flow_.severity)}, times_[index + 1],
                  wait, 1, [&](Finding& finding) {
                    finding.message = fmt::format(
                        "the {} Function Set came {} after the {}; {} waits {}",
                        index == 0 ? "second" : "third", wait.text(),
                        index == 0 ? "first" : "second",
                        flow_.severity == Severity::Note ? "for an HD44780, the start-up flow"
                                                         : "the start-up flow",
                        to_string(wait.limit));
                    finding.fix = "wait " + to_string(wait.limit) + " there";
                  });
  }
}

Time WakeUp::ready_for(Register target, std::uint8_t byte) const {
  return count_ > 0 && continues(target, byte) ? times_[count_ - 1] + flow_.waits[count_ - 1]
                                               : never;
}

}  // namespace lcdsim::character
