#include "timers.hpp"

#include <csignal>

namespace lcdsim::linux {

void Timers::set(Call& call, const protocol::Request& request, pid_t process) {
  const Key key{request.file, request.file == 0 ? process : 0};
  const auto [deadline, interval, answer] = request.arguments;
  if (const auto old = timers_.find(key); old != timers_.end())
    call.put(answer, protocol::TimerState{std::max(old->second.due - system_.now(), 1_ns) / 1_ns,
                                          old->second.interval / 1_ns});
  if (deadline == 0) timers_.erase(key);
  if (deadline > 0) timers_[key] = {from_nanoseconds(deadline), from_nanoseconds(interval)};
}

Time Timers::next() const {
  Time next = forever;
  for (const auto& [key, timer] : timers_) next = std::min(next, timer.due);
  return next;
}

void Timers::expire_next(const std::function<bool(pid_t)>& exists) {
  const auto entry = std::min_element(timers_.begin(), timers_.end(),
                                      [](auto& a, auto& b) { return a.second.due < b.second.due; });
  const auto [inode, process] = entry->first;
  auto& [due, interval] = entry->second;
  const std::uint64_t count = interval > 0_ps ? (system_.now() - due) / interval + 1 : 1;
  due += static_cast<std::int64_t>(count) * interval;
  const auto file = system_.files.find(inode);
  if (file != system_.files.end()) file->second->post(&count, sizeof count);
  const bool is_alive =
      inode != 0 ? file != system_.files.end() : exists(process) && kill(process, SIGALRM) == 0;
  if (!is_alive || interval == 0_ps) timers_.erase(entry);
}

}  // namespace lcdsim::linux
