"""Stands in for RPi.GPIO under `lcdsim exec`, on the lines of /dev/gpiochip0.

It refuses what py_gpio.c and py_pwm.c of RPi.GPIO 0.7 refuse.
"""

from __future__ import annotations

import contextlib
import fcntl
import operator
import os
import select
import struct
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM, UNKNOWN = 10, 11, -1
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
SERIAL, SPI, I2C, HARD_PWM = 40, 41, 42, 43
VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {"P1_REVISION": 3, "REVISION": "a02082", "TYPE": "Pi 3 Model B",
            "MANUFACTURER": "Sony UK", "PROCESSOR": "BCM2837", "RAM": "1G"}

# The line at each pin of the 40-pin header.
_HEADER = {3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24,
           19: 10, 21: 9, 22: 25, 23: 11, 24: 8, 26: 7, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19,
           36: 16, 37: 26, 38: 20, 40: 21}

# From linux/gpio.h, version 2.
_GET_INFO, _GET_LINE, _SET_CONFIG = 0xC100B405, 0xC250B407, 0xC110B40D
_GET_VALUES, _SET_VALUES = 0xC010B40E, 0xC010B40F
_INPUT, _OUTPUT, _OUTPUT_VALUES, _EVENT_SIZE = 1 << 2, 1 << 3, 2, 48
_NO_BOUNCETIME = -666  # RPi.GPIO's own default, which gpiozero passes
_EDGES = {RISING: 1 << 4, FALLING: 1 << 5, BOTH: 3 << 4}
_PULLS = {PUD_OFF: 1 << 10, PUD_UP: 1 << 8, PUD_DOWN: 1 << 9}


@dataclass(eq=False)
class _Line:
    descriptor: int
    flags: int
    level: int = LOW
    callbacks: list[Callable[[int], object]] = field(default_factory=list)
    edges: int = 0  # that are being detected
    stop: int | None = None  # a pipe, whose closing ends the thread that watches
    has_event: bool = False


_mode: int | None = None
_lines: dict[int, _Line] = {}
_lines_with_pwm: set[int | None] = set()


def _listed(given: int | Sequence[int]) -> list[int]:
    items = list(given) if isinstance(given, (list, tuple)) else [given]
    numbers = [item for item in items if isinstance(item, int)]
    if len(numbers) != len(items):
        raise ValueError(f"{given!r} is not an integer, or a list or tuple of integers")
    return numbers


def _number(channel: int) -> int:
    if _mode is None:
        raise RuntimeError("call GPIO.setmode(GPIO.BOARD) or GPIO.setmode(GPIO.BCM) first")
    if channel not in (_HEADER if _mode == BOARD else range(54)):
        raise ValueError(f"a Raspberry Pi has no channel {channel!r}")
    return _HEADER[channel] if _mode == BOARD else channel


def _line(channel: int, direction: int = _INPUT | _OUTPUT) -> _Line:
    line = _lines.get(_number(channel))
    if line is None or not line.flags & direction:
        wanted = {_INPUT: " as an input", _OUTPUT: " as an output"}.get(direction, "")
        raise RuntimeError(f"channel {channel} has not been set up{wanted}")
    return line


def _config(flags: int, level: int) -> bytes:
    return struct.pack("QI20xI4xQQ216x", flags, 1, _OUTPUT_VALUES, level, 1)


def _configure(line: _Line, more_edges: int = 0) -> None:
    edges = line.edges | more_edges if line.flags & _INPUT else 0
    fcntl.ioctl(line.descriptor, _SET_CONFIG, _config(line.flags | edges, line.level))


def _level(line: _Line) -> int:
    return fcntl.ioctl(line.descriptor, _GET_VALUES, struct.pack("QQ", 0, 1))[0]


def _put(line: _Line, is_high: bool) -> None:
    line.level = int(is_high)
    fcntl.ioctl(line.descriptor, _SET_VALUES, struct.pack("QQ", line.level, 1))


def _request(number: int) -> _Line:
    """An output keeps the level that an earlier program has left it at."""
    info = bytearray(struct.pack("64xI188x", number))
    request = bytearray(struct.pack("I252x32s272sI28x", number, b"RPi.GPIO", _config(0, LOW), 1))
    with open("/dev/gpiochip0", "rb", buffering=0) as chip:
        fcntl.ioctl(chip, _GET_INFO, info)
        fcntl.ioctl(chip, _GET_LINE, request)
    line = _Line(struct.unpack_from("i", request, len(request) - 4)[0], 0)
    if struct.unpack_from("Q", info, 72)[0] & _OUTPUT:
        line.level = _level(line)
    return line


def setmode(mode: int, /) -> None:
    global _mode
    if mode not in (BOARD, BCM) or _mode not in (None, mode):
        raise ValueError("the mode is GPIO.BOARD or GPIO.BCM, and cannot be changed")
    _mode = mode


def getmode() -> int | None:
    return _mode


def setwarnings(flag: bool, /) -> None:
    """There are none."""


def setup(channel: int | Sequence[int], direction: int, pull_up_down: int = PUD_OFF,
          initial: int = -1) -> None:
    if direction not in (IN, OUT) or pull_up_down not in _PULLS:
        raise ValueError("the direction is GPIO.IN or GPIO.OUT, and the pull a GPIO.PUD_ value")
    if direction == OUT and pull_up_down != PUD_OFF:
        raise ValueError("an output has no pull_up_down")
    if direction == IN and initial != -1:
        raise ValueError("an input has no initial level")
    for number in map(_number, _listed(channel)):
        if number not in _lines:
            _lines[number] = _request(number)
        line = _lines[number]
        line.flags = (_OUTPUT if direction == OUT else _INPUT) | _PULLS[pull_up_down]
        line.level = int(initial) if initial in (LOW, HIGH) else line.level
        _configure(line)


def output(channel: int | Sequence[int], value: int | Sequence[int], /) -> None:
    channels, values = _listed(channel), _listed(value)
    if not isinstance(value, int) and (isinstance(channel, int) or len(values) != len(channels)):
        raise RuntimeError("there have to be as many values as channels")
    for each, level in zip(channels, values * len(channels)):
        _put(_line(each, _OUTPUT), level != 0)


def input(channel: int, /) -> int:
    return _level(_line(channel))


def gpio_function(channel: int, /) -> int:
    line = _lines.get(_number(channel))
    return OUT if line and line.flags & _OUTPUT else IN


def cleanup(channel: int | Sequence[int] | None = None) -> None:
    global _mode
    for number in list(_lines) if channel is None else map(_number, _listed(channel)):
        if number in _lines:
            _stop_watching(_lines[number])
            os.close(_lines.pop(number).descriptor)
    if channel is None:
        _mode = None


def _watch(channel: int, line: _Line, stop: int, quiet_for: float) -> None:
    last = -quiet_for
    with contextlib.suppress(OSError), open(stop, "rb"):
        while stop not in select.select([line.descriptor, stop], [], [])[0]:
            os.read(line.descriptor, _EVENT_SIZE)
            if time.monotonic() - last < quiet_for:
                continue
            last, line.has_event = time.monotonic(), True
            for callback in list(line.callbacks):
                try:
                    callback(channel)
                except Exception:
                    traceback.print_exc()


def _stop_watching(line: _Line) -> None:
    if line.stop is not None:
        os.close(line.stop)
    line.stop, line.callbacks, line.edges, line.has_event = None, [], 0, False


def _edges(edge: int, bouncetime: int | None) -> int:
    if edge not in _EDGES:
        raise ValueError("the edge is GPIO.RISING, GPIO.FALLING or GPIO.BOTH")
    if bouncetime is not None and bouncetime != _NO_BOUNCETIME and operator.index(bouncetime) <= 0:
        raise ValueError("the bouncetime has to be above 0")
    return _EDGES[edge]


def add_event_detect(gpio: int, edge: int, callback: Callable[[int], object] | None = None,
                     bouncetime: int | None = None) -> None:
    if callback is not None and not callable(callback):
        raise TypeError("the callback cannot be called")
    line = _line(gpio, _INPUT)
    edges = _edges(edge, bouncetime)
    if line.stop is not None:
        raise RuntimeError(f"the edges of channel {gpio} are already being detected")
    line.edges = edges
    _configure(line)
    line.callbacks = [callback] if callback else []
    stop, line.stop = os.pipe()
    threading.Thread(target=_watch, args=(gpio, line, stop, (bouncetime or 0) / 1000), daemon=True).start()


def add_event_callback(gpio: int, callback: Callable[[int], object]) -> None:
    if not callable(callback):
        raise TypeError("the callback cannot be called")
    line = _line(gpio, _INPUT)
    if line.stop is None:
        raise RuntimeError("call GPIO.add_event_detect() first")
    line.callbacks.append(callback)


def remove_event_detect(channel: int, /) -> None:
    if _number(channel) in _lines:
        _stop_watching(_line(channel))
        _configure(_line(channel))


def event_detected(channel: int, /) -> bool:
    line = _lines.get(_number(channel))
    if line is None:
        return False
    had_event, line.has_event = line.has_event, False
    return had_event


def wait_for_edge(channel: int, edge: int, bouncetime: int | None = None, timeout: int = -1) -> int | None:
    line = _line(channel, _INPUT)
    edges = _edges(edge, bouncetime)
    if operator.index(timeout) <= 0 and timeout != -1:
        raise ValueError("the timeout has to be above 0")
    if line.callbacks:
        raise RuntimeError(f"channel {channel} has a callback for its edges")
    _configure(line, edges)
    is_ready = select.select([line.descriptor], [], [], timeout / 1000 if timeout >= 0 else None)[0]
    _configure(line)
    while select.select([line.descriptor], [], [], 0)[0]:
        os.read(line.descriptor, _EVENT_SIZE)
    return channel if is_ready else None


class PWM:
    """The line is high at any duty above zero, which suits a backlight."""

    _number: int | None = None
    _is_running = False

    def __init__(self, channel: int, frequency: float, /) -> None:
        if _number(channel) in _lines_with_pwm:
            raise RuntimeError(f"channel {channel} has a PWM already")
        self._line = _line(channel, _OUTPUT)
        self.ChangeFrequency(frequency)
        self._number = _number(channel)
        _lines_with_pwm.add(self._number)
        # Asking for this has the report say that PWM is not modelled.
        with contextlib.suppress(OSError):
            os.open("/sys/class/pwm", os.O_RDONLY)

    def __del__(self) -> None:
        # The report is of the program's last picture, and not of Python's clean-up.
        if self._number is not None and not sys.is_finalizing():
            self.stop()

    def start(self, duty: float, /) -> None:
        self._check(duty)
        self._is_running = True
        self.ChangeDutyCycle(duty)

    def ChangeDutyCycle(self, duty: float, /) -> None:
        self._check(duty)
        if self._is_running and self._line in _lines.values() and self._line.flags & _OUTPUT:
            _put(self._line, duty > 0)

    def ChangeFrequency(self, frequency: float, /) -> None:
        if frequency <= 0:
            raise ValueError("the frequency has to be above 0")

    def stop(self) -> None:
        self.ChangeDutyCycle(0)
        self._is_running = False
        _lines_with_pwm.discard(self._number)

    @staticmethod
    def _check(duty: float) -> None:
        if not 0 <= duty <= 100:
            raise ValueError("the duty cycle is from 0 to 100")
