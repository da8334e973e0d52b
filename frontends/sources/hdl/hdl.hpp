#pragma once

// What lcdsim.v, lcdsim.vhd and lcdsim_cocotb.py call: the methods of Instance, in the types that
// DPI and VHPIDIRECT have in common. Times are in picoseconds. This is no part of the C API.

#include "lines.hpp"

extern "C" {

/// `scope` is the lcdsim_model's, with dots or colons. Returns the instance's id, which is above 0.
int lcdsim_hdl_open(const char* scope, const char* family, const char* display,
                    const char* settings);
/// The id of the instance whose path ends in `name`; 0 if there is none, and -1 if several do.
int lcdsim_hdl_find(const char* name);
/// Returns when the next step is due, or INT64_MAX.
std::int64_t lcdsim_hdl_step(int id, std::int64_t now, lcdsim::hdl::Lines low,
                             lcdsim::hdl::Lines high, lcdsim::hdl::Lines pulled_up,
                             lcdsim::hdl::Lines open);
lcdsim::hdl::Lines lcdsim_hdl_low(int id);
lcdsim::hdl::Lines lcdsim_hdl_high(int id);
lcdsim::hdl::Lines lcdsim_hdl_pulled_up(int id);
int lcdsim_hdl_severity(int id);
const char* lcdsim_hdl_message(int id);
void lcdsim_hdl_note(int id, const char* text);
/// A time of 0 stands for the latest that the instance has seen.
void lcdsim_hdl_finish(int id, std::int64_t now);
void lcdsim_hdl_finish_all(std::int64_t now);

const char* lcdsim_hdl_text(int id, std::int64_t now, int row);
int lcdsim_hdl_dot(int id, std::int64_t now, int x, int y);
int lcdsim_hdl_errors(int id, std::int64_t now);
int lcdsim_hdl_passed(int id, std::int64_t now);
}
