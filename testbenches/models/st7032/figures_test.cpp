// The figures on pages 44 to 47 of the ST7032 datasheet V1.4.

#include "support/figures.hpp"

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

std::vector<Setup> at_5v_and_3v(const std::string& bus) {
  return {setup("st7032-16x2", {{"bus", bus}, {"vdd", "5"}}),
          setup("st7032-16x2", {{"bus", bus}, {"vdd", "3"}})};
}

}  // namespace

TEST_CASE("ST7032 SPI figure") {
  check_figures("SPI", at_5v_and_3v("spi"),
                {{character_spi_figure(),
                  {
                      // clang-format off
      {"tSCYC",     "a2-fall",        "a3-fall",        {100, 200}},
      {"tSHW",      "a2-rise",        "a3-fall",        {20, 20}},
      {"tSLW",      "a2-fall",        "a2-rise",        {120, 160}},
      {"tSAS",      "address",        "a7-rise",        {10, 10}},
      {"tSAH",      "a7-rise",        "address-end",    {150, 250}},
      {"tSDS",      "a3-data",        "a3-rise",        {10, 10}},
      {"tSDH",      "a3-rise",        "a4-data",        {20, 10}},
      {"tCSS",      "select",         "a0-rise",        {20, 20}},
      {"tCSH",      "a7-rise",        "deselect",       {200, 350}},
                      // clang-format on
                  }}});
}

TEST_CASE("ST7032 I2C figure") {
  check_figures(
      "I2C", at_5v_and_3v("i2c"),
      {{i2c_figure(0x3E),
        {
            // clang-format off
      {"fSCL",      "c2-rise",        "c3-rise",        {2500, 2500}},
      {"tLOW",      "c2-fall",        "c2-rise",        {1300, 1300}},
      {"tHIGH",     "c2-rise",        "c3-fall",        {600, 600}},
      {"tSU-DAT",   "c1-data",        "c1-rise",        {100, 180}},
      {"tSU-STA",   "restart-rise",   "restart",        {600, 600}},
      {"tHD-STA",   "start",          "a0-fall",        {600, 600}},
      {"tSU-STO",   "stop-rise",      "stop",           {600, 600}},
      {"tBUF",      "stop",           "next-start",     {1300, 1300}},
            // clang-format on
        }},
       {i2c_hold_figure(0x3E), {{"tHD-DAT", "late-fall", "late-data", {900, 900}, true}}}});
}

TEST_CASE("ST7032 parallel figure") {
  check_figures("Parallel bus", at_5v_and_3v("parallel"),
                {{e_strobe_figure("RS", "E", "CS=0"),
                  {
                      // clang-format off
      {"tCYC",      "rise",           "rise2",          {280, 400}},
      {"tCYC",      "read-rise",      "read-rise2",     {280, 400}},
      {"tEWH",      "rise",           "fall",           {120, 200}},
      {"tEWH",      "read-rise",      "read-fall",      {120, 200}},
      {"tAW",       "direction",      "rise",           {20, 20}},
      {"tAH",       "fall2",          "address-end",    {20, 20}},
      {"tAH",       "fall3",          "direction-end",  {20, 20}},
      {"tDS",       "data",           "fall",           {80, 100}},
      {"tDH",       "fall",           "data-end",       {20, 40}},
      {"tACC",      "read-rise",      "sample",         {400, 500}},
      {"tOH",       "read-fall2",     "drive",          {150, 300}},
      {"tEWL",      "fall",           "rise2",          {130, 150}},
      {"tEWL",      "read-fall",      "read-rise2",     {130, 150}},
                      // clang-format on
                  }}});
}

TEST_CASE("ST7032 reset figure") {
  check_figures("Reset", at_5v_and_3v("i2c"),
                {{"fall:RESET=0 rise:RESET=1",
                  {
                      // clang-format off
      {"tRW",       "fall",           "rise",           {100000, 100000}},
                      // clang-format on
                  }}});
}

TEST_CASE("ST7032 supply figure") {
  check_figures("Supply", at_5v_and_3v("i2c"),
                {{"off:VDD=0 on:VDD=1",
                  {
                      // clang-format off
      {"tOFF",      "off",            "on",             {1000000, 1000000}},
                      // clang-format on
                  }}});
}

TEST_CASE("ST7032 takes a parallel write whose CS moves together with E") {
  Fixture fixture(setup("st7032-16x2", {{"bus", "parallel"}}));
  draw(fixture.pins(), "DB=38 CS=0,E=1 CS=1,E=0");
  CHECK(field(fixture.device(), "N") == 1);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7032 shows its busy flag clearing while E is high") {
  Fixture fixture(setup("st7032-16x2", {{"bus", "parallel"}}));
  draw(fixture.pins(), "CS=0,DB=01 E=1 E=0 RW=1,DB=z E=1");
  CHECK(fixture.pins().sample().has(Pin::DB7));
  fixture.pins().wait(760_us);
  CHECK_FALSE(fixture.pins().sample().has(Pin::DB7));
}

}  // namespace lcdsim::test
