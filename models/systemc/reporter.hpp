#pragma once

#include <deque>

#include <lcdsim/models/core/setup.hpp>

namespace lcdsim {

/// Under the message type "lcdsim". An error does not throw, unless the user has chosen what errors
/// do, in any of the ways that sc_report_handler has.
void report_to_kernel(Severity severity, const std::string& message);

/// Tells sc_report of the first breach of each rule. That may throw or stop the kernel, so it
/// waits until the display is in order again, and deliver() is called.
class Reporter final : public Observer {
 public:
  Reporter(std::string module, Caller caller) : module_(std::move(module)), caller_(caller) {}

  void on_finding(const Finding& finding) override;
  void add(const Finding& worded);
  /// The display had to answer on `pins`, whose signal cannot carry that.
  void cannot_answer(PinSet pins, std::string_view signal);
  /// Says so in a finding that probably comes of it.
  void excuse(Finding& finding) const;
  const Names& warnings() const { return warnings_; }

  void deliver() {
    while (!waiting_.empty()) deliver_one();
  }

 private:
  void deliver_one();

  std::string module_;
  Caller caller_;
  Names reported_, warnings_;
  std::deque<std::pair<Severity, std::string>> waiting_;
};

}  // namespace lcdsim
