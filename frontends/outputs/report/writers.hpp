#pragma once

#include <cstdio>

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

/// Writes the pins and the registers as a value change dump.
class VcdWriter final : public Observer {
 public:
  explicit VcdWriter(const std::string& path);
  /// `device` must outlive the writer's use.
  void follow(const Device& device);
  void commit();

  bool wants_wires() const override { return true; }
  bool wants_traffic() const override { return true; }
  void on_wires(Time at, const Levels& levels) override;
  void on_traffic(Time /*at*/, const std::string& /*description*/) override {
    state_may_differ_ = true;
  }

 private:
  struct Change {
    std::int64_t at;
    std::uint32_t signal, value;
  };

  void put(Time at, std::size_t signal, std::uint32_t value);
  void put_state(Time at);
  void clear_busy_flag(Time by);
  std::string header(Time timescale) const;

  OutputFile file_;
  /// The changes wait here until the timescale is known, which is the coarsest that loses nothing.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool_;
  const Device* device_ = nullptr;
  std::vector<Pin> pins_;
  std::vector<Field> fields_;
  std::vector<std::uint32_t> values_;
  Time timescale_ = 1_ns, busy_until_ = forever;
  std::optional<std::size_t> busy_flag_;  ///< its signal
  bool state_may_differ_ = true;
};

}  // namespace lcdsim::report
