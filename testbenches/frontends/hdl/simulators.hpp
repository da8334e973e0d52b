#pragma once

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {

/// Shell functions that build their arguments with lcdsim's modules, and run them. The first is the
/// top's file. In `verilate`, the runtime is not optimised, to compile sooner.
inline const std::string simulators = R"sh(
HDL=$SOURCE/frontends/sources/hdl EXAMPLES=$SOURCE/scenarios/hdl
export LD_LIBRARY_PATH=$BUILD
icarus() { iverilog -g2012 -o bench "$@" $HDL/lcdsim.v && vvp -M $BUILD -m lcdsim bench; }
verilate() {
  verilator --binary -o bench -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0" "$@" $HDL/lcdsim.v \
    -LDFLAGS "-L$BUILD -llcdsim" >/dev/null && obj_dir/bench
}
vhdl() {
  ln -sf $BUILD/liblcdsim.so.1 && ghdl -a $STD $HDL/lcdsim.vhd $1 &&
    ghdl --elab-run $STD $(basename $1 .vhd) "${@:2}"
}
)sh";

/// With the errors among the output.
inline Finished simulate(const Shell& shell, const std::string& command) {
  return shell.run(simulators + "exec 2>&1\n" + command);
}

}  // namespace lcdsim::test

#define NEEDS_ICARUS SKIP_UNLESS(has_program("iverilog"), "no Icarus Verilog")
#define NEEDS_VERILATOR SKIP_UNLESS(has_program("verilator"), "no Verilator")
#define NEEDS_GHDL SKIP_UNLESS(has_program("ghdl"), "no GHDL")
