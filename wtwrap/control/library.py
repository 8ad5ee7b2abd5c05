"""Getting a controller library that loads on this machine: ours, compiled on first use, or the user's."""

import atexit
import importlib.util
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from wtwrap.errors import InputError
from wtwrap.files import cache_folder, decode_text, digest, file_digest, warn_of_no_cache, write_atomic
from wtwrap.model.controller import Controller

SOURCE_FOLDER = Path(__file__).with_name("c")
COMPILER_FLAGS = ("-std=c99", "-O2", "-shared", "-fPIC", "-fvisibility=hidden", "-s")
SYSTEM_LIBRARIES = ("-lm", "-ldl") if sys.platform == "linux" else ("-lm",)
SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
SIGNATURES = {
    b"MZ": "Windows",
    b"\x7fELF": "Linux",
    b"\xcf\xfa\xed\xfe": "Darwin",
    b"\xca\xfe\xba\xbe": "Darwin",
}
NO_PROCEDURE = 3
TRIAL_LOAD = f"""
import ctypes, sys
try:
    library = ctypes.CDLL(sys.argv[1], winmode=0)
except OSError as error:
    sys.exit(str(error))
sys.exit(0 if hasattr(library, sys.argv[2]) else {NO_PROCEDURE})
"""


def controller_library(controller: Controller) -> Path:
    """Return the controller's library, once it is known to load."""
    if controller.library is None:
        return own_library()
    library = _rosco_library() if controller.library == "rosco" else Path(controller.library)
    check_library(library, controller.procedure)
    if controller.parameters and not controller.parameters.is_file():
        raise InputError(f"controller.parameters: {controller.parameters} is missing. Check the path.")
    return library


@cache
def sources_digest() -> str:
    """Hash the C of wtwrap's controller."""
    return digest({path.name: file_digest(path) for path in SOURCE_FOLDER.glob("*.[ch]")})


def own_library() -> Path:
    """Compile wtwrap's controller with the system's compiler, or else with the one in the ziglang package."""
    library = cache_folder() / f"controller-{platform.machine()}-{sources_digest()[:16]}{SUFFIX}"
    # Path.is_file would raise in a folder that is closed to this user.
    if not os.path.isfile(library) and not _can_write(library.parent):  # noqa: PTH113
        library = _temporary_cache() / library.name
    if library.is_file():
        return library
    with tempfile.TemporaryDirectory() as scratch:
        built = Path(scratch) / f"controller{SUFFIX}"
        environment = os.environ | dict.fromkeys(("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"), scratch)
        sources = sorted(str(path) for path in SOURCE_FOLDER.glob("*.c"))
        for compiler in _compilers():
            command = [*compiler, *COMPILER_FLAGS, "-o", str(built), *sources, *SYSTEM_LIBRARIES]
            result = subprocess.run(
                command, capture_output=True, text=True, errors="replace", cwd=scratch, env=environment
            )
            if result.returncode == 0:
                write_atomic(library, built.read_bytes())
                return library
    raise InputError(
        f"The controller did not compile: {result.stderr.strip()[-300:]}\nRun `pip install --force-reinstall ziglang`."
    )


def _compilers() -> list[list[str]]:
    """Return the commands to try: the system's first C compiler, if it has one, and then ziglang's."""
    # A cache may be shared between machines, so the code is not tuned to this one's processor.
    zig = [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"]
    if sys.platform != "win32":
        for name in ("cc", "gcc", "clang"):
            if found := shutil.which(name):
                return [[found], zig]
    return [zig]


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@cache
def _temporary_cache() -> Path:
    """Return a folder that stands in for the cache until this process ends."""
    warn_of_no_cache()
    folder = tempfile.mkdtemp(prefix="wtwrap-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def leaves_yaw_alone(controller: Controller) -> bool:
    """Whether the parameters are ROSCO's, with its yaw drive off. Of another library nothing is known."""
    if controller.library and controller.tuned_from_model:
        return True
    if not (controller.parameters and controller.parameters.is_file()):
        return False
    mode = re.search(r"(?im)^\s*(\d+)\s+!?\s*Y_ControlMode\b", decode_text(controller.parameters.read_bytes()))
    return mode is not None and int(mode[1]) != 1


def _rosco_library() -> Path:
    package = importlib.util.find_spec("rosco")
    for folder in (package and package.submodule_search_locations) or ():
        if found := sorted(Path(folder).glob(f"lib/*discon{SUFFIX}")):
            return found[0]
    raise InputError("controller.library: ROSCO is not installed. Run `pip install rosco`, or give its library's path.")


def library_platform(library: Path) -> str | None:
    with library.open("rb") as stream:
        start = stream.read(4)
    return next((name for signature, name in SIGNATURES.items() if start.startswith(signature)), None)


def check_library(library: Path, procedure: str) -> None:
    """Load a library in a child process, where a crash does no harm, and say why if that fails."""
    subject = f"The controller library {library}"
    if not library.is_file():
        raise InputError(f"{subject} is missing. Check the path, or remove it to use wtwrap's controller.")
    if (built_for := library_platform(library)) is None:
        raise InputError(f"{subject} is not a shared library. Give the compiled {SUFFIX} file.")
    if built_for != platform.system():
        name = built_for.replace("Darwin", "macOS")
        raise InputError(f"{subject} was built for {name}. Build it for this platform, as a {SUFFIX} file.")
    command = [sys.executable, "-I", "-c", TRIAL_LOAD, str(library), procedure]
    try:
        result = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60)
    except subprocess.TimeoutExpired:
        raise InputError(f"{subject} hangs while it loads. Ask its supplier what it waits for.") from None
    if result.returncode == NO_PROCEDURE:
        raise InputError(f"{subject} has no procedure named {procedure}. Set controller.procedure to its entry point.")
    if result.returncode != 0:
        reason = result.stderr.strip()[-300:] or "it crashed"
        raise InputError(f"{subject} does not load ({reason}). Install what it depends on, or build it here.")
