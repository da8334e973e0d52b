"""Clocks board.v from cocotb, and asks the display what it shows."""

# mypy: disable-error-code="import", allow-untyped-decorators, allow-untyped-defs

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import RisingEdge
from lcdsim_cocotb import Display


@cocotb.test()
async def greeting(dut):
    cocotb.start_soon(Clock(dut.clk, 1, "us").start())
    await RisingEdge(dut.done)
    lcd = Display(dut.lcd)
    assert lcd.text(0) == "Polled!         "
    assert lcd.dot(0, 0) == 0x000000  # the top of the P
    assert lcd.errors() == 0 and lcd.passed()
