#pragma once

#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/models/core/device.hpp>

namespace lcdsim::report {

/// Writes the decoded traffic and the findings, a line each.
class LogWriter final : public Observer {
 public:
  explicit LogWriter(const std::string& path) : file_(path) {}
  void commit() { file_.commit(); }

  bool wants_traffic() const override { return true; }
  void on_traffic(Time at, const std::string& description) override;
  void on_finding(const Finding& finding) override;

 private:
  OutputFile file_;
};

}  // namespace lcdsim::report
