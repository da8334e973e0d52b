#include "host.hpp"

#include <lcdsim/models/core/bus_hosts.hpp>

#include "controller.hpp"
#include "limits.hpp"

namespace lcdsim::st7789v {
namespace {

const Controller& as_controller(const Device& device) {
  const auto* controller = dynamic_cast<const Controller*>(&device);
  ensure(controller != nullptr, "a TFT's host drives a TFT");
  return *controller;
}

bool is_for_pixels(std::uint32_t opcode) {
  return opcode == RAMWR || opcode == WRMEMC || opcode == RAMRD || opcode == RDMEMC;
}

/// What is the same on every bus. It looks up in the registers what a real host would remember.
template <class BusHost>
class TftHost : public BusHost, private Canvas {
 protected:
  template <class Pins>
  TftHost(DisplayLink& link, const Pins& pins)
      : BusHost(link, pins),
        wide_rgb_(this->driver(), column_of(rgb_limits, this->setup())),
        narrow_rgb_(this->driver(), column_of(six_bit_rgb_limits, this->setup())) {}

 private:
  const Controller& chip() { return as_controller(this->look()); }

  bool has_busy_flag() const override { return false; }
  std::vector<Timing*> timings() override {
    return {&this->timing(), &wide_rgb_.timing(), &narrow_rgb_.timing()};
  }
  Canvas& canvas() override { return *this; }

  RgbMaster& rgb(bool six_bits) override {
    if (this->setup().bus.is_parallel()) return Host::rgb(six_bits);
    return six_bits ? narrow_rgb_ : wide_rgb_;
  }

  void set_window(Rectangle window) {
    const auto range = [](int start, int length) {
      const auto first = static_cast<std::uint32_t>(start), last = first + length - 1;
      return Words{first >> 8, first & 0xFF, last >> 8, last & 0xFF};
    };
    this->command(CASET, range(window.x, window.width));
    this->command(RASET, range(window.y, window.height));
  }

  Rectangle glass_window() override {
    const Glass glass = this->setup().glass();
    const Orientation turn = chip().registers().orientation();
    const int column =
        turn.mirror_columns ? ram_columns - glass.first_column - glass.width : glass.first_column;
    const int row = turn.mirror_rows ? ram_rows - glass.first_row - glass.height : glass.first_row;
    return turn.exchange ? Rectangle{row, column, glass.height, glass.width}
                         : Rectangle{column, row, glass.width, glass.height};
  }

  void write_pixels(Rectangle window, Span<Rgb> colours) override {
    const Words words = chip().write_packing().pack(colours);
    set_window(window);
    this->command(RAMWR, words);
  }

  std::vector<Rgb> read_pixels(Rectangle window) override {
    const auto packing =
        Packing::for_reads(chip().registers(), count_bits(BusLines::of(this->setup()).pixels));
    std::vector<Rgb> colours(static_cast<std::size_t>(window.width) * window.height);
    set_window(window);
    this->command(RAMRD);
    Unpacker unpacker(packing);
    auto next = colours.begin();
    for (const std::uint32_t word : this->read(Register::Data, packing.pack(colours).size())) {
      const auto pixel = unpacker.take(word);
      if (pixel && next != colours.end()) *next++ = to_rgb(*pixel);
    }
    return colours;
  }

  RgbFormat rgb_format() override { return chip().rgb_settings().format(); }

  void send_rgb_frame(const Image& image, const RgbFormat& format) override {
    const RgbSettings settings = chip().rgb_settings();
    rgb(settings.six_bits).send_frame(format, image.width, settings.pack(image.pixels));
  }

  RgbMaster wide_rgb_, narrow_rgb_;
};

class ParallelTftHost final : public TftHost<ParallelHost> {
 public:
  explicit ParallelTftHost(DisplayLink& link)
      : TftHost(link, StrobePins::i8080(Pin::DC, Pin::CS)), lines_(BusLines::of(setup())) {}

 private:
  bool moves_pixels() const override { return is_for_pixels(opcode_); }
  int data_bits(bool /*to_read*/) override { return count_bits(data_mask()); }
  std::uint32_t data_mask() const { return moves_pixels() ? lines_.pixels : lines_.commands; }

  void write_words(Register target, Span<std::uint32_t> words) override {
    if (target == Register::Command) {
      opcode_ = words[0];
      dummy_pending_ = true;
    }
    const std::uint32_t mask = target == Register::Command ? lines_.commands : data_mask();
    if ((mask & (mask + 1)) == 0) return master().write_many(target, db0_17, words);
    master().write_many(target, db0_17, deposit(words, mask));
  }

  Words read_words(Register source, std::size_t count, std::optional<int> dummies) override {
    const auto next = [&] {
      return extract(master().read(source, db0_17, moves_pixels()), data_mask());
    };
    for (int left = dummies.value_or(dummy_pending_ ? 1 : 0); left > 0; --left) next();
    dummy_pending_ = false;
    Words words;
    while (words.size() < count) words.push_back(next());
    return words;
  }

  BusLines lines_;
  std::uint32_t opcode_ = 0;
  bool dummy_pending_ = false;
};

class SerialTftHost final : public TftHost<SpiHost> {
 public:
  explicit SerialTftHost(DisplayLink& link) : TftHost(link, spi_pins(link.look(0_ps).setup())) {}

 private:
  const Controller& tft() { return as_controller(device()); }
  void restart() override {
    reading_ = false;
    SpiHost::restart();
  }
  bool moves_pixels() const override { return is_for_pixels(opcode_); }
  int data_bits(bool to_read) override {
    if (to_read || !moves_pixels() || !tft().uses_two_lanes()) return 8;
    return tft().write_packing().depth == 18 ? 18 : 16;
  }

  void write_words(Register target, Span<std::uint32_t> words) override {
    if (std::exchange(reading_, false)) spi().deselect();
    if (target == Register::Command) opcode_ = static_cast<std::uint8_t>(words[0]);
    const bool writes_ram = opcode_ == RAMWR || opcode_ == WRMEMC;
    if (target == Register::Command && tft().is_read(opcode_)) {
      // A reply follows its opcode without a pulse of CS.
      reading_ = true;
      dummy_clocks_ = tft().dummy_clocks(opcode_);
      spi().select(true);
      spi().write(target, words);
    } else if (target == Register::Data && writes_ram && tft().uses_two_lanes()) {
      const int lane_bits = data_bits(false) / 2;
      spi().select();
      spi().write_two_lanes(words, lane_bits);
      spi().deselect();
    } else {
      SpiHost::write_words(target, words);
    }
  }

  Words read_words(Register /*source*/, std::size_t count, std::optional<int> dummies) override {
    if (!std::exchange(reading_, false))
      throw cannot("can be read only right after a read command");
    spi().read_bits(dummies.value_or(dummy_clocks_));
    Words bytes;
    while (bytes.size() < count) bytes.push_back(spi().read_bits(8));
    spi().deselect(as_controller(look()).is_mid_reply());
    return bytes;
  }

  std::uint8_t opcode_ = 0;
  int dummy_clocks_ = 0;
  bool reading_ = false;
};

}  // namespace

std::unique_ptr<Host> host_for(DisplayLink& link) {
  return link.look(0_ps).setup().bus.is_parallel() ? make_host<ParallelTftHost>(link)
                                                   : make_host<SerialTftHost>(link);
}

void initialise(Host& host, bool /*four_bits*/) {
  host.command(SLPOUT);
  host.command(COLMOD, {0x55});
  if (!host.setup().glass().finish->is_normally_white) host.command(INVON);
  host.command(DISPON);
}

}  // namespace lcdsim::st7789v
