#include "interrupts.hpp"

#include <algorithm>

namespace lcdsim::mcu::avr {

void Interrupts::add_edge(const Vector& vector) {
  io_.define(vector.flag.address).flags |= vector.flag.mask;
  add({vector, [this, raised = vector.flag](Cycle /*at*/) { io_.set(raised, false); }});
}

void Interrupts::add(Source source) {
  const Field enable = source.vector.enable;
  if (!enable) return;
  sources_.emplace(source.vector.number, std::move(source));
  io_.define(enable.address).after.emplace_back([this, enable](const Write& write) {
    if (io_.has(enable) != ((write.was & enable.mask) != 0)) list_enabled();
  });
}

void Interrupts::list_enabled() {
  enabled_.clear();
  for (const auto& [number, source] : sources_) {
    if (io_.has(source.vector.enable)) enabled_.push_back(&source);
  }
}

}  // namespace lcdsim::mcu::avr
