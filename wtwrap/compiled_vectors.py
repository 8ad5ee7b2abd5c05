"""How a kernel's functions are compiled, and their vectors. A vector is a tuple, so that it stays in registers."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.extending import register_jitable

from wtwrap.arrays import FloatArray

Vector = tuple[float, float, float]
Function = TypeVar("Function", bound=Callable[..., Any])

ZERO = (0.0, 0.0, 0.0)
# Without the runtime there is no reference counting. These fast-math flags keep NaN, so a blow-up stays visible.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract", "arcp", "reassoc", "nsz"}}


def compiled(function: Function) -> Function:
    """Compile a function into its callers. From Python it runs as written."""
    return register_jitable(forceinline=True, **OPTIONS)(function)


@compiled
def get(values: FloatArray) -> Vector:
    return values[0], values[1], values[2]


@compiled
def put(values: FloatArray, a: Vector) -> None:
    values[0], values[1], values[2] = a


@compiled
def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@compiled
def scale(factor: float, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


@compiled
def plus(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@compiled
def mix(first: float, a: Vector, second: float, b: Vector) -> Vector:
    return first * a[0] + second * b[0], first * a[1] + second * b[1], first * a[2] + second * b[2]


@compiled
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@compiled
def clamp(value: float, low: float, high: float) -> float:
    """NaN gives `low`, so an index made from the result is always inside its table."""
    value = value if value > low else low
    return value if value < high else high
