#pragma once

#include <lcdsim/buses/checks/findings.hpp>
#include <lcdsim/buses/core/names.hpp>

#include "picture.hpp"
#include "scan_state.hpp"
#include "state.hpp"

namespace lcdsim {

/// What can be looked at in a display.
class Inspectable {
 public:
  virtual Picture picture(Moment moment) const = 0;
  Image dots() const { return picture(Moment::Settled).dots; }
  /// How long the glass takes to be scanned once.
  virtual Time frame_time() const = 0;

  virtual DriveLines drive_lines() const { return {}; }
  /// At a time from now on, as if the host did nothing more.
  virtual ScanState scan_at(Time /*at*/) const { return {}; }
  /// What a line of the scan would latch now.
  virtual Segments latched_segments(int /*line*/) const { return {}; }

  /// The visible rows in UTF-8; none on graphic glass.
  virtual Names text() const { return {}; }
  /// The codes that show `text`. Throws InputError if the ROM lacks a character.
  virtual std::vector<std::uint32_t> encode(std::string_view /*text*/) const {
    throw InputError("this display has no character generator");
  }

  virtual std::vector<Field> fields() const = 0;
  virtual std::vector<Memory> memories() const = 0;
  /// One of memories(), with only its cells from `first` on, and at most `count` of them. It has no
  /// name if there is no such memory.
  virtual Memory part_of_memory(Location first, std::size_t count) const;
  virtual std::optional<Location> locate(int x, int y) const = 0;
  /// The command that has yet to be told to Observer::on_summary(), as far as it has come.
  virtual std::optional<Summary> open_command() const { return std::nullopt; }

 protected:
  ~Inspectable() = default;
};

}  // namespace lcdsim
