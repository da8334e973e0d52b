#include "support/figures.hpp"

#include <bitset>
#include <set>

#include <lcdsim/models/board/harness/pin_names.hpp>

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

struct Instant {
  std::string name, action;
  Time at;
};

std::vector<Instant> parse(const std::string& figure) {
  std::vector<Instant> instants;
  Time at = 50_ms, step = 20_us;
  for (const std::string& word : split(figure, ' ')) {
    if (word.empty()) continue;
    if (word[0] == '+') {
      step = parse_time(word.substr(1));
      continue;
    }
    const auto colon = word.find(':');
    at += std::exchange(step, 20_us);
    instants.push_back(
        {colon != std::string::npos ? word.substr(0, colon) : "", word.substr(colon + 1), at});
  }
  return instants;
}

PinSet pins_named(const std::string& name) {
  if (name == "DB") return db0_7.pins();
  for (int index = 0; index < pin_count; ++index) {
    if (to_string(static_cast<Pin>(index)) == name) return static_cast<Pin>(index);
  }
  throw InputError("the figure has an unknown pin {}", name);
}

void play(Driver& driver, std::vector<Instant> instants) {
  std::stable_sort(instants.begin(), instants.end(), [](auto& a, auto& b) { return a.at < b.at; });
  for (const Instant& instant : instants) {
    driver.wait_until(instant.at);
    for (const std::string& action : split(instant.action, ',')) {
      if (action[0] == '?') {
        driver.sample(pins_named(action.substr(1)));
        continue;
      }
      const Names sides = split(action, '=');
      const PinSet pins = pins_named(sides[0]);
      const PinSet ones = sides[0] == "DB" && sides[1] != "z"
                              ? db0_7.spread(std::stoul(sides[1], nullptr, 16))
                          : sides[1] == "1" ? pins
                                            : PinSet();
      driver.set(pins, sides[1] == "z" ? Levels() : Levels::driving(pins, ones));
    }
  }
  driver.wait(20_us);
}

/// Makes the arrow `length` long. What lies between its ends keeps its order, and the rest moves
/// along.
std::vector<Instant> squeezed(std::vector<Instant> instants, const Arrow& arrow, Time length) {
  const Time from = find_named(instants, arrow.from, "instant").at,
             to = find_named(instants, arrow.to, "instant").at;
  for (Instant& instant : instants) {
    if (instant.at >= to) {
      instant.at += length - (to - from);
    } else if (instant.at > from) {
      instant.at = from + scaled(instant.at - from, in_seconds(length) / in_seconds(to - from));
    }
  }
  return instants;
}

std::set<std::string> rules_of_table(const Setup& setup, std::string_view title) {
  std::set<std::string> symbols;
  for (const LimitTable* table : setup.front().tables) {
    for (const Limit& row : table->rows) {
      if (table->title == title && row.is_rule())
        symbols.insert(fmt::format("{}.{}", table->chip, row.symbol));
    }
  }
  return symbols;
}

}  // namespace

std::string clocked(const std::string& name, std::string_view bits) {
  std::string text;
  for (std::size_t index = 0; index < bits.size(); ++index) {
    const std::string data = bits[index] == '?' ? "?SDA" : fmt::format("SDA={}", bits[index]);
    text += fmt::format(" {0}{1}-fall:SCL=0 {0}{1}-data:{2} {0}{1}-rise:SCL=1 ", name, index, data);
  }
  return text;
}

void draw(Driver& pins, const std::string& figure) { play(pins, parse(figure)); }

void check_figures(std::string_view table, const std::vector<Setup>& columns,
                   const std::vector<Drawing>& drawings, std::size_t chip_column) {
  const std::set<std::string> listed = rules_of_table(columns[0], table);
  REQUIRE_FALSE(listed.empty());
  const std::string chip = listed.begin()->substr(0, listed.begin()->find('.') + 1);
  std::set<std::string> drawn;
  std::vector<LimitCase> cases;
  for (const Drawing& drawing : drawings) {
    for (const Arrow& arrow : drawing.arrows) {
      drawn.insert(chip + arrow.rule);
      const auto drive = [&](Host& host, Time length) {
        play(host.driver(), squeezed(parse(drawing.figure), arrow, length));
      };
      for (std::size_t column = 0; column < arrow.ns.size(); ++column) {
        const int own = arrow.ns[column], chips = column == 0 ? arrow.ns[chip_column] : own;
        if (own != unlisted_ns) {
          cases.push_back({chip + arrow.rule, columns[column], own * 1_ns, drive, arrow.is_maximum,
                           chips > own});
        }
        if (chips > own) {
          cases.push_back({chip + arrow.rule, columns[column], chips * 1_ns, drive, false, false,
                           Severity::Warning});
        }
      }
    }
  }
  CHECK(drawn == listed);
  check_limits(cases);
}

std::string e_strobe_figure(const std::string& address, const std::string& strobe,
                            const std::string& select) {
  // Two writes, two status reads, and a write again.
  return fmt::format(
      "{0}=1,RW=1 {2} address:{0}=0 direction:RW=0 DB=00 rise:{1}=1 data:DB=38 fall:{1}=0 "
      "data-end:DB=3c "
      "rise2:{1}=1 fall2:{1}=0 address-end:{0}=1 {0}=0 {1}=1 fall3:{1}=0 direction-end:RW=1 DB=z "
      "read-rise:{1}=1 sample:?DB read-fall:{1}=0 read-rise2:{1}=1 ?DB read-fall2:{1}=0 "
      "drive:DB=38 RW=0",
      address, strobe, select);
}

std::string i2c_figure(int address) {
  std::string bits = std::bitset<8>(address << 1).to_string() + "?";
  std::replace(bits.begin(), bits.end(), '1', 'z');
  const auto addressed = [&](const std::string& name) {
    std::string text = clocked(name, bits);
    // The host lets go of SDA for the acknowledge.
    return text.replace(text.find(name + "8-data"), 0, "SDA=z ");
  };
  std::string figure = "start:SDA=0" + addressed("a") + "SCL=0 restart-rise:SCL=z restart:SDA=0" +
                       addressed("b") + clocked("c", "0z000000z") +
                       "SCL=0 SDA=0 stop-rise:SCL=z stop:SDA=z next-start:SDA=0" + addressed("d") +
                       "SCL=0 SDA=0 SCL=z SDA=z";
  for (std::size_t at = 0; (at = figure.find("SCL=1")) != std::string::npos;) figure[at + 4] = 'z';
  return figure;
}

std::string i2c_hold_figure(int address) {
  const std::string figure = i2c_figure(address);
  return figure.substr(0, figure.rfind("SCL=0")) +
         "late-fall:SCL=0 +900ns late-data:SDA=0 +300ns SCL=z SDA=z";
}

std::string character_spi_figure() {
  std::string byte = clocked("a", "01010101");
  byte.insert(byte.find("a7-rise"), "address:RS=1 ");
  return "select:CS=0" + byte + "address-end:RS=0 deselect:CS=1";
}

}  // namespace lcdsim::test
