#pragma once

#include "rigs.hpp"

/// Traffic for the timing tables that have a 5 V and a 3 V column.
namespace lcdsim::test {

/// Transfers in which every interval of some kind occurs.
using Traffic = void (*)(Host&);
void i2c_transfers(Host& host);
void paced_writes(Host& host);
void back_to_back_writes(Host& host);
void back_to_back_reads(Host& host);
void read_then_write(Host& host);

/// A row of a timing table, as its datasheet prints it.
struct TimingRow {
  std::string symbol;
  Time at_5v, at_3v;
  Traffic traffic;
  bool is_maximum = false;
};
/// Runs check_limits() on both columns, and checks that the bus's table has no other rules.
void check_timing_rows(std::string_view display, const std::string& bus,
                       const std::vector<TimingRow>& rows);

/// Writes a byte to a character controller's 8-bit bus, so that E falls exactly at `at`.
void write_at(Host& host, Time at, Register target, std::uint32_t byte);
/// For check_limits(): traffic in which a write comes a given time after this one.
std::function<void(Host&, Time)> write_after(Register target, std::uint32_t byte);
/// Whether a character controller takes a write that comes `gap` after `instruction`.
bool is_ready_after(const Setup& setup, std::uint32_t instruction, Time gap);

}  // namespace lcdsim::test
