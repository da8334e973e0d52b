#include "support/rigs.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

const std::string lcd = "display: st7066u-16x2\n", tft = "display: st7789v-240x320\n";

std::string error_of(const std::string& yaml) {
  try {
    play(yaml);
  } catch (const InputError& problem) {
    return problem.what();
  }
  return "no error";
}

/// The step stands on line 4.
std::string with_step(const std::string& step, const std::string& display = lcd) {
  return display + "steps:\n  - init\n  - " + step + "\n";
}

}  // namespace

TEST_CASE("a slip in a scenario is an error with its line, and a guess where there is one") {
  const std::pair<std::string, const char*> cases[] = {
      {"", "1: this is not a scenario"},
      {"steps: [init]", "1: 'display' is missing"},
      {lcd, "1: there is nothing to run"},
      {lcd + "step: [init]", "2: unknown key 'step'; did you mean 'steps'?"},
      {"display: st7066-16x2\nsteps: []", "1: unknown display 'st7066-16x2'; did you mean"},
      {lcd + "bus: spi", "2: st7066u-16x2 has no bus 'spi'"},
      {lcd + "allow: [bsy]", "2: unknown rule 'bsy'; did you mean"},
      {lcd + "options: {rum: A00}", "2: unknown option 'rum'; did you mean 'rom'?"},
      {lcd + "format: 2", "2: format 2 needs a newer lcdsim"},
      {lcd + "steps: []\nSteps: []", "3: 'Steps' is given twice"},
      {lcd + "steps: init", "2: steps are a list"},
      {lcd + "capture: a\nfirmware: {file: b}", "3: a scenario has 'capture' or 'firmware'"},
      {lcd + "firmware: {file: b}\nsteps: [init]", "3: the firmware drives the pins"},
      {with_step("comand: 1"), "4: unknown step 'comand'; did you mean 'command'?"},
      {with_step("wait:5ms"), "4: 'wait:5ms' is not a step; put a colon and a space"},
      {with_step("wait: 5"), "4: '5' is not a time with its unit"},
      {with_step("wait: [1ms]"), "4: expected a single value, not a list"},
      {with_step("wait: 1,5ms"), "4: '1,5ms' is not a time"},
      {with_step("wait: -5ms"), "4: '-5ms' is negative"},
      {with_step("command: 0x100"), "4: '0x100' is outside 0 to 255"},
      {with_step("command: 0C"), "4: '0C' is not a whole number"},
      {with_step("init: 5"), "4: unknown width '5'"},
      {with_step("text: #1"), "4: a value is missing; put quotes around"},
      {with_step("text: Gr\xFC\xDF"), "4: this is in a legacy code page"},
      {with_step("timing: {tPWW: 1us}"), "4: unknown timing symbol 'tPWW'; did you mean 'tPW'?"},
      {with_step("pins: {SCL: 1}"), "4: the parallel bus has no pin 'SCL'"},
      {with_step("reset: 1ms"), "4: st7066u-16x2 has no RESET pin"},
      {with_step("expect: {txt: a}"), "4: unknown key 'txt'; did you mean 'text'?"},
      {with_step("expect: {text: [a, b, c]}"), "4: there are 3 rows here, and 2 on the glass"},
      {with_step("expect: {findings: {rule: busy, severity: eror}}"), "4: unknown severity 'eror'"},
      {with_step("expect: {dots: {file: a.png, art: '#'}}"), "4: give 'file' or 'art'"},
      {with_step("expect: {pixels: {colour: on, region: [80, 0]}}"), "4: the region is empty, or"},
      {with_step("fill: {color: red}", tft), "4: unknown key 'color'; did you mean 'colour'?"},
      {with_step("rgb: {image: a.png, colour: red}", tft), "4: give 'image' or 'colour'"},
      {with_step("expect: {text: a}", tft), "4: st7789v-240x320 shows no text"},
  };
  for (const auto& [yaml, message] : cases)
    CHECK_HAS(error_of(yaml), std::string("test.yaml:") + message);
}

TEST_CASE("broken YAML is an error with a hint at the usual causes") {
  CHECK_HAS(error_of(lcd + "steps:\n\t- init\n"), "indent with spaces");
  CHECK_HAS(error_of("description:\u00A0a\n" + with_step("init")), "no-break spaces");
  CHECK_HAS(error_of("```yaml\n" + with_step("init") + "```\n"), "Markdown fences");
}

TEST_CASE("no part of a scenario is dropped for lying outside the first YAML document") {
  const std::string wrong = "expect: {text: Ho}\n";
  for (const std::string& yaml :
       {with_step("init") + "---\n" + wrong, with_step("init") + "--- # more\n" + wrong,
        with_step("init") + "...\n" + wrong, "  display: st7066u-16x2\n  steps: [init]\n" + wrong,
        "{display: st7066u-16x2, steps: [init]}\n" + wrong,
        "{display: st7066u-16x2, steps: [init]}\n,\n" + wrong}) {
    INFO(yaml);
    CHECK_THROWS_AS(play(yaml), InputError);
  }
  CHECK(play("%YAML 1.2\n---\ndescription: |\n  a\n  ---\n  b\n" + with_step("init") + "---\n")
            .passed());
}

TEST_CASE("an expectation that would check nothing is an error") {
  for (const std::string empty : {"text: ", "text: []", "text: [~, ~]", "pixels: []",
                                  "registers: {}", "ram: {DDRAM: {0: []}}", "figures: {}"})
    CHECK_HAS(error_of(with_step("expect: {" + empty + "}")), "would check nothing");
  CHECK_HAS(error_of(with_step("expect: {}")), "nothing is expected here");
}

TEST_CASE("a scenario past a stated limit is refused") {
  std::string aliases = lcd + "description:\n  - &a0 [x, x, x, x, x, x, x, x, x, x]\n";
  for (int level = 1; level < 10; ++level) {
    aliases +=
        fmt::format("  - &a{} [{}]\n", level, joined(Names(10, fmt::format("*a{}", level - 1))));
  }
  const std::pair<std::string, const char*> cases[] = {
      {aliases, "more than 500000 values"},
      {lcd + "steps: &loop [*loop]", "nest deeper than 64"},
      {lcd + "steps: " + std::string(65, '[') + std::string(65, ']'), "nest deeper than 64"},
      {lcd + "steps: " + std::string(5000, '['), "nest deeper than 64"},
      {with_step("repeat: {times: 10000001, steps: [poll]}"), "is outside 1 to 10000000"},
      {with_step("repeat: {times: 4000, steps: [repeat: {times: 4000, steps: [poll]}]}"),
       "more than 10000000 steps"},
      {with_step("wait: 241h"), "longer than the longest run"},
      {with_step("repeat: {times: 100, steps: [wait: 239h]}"), "simulated time passes 10 days"},
      {with_step("read: {count: 1000001}"), "is outside 1 to 1000000"},
  };
  for (const auto& [yaml, message] : cases) {
    const std::string error = error_of(yaml);
    CHECK_HAS(error, "test.yaml:");
    CHECK_HAS(error, message);
  }
  const Shell shell;
  CHECK_THROWS_WITH(scenario::load(shell.write("a.yaml", std::string((2 << 20) + 1, '\n'))),
                    shell.path("a.yaml").string() + ": is larger than 2 MiB");
}

TEST_CASE("a scenario may be written in any of YAML's styles") {
  const std::string cases[] = {
      with_step("text: AA"),
      with_step("data: [65, 0x41]"),
      with_step("data: [41h, 0b01000001]"),
      with_step("{Text: A, WAIT: 1.5 ms, data: 65}"),
      with_step("&a {text: A}\n  - *a"),
      with_step("repeat: {times: 2, steps: [text: 'A']}"),
      with_step("text: AA  # Gr\xFC\xDF"),
      R"({"display": "st7066u-16x2", "powered_for": "1s", "steps": ["init", {"text": "AA"}]})",
  };
  for (const std::string& yaml : cases) {
    INFO(yaml);
    CHECK(play(yaml).device->text().at(0) == "AA              ");
  }
}

TEST_CASE("each expectation passes when it is true and fails when it is not") {
  const std::string hi = lcd + "steps:\n- init\n- text: Hi\n- ";
  const std::string busy = lcd + "steps:\n- init\n- {command: 1, pace: 1ms, text: H}\n- ";
  const std::string red =
      tft + "steps:\n- init\n- fill: {colour: red, region: [0, 0, 4, 5]}\n- wait: 200ms\n- ";
  const std::string i2c = "display: st7032-16x2\nsteps:\n- init\n- ";
  const struct {
    std::string start;
    const char *step, *right, *wrong;
  } cases[] = {
      {hi, "expect: {text: [@, '']}", "Hi", "H"},
      {hi, "{text: \u00B5, expect: {text: Hi@}}", "\u00B5", "u"},
      {hi, "{text: \u00B5, expect: {text: Hi@}}", "\u03BC", "\u0416"},
      {hi, "expect: {text: [~, @]}", "''", "Hi"},
      {hi, "expect: {ram: {DDRAM: {0: [0x48, @]}}}", "0x69", "0x20"},
      {hi, "expect: {registers: {AC: @}}", "2", "1"},
      {hi, "expect: {dots: {art: ['#...#', '#...#', '#...#', '@']}}", "#####", "#...#"},
      {hi, "{command: 0x80, read: {expect: [0x48, @]}}", "0x69", "0x48"},
      {hi, "{poll: , read: {from: status, expect: @}}", "0x02", "0x82"},
      {hi, "{command: 1, until: {registers: {BF: 0}, timeout: @}}", "3ms", "1ms"},
      {busy, "expect: {findings: @}", "[busy]", "[]"},
      {busy, "expect: {findings: [busy, @]}", "st7066u.busy", "power-on"},
      {busy, "expect: {findings: {rule: busy, count: @}}", "1", "2"},
      {busy, "expect: {findings: {rule: busy, severity: @}}", "error", "warning"},
      {busy, "expect: {findings: {rule: busy, message: @}}", "Clear Display", "Return Home"},
      {red, "expect: {pixels: {colour: @, region: [0, 0, 4, 5]}}", "'#ff0000'", "blue"},
      {red, "expect: {figures: {pixels-written: @}}", "20", "[21, 30]"},
      {i2c, "i2c: {address: @, write: [0x00, 0x0c], ack: true}", "0x3e", "0x3c"},
  };
  for (const auto& [start, step, right, wrong] : cases) {
    INFO(step);
    const auto with = [text = start + step](const char* value) {
      return play(std::string(text).replace(text.find('@'), 1, value));
    };
    CHECK(with(right).passed());
    CHECK_FALSE(with(wrong).failures.empty());
  }
}

}  // namespace lcdsim::test
