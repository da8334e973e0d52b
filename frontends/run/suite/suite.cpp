#include "suite.hpp"

#include <cerrno>
#include <csignal>
#include <cstring>
#include <list>

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace lcdsim::suite {
namespace {

using Clock = std::chrono::steady_clock;
using Status = report::Result::Status;

/// A process costs more than most scenarios, but can start the kernel only once.
bool can_share_a_process(const Options& options) { return options.interface == Interface::Socket; }

report::Result run_here(const Task& task, const Options& options) {
  report::Result result;
  try {
    scenario::Scenario scenario = task.make(task.corner);
    scenario.name = task.name;
    (can_share_a_process(options) ? run_directly : run)(
        scenario, {{},
                   options.interface,
                   options.wants_html ? history::History::small_budget : 0,
                   [&](Session& session, history::History* history) {
                     result =
                         report::Result::of(session.outcome, history, report::Pictures::OfFailures);
                   }});
  } catch (const std::exception& problem) {
    result = report::Result::without_outcome(
        task.name, is_bug(problem) ? Status::Bug : Status::BadInput, message_of(problem));
  }
  return result;
}

/// In the child: takes the indices of tasks, and answers each with its result.
[[noreturn]] void serve(int socket, const std::vector<Task>& tasks, const Options& options) {
  std::FILE* const stream = fdopen(socket, "w");
  for (std::size_t index = 0; recv(socket, &index, sizeof index, MSG_WAITALL) == sizeof index;) {
    const std::string text = run_here(tasks[index], options).serialise();
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fflush(nullptr);
  }
  _exit(EXIT_SUCCESS);
}

/// A child process that runs tasks, so that one can crash or hang without harm to the rest.
class Worker {
 public:
  Worker(const std::vector<Task>& tasks, const Options& options) {
    int ends[2];
    const pid_t parent = getpid();
    std::fflush(nullptr);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (pid_ = fork()) < 0)
      throw InputError("cannot start a process: {}", std::strerror(errno));
    close(ends[pid_ == 0 ? 0 : 1]);
    socket_ = ends[pid_ == 0 ? 1 : 0];
    if (pid_ != 0) return;
    // However the parent ends, and even if it has already.
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(EXIT_FAILURE);
    serve(socket_, tasks, options);
  }
  ~Worker() {
    if (pid_ > 0) end(SIGKILL);
    close(socket_);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  void start(std::size_t index, const Task& task) {
    index_ = index;
    name_ = task.name;
    received_.clear();
    started_ = Clock::now();
    send(socket_, &index, sizeof index, MSG_NOSIGNAL);
  }
  bool can_go_on() const { return pid_ > 0 && !stopped_; }
  std::size_t index() const { return index_; }
  int descriptor() const { return socket_; }

  /// Reads what has come. Returns the result once there is one.
  std::optional<report::Result> check(bool readable, std::chrono::milliseconds timeout) {
    std::optional<report::Result> result;
    if (readable) {
      char block[65536];
      const ssize_t count = read(socket_, block, sizeof block);
      if (count > 0) received_.append(block, count);
      result = report::Result::deserialise(received_);
      if (!result && (count == 0 || (count < 0 && errno != EINTR))) result = of_its_death();
    } else if (!stopped_ && (stop_requested() || Clock::now() - started_ > timeout)) {
      kill(pid_, SIGTERM);
      kill_at_ = Clock::now() + time_to_clean_up;
      stopped_ = stop_requested()
                     ? report::Result::without_outcome(name_, Status::Interrupted, "stopped")
                     : report::Result::without_outcome(
                           name_, Status::Failed,
                           fmt::format("timed out after {}", to_string(Time(timeout))));
    }
    if (stopped_ && (result || Clock::now() > kill_at_)) result = stopped_;
    if (result) result->seconds = report::seconds_since(started_);
    return result;
  }

 private:
  static constexpr std::chrono::seconds time_to_clean_up{2};

  int end(int signal) {
    int status = 0;
    if (signal != 0) kill(pid_, signal);
    waitpid(std::exchange(pid_, -1), &status, 0);
    return status;
  }

  report::Result of_its_death() {
    const int status = end(0);
    const auto died = fmt::format("the run died: {}",
                                  WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no result");
    const bool was_killed =
        WIFSIGNALED(status) && (WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGTERM);
    if (was_killed) return report::Result::without_outcome(name_, Status::Failed, died);
    return report::Result::without_outcome(name_, Status::Bug, message_of(InternalError(died)));
  }

  std::size_t index_ = 0;
  std::string name_, received_;
  pid_t pid_ = -1;
  int socket_ = -1;
  Clock::time_point started_, kill_at_;
  std::optional<report::Result> stopped_;  ///< the result, once the run has been told to stop
};

}  // namespace

std::vector<report::Result> run_all(const std::vector<Task>& tasks, const Options& options,
                                    const std::function<void(const report::Result&)>& report) {
  constexpr int milliseconds_between_checks = 20;
  std::vector<std::optional<report::Result>> finished(tasks.size());
  std::vector<report::Result> results;
  std::list<Worker> workers;
  std::size_t next = 0;
  const auto can_start = [&] {
    return next < tasks.size() && results.size() >= tasks[next].runs_before && !stop_requested();
  };
  while (!workers.empty() || can_start()) {
    for (; can_start() && static_cast<int>(workers.size()) < options.jobs; ++next) {
      workers.emplace_back(tasks, options).start(next, tasks[next]);
    }
    std::vector<pollfd> pipes;
    for (const Worker& worker : workers) pipes.push_back({worker.descriptor(), POLLIN, 0});
    poll(pipes.data(), pipes.size(), milliseconds_between_checks);
    auto state = pipes.begin();
    workers.remove_if([&](Worker& worker) {
      auto& result = finished[worker.index()] =
          worker.check((state++)->revents != 0, options.timeout);
      if (!result) return false;
      const bool goes_on = can_share_a_process(options) && worker.can_go_on() &&
                           result->status != Status::Bug && result->status != Status::Interrupted &&
                           can_start();
      if (!goes_on) return true;
      worker.start(next, tasks[next]);
      ++next;
      return false;
    });
    while (results.size() < tasks.size() && finished[results.size()]) {
      report(results.emplace_back(std::move(*finished[results.size()])));
    }
  }
  // Those that were never started must not leave a report in which everything passed.
  while (results.size() < tasks.size()) {
    results.push_back(report::Result::without_outcome(tasks[results.size()].name,
                                                      Status::Interrupted, "not run"));
  }
  for (std::size_t index = 0; index < tasks.size(); ++index)
    results[index].file = tasks[index].file;
  return results;
}

}  // namespace lcdsim::suite
