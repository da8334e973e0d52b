// The figures on pages 58 and 59 of the HD44780U datasheet, and on page 16 of the PCF8574's.

#include "support/figures.hpp"

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

std::vector<Setup> both_chips_at_5v_and_3v() {
  return {"st7066u-16x2", setup("st7066u-16x2", {{"vdd", "3"}}), "hd44780-16x2",
          setup("hd44780-16x2", {{"vdd", "3"}})};
}

}  // namespace

TEST_CASE("ST7066U and HD44780U bus figures") {
  check_figures("Parallel bus", both_chips_at_5v_and_3v(),
                {{e_strobe_figure("RS", "E"),
                  {
                      // clang-format off
      {"tC",        "rise",           "rise2",          {1200, 1200, 500, 1000}},
      {"tC",        "read-rise",      "read-rise2",     {1200, 1200, 500, 1000}},
      {"tPW",       "rise",           "fall",           {140, 460, 230, 450}},
      {"tPW",       "read-rise",      "read-fall",      {140, 480, 230, 450}},
      {"tAS",       "direction",      "rise",           {0, 0, 40, 60}},
      {"tAH",       "fall2",          "address-end",    {10, 10, 10, 20}},
      {"tAH",       "fall3",          "direction-end",  {10, 10, 10, 20}},
      {"tDSW",      "data",           "fall",           {40, 80, 80, 195}},
      {"tH",        "fall",           "data-end",       {10, 10, 10, 10}},
      {"tDDR",      "read-rise",      "sample",         {100, 320, 160, 360}},
      {"tH-read",   "read-fall2",     "drive",          {10, 10, 5, 5}},
                      // clang-format on
                  }},
                 {"address:RS=1 rise:E=1 E=0",
                  {
                      // clang-format off
      {"tAS",       "address",        "rise",           {0, 0, 40, 60}},
                      // clang-format on
                  }}});
}

TEST_CASE("HD44780U supply figure") {
  check_figures("Supply", both_chips_at_5v_and_3v(),
                {{"off:VDD=0 on:VDD=1",
                  {
                      // clang-format off
      {"tOFF",      "off",            "on",             {unlisted_ns, unlisted_ns, 1000000, 1000000}},
                      // clang-format on
                  }}});
}

TEST_CASE("PCF8574 I2C figure") {
  check_figures("PCF8574 backpack, I2C", {setup("st7066u-16x2", {{"bus", "pcf8574"}})},
                {{i2c_figure(0x27),
                  {
                      // clang-format off
      {"fSCL",      "c2-rise",        "c3-rise",        {10000}},
      {"tLOW",      "c2-fall",        "c2-rise",        {4700}},
      {"tHIGH",     "c2-rise",        "c3-fall",        {4000}},
      {"tSU-DAT",   "c1-data",        "c1-rise",        {250}},
      {"tVD-DAT",   "a8-fall",        "a8-data",        {3400}},
      {"tSU-STA",   "restart-rise",   "restart",        {4700}},
      {"tHD-STA",   "start",          "a0-fall",        {4000}},
      {"tSU-STO",   "stop-rise",      "stop",           {4000}},
      {"tBUF",      "stop",           "next-start",     {4700}},
                      // clang-format on
                  }}});
}

}  // namespace lcdsim::test
