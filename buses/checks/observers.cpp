#include "observers.hpp"

#include <algorithm>

namespace lcdsim {

void Observers::add(Observer& observer) {
  remove(&observer);
  std::shared_ptr<bool>& token = observer.life_.token;
  if (!token) token = std::make_shared<bool>();
  entries_.push_back({&observer, token});
}

void Observers::remove(const Observer* observer) {
  const auto is_it = [&](const Entry& entry) { return entry.observer == observer; };
  entries_.erase(std::remove_if(entries_.begin(), entries_.end(), is_it), entries_.end());
}

template <class Visit>
void Observers::for_each(Wish wish, Visit&& visit) const {
  // NOLINTNEXTLINE(modernize-loop-convert): an observer may add another
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    if (entries_[index].life.expired()) continue;
    Observer& observer = *entries_[index].observer;
    if (wish == nullptr || (observer.*wish)()) visit(observer);
  }
}

bool Observers::any(Wish wish) const {
  bool found = false;
  for_each(wish, [&](Observer&) { found = true; });
  return found;
}

Time Observers::next_sample() const {
  Time next = forever;
  for_each(nullptr, [&](Observer& each) { next = std::min(next, each.next_sample()); });
  return next;
}

void Observers::on_wires(Time at, const Levels& levels) {
  for_each(&Observer::wants_wires, [&](Observer& each) { each.on_wires(at, levels); });
}

void Observers::on_traffic(Time at, const std::string& description) {
  for_each(&Observer::wants_traffic, [&](Observer& each) { each.on_traffic(at, description); });
}

void Observers::on_summary(const Summary& summary) {
  for_each(&Observer::wants_summaries, [&](Observer& each) { each.on_summary(summary); });
}

void Observers::on_transfer(const BusTransfer& transfer) {
  for_each(&Observer::wants_transfers, [&](Observer& each) { each.on_transfer(transfer); });
}

void Observers::on_finding(const Finding& finding) {
  for_each(nullptr, [&](Observer& each) { each.on_finding(finding); });
}

Origin Observers::origin_at(Time at) const {
  Origin origin;
  for_each(nullptr, [&](Observer& each) {
    if (origin.empty()) origin = each.origin_at(at);
  });
  return origin;
}

Time Observers::leeway(Time from, Time to) const {
  Time most{};
  for_each(nullptr, [&](Observer& each) { most = std::max(most, each.leeway(from, to)); });
  return most;
}

}  // namespace lcdsim
