# Runs test_board.py with cocotb 2 and Icarus Verilog.
SIM = icarus
COCOTB_TOPLEVEL = board
COCOTB_TEST_MODULES = test_board

hdldir := $(shell pkg-config --variable=hdldir lcdsim)
VERILOG_SOURCES = board.v busy_flag_master.v $(hdldir)/lcdsim.v
SIM_ARGS = -M $(shell pkg-config --variable=vpidir lcdsim) -m lcdsim
export PYTHONPATH := $(hdldir):$(PYTHONPATH)

include $(shell cocotb-config --makefiles)/Makefile.sim
