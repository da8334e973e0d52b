#pragma once

#include <lcdsim/frontends/outputs/history/history.hpp>

#include "rigs.hpp"

namespace lcdsim::test {

/// A scenario that has been run without the kernel, with its history kept and its session open.
struct Recorded {
  explicit Recorded(const std::string& yaml, std::size_t budget = history::History::default_budget)
      : source(scenario::parse("test.yaml", yaml)),
        device(make_device(source.setup)),
        link(*device),
        history(budget) {
    session.add(history);
    device->observe(&session);
    history.connect(link);
    session.connect(history);
    source.script(session);
    session.conclude();
  }

  scenario::Scenario source;
  std::unique_ptr<Device> device;
  DirectLink link;
  history::History history;
  Session session;
};

}  // namespace lcdsim::test
