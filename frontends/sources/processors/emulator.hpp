#pragma once

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/models/board/load.hpp>
#include <lcdsim/models/core/verdict.hpp>

namespace lcdsim::processors {

/// A chip with its program. It is in a shared library that needs no kernel, so that a platform
/// links none of what reads ELF and DWARF. It gives the origins of edges as an observer.
class Emulator : public Observer {
 public:
  struct Request {
    std::string_view platform;
    std::string path, settings;
    board::Load& load;
    Observer& listener;  ///< for the findings on the processor
  };

  virtual std::vector<std::pair<std::string, board::Line>> pins() const = 0;
  /// By any of its names. Throws InputError.
  virtual board::Line line_named(const std::string& name) const = 0;
  // From its supply, and from RESET, to its first instruction.
  virtual Time start_up() const = 0;
  virtual Time reset_time() const = 0;

  /// Starts afresh, on the lines that the load has by now.
  virtual void power_up() = 0;
  virtual void reset() = 0;
  virtual void run_until(Time end) = 0;
  /// Whether it has crashed, or only an input could make it do anything more.
  virtual bool has_stopped() const = 0;
  /// Keeps what is moving the pins now, for origin_at().
  virtual void note_edge(Time at) = 0;

  // These take effect with the next run_until(), since the last may be in mid-instruction.
  /// Throws InputError.
  virtual void set_input(const std::string& pin, const std::string& value) = 0;
  virtual void send(const std::string& bytes) = 0;

  virtual const std::string& serial() const = 0;
  /// Empty if it has not.
  virtual std::string crash() = 0;
  virtual Verdict verdict() = 0;
};

}  // namespace lcdsim::processors

/// The caller owns the result. Throws InputError.
extern "C" lcdsim::processors::Emulator* lcdsim_make_emulator(
    const lcdsim::processors::Emulator::Request& request);
