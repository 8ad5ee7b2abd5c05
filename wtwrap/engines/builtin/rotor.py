"""The blade elements, with their polars and steady induction as tables."""

import math
from functools import cached_property

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.builtin.blade import blade_points
from wtwrap.engines.builtin.kernel.system import PITCH_STEP, POLAR_STEP, Rotor, records
from wtwrap.engines.builtin.kernel.torsion import MOST_SHARE
from wtwrap.engines.builtin.options import BuiltinOptions
from wtwrap.engines.builtin.support import VECTOR
from wtwrap.model.airfoil import Airfoil, StallConstants
from wtwrap.model.base import column
from wtwrap.rotor.stall_constants import stall_constants
from wtwrap.rotor.station_airfoils import station_airfoils
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.structure.beam import tributary_lengths
from wtwrap.structure.blade_sections import torsion_frequency
from wtwrap.structure.blade_torsion import NODE, Nodes, beam_nodes

PITCHES_BELOW_FINE = 10
PITCH_ROWS = 116
INFLOW_COLUMNS = 257  # over the axial speed's share of the axial and the tangential, from 0 to 1
INFLOW_ANGLES = np.pi / 2 * np.linspace(0.999, 0.002, 300) ** 2  # falling, and closer together where they are small
AIR_STATE = dict.fromkeys(("inflow", "skew_direction"), VECTOR) | dict.fromkeys(
    ("axial_speed", "skew", "induction", "wake_known", "thrust", "torque", "nearness"), ()
)
ELEMENT_STATE = (
    dict.fromkeys(("arm", "inward", "inflow", "axial_wake", "swirl_wake", "normal", "forward", "coefficients"), VECTOR)
    | dict.fromkeys(("cos_twist", "sin_twist"), ())
    | dict.fromkeys(
        ("across", "lengthwise", "speed", "pitch_error", "turn", "attack", "known", "travel", "slope", "rate"), ()
    )
    | dict.fromkeys(("effective", "impulsive", "attached", "separating", "lagged_moment"), ())
    | dict.fromkeys(("unsteady", "angle", "angle_deficit", "rate_deficit", "slow_wake", "fast_wake"), ())
    | dict.fromkeys(("potential", "pressure_deficit", "point", "point_deficit", "suction", "suction_deficit"), ())
    | dict.fromkeys(("haste", "vortex", "vortex_feed", "vortex_age"), ())
)


class RotorTables:
    """The polars and the steady induction of each blade station, which the cases of a study share."""

    def __init__(self, sited: SitedTurbine) -> None:
        rotor = sited.turbine.rotor
        self.sited = sited
        self.stations = rotor.blade.aerodynamics
        self.pitch_errors = np.radians(rotor.pitch_errors)
        spare_rows = math.ceil(np.abs(self.pitch_errors).max() / PITCH_STEP)
        self.lowest_pitch = sited.operation.fine_pitch - (PITCHES_BELOW_FINE + spare_rows) * PITCH_STEP
        self.pitch_rows = PITCH_ROWS + 2 * spare_rows
        airfoils = station_airfoils(sited.turbine)
        self.stall = [stall_constants(airfoil) for airfoil in airfoils]
        self.polars = np.array(list(map(_polar_table, airfoils, self.stall)))

    @cached_property
    def induction(self) -> FloatArray:
        """The axial and the tangential induction, by station, pitch and inflow. The two end stations have none."""
        table = np.zeros((len(self.stations), self.pitch_rows, INFLOW_COLUMNS, 2))
        for index in range(1, len(self.stations) - 1):
            table[index] = self._station_induction(index)
        return table

    def _station_induction(self, index: int) -> FloatArray:
        """Solve momentum theory backwards: each inflow angle gives the one ratio of speeds that leads to it."""
        inflow = INFLOW_ANGLES[None, :]
        pitch = self.lowest_pitch + PITCH_STEP * np.arange(self.pitch_rows)[:, None]
        setting = pitch + np.radians(self.stations[index].twist)
        axial, swirl = self.sited.operation.rotor.induction(inflow, setting, np.array(index))
        tangential = swirl / np.maximum(1 - swirl, 1e-9)  # a'
        speed_ratio = (1 - swirl) * (1 - axial) / np.tan(inflow)  # of the tangential speed to the axial
        axial_share = np.where(axial < 1, 1 / (1 + np.maximum(speed_ratio, 0)), 0)  # past a = 1 is no windmill state
        axial_share = np.minimum.accumulate(axial_share, axis=1)  # of several angles with one ratio, the largest holds

        columns = np.linspace(0, 1, INFLOW_COLUMNS)
        table = np.zeros((self.pitch_rows, INFLOW_COLUMNS, 2))
        for row, shares in enumerate(axial_share):
            falling = (np.diff(shares, prepend=np.inf) < 0) & (shares > 0)
            for kind, factors in enumerate((axial, tangential)):
                table[row, :, kind] = np.interp(-columns, -shares[falling], factors[row, falling].clip(-1, 1))
        return table

    @cached_property
    def beams(self) -> Nodes:
        """The unloaded nodes by blade and station, or none where the blades do not twist."""
        rotor = self.sited.turbine.rotor
        if beam := rotor.blade.twisting_beam:
            return np.tile(beam_nodes(rotor.blade, beam, rotor.hub_radius), (rotor.blade_count, 1))
        return np.zeros((0, 0), NODE)

    def _twisting_share(self, step: float) -> float:
        """Return how far the twist goes towards balance in a step. It takes a radian of its own mode to get there."""
        beam = self.sited.turbine.rotor.blade.twisting_beam
        frequency = torsion_frequency(beam) if beam else None
        return min(1 - math.exp(-step * frequency), MOST_SHARE) if frequency else MOST_SHARE

    def rotor(self, options: BuiltinOptions, step: float, wake_lag: float, tip_brakes: bool = False) -> Rotor:
        """Return one case's rotor, with its lags at rest."""
        rotor = self.sited.turbine.rotor
        stations = self.stations
        span = column(stations, "span")
        chord = column(stations, "chord")
        twist = np.radians(column(stations, "twist"))
        lean = rotor.blade.lean
        reach = (rotor.hub_radius + span) / rotor.radius
        brake_drag = np.zeros(span.size)
        if tip_brakes:
            brake_drag[-1] = rotor.tip_brake_drag

        def constant(name: str) -> FloatArray:
            return np.array([getattr(constants, name) if constants else 0.0 for constants in self.stall])

        elements = records(
            (rotor.blade_count, span.size),
            ELEMENT_STATE,
            **blade_points(self.sited, span),
            reach=reach,
            wake_haste=1 / (0.39 - 0.26 * reach**2),  # Øye's first time constant over his second
            chord=chord,
            area=chord * tributary_lengths(span) / np.cos(lean),
            lean=lean,
            flap_offset=column(stations, "out_of_plane_offset"),
            edge_offset=column(stations, "in_plane_offset"),
            lift_slope=constant("normal_force_slope") * options.dynamic_stall,  # with none, the polar holds as it is
            zero_lift_angle=np.radians(constant("zero_lift_angle")),
            zero_lift_drag=constant("zero_lift_drag"),
            brake_drag=brake_drag,
            upper_critical=constant("upper_critical_force"),
            lower_critical=constant("lower_critical_force"),
        )
        # `turn` is towards feather, from where the design and the controller put a section.
        elements.turn = elements.pitch_error = self.pitch_errors[:, None]
        elements.cos_twist, elements.sin_twist = np.cos(twist + elements.turn), np.sin(twist + elements.turn)
        air = records(
            1,
            AIR_STATE,
            density=self.sited.site.air_density if options.air else 0.0,
            radius=rotor.radius,
            lowest_pitch=self.lowest_pitch,
            wake=options.wake,
            wake_share=1.0,
            # Other rotors are feathered by the time that they turn so slowly, and have no induction to lose.
            wake_fades=not self.sited.turbine.pitches or tip_brakes,
            dynamic_inflow=options.dynamic_inflow,
            wake_lag=0.0 if options.varying_lag else wake_lag,
            skewed_wake=options.skewed_wake,
            tower_influence=options.tower_influence,
            tower_shadow=options.tower_shadow,
            twisting_share=self._twisting_share(step),
        )
        return Rotor(air, elements, self.polars, self.induction, self.beams.copy())


def _polar_table(airfoil: Airfoil, constants: StallConstants | None) -> FloatArray:
    """Return the columns that `Rotor.polars` has, at even angles. The kernel adds the drag at zero lift itself."""
    angle = np.linspace(-np.pi, np.pi, round(2 * np.pi / POLAR_STEP) + 1)
    given = np.radians(column(airfoil.polar, "angle"))
    lift, drag, moment = (np.interp(angle, given, column(airfoil.polar, name)) for name in ("lift", "drag", "moment"))
    drag -= constants.zero_lift_drag if constants else 0.0
    normal_force = lift * np.cos(angle) + drag * np.sin(angle)
    chord_force = lift * np.sin(angle) - drag * np.cos(angle)
    return np.column_stack([normal_force, chord_force, moment, np.tan(angle).clip(-10, 10)])
