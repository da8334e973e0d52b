#pragma once

#include "replay.hpp"

namespace lcdsim::capture {

/// Which channel feeds which pins.
struct Routing {
  std::vector<PinSet> routes;  ///< by channel
  PinSet captured;
  Levels tied_by_user;
  PinSet guessed;  ///< data lines that only have an analyser's default name to go by, as D4

  /// Throws InputError if a name is unknown or ambiguous.
  Routing(const Reader& reader, const Port& port, const std::vector<Assignment>& assignments);

  void connect(Pin pin, std::size_t channel);
  void disconnect(PinSet pins);
  /// The pins that have neither a channel nor the user's tie.
  PinSet left_out(const Port& port) const { return port.pins - captured - tied_by_user.driven(); }
  /// Those of them without which there is nothing to decode.
  PinSet missing(const Port& port) const { return port.needed & left_out(port); }
  /// Those that are tied instead, but which a host may well have been driving.
  PinSet tied_for_want(const Port& port) const;
  Levels ties(const Port& port) const { return tied_by_user | port.ties(left_out(port)); }
};

/// Whether nobody has named the channel: "D3", "Channel 3", "CH3" or "3".
bool has_default_name(const Channel& channel);
/// What --pin takes for the channel.
std::string label_of(const Reader& reader, std::size_t channel);
std::string list_channels(const Reader& reader);

/// Reads the start of the capture again, if that may find channels that `named` lacks. Throws
/// InputError if a pin is missing even so.
Routing complete(const Routing& named, const Reader& reader, const Request& request,
                 Session& session);

}  // namespace lcdsim::capture
