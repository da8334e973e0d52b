#pragma once

#include "has_process.hpp"
#include "pin_port.hpp"

namespace lcdsim {

/// An I/O pad: joins RTL that has separate in, out and enable lines to a wire that a display can
/// answer on. `T` is the type of the RTL's ports.
///
///     lcdsim::Pad<8, std::uint32_t> pad("pad");
///     pad.out(db_out), pad.enable(db_oe), pad.in(db_in);
///     lcd.db(pad.wire);
template <int Width, class T = std::conditional_t<Width == 1, bool, sc_dt::sc_uint<Width>>>
class Pad : public sc_core::sc_module {
 public:
  /// What the RTL drives. Left open it is 0, which makes the pad open-drain, as for I2C.
  sc_core::sc_port<sc_core::sc_signal_in_if<T>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> out{"out"};
  sc_core::sc_in<bool> enable{"enable"};
  /// What the RTL reads. A line that floats reads as 1.
  OptionalOut<T> in{"in"};
  sc_core::sc_signal_rv<Width> wire{"wire", sc_dt::sc_lv<Width>(sc_dt::SC_LOGIC_Z)};

  explicit Pad(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(drive);
    sensitive << out << enable;
    SC_METHOD(sense);
    sensitive << wire;
  }
  const char* kind() const override { return "lcdsim::Pad"; }

 private:
  LCDSIM_HAS_PROCESS(Pad);
  using Wire = SignalType<sc_dt::sc_lv<Width>>;

  void drive() {
    const SignalBits bits =
        out.size() > 0 ? SignalType<T>::read(out->read()) : SignalBits{UINT64_MAX, 0};
    wire.write(Wire::make(enable ? bits : SignalBits{}));
  }
  void sense() {
    constexpr std::uint64_t lines = (std::uint64_t{1} << Width) - 1;
    const std::uint64_t low = Wire::read(wire.read()).low;
    if (in.size() > 0) in->write(SignalType<T>::make({low & lines, ~low & lines}));
  }
};

}  // namespace lcdsim
