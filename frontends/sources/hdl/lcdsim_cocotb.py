"""Lets a cocotb test ask a display of lcdsim.v or lcdsim.vhd what it shows. See docs/hdl.md."""

# mypy: disable-error-code="import"

import ctypes
from typing import Any

from cocotb.utils import get_sim_time

# The simulator has loaded it already.
_library = ctypes.CDLL("liblcdsim.so.1")
_library.lcdsim_hdl_text.restype = _library.lcdsim_hdl_message.restype = ctypes.c_char_p
_FAILURE = 3


class Display:
    """An instance in the design, as in Display(dut.lcd). It answers once the simulation has begun."""

    def __init__(self, instance: Any) -> None:
        self._id = instance.model.id

    def text(self, row: int) -> str:
        """A row of characters, counted from 0."""
        return bytes(self._ask(_library.lcdsim_hdl_text, row)).decode()

    def dot(self, x: int, y: int) -> int:
        """As 0xRRGGBB. A monochrome dot that is on is black."""
        return int(self._ask(_library.lcdsim_hdl_dot, x, y))

    def errors(self) -> int:
        """As many as the report would count now."""
        return int(self._ask(_library.lcdsim_hdl_errors))

    def passed(self) -> bool:
        return bool(self._ask(_library.lcdsim_hdl_passed))

    def _ask(self, function: Any, *arguments: int) -> Any:
        instance = int(self._id.value)
        if instance == 0:
            raise RuntimeError("the display has yet to start; await a Timer first")
        answer = function(instance, ctypes.c_int64(int(get_sim_time("ps"))), *arguments)
        if _library.lcdsim_hdl_severity(instance) == _FAILURE:
            raise IndexError(_library.lcdsim_hdl_message(instance).decode())
        return answer
