#include "pin_names.hpp"

#include <algorithm>
#include <cctype>

namespace lcdsim::harness {
namespace {

/// Where two pins share a name, a port has only one of them.
constexpr struct {
  PinSet pins;
  std::string_view names;
} synonyms[] = {
    {Pin::RS | Pin::A0 | Pin::DC, "rs,dc,a0,ao,cd,dcx,di"},
    {Pin::RW, "rw,rnw"},
    {Pin::E, "en,ena,enable"},
    {Pin::E1, "en1,enable1"},
    {Pin::E2, "en2,enable2"},
    {Pin::WR, "wrx,we,sda2"},
    {Pin::RD, "rdx,oe"},
    {Pin::CS, "csb,csx,ss,ssel,nss,ce,lat,latch,rclk,rck,stcp"},
    {Pin::SCL, "sck,sclk,clk,clock,srclk,srck,shcp"},
    {Pin::SDA, "mosi,si,sid,sdi,din,copi,sda1,dat,ser,ds"},
    {Pin::SDO, "miso,so,dout,cipo"},
    {Pin::RESET, "rst,res,resx,xreset,rstb"},
    {Pin::BL, "blk,bckl,backlight"},
    {Pin::VSYNC, "vs"},
    {Pin::HSYNC, "hs"},
    {Pin::DE, "enable,den"},
    {Pin::DOTCLK, "pclk,dclk"},
};

constexpr std::string_view display_words = "lcd,tft,glcd,lcm,display,disp,panel,screen";
constexpr std::string_view buses = "spi,i2c,iic,twi";
constexpr std::string_view generic_names =
    "clk,clock,rst,reset,en,ena,enable,we,oe,ce,din,dout,dat,ser";
constexpr std::string_view output_affixes = "o,out,io,inout,pin,pad,port";
constexpr std::string_view other_affixes = "i,in,r,reg,q,w,wire,s,sig,tb";

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
    end = std::min(list.find(',', at), list.size());
    if (list.substr(at, end - at) == word) return true;
  }
  return false;
}

Names words_of(std::string_view name) {
  Names words(1);
  for (const char c : lower_case(name)) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

/// Takes out the words of `list`, also from "lcd1602", "LCDRS" and "oLCD". True if there was one.
bool take_out(Names& words, std::string_view list) {
  bool found = false;
  for (const std::string& known : split(list, ',')) {
    for (std::string& word : words) {
      const std::size_t at = word.find(known);
      if (at == std::string::npos || (at > 0 && !is_among(word.substr(0, at), "o,io,i"))) continue;
      word.erase(0, word.find_first_not_of("0123456789", at + known.size()));
      found = true;
    }
  }
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  return found;
}

std::optional<Pin> exactly(const std::string& name, const Port& port) {
  for (const Pin pin : port.pins.list()) {
    const std::string own = lower_case(to_string(pin));
    if (name == own) return pin;
    if (db0_17.pins().has(pin) && (name == "d" + own.substr(2) || name == "data" + own.substr(2)))
      return pin;
  }
  for (const auto& [pins, names] : synonyms) {
    if (pins.any_of(port.pins) && is_among(name, names)) return (pins & port.pins).list().front();
  }
  return std::nullopt;
}

/// nCS and CS_N only say that the pin is active low. Takes that mark off `name`.
std::optional<Pin> in_either_polarity(std::string& name, const Port& port) {
  constexpr PinSet active_low = Pin::CS | Pin::CS1 | Pin::CS2 | Pin::WR | Pin::RD | Pin::RESET;
  if (const auto pin = exactly(name, port); pin || name.size() < 3) return pin;
  if (name.front() == 'n') {
    name.erase(0, 1);
  } else if (name.back() == 'n' || name.back() == 'b') {
    name.pop_back();
  }
  const auto pin = exactly(name, port);
  return pin && active_low.has(*pin) ? pin : std::nullopt;
}

bool is_affix(const std::string& word) {
  return is_among(word, output_affixes) || is_among(word, other_affixes);
}

}  // namespace

bool mentions_display(std::string_view name) {
  Names words = words_of(name);
  return take_out(words, display_words);
}

std::optional<Meaning> meaning_of(std::string_view name, const Port& port) {
  using Direction = Meaning::Direction;
  constexpr std::size_t max_words = 8;
  const std::size_t bracket = std::min(name.rfind('['), name.size());
  const std::string index = joined(words_of(name.substr(bracket)), "");
  Names words = words_of(name.substr(0, bracket));
  if (words.size() > max_words) return std::nullopt;
  const bool has_display = take_out(words, display_words), has_bus = take_out(words, buses);
  // The "no" of "cs_no" says both active low and output.
  if (words.size() > 1 && is_among(words.back(), "no,ni"))
    words.insert(words.end() - 1, "n")[1].erase(0, 1);

  // The fewer affixes are taken off, the better: "r_w" is R/W.
  for (auto first = words.begin(); first != words.end(); ++first) {
    for (auto end = words.end(); end == words.end() || (end != first && is_affix(*end)); --end) {
      std::string core = joined({first, end}, "") + index;
      const auto pin = in_either_polarity(core, port);
      if (!pin) continue;
      Names affixes(words.begin(), first);
      affixes.insert(affixes.end(), end, words.end());
      const auto is_output = [](const std::string& word) { return is_among(word, output_affixes); };
      const Direction direction = affixes.empty() ? Direction::Unstated
                                  : std::any_of(affixes.begin(), affixes.end(), is_output)
                                      ? Direction::Output
                                      : Direction::Input;
      const bool is_generic = !has_display && !has_bus && is_among(core, generic_names);
      // "i_clk" and "rst_i" go into the design, not to its display.
      if (is_generic && direction == Direction::Input) return std::nullopt;
      return Meaning{*pin, has_display, is_generic, direction, !same_name(core, to_string(*pin))};
    }
    if (!is_affix(*first)) break;
  }
  return std::nullopt;
}

std::optional<Pin> pin_meant_by(std::string_view name, const Port& port) {
  const auto meaning = meaning_of(name, port);
  return meaning ? std::optional(meaning->pin) : std::nullopt;
}

Pin find_pin(std::string_view name, const Port& port) {
  if (const auto pin = pin_meant_by(name, port)) return *pin;
  throw InputError("the {} bus has no pin {}; it has {}", to_string(port.bus), quote(name),
                   to_string(port.pins));
}

}  // namespace lcdsim::harness
