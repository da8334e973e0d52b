#pragma once

#include "findings.hpp"

namespace lcdsim {

/// Any number of observers as one. Each hears what it asks for, for as long as it exists.
class Observers : public Observer {
 public:
  /// A display asks what is wanted only in observe(), so call that again after these two.
  void add(Observer& observer);
  void remove(const Observer* observer);

  bool wants_wires() const override { return any(&Observer::wants_wires); }
  bool wants_traffic() const override { return any(&Observer::wants_traffic); }
  bool wants_summaries() const override { return any(&Observer::wants_summaries); }
  bool wants_transfers() const override { return any(&Observer::wants_transfers); }
  Time next_sample() const override;
  void on_wires(Time at, const Levels& levels) override;
  void on_traffic(Time at, const std::string& description) override;
  void on_summary(const Summary& summary) override;
  void on_transfer(const BusTransfer& transfer) override;
  void on_finding(const Finding& finding) override;
  /// From the first that knows.
  Origin origin_at(Time at) const override;
  Time leeway(Time from, Time to) const override;

 private:
  using Wish = bool (Observer::*)() const;
  struct Entry {
    Observer* observer;
    std::weak_ptr<bool> life;
  };

  /// Those with `wish`, or all.
  template <class Visit>
  void for_each(Wish wish, Visit&& visit) const;
  bool any(Wish wish) const;

  std::vector<Entry> entries_;
};

}  // namespace lcdsim
