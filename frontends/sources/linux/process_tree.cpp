#include "process_tree.hpp"

#include <algorithm>
#include <csignal>
#include <fstream>
#include <memory>
#include <sstream>

#include <dirent.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "descriptor.hpp"

namespace lcdsim::linux {
namespace {

/// Empty if the thread has gone.
std::string read_about(pid_t process, pid_t thread, const char* name) {
  const Descriptor file(open(fmt::format("/proc/{}/task/{}/{}", process, thread, name).c_str(),
                             O_RDONLY | O_CLOEXEC));
  char bytes[4096];
  return {bytes, static_cast<std::size_t>(std::max<ssize_t>(read(file, bytes, sizeof bytes), 0))};
}

void add_children(pid_t process, pid_t thread, std::vector<pid_t>& processes) {
  std::istringstream list(read_about(process, thread, "children"));
  for (pid_t child = 0; list >> child;) {
    if (std::count(processes.begin(), processes.end(), child) == 0) processes.push_back(child);
  }
}

const char* field_of(const std::string& status, std::string_view name) {
  const std::size_t at = status.find(name);
  return status.c_str() + (at != std::string::npos ? at + name.size() : status.size());
}

Time processor_time(pid_t process, pid_t thread) {
  constexpr int fields_before_times = 11;
  const std::string text = read_about(process, thread, "stat");
  std::istringstream fields(text.substr(text.rfind(')') + 1));
  std::string skipped;
  for (int count = 0; count < fields_before_times; ++count) fields >> skipped;
  std::int64_t user = 0, system = 0;
  fields >> user >> system;
  return (user + system) * (1_s / sysconf(_SC_CLK_TCK));
}

}  // namespace

std::string command_line_of(pid_t process) {
  std::string words = read_about(process, process, "cmdline");
  std::replace(words.begin(), words.end(), '\0', ' ');
  return words.substr(0, words.find_last_not_of(' ') + 1);
}

ProcessTree::ProcessTree() {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  add_children(getpid(), getpid(), bystanders_);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows
  for (std::size_t index = 0; index < bystanders_.size(); ++index)
    add_children(bystanders_[index], bystanders_[index], bystanders_);
}

std::vector<pid_t> ProcessTree::own_children() const {
  std::vector<pid_t> children = bystanders_;
  if (!status_) children.push_back(program_);
  add_children(getpid(), getpid(), children);
  return {children.begin() + static_cast<std::ptrdiff_t>(bystanders_.size()), children.end()};
}

void ProcessTree::reap() {
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(-1, &status, WNOHANG)) > 0) {
    if (ended == program_) status_ = status;
  }
  is_empty_ = ended < 0 || (status_ && own_children().empty());
}

std::vector<ProcessTree::Thread> ProcessTree::threads(const std::set<pid_t>& blocked) const {
  std::vector<pid_t> processes = own_children();
  std::vector<Thread> found;
  for (std::size_t index = 0; index < processes.size(); ++index) {
    const pid_t process = processes[index];
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(
        opendir(fmt::format("/proc/{}/task", process).c_str()), closedir);
    for (const dirent* entry = nullptr; folder && (entry = readdir(folder.get())) != nullptr;) {
      Thread thread{process, std::atoi(entry->d_name)};
      if (thread.id == 0) continue;
      if (blocked.count(thread.id) == 0) {
        const std::string status = read_about(process, thread.id, "status");
        const char state = *field_of(status, "\nState:\t");
        thread.is_running = state == 'R' || state == 'D';
        thread.switches =
            std::strtoull(field_of(status, "\nvoluntary_ctxt_switches:"), nullptr, 10);
      }
      found.push_back(thread);
      add_children(process, thread.id, processes);
    }
  }
  return found;
}

bool ProcessTree::has_run_too_long(const Thread& thread) {
  const Time used = processor_time(thread.process, thread.id);
  Run& run = runs_.try_emplace(thread.id, Run{used}).first->second;
  return run.is_too_long = run.is_too_long || used - run.since > patience;
}

ProcessTree::State ProcessTree::state(const std::set<pid_t>& blocked) {
  reap();
  std::vector<Thread> first = threads(blocked);
  processes_.clear();
  for (const Thread& thread : first) processes_.insert(thread.process);
  const auto is_blocked = [&](const Thread& thread) { return blocked.count(thread.id) > 0; };
  if (std::all_of(first.begin(), first.end(), is_blocked)) return State::AtRest;
  bool is_busy = false, is_running = false;
  for (const Thread& thread : first) {
    if (thread.is_running) (has_run_too_long(thread) ? is_busy : is_running) = true;
  }
  if (is_running || is_busy) return is_running ? State::Running : State::Busy;
  // One thread may have woken another, and gone to sleep, behind the back of the first look.
  if (threads(blocked) != first) return State::Running;
  for (auto run = runs_.begin(); run != runs_.end();)
    run = run->second.is_too_long ? std::next(run) : runs_.erase(run);
  const bool had_ended = status_.has_value();
  reap();
  return status_.has_value() == had_ended ? State::AtRest : State::Running;
}

bool ProcessTree::has_process_without(const std::string& file,
                                      const std::set<pid_t>& known_to_have) const {
  return std::any_of(processes_.begin(), processes_.end(), [&](pid_t process) {
    if (known_to_have.count(process) > 0) return false;
    // Those of a zombie are empty, and those of a set-user-ID program cannot be read.
    std::ifstream maps(fmt::format("/proc/{}/maps", process));
    if (!maps) return errno == EACCES;
    std::string text;
    std::getline(maps, text, '\0');
    return !text.empty() && text.find(file) == std::string::npos;
  });
}

void ProcessTree::kill_all() {
  if (program_ == 0) return;
  const std::optional<int> own_end = status_;
  // Stopped first, so that none sees another die and acts on it.
  for (bool can_kill = true; can_kill && !is_empty_; reap()) {
    const std::vector<Thread> all = threads({});
    for (const Thread& thread : all) kill(thread.process, SIGSTOP);
    can_kill = std::count_if(all.begin(), all.end(), [](const Thread& thread) {
                 return kill(thread.process, SIGKILL) == 0;
               }) > 0;
    usleep(200);
  }
  status_ = own_end;
  program_ = 0;
}

}  // namespace lcdsim::linux
