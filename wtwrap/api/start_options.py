"""The options of `new`."""

from pathlib import Path
from typing import Annotated, Any, TypedDict

from wtwrap.api.options import Option

Quantity = float | str | None  # a number in its own unit, or text with a unit
TEXT = str | None


def _quantity(metavar: str, text: str) -> Any:
    return Option(None, metavar, text, flag_type=TEXT)


class SpecificationOptions(TypedDict, total=False):
    """For `new turbine`. All but the first are keys of a `specification`."""

    specification: Annotated[
        Path | str | None,
        Option(
            None,
            "FILE",
            "A turbine file with a `specification`. The other options add to it, or change it.",
            flag_type=Path | None,
        ),
    ]
    rated_power: Annotated[Quantity, _quantity("W", "Electrical. A unit may follow any figure, as in '5 MW'.")]
    rotor_diameter: Annotated[Quantity, _quantity("M", "Of the rotor.")]
    hub_height: Annotated[Quantity, _quantity("M", "Above the ground or mean sea level.")]
    wind_class: Annotated[TEXT, Option(None, "CLASS", "I, II, III or S, with any turbulence class, as in IB.")]
    turbulence_class: Annotated[TEXT, Option(None, "CLASS", "A+, A, B or C.")]
    reference_wind_speed: Annotated[Quantity, _quantity("M/S", "Of class S.")]
    water_depth: Annotated[Quantity, _quantity("M", "Puts the turbine on a monopile.")]
    tip_speed_ratio: Annotated[Quantity, _quantity("RATIO", "That the blade is designed for.")]
    rated_rotor_speed: Annotated[Quantity, _quantity("RPM", "At rated power.")]
    minimum_rotor_speed: Annotated[Quantity, _quantity("RPM", "The lowest in production.")]
    cut_in_wind_speed: Annotated[Quantity, _quantity("M/S", "The lowest of production.")]
    cut_out_wind_speed: Annotated[Quantity, _quantity("M/S", "The highest of production.")]
    direct_drive: Annotated[
        bool | None, Option(None, None, "Whether it has no gearbox.", flag="--direct-drive/--geared")
    ]
    gear_ratio: Annotated[Quantity, _quantity("RATIO", "Generator speed over rotor speed.")]
    blade_mass: Annotated[Quantity, _quantity("KG", "Of one blade.")]
    hub_mass: Annotated[Quantity, _quantity("KG", "With the pitch drives.")]
    nacelle_mass: Annotated[Quantity, _quantity("KG", "Without the rotor.")]
    precone: Annotated[Quantity, _quantity("DEG", "Positive with the tips upwind.")]
    tilt: Annotated[Quantity, _quantity("DEG", "Of the shaft, positive with the rotor raised.")]
    overhang: Annotated[Quantity, _quantity("M", "From the yaw axis to the rotor apex.")]


class StartOptions(SpecificationOptions, total=False):
    """For `new`: those of every job."""
