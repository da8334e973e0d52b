#pragma once

#include <lcdsim/buses/checks/findings.hpp>
#include <lcdsim/buses/core/names.hpp>

#include "picture.hpp"
#include "state.hpp"

namespace lcdsim {

/// What can be looked at in a display.
class Inspectable {
 public:
  virtual Picture picture(Moment moment) const = 0;
  Image dots() const { return picture(Moment::Settled).dots; }
  /// How long the glass takes to be scanned once.
  virtual Time frame_time() const = 0;

  /// The visible rows in UTF-8; none on graphic glass.
  virtual Names text() const { return {}; }
  /// The codes that show `text`. Throws InputError if the ROM lacks a character.
  virtual std::vector<std::uint32_t> encode(std::string_view /*text*/) const {
    throw InputError("this display has no character generator");
  }

  virtual std::vector<Field> fields() const = 0;
  virtual std::vector<Memory> memories() const = 0;
  virtual std::optional<Location> locate(int x, int y) const = 0;
  /// The command that has yet to be told to Observer::on_summary(), as far as it has come.
  virtual std::optional<Summary> open_command() const { return std::nullopt; }

 protected:
  ~Inspectable() = default;
};

}  // namespace lcdsim
