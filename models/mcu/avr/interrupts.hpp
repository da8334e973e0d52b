#pragma once

#include <map>

#include "chip.hpp"
#include "io.hpp"

namespace lcdsim::mcu::avr {

/// Finds the interrupt that the CPU takes next.
class Interrupts {
 public:
  struct Source {
    Vector vector;
    /// What happens as the CPU takes it.
    std::function<void(Cycle)> on_entry = {};
  };

  explicit Interrupts(Io& io) : io_(io) {}

  /// One whose flag is cleared by taking it, or by writing a one to it.
  void add_edge(const Vector& vector) {
    io_.define(vector.flag.address).flags |= vector.flag.mask;
    add({vector, [this, raised = vector.flag](Cycle /*at*/) { io_.set(raised, false); }});
  }
  /// One that keeps asking for as long as its flag is set, unless `on_entry` clears it.
  void add(Source source) {
    const Field enable = source.vector.enable;
    if (!enable) return;
    sources_.emplace(source.vector.number, std::move(source));
    io_.define(enable.address).after.emplace_back([this, enable](const Write& write) {
      if (io_.has(enable) != ((write.was & enable.mask) != 0)) list_enabled();
    });
  }

  /// The most urgent one that is enabled and flagged, or null.
  const Source* pending() const {
    for (const Source* source : enabled_) {
      if (io_.has(source->vector.flag) && io_.has(source->vector.enable)) return source;
    }
    return nullptr;
  }

 private:
  void list_enabled() {
    enabled_.clear();
    for (const auto& [number, source] : sources_) {
      if (io_.has(source.vector.enable)) enabled_.push_back(&source);
    }
  }

  Io& io_;
  std::multimap<int, Source> sources_;
  std::vector<const Source*> enabled_;
};

}  // namespace lcdsim::mcu::avr
