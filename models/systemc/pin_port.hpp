#pragma once

#include <deque>
#include <type_traits>

#include <lcdsim/buses/core/error.hpp>
#include <lcdsim/models/core/bus.hpp>
#include <systemc>

namespace lcdsim {

/// How a signal's value type carries levels. Bit 0 of `low` and `high` is the signal's bit 0.
struct SignalBits {
  std::uint64_t low = 0, high = 0;
};

template <class T, class = void>
struct SignalType;

template <class T>
struct SignalType<T, std::enable_if_t<std::is_unsigned_v<T>>> {
  static constexpr bool can_float = false;
  static constexpr int width = std::is_same_v<T, bool> ? 1 : 8 * sizeof(T);
  static SignalBits read(T value) { return {~std::uint64_t{value}, value}; }
  static T make(SignalBits bits) { return static_cast<T>(bits.high); }
};

template <int Width>
struct SignalType<sc_dt::sc_uint<Width>> : SignalType<std::uint64_t> {
  static constexpr int width = Width;
};

template <int Width>
struct SignalType<sc_dt::sc_bv<Width>> {
  static_assert(Width <= 32, "no display has a wider bus");
  static constexpr bool can_float = false;
  static constexpr int width = Width;
  static SignalBits read(const sc_dt::sc_bv<Width>& value) {
    return SignalType<std::uint32_t>::read(value.to_uint());
  }
  static sc_dt::sc_bv<Width> make(SignalBits bits) { return bits.high; }
};

template <>
struct SignalType<sc_dt::sc_logic> {
  static constexpr bool can_float = true;
  static constexpr int width = 1;
  static SignalBits read(const sc_dt::sc_logic& value) {
    constexpr SignalBits by_value[] = {{1, 0}, {0, 1}, {0, 0}, {1, 1}};
    return by_value[value.value()];
  }
  static sc_dt::sc_logic make(SignalBits bits) {
    return sc_dt::sc_logic("Z01X"[(bits.low & 1) + 2 * (bits.high & 1)]);
  }
};

template <int Width>
struct SignalType<sc_dt::sc_lv<Width>> {
  static_assert(Width <= 32, "no display has a wider bus");
  static constexpr bool can_float = true;
  static constexpr int width = Width;
  static SignalBits read(const sc_dt::sc_lv<Width>& value) {
    SignalBits bits{UINT64_MAX << Width, 0};
    for (int index = 0; index < Width; ++index) {
      const SignalBits bit = SignalType<sc_dt::sc_logic>::read(value[index].value());
      bits.low |= bit.low << index;
      bits.high |= bit.high << index;
    }
    return bits;
  }
  static sc_dt::sc_lv<Width> make(SignalBits bits) {
    sc_dt::sc_lv<Width> value;
    for (int index = 0; index < Width; ++index) {
      value[index] = SignalType<sc_dt::sc_logic>::make({bits.low >> index, bits.high >> index});
    }
    return value;
  }
};

/// An output that may be left unbound.
template <class T>
using OptionalOut =
    sc_core::sc_port<sc_core::sc_signal_inout_if<T>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;

class PinModule;

/// A port for one pin or for adjacent data lines, which may be left unbound.
///
/// It takes the signal that a testbench has: bool, an unsigned integer, sc_uint or sc_bv for a line
/// that only one side drives, and sc_signal_resolved or sc_signal_rv for one that floats or is
/// shared.
class PinPort : public sc_core::sc_port<sc_core::sc_interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  PinPort(const char* name, Lines lines) : sc_port(name), lines_(lines) {}
  // For a member of `module`, which is mutable so that a const module can be bound.
  PinPort(PinModule& module, Pin pin);
  PinPort(PinModule& module, const char* name, Lines lines);

  // These learn the type of the signal. Any other way to bind leaves that to connect().
  template <class T>
  void bind(sc_core::sc_signal_in_if<T>& signal) {
    carry<T>();
    sc_port::bind(static_cast<sc_core::sc_interface&>(signal));
  }
  template <class T>
  void bind(sc_core::sc_port_b<sc_core::sc_signal_in_if<T>>& parent) {
    carry<T>();
    bind_parent(parent);
  }
  template <class T>
  void bind(sc_core::sc_port_b<sc_core::sc_signal_inout_if<T>>& parent) {
    carry<T>();
    bind_parent(parent);
  }
  using sc_port::bind;
  template <class Channel>
  void operator()(Channel& channel) {
    bind(channel);
  }

  Lines lines() const { return lines_; }
  /// The pins that the bound signal carries; none if there is none.
  PinSet pins() const { return read_ != nullptr ? lines_.pins() : PinSet(); }
  /// Whether the display can drive the signal, and can let go of it unless `only_output`.
  bool can_drive(bool only_output) const;

  SignalBits read_bits() const { return read_(signal_); }
  void write_bits(SignalBits bits) { write_(*get_interface(), bits); }
  Levels read() const {
    const SignalBits bits = read_bits();
    return {lines_.spread(static_cast<std::uint32_t>(bits.low)),
            lines_.spread(static_cast<std::uint32_t>(bits.high)),
            {}};
  }
  void write(const Levels& levels) {
    write_bits({lines_.gather(levels.low), lines_.gather(levels.high)});
  }
  /// Finds the signal, if there is one, once binding is complete. Throws InputError if its type is
  /// not known.
  void connect();

 private:
  /// The one call that IEEE 1666 leaves to the implementation. The standard binds a port only to a
  /// port of the same interface, and a parent that has no child counts as a driver of its signal.
  void bind_parent(sc_core::sc_port_base& parent) { sc_port_base::bind(parent); }
  template <class... Types>
  bool carry_one_of();
  template <class T>
  void carry() {
    using Type = SignalType<T>;
    using Input = sc_core::sc_signal_in_if<T>;
    lines_.width = std::min(lines_.width, Type::width);
    can_float_ = Type::can_float;
    find_ = [](sc_core::sc_interface& bound) -> const void* {
      return dynamic_cast<Input*>(&bound);
    };
    read_ = [](const void* signal) {
      return Type::read(static_cast<const Input*>(signal)->read());
    };
    write_ = [](sc_core::sc_interface& bound, SignalBits bits) {
      dynamic_cast<sc_core::sc_signal_inout_if<T>&>(bound).write(Type::make(bits));
    };
  }

  Lines lines_;
  bool can_float_ = false;
  const void* signal_ = nullptr;
  const void* (*find_)(sc_core::sc_interface&) = nullptr;
  SignalBits (*read_)(const void*) = nullptr;
  void (*write_)(sc_core::sc_interface&, SignalBits) = nullptr;
};

/// A module with a port for each pin.
class PinModule : public sc_core::sc_module {
 public:
  /// The port of a single pin. Throws InputError if the module has none.
  PinPort& pin(Pin which);
  const std::vector<PinPort*>& pin_ports() const { return ports_; }
  /// The pins that are on the same signal as some of the bits of `other`, once simulation starts.
  PinSet pins_on(const PinPort& other, std::uint32_t bits = ~0U) const;

  /// Binds by position: the pins of the bus in the order of Pin, whichever of them are members.
  template <class... Signals>
  void operator()(Signals&... signals) {
    const std::vector<Pin> pins = port_.pins.list();
    if (sizeof...(signals) > pins.size())
      throw InputError("{} has only {} pins on the {} bus", name(), pins.size(), port_.bus.name);
    auto next = pins.begin();
    (pin(*next++).bind(signals), ...);
  }

 protected:
  /// Says that a derived class has ports as members, and then calls add_other_pins().
  struct WithMembers {};

  PinModule(const sc_core::sc_module_name& name, const Port& port);
  PinModule(const sc_core::sc_module_name& name, const Port& port, WithMembers /*tag*/)
      : sc_module(name), port_(port) {}

  void add_other_pins();
  PinPort& add_port(const char* name, Lines lines) { return own_.emplace_back(*this, name, lines); }
  /// Those that are bound to pins of the bus, once binding is complete.
  std::vector<PinPort*> connect_ports();

 private:
  friend class PinPort;

  Port port_;
  std::deque<PinPort> own_;  ///< those that are no members
  std::vector<PinPort*> ports_;
  std::array<PinPort*, pin_count> single_pins_{};
};

/// For a port that `Module` inherits, from which SystemC's own function deduces two types.
template <
    class Module, class Member, class Base,
    class = std::enable_if_t<std::is_base_of_v<PinModule, Base> && !std::is_same_v<Base, Module>>>
auto sc_assemble_vector(sc_core::sc_vector<Module>& modules, Member Base::*port) {
  return sc_core::sc_assemble_vector(modules, static_cast<Member Module::*>(port));
}

}  // namespace lcdsim
