#include "log_writer.hpp"

namespace lcdsim::report {

void LogWriter::on_traffic(Time at, const std::string& description) {
  file_.write(fmt::format("{:14.6f} ms  {}\n", in_seconds(at) * 1e3, description));
}

void LogWriter::on_finding(const Finding& finding) {
  if (finding.undecided) return;
  on_traffic(finding.at, fmt::format("{} [{}]: {}", to_string(finding.severity), finding.rule,
                                     finding.message));
}

}  // namespace lcdsim::report
