// The steps that belong to one bus: raw I2C and SPI, and a TFT's pictures.

#include <lcdsim/frontends/core/files/png.hpp>

#include "steps.hpp"

namespace lcdsim::steps {
namespace {

/// A window may lie anywhere that CASET and RASET can say, on the glass or off it.
constexpr int address_range = 512;

/// The bits of a text such as "1011".
std::pair<std::uint32_t, int> bits_of(const Node* node) {
  if (node == nullptr) return {0, 0};
  const std::string& text = node->text();
  if (text.empty() || text.size() > 32 || text.find_first_not_of("01") != std::string::npos) {
    throw node->error("{} is not 1 to 32 bits, such as \"1011\"", quote(text));
  }
  return {std::stoul(text, nullptr, 2), static_cast<int>(text.size())};
}

Words words_at(const Node& node, std::string_view key) {
  return node.find(key) != nullptr ? node.at(key).words(0xFF) : Words();
}

bool flag_at(const Node& node, std::string_view key, bool otherwise) {
  return node.find(key) != nullptr ? node.at(key).boolean() : otherwise;
}

}  // namespace

Script compile_i2c(const Node& node, Context& context) {
  node.with_keys({"address", "write", "bits", "read", "expect", "ack", "stop"});
  const auto address = static_cast<std::uint8_t>(node.at("address").integer(0, 0x7F));
  const Words bytes = words_at(node, "write"), wanted = words_at(node, "expect");
  const auto bits = bits_of(node.find("bits"));
  const auto reads = node.find("read") != nullptr
                         ? static_cast<std::size_t>(node.at("read").integer(1, 65536))
                         : wanted.size();
  const bool stop = flag_at(node, "stop", true), checks_ack = node.find("ack") != nullptr,
             ack = flag_at(node, "ack", true);
  context.has_expectations = context.has_expectations || checks_ack || !wanted.empty();
  return [=](Session& session) {
    I2cMaster& bus = session.host().i2c();
    bool acknowledged = true;
    if (!bytes.empty() || bits.second > 0 || reads == 0) acknowledged = bus.start(address, false);
    for (const std::uint32_t byte : bytes)
      acknowledged = bus.write(static_cast<std::uint8_t>(byte)) && acknowledged;
    bus.write_bits(bits.first, bits.second);
    if (reads > 0) acknowledged = bus.start(address, true) && acknowledged;
    Words got;
    while (got.size() < reads) got.push_back(bus.read(got.size() + 1 < reads));
    if (stop) bus.stop();
    if (!got.empty()) session.show({node.place(), session.host().driver().now(), got});
    const auto answer = [](bool yes) { return yes ? "ACK" : "NACK"; };
    expect(session, true, !checks_ack || acknowledged == ack, node, "the acknowledge", answer(ack),
           answer(acknowledged));
    expect(session, true, wanted.empty() || got == wanted, node, "the bytes read", hex_list(wanted),
           hex_list(got));
  };
}

Script compile_spi(const Node& node, Context& /*context*/) {
  node.with_keys({"mode", "select", "command", "data", "bits", "deselect"});
  const Node* const mode_node = node.find("mode");
  const auto mode =
      mode_node != nullptr ? std::optional(spi_modes[mode_node->integer(0, 3)]) : std::nullopt;
  const Words commands = words_at(node, "command"), data = words_at(node, "data");
  const auto bits = bits_of(node.find("bits"));
  const bool sends = !commands.empty() || !data.empty() || bits.second > 0;
  const bool select = flag_at(node, "select", sends), deselect = flag_at(node, "deselect", sends);
  return [=](Session& session) {
    SpiMaster& bus = session.host().spi();
    if (mode) bus.use(*mode);
    if (select) bus.select();
    if (!commands.empty()) bus.write(Register::Command, commands);
    if (!data.empty()) bus.write(Register::Data, data);
    if (bits.second > 0) bus.write_bits(bits.first, bits.second);
    if (deselect) bus.deselect();
    if (!deselect) session.host().driver().wait(1_ps);
  };
}

Script compile_fill(const Node& node, Context& /*context*/) {
  node.with_keys({"colour", "region"});
  const Node* const given = node.find("region");
  const auto region = given != nullptr
                          ? std::optional(rectangle_of(*given, address_range, address_range))
                          : std::nullopt;
  return [region, colour = colour_of(node.at("colour"))](Session& session) {
    const Rectangle window = region ? *region : glass_window(session.host());
    write_pixels(session.host(), window, Image(window.width, window.height, colour).pixels);
  };
}

Script compile_image(const Node& node, Context& /*context*/) {
  if (node.is_map()) node.with_keys({"file", "at"});
  const auto image =
      std::make_shared<const Image>(read_png((node.is_map() ? node.at("file") : node).path()));
  std::optional<Rectangle> place;
  if (const Node* at = node.is_map() ? node.find("at") : nullptr) {
    const Words corner = at->words(address_range - 1);
    if (corner.size() != 2) throw at->error("a place is [x, y]");
    place = {static_cast<int>(corner[0]), static_cast<int>(corner[1])};
  }
  return [place, image](Session& session) {
    const Rectangle corner = place ? *place : glass_window(session.host());
    write_pixels(session.host(), {corner.x, corner.y, image->width, image->height}, image->pixels);
  };
}

Script compile_rgb(const Node& node, Context& /*context*/) {
  constexpr Named<int RgbFormat::*> blanking[] = {
      {"hsync", &RgbFormat::hsync}, {"hback", &RgbFormat::hback}, {"hfront", &RgbFormat::hfront},
      {"vsync", &RgbFormat::vsync}, {"vback", &RgbFormat::vback}, {"vfront", &RgbFormat::vfront}};
  node.with_keys(
      {"image", "colour", "frames", "hsync", "hback", "hfront", "vsync", "vback", "vfront"});
  if (node.find("image") != nullptr && node.find("colour") != nullptr)
    throw node.error("give 'image' or 'colour', not both");
  const auto image = std::make_shared<const Image>(
      node.find("image") != nullptr ? read_png(node.at("image").path())
                                    : Image(240, 320, colour_of(node.at("colour"))));
  const std::int64_t frames =
      node.find("frames") != nullptr ? node.at("frames").integer(1, 100'000) : 1;
  std::vector<std::pair<int RgbFormat::*, int>> given;
  for (const auto& [name, member] : blanking) {
    if (const Node* value = node.find(name)) given.emplace_back(member, value->integer(0, 1000));
  }
  return [=](Session& session) {
    RgbFormat format = rgb_format(session.host());
    for (const auto& [member, value] : given) format.*member = value;
    for (std::int64_t frame = 0; frame < frames && !stop_requested(); ++frame)
      send_rgb_frame(session.host(), *image, format);
  };
}

}  // namespace lcdsim::steps
