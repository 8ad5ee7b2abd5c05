"""From an entry's events to scripts that the turbine can follow."""

import math
from dataclasses import replace
from typing import NamedTuple

from wtwrap.control.event_script import ALL_STUCK, NEED_BRAKE, STOPS, EventScript
from wtwrap.control.user_library import limits_act_in_production
from wtwrap.loadcases.specification import CaseSpecification
from wtwrap.model.turbine import Turbine

GUST_TIME = 5.0  # s into the record, where neither the row nor the entry says
STOPPED_STATES = ("idling", "parked")  # at time 0 these are how the rotor starts, and later they are stops
NEED_PITCH = {"blade-stuck", "pitch-runaway", "feather-failure", "short-circuit"} | ALL_STUCK
WHILE_IDLING = {"start-up", "yaw-runaway", "pitch-runaway"}
WHILE_LOCKED = {"yaw-runaway"}


class TimedEvent(NamedTuple):
    name: str
    time: float  # s into the record


Events = tuple[TimedEvent, ...]


def event_choices(spec: CaseSpecification) -> list[Events]:
    """Return each case's events, in order of time. An entry with none has one choice, which is empty."""
    choices = []
    for times in spec.asked.events or ({},):
        events = [TimedEvent(name, time) for name, time in times.items()]
        choices.append(tuple(sorted(events, key=lambda event: (event.time, event.name))))
    return choices


def event_shift(spec: CaseSpecification, gust_time: float) -> float:
    """Return how far the events move. A row's own are timed to its gust, so they follow an entry that moves that."""
    follow_gust = spec.entry.events is None and spec.row.gust_times is None
    return gust_time - GUST_TIME if follow_gust else 0.0


def script_of(
    spec: CaseSpecification, events: Events, gust_time: float, yaw_error: float, azimuth: float
) -> EventScript:
    """Part the events into the state in which the rotor starts and those that happen to it. Refuse what cannot be."""
    turbine = spec.study.turbine
    times = dict(events)
    at_start = {name for name, time in times.items() if time == 0} | _state_of_the_row(spec, events)
    stopped = not at_start.isdisjoint(STOPPED_STATES) or _starts_up_before_any_stop(times)
    # To a stopped rotor these are part of its state: it has no grid to lose, and one blade was never feathered.
    initial_state = at_start & {*STOPPED_STATES, "grid-loss", "feather-failure"} if stopped else set()

    to_simulation_clock = spec.transient + event_shift(spec, gust_time)
    script = EventScript(
        events=tuple((name, to_simulation_clock + time) for name, time in events if name not in initial_state),
        unfeathered="feather-failure" in initial_state,
        yaw_error=yaw_error,
        azimuth=azimuth,
        yaw_control=bool(spec.asked.yaw_control),
    )
    script = replace(script, overspeed_trip=_trips(spec, script))
    if stopped:
        # Blades that cannot feather would run away, so they stand on the brake until they start.
        held_by_brake = not turbine.pitches and not script.starts_up
        script = replace(script, start="locked" if "parked" in initial_state or held_by_brake else "idling")

    problem = _missing_equipment(turbine, script) or _contradiction(script)
    if problem:
        raise spec.error("events", problem)
    return script


def _trips(spec: CaseSpecification, script: EventScript) -> bool:
    """A user's library may have limits of its own. So in plain production ours act only where they are asked for."""
    if spec.asked.overspeed_trip is not None:
        return spec.asked.overspeed_trip
    return bool(script.events) or limits_act_in_production(spec.study.turbine.controller)


def _state_of_the_row(spec: CaseSpecification, events: Events) -> set[str]:
    """An entry's events replace the row's, but a row that starts stopped still does, unless they say how it starts."""
    say_how_it_starts = any(event.name in (*STOPPED_STATES, "start-up") for event in events)
    if say_how_it_starts or not spec.entry.events or not spec.row.events:
        return set()
    first_choice = spec.row.events[0]
    return {name for name, time in first_choice.items() if name in STOPPED_STATES and time == 0}


def _starts_up_before_any_stop(times: dict[str, float]) -> bool:
    first_stop = min((time for name, time in times.items() if name in STOPS), default=math.inf)
    return times.get("start-up", math.inf) < first_stop


def _missing_equipment(turbine: Turbine, script: EventScript) -> str | None:
    """Say what the script needs that this turbine lacks."""
    names = [name for name, _ in script.events]
    need_pitch = NEED_PITCH.intersection(names)
    if script.unfeathered:
        need_pitch.add("feather-failure")
    if need_pitch and not turbine.pitches:
        return f"{min(need_pitch)} needs a turbine whose controller sets pitch and torque. Choose another event."

    if script.yaws and not turbine.nacelle.yaw_stiffness:
        return "this nacelle yaws freely, so it has no yaw control and no yaw fault. Remove them."

    stops = STOPS.intersection(names) - {"grid-loss"}
    can_stop = turbine.pitches or turbine.rotor.tip_brake or turbine.drivetrain.brake_torque
    if stops and not can_stop:
        return f"nothing can stop this rotor for {min(stops)}. Give it drivetrain.brake_torque or rotor.tip_brake."

    need_brake = NEED_BRAKE.intersection(names)
    if need_brake and not turbine.drivetrain.brake_torque:
        return f"{min(need_brake)} needs a shaft brake, and this turbine has none. Give it drivetrain.brake_torque."

    if script.opens_tips and not turbine.rotor.tip_brake:
        return "this turbine has no tip brakes. Give it rotor.tip_brake, or choose another event."
    return None


def _contradiction(script: EventScript) -> str | None:
    """Say which event cannot happen to a rotor that starts stopped."""
    if script.unfeathered and not script.passive:
        return "a stopped rotor with an unfeathered blade can have no other event and no yaw control. Remove them."
    if script.start == "locked":
        possible = WHILE_LOCKED
    elif script.produces:
        return None
    else:
        possible = WHILE_IDLING
    impossible = {name for name, _ in script.events} - possible
    if impossible:
        return (
            f"{min(impossible)} cannot happen to a rotor that is {script.start} from the start. Remove one of the two."
        )
    return None
