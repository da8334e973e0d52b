#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include <lcdsim/buses/core/units.hpp>
#include <sys/types.h>

namespace lcdsim::linux {

/// A program with all its threads and descendants, as /proc shows them. Orphans stay among them.
/// Children that lcdsim already had, such as the `tee` of a shell's `>(tee log)`, are left alone.
class ProcessTree {
 public:
  enum class State : std::uint8_t {
    Running,
    AtRest,  ///< every thread waits for something
    Busy,    ///< so do all but those that have computed for too long to be waited for
  };
  /// Of processor time, without a pause.
  static constexpr Time patience = 2_s;

  /// Has to come before the program starts.
  ProcessTree();
  ~ProcessTree() { kill_all(); }
  ProcessTree(const ProcessTree&) = delete;
  ProcessTree& operator=(const ProcessTree&) = delete;

  void adopt(pid_t program) { program_ = program; }
  bool is_program(pid_t process) const { return process == program_; }
  /// The threads in `blocked` are known to wait for lcdsim.
  State state(const std::set<pid_t>& blocked);
  /// The thread has made a call, and so is waited for again.
  void heard_from(pid_t thread) { runs_.erase(thread); }
  /// As waitpid() gives it, once the program itself has ended.
  std::optional<int> status() const { return status_; }
  bool is_empty() const { return is_empty_; }
  /// Whether a process lacked this file among its mappings, when state() last looked.
  bool has_process_without(const std::string& file, const std::set<pid_t>& known_to_have) const;
  void kill_all();

 private:
  struct Thread {
    pid_t process, id;
    bool is_running = false;
    std::uint64_t switches = 0;

    bool operator==(const Thread& other) const {
      return id == other.id && is_running == other.is_running && switches == other.switches;
    }
  };
  /// Processor time, as a thread was first seen to run.
  struct Run {
    Time since;
    bool is_too_long = false;
  };

  void reap();
  std::vector<pid_t> own_children() const;
  std::vector<Thread> threads(const std::set<pid_t>& blocked) const;
  bool has_run_too_long(const Thread& thread);

  pid_t program_ = 0;
  std::vector<pid_t> bystanders_;
  std::set<pid_t> processes_;
  std::optional<int> status_;
  bool is_empty_ = false;
  std::map<pid_t, Run> runs_;
};

/// Its words, with spaces between them.
std::string command_line_of(pid_t process);

}  // namespace lcdsim::linux
