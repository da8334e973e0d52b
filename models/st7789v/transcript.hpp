#pragma once

#include "registers.hpp"

namespace lcdsim::st7789v {

/// What has gone over the bus for one command, to be told in one line.
class Transcript {
 public:
  /// `command` is null if the chip has none with this opcode.
  Transcript(std::uint8_t opcode, const Command* command, Time at)
      : opcode_(opcode), command_(command), began_(at), ended_(at) {}

  /// A parameter, or a word of the reply.
  void add(std::uint32_t value, Time at) {
    if (count_ < values_.size()) values_[count_] = value;
    ++count_;
    ended_ = at;
  }

  /// "CASET 0..239"
  Summary of_parameters() const;
  Summary of_lost_command() const;
  Summary of_reply() const;
  Summary of_pixels(std::uint64_t pixels, Time last) const;

 private:
  Summary summary(const std::string& details) const;
  std::string in_hex() const;
  /// Empty if the command's parameters are best read in hex.
  std::string decoded() const;

  std::uint8_t opcode_;
  const Command* command_;
  Time began_, ended_;
  std::array<std::uint32_t, 14> values_{};
  std::size_t count_ = 0;
};

}  // namespace lcdsim::st7789v
