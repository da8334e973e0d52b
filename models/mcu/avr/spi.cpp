#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "peripherals.hpp"
#include "spi_engine.hpp"

namespace lcdsim::mcu::avr {
namespace {

/// Makers of fast libraries report that a real chip needs this many more between two bytes.
constexpr Cycle doubtful_cycles = 2;

class Spi final : public Peripheral {
 public:
  Spi(Soc& soc, const SpiSpec& spec)
      : soc_(soc),
        io_(soc.io),
        spec_(spec),
        gate_{spec.power_off, "the SPI", soc.board.is_wired(spec.sck)} {
    soc.interrupts.add({{spec.vector, SPIE, SPIF}, [this](Cycle /*at*/) { io_.set(SPIF, false); }});
    for (const IoAddress address : {SPCR, SPSR, SPDR}) io_.define(address).gate = &gate_;
    for (const IoAddress address : {SPCR, SPSR, soc.gpio.spec_of(spec.ss)->ddr})
      soc.on_write(address, [this](const Write& write) { configure(write.at); });
    soc.on_write(SPDR, [this](const Write& write) { send(write.value, write.at); });

    Register& status = io_.define(SPSR);
    status.name = "SPSR";
    status.is_status = true;
    status.read_only = ~SPI2X.mask;
    status.read = [this](Cycle at) { return read_status(at); };
    io_.define(SPDR).read = [this](Cycle /*at*/) {
      clear_seen_flags();
      return received_;
    };
  }

 private:
  std::uint8_t read_status(Cycle at) {
    if (io_.has(SPIF) && engine_.is_busy() && gate_.drives_display &&
        soc_.cpu.tested_bits() == SPIF.mask) {
      soc_.board.checker().report(mcu_rules::stale_flag, soc_.time_of(at),
                                  "the wait for SPIF ended {} into a byte",
                                  counted(at - cause_.at, "cycle"));
    }
    seen_flags_ = io_[SPSR] & (SPIF.mask | WCOL.mask);
    return io_[SPSR];
  }

  /// Only reading SPSR, and then touching SPDR, clears them.
  void clear_seen_flags() { io_[SPSR] &= ~std::exchange(seen_flags_, 0); }

  void configure(Cycle at) {
    const bool hears_ss = io_.has(SPE) && io_.has(MSTR) && !soc_.gpio.is_output(spec_.ss);
    soc_.gpio.watch(ss_, hears_ss, at);
    if (hears_ss && (soc_.gpio.look(spec_.ss, at).low & spec_.ss.mask()) != 0) {
      io_.set(MSTR, false);
      io_.set(SPIF, true);
      was_deposed_ = true;
      report_ss(at, "is low, which made the SPI a slave");
    }
    std::optional<SpiEngine::Format> format;
    if (io_.has(SPE) && io_.has(MSTR)) {
      constexpr std::array<Cycle, 4> dividers = {4, 16, 64, 128};
      format = {{io_.has(CPOL), io_.has(CPHA), io_.has(DORD)},
                dividers.at(io_[SPR]) / (io_.has(SPI2X) ? 4 : 2)};
    }
    soc_.gpio.drive(miso_, format ? Gpio::Override::Input : Gpio::Override::None, at);
    engine_.configure(format, at);
    for (const Gpio::Claim& input : slave_inputs_)
      soc_.gpio.drive(input, io_.has(SPE) && !format ? Gpio::Override::Input : Gpio::Override::None,
                      at);
    if (io_.has(SPE) && io_.has(SPIE) && !format && !was_deposed_)
      soc_.not_modelled(at, "the SPI as a slave");
  }

  void report_ss(Cycle at, std::string_view state) {
    if (gate_.drives_display)
      soc_.board.checker().report(mcu_rules::ss_input, soc_.time_of(at),
                                  "SS ({}) is an input and {}", to_string(spec_.ss), state);
  }

  void send(std::uint8_t byte, Cycle at) {
    clear_seen_flags();
    if (engine_.is_busy()) {
      io_.set(WCOL, true);
      if (gate_.drives_display) {
        soc_.board.checker().report(
            mcu_rules::write_collision, soc_.time_of(at),
            "SPDR was written {} after the byte before, so {:02X}h was not sent",
            counted(at - cause_.at, "cycle"), byte);
      }
      return;
    }
    if (!engine_.is_on()) {
      if (io_.has(SPE) && !was_deposed_) soc_.not_modelled(at, "the SPI as a slave");
      return;
    }
    if (!soc_.gpio.is_output(spec_.ss) &&
        (soc_.gpio.look(spec_.ss, at).defined() & spec_.ss.mask()) == 0)
      report_ss(at, "floats");
    if (at < ended_ + doubtful_cycles && gate_.drives_display)
      soc_.not_modelled(at,
                        "an SPDR write within 2 cycles of the end of a byte, which real chips are "
                        "reported to lose");
    soc_.blame(cause_, at);
    engine_.send(byte, at, cause_);
  }

  void on_received(std::uint8_t byte, Cycle at) {
    received_ = byte;
    ended_ = at;
    io_.set(SPIF, true);
  }

  Soc& soc_;
  Io& io_;
  const SpiSpec& spec_;
  const IoAddress SPCR = spec_.spcr, SPSR = SPCR + 1, SPDR = SPCR + 2;
  const Field SPIE = flag(SPCR, 7), SPE = flag(SPCR, 6), DORD = flag(SPCR, 5), MSTR = flag(SPCR, 4),
              CPOL = flag(SPCR, 3), CPHA = flag(SPCR, 2), SPR = bits(SPCR, 1, 0);
  const Field SPIF = flag(SPSR, 7), WCOL = flag(SPSR, 6), SPI2X = flag(SPSR, 0);

  Gate gate_;
  SpiEngine engine_{soc_,
                    {spec_.sck, "the SPI's SCK"},
                    {spec_.mosi, "the SPI's MOSI"},
                    spec_.miso,
                    false,
                    [this](std::uint8_t byte, Cycle at) { on_received(byte, at); }};
  Gpio::Claim miso_{spec_.miso, "the SPI's MISO"};
  Gpio::Claim slave_inputs_[2] = {{spec_.sck, "an input of the SPI as a slave"},
                                  {spec_.mosi, "an input of the SPI as a slave"}};
  Gpio::Watcher ss_{spec_.ss, [this](bool /*high*/, Cycle at) { configure(at); }};
  Cause cause_;
  Cycle ended_ = 0;
  std::uint8_t received_ = 0, seen_flags_ = 0;
  bool was_deposed_ = false;
};

}  // namespace

void add_spi(Soc& soc, const SpiSpec& spec) { soc.add<Spi>(spec); }

}  // namespace lcdsim::mcu::avr
