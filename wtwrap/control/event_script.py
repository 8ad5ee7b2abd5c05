"""What happens to the turbine in a case."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from wtwrap.model.turbine import Turbine

NEED_BRAKE = {"grid-loss-brake", "parked"}
USE_BRAKE = NEED_BRAKE | {"emergency-stop", "tip-brake-stop", "tip-brake-grid-loss"}
STOPS = USE_BRAKE | {"normal-stop", "idling", "grid-loss"}
ALL_STUCK = {"all-blades-stuck", "all-blades-stuck-fine"}


@dataclass(frozen=True)
class EventScript:
    """The state at the start, and the events that the controller brings about, by their time in the simulation."""

    start: Literal["producing", "idling", "locked"] = "producing"
    events: tuple[tuple[str, float], ...] = ()
    unfeathered: bool = False  # blade 1 of a stopped rotor is at fine pitch
    yaw_error: float = 0.0  # deg, of the nacelle from the wind, anticlockwise seen from above
    azimuth: float = 0.0  # deg
    yaw_control: bool = False
    overspeed_trip: bool = True  # the supervisor acts on both overspeed limits
    trip_opens_tips: bool = False  # set by `carried_out`

    @property
    def stopped(self) -> bool:
        return self.start != "producing"

    @property
    def starts_up(self) -> bool:
        """Whether a start-up is among the events."""
        return any(name == "start-up" for name, _ in self.events)

    @property
    def produces(self) -> bool:
        """Whether the turbine makes power at some time: from the start, or after a start-up."""
        return not self.stopped or self.starts_up

    @property
    def passive(self) -> bool:
        """Whether the rotor stays feathered throughout, with no controller."""
        return self.stopped and not self.events and not self.yaw_control

    @property
    def feathered(self) -> bool:
        """Whether the rotor never runs."""
        return not self.produces and "pitch-runaway" not in dict(self.events)

    @property
    def yaws(self) -> bool:
        return self.yaw_control or "yaw-runaway" in dict(self.events)

    @property
    def opens_tips(self) -> bool:
        return self.trip_opens_tips or any(name.startswith("tip-brake") for name, _ in self.events)

    @property
    def sticks_all_blades(self) -> bool:
        """Whether a trip may find no blade to feather, and so fall back on the brakes."""
        return not ALL_STUCK.isdisjoint(dict(self.events))

    @property
    def generator_times(self) -> tuple[float, float]:
        """When a drivetrain's own generator connects, and when it lets go for good, in s."""
        connects = dict(self.events).get("start-up", np.inf) if self.stopped else 0
        lets_go = min((time for name, time in self.events if name in STOPS), default=np.inf)
        return connects, lets_go

    def describe(self, transient: float) -> str:
        """Name the events, with their times in the record."""
        start = {"producing": [], "idling": ["idling"], "locked": ["parked"]}[self.start]
        fault = ["blade 1 unfeathered"] if self.unfeathered else []
        timed = [f"{name} at {round(time - transient, 6):g} s" for name, time in self.events]
        return ", ".join(start + fault + timed)

    def brakes(self, turbine: Turbine) -> bool:
        """Whether the turbine has a shaft brake, and an event closes it."""
        calls_for_brake = any(name in USE_BRAKE for name, _ in self.carried_out(turbine).events)
        return (calls_for_brake or self.sticks_all_blades) and bool(turbine.drivetrain.brake_torque)

    def carried_out(self, turbine: Turbine) -> "EventScript":
        """Return the script as this turbine can follow it.

        A rotor that does not pitch stops on its tip brakes, or else on its shaft's. Nothing trips it.
        """
        if turbine.pitches:
            return replace(self, trip_opens_tips=self.sticks_all_blades and bool(turbine.rotor.tip_brake))
        events: dict[str, float] = {}
        for name, time in self.events:
            if name in STOPS and not name.startswith("tip-brake"):
                grid_lost = "grid-loss" in name
                hard_stop = name in ("emergency-stop", "grid-loss-brake")
                if turbine.rotor.tip_brake:
                    events.setdefault("tip-brake-grid-loss" if grid_lost else "tip-brake-stop", time)
                if hard_stop or not turbine.rotor.tip_brake:
                    events.setdefault("grid-loss-brake" if grid_lost else "emergency-stop", time)
            else:
                events[name] = time
        return replace(self, events=tuple(events.items()), overspeed_trip=False)

    def supervision(self, turbine: Turbine, rated_speed: float) -> dict[str, float]:
        """Return the settings that supervisor.c reads, with `rated_speed` that of the generator."""
        controller = turbine.controller
        drivetrain = turbine.drivetrain
        fastest = turbine.operation.maximum_pitch_rate
        carried_out = self.carried_out(turbine)
        settings = {
            "starts_idling": float(self.stopped),
            "start_pitch_rate": np.radians(min(controller.start_pitch_rate, fastest)),
            "stop_pitch_rate": np.radians(min(controller.stop_pitch_rate, fastest)),
            "tip_speed_factor": turbine.rotor.radius / drivetrain.gear_ratio,
            "has_brake": float(self.brakes(turbine)),
            "short_circuit_torque": drivetrain.short_circuit_torque,
            "short_circuit_time": drivetrain.short_circuit_time,
            "yaw_control": float(self.yaw_control),
            "yaw_rate": np.radians(turbine.nacelle.yaw_rate),
            "vane_offset": np.radians(self.yaw_error),
        }
        if carried_out.overspeed_trip:
            settings["trip_speed"] = controller.overspeed * rated_speed
            if controller.stop_overspeed:
                settings["stop_speed"] = controller.stop_overspeed * rated_speed
        if tip_brake := turbine.rotor.tip_brake:
            settings["tip_opening_time"] = tip_brake.opening_time
        return settings | {"at_" + name.replace("-", "_"): time for name, time in carried_out.events}
