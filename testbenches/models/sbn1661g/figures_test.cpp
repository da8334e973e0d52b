// The figures on pages 37 to 40 of the SBN1661G datasheet v4.

#include "support/figures.hpp"

#include "support/catch.hpp"

namespace lcdsim::test {
namespace {

std::vector<Setup> at_5v_and_3v(const std::string& bus) {
  return {setup("sbn1661g-122x32", {{"bus", bus}, {"vdd", "5"}}),
          setup("sbn1661g-122x32", {{"bus", bus}, {"vdd", "3"}})};
}

}  // namespace

TEST_CASE("SBN1661G 68 figure") {
  check_figures("68 bus", at_5v_and_3v("68"),
                {{e_strobe_figure("A0", "E1"),
                  {
                      // clang-format off
      {"tAS1",      "direction",      "rise",           {20, 40}},
      {"tAS2",      "address",        "rise",           {20, 40}},
      {"tAH1",      "fall3",          "direction-end",  {10, 20}},
      {"tAH2",      "fall2",          "address-end",    {10, 20}},
      {"tCYC",      "fall",           "fall2",          {1000, 2000}},
      {"tCYC",      "read-fall",      "read-fall2",     {1000, 2000}},
      {"tEWW",      "rise",           "fall",           {80, 160}},
      {"tEWR",      "read-rise",      "read-fall",      {100, 200}},
      {"tDS",       "data",           "fall",           {80, 160}},
      {"tDH",       "fall",           "data-end",       {10, 20}},
      {"tACC",      "read-rise",      "sample",         {90, 180}},
      {"tOH",       "read-fall2",     "drive",          {60, 120}},
                      // clang-format on
                  }}});
}

TEST_CASE("SBN1661G 8080 figure") {
  check_figures("8080 bus", at_5v_and_3v("8080"),
                {{"A0=1 address:A0=0 select:CS1=0 DB=00 fall:WR=0 data:DB=b8 rise:WR=1 "
                  "data-end:DB=b9 fall2:WR=0 rise2:WR=1 "
                  "address-end:A0=1 address2:A0=0 DB=z read-fall:RD=0 sample:?DB read-rise:RD=1 "
                  "read-fall2:RD=0 read-rise2:RD=1 "
                  "deselect:CS1=1 CS1=0 RD=0 read-rise3:RD=1 drive:DB=b8",
                  {
                      // clang-format off
      {"tAS",       "select",         "fall",           {20, 40}},
      {"tAS",       "address2",       "read-fall",      {20, 40}},
      {"tAH",       "rise2",          "address-end",    {10, 20}},
      {"tAH",       "read-rise2",     "deselect",       {10, 20}},
      {"tRWPW",     "fall",           "rise",           {200, 400}},
      {"tRWPW",     "read-fall",      "read-rise",      {200, 400}},
      {"tCYC",      "fall",           "fall2",          {1000, 2000}},
      {"tCYC",      "fall2",          "read-fall",      {1000, 2000}},
      {"tCYC",      "read-fall",      "read-fall2",     {1000, 2000}},
      {"tDS",       "data",           "rise",           {80, 160}},
      {"tDH",       "rise",           "data-end",       {10, 20}},
      {"tACC",      "read-fall",      "sample",         {90, 180}},
      {"tOH",       "read-rise3",     "drive",          {60, 120}},
                      // clang-format on
                  }}});
}

TEST_CASE("SBN1661G and SED1520 clock figure") {
  check_figures("CL and FR",
                {setup("sbn1661g-122x32", {{"clock", "slave"}}),
                 setup("sbn1661g-122x32", {{"clock", "slave"}, {"vdd", "3"}}),
                 setup("sed1520-122x32", {{"clock", "slave"}}),
                 setup("sed1520-122x32", {{"clock", "slave"}, {"vdd", "3"}})},
                {{"rise:CL=1 +250us fall:CL=0 +250us rise2:CL=1 +1us late:FR=1 +250us CL=0 +250us "
                  "early:FR=0 +1us rise3:CL=1",
                  {
                      // clang-format off
      {"tWHCL",     "rise",           "fall",           {33000, 65000, 35000, 70000}},
      {"tWLCL",     "fall",           "rise2",          {33000, 65000, 35000, 70000}},
      {"tDFR",      "rise2",          "late",           {1600, 3600, 2000, 4000}, true},
      {"tDFR-early", "early",          "rise3",          {2000, 3600, 2000, 4000}, true},
                      // clang-format on
                  }}});
}

}  // namespace lcdsim::test
