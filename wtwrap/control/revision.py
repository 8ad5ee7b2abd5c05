"""Which revision of wtwrap's controller a case ran with, for the key under which its result is stored."""

from wtwrap.control.library import sources_digest

# Stored cases are keyed on this name: the hash of the one file that the controller first was.
FIRST_REVISION = "1feb5f37d68fa93fc0fa8243baf1e8bec1489e6f6fb39950dcfdf4a7d1e2cc8e"
# With no setting but these, the controller must do as that file did. tests/control/test_first_revision.py holds it so.
FIRST_SETTINGS = frozenset(
    """
    format filter_frequency minimum_speed rated_speed rated_torque maximum_torque_rate optimal_gain constant_power
    torque_proportional_gain torque_integral_gain fine_pitch maximum_pitch_rate pitch_proportional_gain
    pitch_integral_gain gain_halving_pitch initial_torque
    starts_idling start_pitch_rate stop_pitch_rate tip_speed_factor has_brake tip_opening_time short_circuit_torque
    short_circuit_time yaw_control yaw_rate vane_offset trip_speed
    at_start_up at_normal_stop at_emergency_stop at_idling at_parked at_grid_loss at_grid_loss_brake at_blade_stuck
    at_pitch_runaway at_feather_failure at_yaw_runaway at_short_circuit at_tip_brake_fault at_tip_brake_stop
    at_tip_brake_grid_loss
    """.split()  # noqa: SIM905
)


def law_revision(settings: str) -> str:
    """Name the controller's behaviour under a settings file: the first revision, or else the sources as they are."""
    names = {words[0] for line in settings.splitlines() if (words := line.split())}
    return FIRST_REVISION if names <= FIRST_SETTINGS else sources_digest()
