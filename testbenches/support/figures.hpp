#pragma once

#include <string>
#include <vector>

#include "support/rigs.hpp"

/// Timing figures, drawn pin by pin as a datasheet draws them. They owe nothing to the product's
/// own masters, so a mistake that master and receiver share cannot hide here.
///
/// A figure is text with a word for each instant, and 20 us between two of them:
///
///     RS=1,RW=0   sets pins to 0, 1 or z; DB=55 sets all data lines, in hexadecimal
///     ?DB         the host samples these pins
///     rise:E=1    gives the instant a name
///     +300ns      takes the place of the 20 us before the next instant
namespace lcdsim::test {

/// Bits on SCL and SDA. Bit n has the instants NAMEn-fall, NAMEn-data and NAMEn-rise.
/// A bit is 0, 1, z, or ? for one that the host samples.
std::string clocked(const std::string& name, std::string_view bits);

/// Plays a figure from 50 ms on, when every power-on reset is over.
void draw(Driver& pins, const std::string& figure);

/// An arrow of a figure, and its row of the timing table.
struct Arrow {
  std::string rule;
  std::string from, to;
  std::vector<int> ns;  ///< for each column
  bool is_maximum = false;
};
/// For a column that has no figure in a row.
constexpr int unlisted_ns = -1;

struct Drawing {
  std::string figure;
  std::vector<Arrow> arrows;
};

/// For each arrow and column, squeezes the figure between the arrow's ends to the limit and to 1 ns
/// beyond it, and runs check_limits(). Every rule of `table` must have an arrow.
/// `chip_column` is that of the chip in the module of column 0, whose stricter limits warn there.
void check_figures(std::string_view table, const std::vector<Setup>& columns,
                   const std::vector<Drawing>& drawings, std::size_t chip_column = 0);

// Figures that several chips share. See figures.cpp for the names of their instants.
std::string e_strobe_figure(const std::string& address, const std::string& strobe,
                            const std::string& select = {});
std::string i2c_figure(int address);
/// The maximum hold time binds only a low phase that is not stretched.
std::string i2c_hold_figure(int address);
std::string character_spi_figure();

}  // namespace lcdsim::test
