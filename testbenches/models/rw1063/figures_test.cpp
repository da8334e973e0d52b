// The figures on pages 34 to 40 of the RW1063-0A-001 datasheet.

#include "support/figures.hpp"

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

std::vector<Setup> at_5v_and_3v(const std::string& bus) {
  return {setup("rw1063-8x2", {{"bus", bus}, {"vdd", "5"}}),
          setup("rw1063-8x2", {{"bus", bus}, {"vdd", "3"}})};
}

}  // namespace

TEST_CASE("RW1063 SPI figure") {
  check_figures("SPI", at_5v_and_3v("spi"),
                {{character_spi_figure(),
                  {
                      // clang-format off
      {"tSCYC",     "a2-fall",        "a3-fall",        {480, 640}},
      {"tSHW",      "a2-rise",        "a3-fall",        {240, 320}},
      {"tSLW",      "a2-fall",        "a2-rise",        {240, 320}},
      {"tSAS",      "address",        "a7-rise",        {80, 120}},
      {"tSAH",      "a7-rise",        "address-end",    {40, 80}},
      {"tSDS",      "a3-data",        "a3-rise",        {40, 160}},
      {"tSDH",      "a3-rise",        "a4-data",        {40, 80}},
      {"tCSS",      "select",         "a0-rise",        {20, 160}},
      {"tCSH",      "a7-rise",        "deselect",       {160, 240}},
                      // clang-format on
                  }}});
}

TEST_CASE("RW1063 I2C figure") {
  check_figures(
      "I2C", at_5v_and_3v("i2c"),
      {{i2c_figure(0x3C),
        {
            // clang-format off
      {"fSCL",      "c2-rise",        "c3-rise",        {2500, 2500}},
      {"tLOW",      "c2-fall",        "c2-rise",        {1300, 1300}},
      {"tHIGH",     "c2-rise",        "c3-fall",        {600, 600}},
      {"tSU-DAT",   "c1-data",        "c1-rise",        {80, 180}},
      {"tSU-STA",   "restart-rise",   "restart",        {600, 600}},
      {"tHD-STA",   "start",          "a0-fall",        {600, 600}},
      {"tSU-STO",   "stop-rise",      "stop",           {600, 600}},
      {"tBUF",      "stop",           "next-start",     {1300, 1300}},
            // clang-format on
        }},
       {i2c_hold_figure(0x3C), {{"tHD-DAT", "late-fall", "late-data", {900, 900}, true}}}});
}

TEST_CASE("RW1063 parallel figures") {
  check_figures("Parallel bus", at_5v_and_3v("parallel"),
                {{e_strobe_figure("RS", "E"),
                  {
                      // clang-format off
      {"tC",        "rise",           "rise2",          {500, 1000}},
      {"tC",        "read-rise",      "read-rise2",     {500, 1000}},
      {"tPW",       "rise",           "fall",           {230, 450}},
      {"tPW",       "read-rise",      "read-fall",      {230, 450}},
      {"tAS",       "direction",      "rise",           {40, 60}},
      {"tAH",       "fall2",          "address-end",    {10, 20}},
      {"tAH",       "fall3",          "direction-end",  {10, 20}},
      {"tDSW",      "data",           "fall",           {80, 195}},
      {"tH",        "fall",           "data-end",       {10, 10}},
      {"tDDR",      "read-rise",      "sample",         {120, 360}},
      {"tH-read",   "read-fall2",     "drive",          {5, 5}},
                      // clang-format on
                  }}});
}

TEST_CASE("RW1063 supply figure") {
  check_figures("Supply", at_5v_and_3v("spi"),
                {{"off:VDD=0 on:VDD=1",
                  {
                      // clang-format off
      {"tOFF",      "off",            "on",             {1000000, 1000000}},
                      // clang-format on
                  }}});
}

}  // namespace lcdsim::test
