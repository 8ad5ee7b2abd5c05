"""Loading a controller library, and filling what does not change of its swap array."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from queue import Empty, SimpleQueue

import numpy as np
from numpy.typing import NDArray

from wtwrap.constants import RPM
from wtwrap.control.library import own_library
from wtwrap.engines.builtin.kernel.servo import Procedure
from wtwrap.engines.builtin.kernel.system import Control
from wtwrap.files import write_atomic
from wtwrap.sited_turbine import FEATHER, SitedTurbine

PROTOTYPE = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 5)
SWAP_SIZE, LOGGING_START, MOST_LOGGED = 3500, 3000, 300  # records
MESSAGE_SIZE = 8200  # bytes
OUTPUT_NAME = "case.SrvD"
LAST_CALL = -1  # the status, in the first record

_idle_copies: SimpleQueue[Procedure] = SimpleQueue()
_copy_numbers = count(1)


def load(library: Path, procedure: str) -> Procedure:
    return PROTOTYPE((procedure, ctypes.CDLL(str(library), winmode=0)))


@contextmanager
def own_controller() -> Iterator[Procedure]:
    """Lend wtwrap's controller. It keeps its state in static memory, so cases side by side need a copy each."""
    try:
        procedure = _idle_copies.get_nowait()
    except Empty:
        library = own_library()
        copy = library.with_stem(f"{library.stem}-{next(_copy_numbers)}")
        if not copy.is_file():
            write_atomic(copy, library.read_bytes())
        procedure = load(copy, "DISCON")
    try:
        yield procedure
    finally:
        _idle_copies.put(procedure)


def control_arguments(sited: SitedTurbine, step: float, settings_file: str, active: bool) -> Control:
    """Return what a controller is called with. Speeds and torques are the generator's."""
    operation = sited.turbine.operation
    drivetrain = sited.turbine.drivetrain
    steady = sited.operation
    ratio = drivetrain.gear_ratio
    pitch_rate = np.radians(operation.maximum_pitch_rate)
    settings = _c_string(settings_file, 0)
    by_record = {  # numbered from 1, as the Bladed interface has them
        3: step,
        5: steady.fine_pitch,  # the set point below rated
        6: steady.fine_pitch,  # the least pitch
        7: FEATHER,  # and the most
        8: -pitch_rate,
        9: pitch_rate,
        13: operation.rated_power,
        16: steady.generator_gain,
        17: operation.minimum_rotor_speed * RPM * ratio,
        18: steady.rated_speed * ratio,  # where the optimal curve ends
        19: steady.rated_speed * ratio,  # the demand above rated
        22: steady.generator_rated_torque,
        28: 1,  # each blade has its own pitch demand
        35: 1,  # the generator is connected
        49: MESSAGE_SIZE - 1,
        50: settings.size,
        51: len(OUTPUT_NAME) + 1,
        61: sited.turbine.rotor.blade_count,
        62: MOST_LOGGED,
        63: LOGGING_START,
        64: MESSAGE_SIZE - 1,  # the room in the output's name
        129: SWAP_SIZE,
    }
    swap = np.zeros(SWAP_SIZE, dtype=np.float32)
    for number, value in by_record.items():
        swap[number - 1] = value
    return Control(
        swap=swap,
        failure=np.zeros(1, dtype=np.int32),
        settings_file=settings,
        output_name=_c_string(OUTPUT_NAME, MESSAGE_SIZE),
        message=_c_string("", MESSAGE_SIZE),
        active=active,
    )


def message_of(control: Control) -> str:
    return control.message.tobytes().partition(b"\0")[0].decode(errors="replace").strip()


def _c_string(text: str, size: int) -> NDArray[np.uint8]:
    encoded = text.encode("mbcs", "replace") if sys.platform == "win32" else os.fsencode(text)
    return np.frombuffer((encoded + b"\0").ljust(size, b"\0"), dtype=np.uint8).copy()
