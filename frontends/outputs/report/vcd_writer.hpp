#pragma once

#include <cstdio>

#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/models/core/tracer.hpp>

namespace lcdsim::report {

/// Writes the pins, the registers and perhaps the scan as a value change dump. It goes a bit at a
/// time, as sigrok reads no vectors; GTKWave joins them again.
class VcdWriter final : public Tracer {
 public:
  explicit VcdWriter(const std::string& path, std::optional<Window> scan = {});
  /// `display` must outlive the writer's use.
  void follow(const Device& display);
  void commit();
  const std::optional<Window>& scan() const { return scan_; }

  bool wants_wires() const override { return true; }
  bool wants_traffic() const override { return true; }
  void on_wires(Time at, const Levels& levels) override;

 private:
  struct Change {
    std::int64_t at;
    std::uint32_t signal;
    char value;
  };

  void on_fields(Time at, const std::vector<Field>& fields) override;
  void on_scan(Time at, const ScanState& state, const Segments& segments) override;
  void on_scan_end(Time at) override;
  /// Adds a signal for each bit to the header.
  void declare(const std::string& name, int bits);
  void put(Time at, std::size_t signal, char value);
  /// Returns the signal after the last of these bits.
  std::size_t put(Time at, std::size_t first_signal, std::uint32_t value, int bits);
  std::string header() const;

  OutputFile file_;
  /// The changes wait here until the timescale is known, which is the coarsest that loses nothing.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool_;
  std::optional<Window> scan_;
  std::vector<Pin> pins_;
  std::string declarations_;
  std::string values_;  ///< a character for each signal
  std::size_t first_scan_signal_ = 0;
  // As they were last put.
  std::vector<std::optional<std::uint32_t>> fields_;
  std::optional<Segments> segments_;
  Time timescale_ = 1_ns;
};

}  // namespace lcdsim::report
