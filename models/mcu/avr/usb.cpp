#include <deque>

#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr IoAddress PLLCSR = 0x49, USBCON = 0xD8, USBSTA = 0xD9, UDCON = 0xE0, UDINT = 0xE1,
                    UDIEN = 0xE2, UDFNUML = 0xE4;
constexpr IoAddress UEINTX = 0xE8, UENUM = 0xE9, UECFG0X = 0xEC, UESTA0X = 0xEE, UEIENX = 0xF0,
                    UEDATX = 0xF1, UEBCLX = 0xF2, UEINT = 0xF4;
constexpr Field PLLE = flag(PLLCSR, 1), PLOCK = flag(PLLCSR, 0), USBE = flag(USBCON, 7),
                VBUS = flag(USBSTA, 0), DETACH = flag(UDCON, 0), CFGOK = flag(UESTA0X, 7);
constexpr Field EORSTI = flag(UDINT, 3), SOFI = flag(UDINT, 2), EORSTE = flag(UDIEN, 3),
                SOFE = flag(UDIEN, 2);
constexpr Field FIFOCON = flag(UEINTX, 7), RWAL = flag(UEINTX, 5), RXSTPI = flag(UEINTX, 3),
                RXOUTI = flag(UEINTX, 2), TXINI = flag(UEINTX, 0), RXSTPE = flag(UEIENX, 3);

// UECFG0X
constexpr std::uint8_t bulk_out = 0x80, bulk_in = 0x81, direction_in = 0x01;

constexpr Time frame_time = 1_ms;
constexpr std::size_t packet_size = 8;
using SetupPacket = std::array<std::uint8_t, packet_size>;
/// SET_CONFIGURATION 1, then SET_CONTROL_LINE_STATE with DTR and RTS.
constexpr SetupPacket opening[] = {{0x00, 0x09, 1}, {0x21, 0x22, 3}};

/// As much of the USB device as makes a serial port. Its host knows the device without asking,
/// opens the port at once, and takes each byte as it is written.
class Usb final : public Peripheral {
 public:
  explicit Usb(Soc& soc) : soc_(soc), io_(soc.io) {
    for (const Field field : {VBUS, DETACH, CFGOK}) io_.set(field, true);
    soc.interrupts.add({{soc.chip.usb_vector, EORSTE, EORSTI}});
    soc.interrupts.add({{soc.chip.usb_vector, SOFE, SOFI}});
    soc.interrupts.add({{soc.chip.usb_vector + 1, USBE, has_setup_}});
    soc.on_write(PLLCSR, [this](const Write& /*write*/) { io_.set(PLOCK, io_.has(PLLE)); });
    soc.on_write(UDINT, [this](const Write& write) { io_[UDINT] &= write.was; });
    soc.on_write(UDCON, [this](const Write& write) { attach(write.at); });

    soc.on_write(UECFG0X, [this](const Write& write) { selected().type = write.value; });
    soc.on_write(UEIENX, [this](const Write& write) { selected().enables = write.value; });
    soc.on_write(UEINTX, [this](const Write& write) { release(write); });
    soc.on_write(UEDATX, [this](const Write& write) {
      if (selected().type == bulk_in) return soc_.board.print(write.value);
      if (io_[UENUM] != 0) soc_.not_modelled(write.at, "USB beyond a serial port");
    });
    io_.define(UEIENX).read = [this](Cycle /*at*/) { return selected().enables; };
    io_.define(UEINTX).read = [this](Cycle /*at*/) { return status(); };
    io_.define(UEINT).read = [this](Cycle /*at*/) {
      return static_cast<std::uint8_t>(io_[has_setup_]);
    };
    io_.define(UEBCLX).read = [this](Cycle /*at*/) {
      return static_cast<std::uint8_t>(selected().bank.size());
    };
    io_.define(UEDATX).read = [this](Cycle /*at*/) { return take_byte(); };
  }

 private:
  struct Endpoint {
    std::uint8_t type = 0, enables = 0;
    std::deque<std::uint8_t> bank;  ///< from the host
    bool is_filled = false;
  };

  Endpoint& selected() { return endpoints_[io_[UENUM] % endpoints_.size()]; }

  void attach(Cycle at) {
    if (io_.has(DETACH)) return soc_.scheduler.cancel(frame_);
    if (frame_.is_set()) return;
    io_.set(EORSTI, true);
    requests_sent_ = 0;
    soc_.scheduler.set(frame_, soc_.scheduler.clock().cycles_in(frame_time) + at);
  }

  void start_frame(Cycle at) {
    soc_.scheduler.set(frame_, soc_.scheduler.clock().cycles_in(frame_time) + at);
    ++io_[UDFNUML];
    io_.set(SOFI, true);
    Endpoint& control = endpoints_[0];
    if (requests_sent_ < std::size(opening) && !io_.has(EORSTI) && !control.is_filled) {
      const SetupPacket& request = opening[requests_sent_++];
      control.bank.assign(request.begin(), request.end());
      control.is_filled = true;
      io_.set(has_setup_, RXSTPE.in(control.enables) != 0);
    }
    for (Endpoint& endpoint : endpoints_) {
      if (endpoint.type != bulk_out || endpoint.is_filled) continue;
      while (endpoint.bank.size() < packet_size && soc_.board.has_serial_input())
        endpoint.bank.push_back(soc_.board.take_serial_input());
      endpoint.is_filled = !endpoint.bank.empty();
    }
  }

  std::uint8_t status() {
    const Endpoint& endpoint = selected();
    if (io_[UENUM] == 0) return TXINI.mask | (endpoint.is_filled ? RXSTPI.mask : 0);
    if ((endpoint.type & direction_in) != 0) return FIFOCON.mask | RWAL.mask | TXINI.mask;
    return (endpoint.is_filled ? FIFOCON.mask | RXOUTI.mask : 0) |
           (endpoint.bank.empty() ? 0 : RWAL.mask);
  }

  /// Firmware hands a bank back by writing a zero.
  void release(const Write& write) {
    if (write.sets(io_[UENUM] == 0 ? RXSTPI : FIFOCON)) return;
    selected().bank.clear();
    selected().is_filled = false;
    if (io_[UENUM] == 0) io_.set(has_setup_, false);
  }

  std::uint8_t take_byte() {
    auto& bank = selected().bank;
    if (bank.empty()) return 0;
    const std::uint8_t byte = bank.front();
    bank.pop_front();
    return byte;
  }

  Soc& soc_;
  Io& io_;
  std::array<Endpoint, 8> endpoints_;
  std::size_t requests_sent_ = 0;
  Field has_setup_ = io_.hidden_flag();
  Alarm frame_{[this](Cycle at) { start_frame(at); }};
};

}  // namespace

void add_usb(Soc& soc) { soc.add<Usb>(); }

}  // namespace lcdsim::mcu::avr
