#pragma once

#include <lcdsim/models/mcu/core/spi_shifter.hpp>

#include "soc.hpp"

namespace lcdsim::mcu::avr {

/// The pins and the clock of an SPI master, for the SPI and for a USART.
class SpiEngine {
 public:
  struct Format : SpiFormat {
    Cycle half_period = 1;
  };

  /// `drives_data` if MOSI is an output whatever DDR says.
  SpiEngine(Soc& soc, Gpio::Claim clock, Gpio::Claim data_out, Line data_in, bool drives_data,
            std::function<void(std::uint8_t, Cycle)> on_received);

  /// Takes the pins, or gives them back and drops the byte if there is no format.
  void configure(const std::optional<Format>& format, Cycle at);
  bool is_on() const { return format_.has_value(); }
  bool is_busy() const { return alarm_.is_set() || whole_byte_.is_set(); }
  void send(std::uint8_t byte, Cycle at, const Cause& cause);

 private:
  bool put_off(Cycle start);
  void put_out_whole(Cycle end);
  void step(Cycle at);
  void put_out(bool sck, Cycle at);

  Soc& soc_;
  Gpio::Claim clock_, data_out_;
  Line data_in_;
  bool drives_data_;
  std::function<void(std::uint8_t, Cycle)> on_received_;
  std::optional<Format> format_;
  SpiShifter shifter_;
  bool answer_ = false;
  Cycle start_ = 0;
  int edge_ = 0;
  bool data_;
  Alarm alarm_{[this](Cycle at) { step(at); }};
  Alarm whole_byte_{[this](Cycle at) { put_out_whole(at); }};
};

}  // namespace lcdsim::mcu::avr
