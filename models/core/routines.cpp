#include "routines.hpp"

#include <lcdsim/models/sbn1661g/chip.hpp>
#include <lcdsim/models/st7789v/controller.hpp>

namespace lcdsim {
namespace {

void commands(Host& host, const Words& bytes) { host.write(Register::Command, bytes); }

void initialise_characters(Host& host, bool four_bits) {
  const Setup& setup = host.setup();
  host.driver().wait_until(host.look().powered_at() + 40_ms);
  four_bits = setup.bus == Bus::Pcf8574 || (four_bits && setup.bus == Bus::Parallel);
  if (four_bits) {
    for (const auto& [nibble, wait] : {std::pair{3, 4100_us}, {3, 100_us}, {3, 0_us}, {2, 0_us}}) {
      host.nibble(nibble);
      host.driver().wait(wait);
    }
  }
  const bool two_lines = setup.glass().rows > 1 || setup.option("layout") == "split";
  const std::uint32_t function_set = (four_bits ? 0x20 : 0x30) | (two_lines ? 0x08 : 0);
  commands(host, {function_set});
  if (setup.option("ext") == "0") {
    // With a gain of 2 and the booster where it is allowed, pick the contrast that gives 4.5 V.
    const double vdd = setup.start_up_supply().volts;
    const bool boosted = vdd <= 3.5;
    const double wanted = boosted ? 4.5 : std::min(4.5, vdd - 0.5);
    const auto contrast = static_cast<std::uint32_t>(wanted / (2 * vdd) * 100 - 36 + 1e-6);
    commands(host, {function_set | 1, 0x14, 0x70 | (contrast & 0xF),
                    (boosted ? 0x54 : 0x50) | contrast >> 4, 0x6C, function_set});
  }
  commands(host, {0x0C, 0x01, 0x06});
}

void initialise_two_chips(Host& host) {
  host.select_chips(true, true);
  commands(host, {0xA4, 0xA9, 0xA0, 0xC0});
  for (std::uint32_t page = 0; page < sbn1661g::ram_pages; ++page) {
    commands(host, {0xB8 + page, 0x00});
    host.write(Register::Data, Words(sbn1661g::ram_columns));
  }
  commands(host, {0xB8, 0x00, 0xAF});
}

const st7789v::Controller& tft(Host& host) {
  const auto* controller = dynamic_cast<const st7789v::Controller*>(&host.look());
  if (controller == nullptr) throw InputError("{} is not a TFT", host.setup().display().name);
  return *controller;
}

void set_window(Host& host, Rectangle window) {
  const auto range = [](int start, int length) {
    const auto first = static_cast<std::uint32_t>(start), last = first + length - 1;
    return Words{first >> 8, first & 0xFF, last >> 8, last & 0xFF};
  };
  host.command(st7789v::CASET, range(window.x, window.width));
  host.command(st7789v::RASET, range(window.y, window.height));
}

}  // namespace

void initialise(Host& host, bool four_bits) {
  const Glass glass = host.setup().glass();
  if (glass.columns > 0) return initialise_characters(host, four_bits);
  if (!glass.finish->is_colour) return initialise_two_chips(host);
  commands(host, {st7789v::SLPOUT});
  host.command(st7789v::COLMOD, {0x55});
  commands(host, {st7789v::INVON, st7789v::DISPON});
}

Rectangle glass_window(Host& host) {
  using namespace st7789v;
  const Glass glass = host.setup().glass();
  const Orientation turn = tft(host).registers().orientation();
  const int column =
      turn.mirror_columns ? ram_columns - glass.first_column - glass.width : glass.first_column;
  const int row = turn.mirror_rows ? ram_rows - glass.first_row - glass.height : glass.first_row;
  return turn.exchange ? Rectangle{row, column, glass.height, glass.width}
                       : Rectangle{column, row, glass.width, glass.height};
}

void write_pixels(Host& host, Rectangle window, Span<Rgb> colours) {
  const Words words = tft(host).write_packing().pack(colours);
  set_window(host, window);
  host.command(st7789v::RAMWR, words);
}

std::vector<Rgb> read_pixels(Host& host, Rectangle window) {
  using namespace st7789v;
  const auto packing =
      Packing::for_reads(tft(host).registers(), count_bits(BusLines::of(host.setup()).pixels));
  std::vector<Rgb> colours(static_cast<std::size_t>(window.width) * window.height);
  set_window(host, window);
  host.command(RAMRD);
  Unpacker unpacker(packing);
  auto next = colours.begin();
  for (const std::uint32_t word : host.read(Register::Data, packing.pack(colours).size())) {
    const auto pixel = unpacker.take(word);
    if (pixel && next != colours.end()) *next++ = to_rgb(*pixel);
  }
  return colours;
}

RgbFormat rgb_format(Host& host) { return tft(host).rgb_settings().format(); }

void send_rgb_frame(Host& host, const Image& image, const RgbFormat& format) {
  const st7789v::RgbSettings settings = tft(host).rgb_settings();
  host.rgb(settings.six_bits).send_frame(format, image.width, settings.pack(image.pixels));
}

bool wait_for_edge(Host& host, Pin pin, Level level, Time timeout) {
  const Time deadline = host.driver().now() + timeout;
  for (;;) {
    const Device& device = host.look();
    const Time now = host.driver().now(), next = device.next_output_change(now);
    const bool arrives = next <= deadline && device.output_at(now)[pin] != level &&
                         device.output_at(next)[pin] == level;
    host.driver().wait_until(std::min(next, deadline));
    if (arrives || next >= deadline) return arrives;
  }
}

}  // namespace lcdsim
