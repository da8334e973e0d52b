#pragma once

// All five controllers as SystemC modules, and masters for their buses; included as
// <lcdsim/systemc.hpp>.

#include <lcdsim/models/catalogue/catalogue.hpp>
#include <lcdsim/models/core/routines.hpp>
#include <lcdsim/models/rw1063/module.hpp>
#include <lcdsim/models/sbn1661g/module.hpp>
#include <lcdsim/models/st7032/module.hpp>
#include <lcdsim/models/st7066u/module.hpp>
#include <lcdsim/models/st7789v/module.hpp>
#include <lcdsim/models/systemc/bus_master.hpp>
#include <lcdsim/models/systemc/byte_targets.hpp>
#include <lcdsim/models/systemc/pad.hpp>
