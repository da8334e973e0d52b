#pragma once

#include <deque>
#include <functional>

#include <lcdsim/buses/checks/findings.hpp>
#include <lcdsim/buses/core/word.hpp>
#include <tlm>

namespace lcdsim {

/// An analysis port for a display's transfers. They cost nothing until a subscriber is bound.
class TransferPort final : public tlm::tlm_analysis_port<BusTransfer>, private Observer {
 public:
  void bind(tlm::tlm_analysis_if<BusTransfer>& subscriber) override {
    tlm_analysis_port::bind(subscriber);
    on_bound_(*this);
  }

 private:
  friend class DisplayModule;

  TransferPort(const char* name, std::function<void(Observer&)> on_bound)
      : tlm_analysis_port(name), on_bound_(std::move(on_bound)) {}

  bool wants_transfers() const override { return true; }
  void on_transfer(const BusTransfer& transfer) override { waiting_.push_back(transfer); }
  /// A subscriber may look at the display, so it is called only once that is in order again.
  void deliver() {
    while (!waiting_.empty()) {
      const BusTransfer transfer = waiting_.front();
      waiting_.pop_front();
      write(transfer);
    }
  }

  std::function<void(Observer&)> on_bound_;
  std::deque<BusTransfer> waiting_;
};

}  // namespace lcdsim
