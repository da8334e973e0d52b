#pragma once

// The part of IEEE 1364's VPI that lcdsim uses, so that building it needs no simulator. The
// functions are the running simulator's, and null in a process that is none.

#include <cstdint>

// NOLINTBEGIN(readability-identifier-naming): the standard's names
extern "C" {

using vpiHandle = struct vpi_object*;

enum : std::int32_t { vpiFullName = 3, vpiSize = 4, vpiTimePrecision = 12 };
enum : std::int32_t { vpiScope = 84, vpiSysTfCall = 85, vpiArgument = 89 };
enum : std::int32_t {
  vpiBinStrVal = 1,
  vpiIntVal = 6,
  vpiStringVal = 8,
  vpiStrengthVal = 10,
  vpiSuppressVal = 13
};
enum : std::int32_t { vpi0 = 0, vpi1 = 1, vpiZ = 2, vpiX = 3 };
enum : std::int32_t { vpiPullDrive = 0x20, vpiStrongDrive = 0x40 };
enum : std::int32_t { vpiSimTime = 2, vpiSuppressTime = 3 };
enum : std::int32_t { cbValueChange = 1, cbAfterDelay = 9, cbEndOfSimulation = 12 };
enum : std::int32_t { vpiSysTask = 1, vpiNoDelay = 1 };

struct s_vpi_time {
  std::int32_t type;
  std::uint32_t high, low;
  double real;
};

struct s_vpi_strengthval {
  std::int32_t logic, s0, s1;
};

struct s_vpi_value {
  std::int32_t format;
  union {
    const char* str;
    std::int32_t integer;
    double real;
    s_vpi_strengthval* strength;
  } value;
};

struct s_cb_data {
  std::int32_t reason;
  std::int32_t (*cb_rtn)(s_cb_data*);
  vpiHandle obj;
  s_vpi_time* time;
  s_vpi_value* value;
  std::int32_t index;
  void* user_data;
};

struct s_vpi_systf_data {
  std::int32_t type, sysfunctype;
  const char* tfname;
  std::int32_t (*calltf)(void*), (*compiletf)(void*), (*sizetf)(void*);
  void* user_data;
};

[[gnu::weak]] std::int32_t vpi_get(std::int32_t property, vpiHandle object);
[[gnu::weak]] const char* vpi_get_str(std::int32_t property, vpiHandle object);
[[gnu::weak]] void vpi_get_time(vpiHandle object, s_vpi_time* time);
[[gnu::weak]] void vpi_get_value(vpiHandle object, s_vpi_value* value);
[[gnu::weak]] vpiHandle vpi_handle(std::int32_t type, vpiHandle reference);
[[gnu::weak]] vpiHandle vpi_handle_by_name(const char* name, vpiHandle scope);
[[gnu::weak]] vpiHandle vpi_iterate(std::int32_t type, vpiHandle reference);
[[gnu::weak]] vpiHandle vpi_put_value(vpiHandle object, s_vpi_value* value, s_vpi_time* when,
                                      std::int32_t flags);
[[gnu::weak]] vpiHandle vpi_register_cb(s_cb_data* data);
[[gnu::weak]] vpiHandle vpi_register_systf(const s_vpi_systf_data* data);
[[gnu::weak]] std::int32_t vpi_remove_cb(vpiHandle callback);
[[gnu::weak]] vpiHandle vpi_scan(vpiHandle iterator);
}
// NOLINTEND(readability-identifier-naming)

namespace lcdsim::hdl {

/// The time, in units of the simulation's precision.
inline std::uint64_t ticks() {
  s_vpi_time time{vpiSimTime, 0, 0, 0};
  vpi_get_time(nullptr, &time);
  return std::uint64_t{time.high} << 32 | time.low;
}

}  // namespace lcdsim::hdl
