#include <deque>

#include <lcdsim/models/mcu/core/bits.hpp>

#include "peripherals.hpp"
#include "spi_engine.hpp"

namespace lcdsim::mcu::avr {
namespace {

/// Where UBRRH and UCSRC have one address, this picks UCSRC.
constexpr std::uint8_t ursel = 0x80;
constexpr std::uint8_t eight_bits = 0x06;

class Usart final : public Peripheral {
 public:
  Usart(Soc& soc, const UsartSpec& spec)
      : soc_(soc),
        io_(soc.io),
        spec_(spec),
        gate_{spec.power_off, "USART" + spec.name, soc.board.is_wired(spec.xck)} {
    soc.interrupts.add({{spec.first_vector, RXCIE, RXC}});
    soc.interrupts.add({{spec.first_vector + 1, UDRIE, UDRE}});
    soc.interrupts.add_edge({spec.first_vector + 2, TXCIE, TXC});
    io_.set(UDRE, true);
    io_[spec.ucsrc] = eight_bits;
    io_.define(spec.ucsra).name = fmt::format("UCSR{}A", spec.name);
    io_.define(spec.ucsra).read_only = RXC.mask | UDRE.mask | errors.mask;
    for (const IoAddress address :
         {spec.ucsra, spec.ucsrb, spec.ucsrc, spec.ubrrl, spec.ubrrh, spec.udr})
      io_.define(address).gate = &gate_;

    const bool is_shared = spec.ucsrc == spec.ubrrh;
    soc.on_write(spec.ubrrh, [this, is_shared](const Write& write) {
      if (!is_shared || (write.value & ursel) == 0) ubrrh_ = write.value & 0x0F;
    });
    soc.on_write(spec.ucsrc, [this, is_shared](const Write& write) {
      if (!is_shared || (write.value & ursel) != 0)
        ucsrc_ = is_shared ? write.value & ~ursel : write.value;
    });
    // UCSRC would take a second read in the very next cycle.
    if (is_shared)
      io_.define(spec.ubrrh).read = [this](Cycle /*at*/) {
        return static_cast<std::uint8_t>(ubrrh_);
      };
    for (const IoAddress address : {spec.ucsrb, spec.ucsrc, spec.ubrrl})
      soc.on_write(address, [this](const Write& write) { configure(write.at); });
    soc.on_write(spec.udr, [this](const Write& write) { transmit(write.value, write.at); });
    io_.define(spec.udr).read = [this](Cycle at) { return take_received(at); };
  }

  void inputs_changed(Cycle at) override { listen(at); }

 private:
  enum class Mode : std::uint8_t { Asynchronous, Synchronous, Reserved, MasterSpi };
  static constexpr std::size_t receive_buffers = 2;

  Mode mode() const { return static_cast<Mode>(ucsrc_ >> 6); }
  Cycle divisor() const { return (ubrrh_ << 8 | io_[spec_.ubrrl]) + 1; }
  Cycle bit_time() const {
    return divisor() * (mode() != Mode::Asynchronous ? 2 : io_.has(U2X) ? 8 : 16);
  }
  bool is_sending() const { return line_alarm_.is_set() || engine_.is_busy(); }

  /// From the start bit at bit 0 to the stop bits, with one more 1 that marks the end.
  unsigned frame_of(std::uint8_t byte) const {
    int length = io_.has(UCSZ2) ? 9 : 5 + UCSZ.in(ucsrc_);
    unsigned data = (io_[TXB8] << 8 | byte) & ((1U << length) - 1);
    if (const unsigned parity = UPM.in(ucsrc_); parity >= 2)
      data |= ((__builtin_popcount(data) + parity) & 1) << length++;
    return ((USBS.in(ucsrc_) != 0 ? 7U : 3U) << length | data) << 1;
  }
  Cycle duration_of(unsigned frame) const { return (31 - __builtin_clz(frame)) * bit_time(); }

  void configure(Cycle at) {
    using Override = Gpio::Override;
    const bool transmits = io_.has(TXEN) || is_sending();
    std::optional<SpiEngine::Format> format;
    if (transmits && mode() == Mode::MasterSpi)
      format = {{UCPOL.in(ucsrc_) != 0, UCPHA.in(ucsrc_) != 0, UDORD.in(ucsrc_) != 0}, divisor()};
    if (transmits && mode() == Mode::Synchronous)
      soc_.not_modelled(at, "the clock pin of a synchronous USART");
    if (io_.has(RXEN) && mode() != Mode::MasterSpi && soc_.board.goes_outside(spec_.rxd))
      soc_.not_modelled(at, "a USART's RXD pin");
    if (!line_alarm_.is_set())
      soc_.gpio.set(txd_, transmits && !format ? Override::DrivenHigh : Override::None);
    engine_.configure(format, at);
    soc_.gpio.drive(rxd_, io_.has(RXEN) ? Override::Input : Override::None, at);
    if (!io_.has(RXEN)) received_.clear();
    io_.set(RXC, !received_.empty());
    listen(at);
  }

  void transmit(std::uint8_t byte, Cycle at) {
    if (!io_.has(TXEN) || !io_.has(UDRE)) return;
    if (!engine_.is_on()) soc_.board.print(byte);
    if (engine_.is_on() || soc_.gpio.is_observed(spec_.txd)) soc_.blame(buffered_cause_, at);
    buffer_ = byte;
    io_.set(UDRE, false);
    if (!is_sending()) send_next(at);
  }

  /// The shift register is free.
  void send_next(Cycle at) {
    if (io_.has(UDRE)) {
      io_.set(TXC, true);
      if (!io_.has(TXEN)) configure(at);
      return;
    }
    io_.set(UDRE, true);
    std::swap(cause_, buffered_cause_);
    if (engine_.is_on()) return engine_.send(buffer_, at, cause_);
    frame_ = frame_of(buffer_);
    if (soc_.gpio.is_observed(spec_.txd)) return send_bit(at);
    soc_.scheduler.set(line_alarm_, at + duration_of(std::exchange(frame_, 1)));
  }

  void send_bit(Cycle at) {
    if (frame_ == 1) return send_next(at);
    soc_.gpio.drive(txd_, bit(frame_, 0) ? Gpio::Override::DrivenHigh : Gpio::Override::DrivenLow,
                    at);
    frame_ >>= 1;
    soc_.scheduler.set(line_alarm_, at + bit_time());
  }

  /// The sender waits while the buffers are full, so that nothing is overrun.
  void listen(Cycle at) {
    if (can_receive() && !receive_alarm_.is_set())
      soc_.scheduler.set(receive_alarm_, at + duration_of(frame_of(0)));
  }
  bool can_receive() const {
    return io_.has(RXEN) && mode() != Mode::MasterSpi && received_.size() < receive_buffers &&
           soc_.board.has_serial_input();
  }

  void receive(std::uint8_t byte) {
    if (!io_.has(RXEN) || received_.size() == receive_buffers) return;
    received_.push_back(byte);
    io_.set(RXC, true);
  }

  std::uint8_t take_received(Cycle at) {
    if (received_.empty()) return 0;
    const std::uint8_t byte = received_.front();
    received_.pop_front();
    io_.set(RXC, !received_.empty());
    listen(at);
    return byte;
  }

  Soc& soc_;
  Io& io_;
  const UsartSpec& spec_;
  const IoAddress UCSRA = spec_.ucsra, UCSRB = spec_.ucsrb, UCSRC = spec_.ucsrc;
  const Field RXC = flag(UCSRA, 7), TXC = flag(UCSRA, 6), UDRE = flag(UCSRA, 5),
              errors = bits(UCSRA, 4, 2), U2X = flag(UCSRA, 1);
  const Field RXCIE = flag(UCSRB, 7), TXCIE = flag(UCSRB, 6), UDRIE = flag(UCSRB, 5),
              RXEN = flag(UCSRB, 4), TXEN = flag(UCSRB, 3), UCSZ2 = flag(UCSRB, 2),
              TXB8 = flag(UCSRB, 0);
  const Field UPM = bits(UCSRC, 5, 4), USBS = flag(UCSRC, 3), UCSZ = bits(UCSRC, 2, 1),
              UDORD = flag(UCSRC, 2), UCPHA = flag(UCSRC, 1), UCPOL = flag(UCSRC, 0);

  Gate gate_;
  std::uint8_t ucsrc_ = eight_bits, ubrrh_ = 0, buffer_ = 0;
  unsigned frame_ = 1;
  std::deque<std::uint8_t> received_;
  Gpio::Claim txd_{spec_.txd, fmt::format("USART{}'s TXD", spec_.name)},
      rxd_{spec_.rxd, fmt::format("USART{}'s RXD", spec_.name)};
  SpiEngine engine_{soc_,
                    {spec_.xck, fmt::format("USART{}'s XCK", spec_.name)},
                    txd_,
                    spec_.rxd,
                    true,
                    [this](std::uint8_t byte, Cycle at) {
                      receive(byte);
                      send_next(at);
                    }};
  Cause cause_, buffered_cause_;
  Alarm line_alarm_{[this](Cycle at) { send_bit(at); }, &cause_};
  Alarm receive_alarm_{[this](Cycle at) {
    if (can_receive()) receive(soc_.board.take_serial_input());
    listen(at);
  }};
};

}  // namespace

void add_usart(Soc& soc, const UsartSpec& spec) { soc.add<Usart>(spec); }

}  // namespace lcdsim::mcu::avr
