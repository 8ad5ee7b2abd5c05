/* event_script.py writes the supervisor's settings. */
#include "supervisor.h"

#include <math.h>
#include <string.h>

#include "bladed.h"
#include "law.h"
#include "numbers.h"
#include "settings.h"

static const double GRID_LOSS_DELAY = 0.2; /* s, until the safety system acts */
static const double PITCH_DEVIATION = 5 * DEGREE, YAW_DEVIATION = 15 * DEGREE; /* from the demand: the turbine stops */
static const double YAW_DEADBAND = 8 * DEGREE, LARGEST_YAW_ERROR = 45 * DEGREE, VANE_LAG = 10;

/* These may be left out: the first are then zero, and the second never reached. */
#define OPTIONS(X) \
    X(starts_idling) X(start_pitch_rate) X(stop_pitch_rate) X(tip_speed_factor) X(has_brake) X(tip_opening_time) \
    X(short_circuit_torque) X(short_circuit_time) X(yaw_control) X(yaw_rate) X(vane_offset)
#define TRIGGERS(X) \
    X(trip_speed) X(at_start_up) X(at_normal_stop) X(at_emergency_stop) X(at_idling) X(at_parked) X(at_grid_loss) \
    X(at_grid_loss_brake) X(at_blade_stuck) X(at_pitch_runaway) X(at_feather_failure) X(at_yaw_runaway) \
    X(at_short_circuit) X(at_tip_brake_fault) X(at_tip_brake_stop) X(at_tip_brake_grid_loss)

static struct { OPTIONS(DECLARE) TRIGGERS(DECLARE) } set;

/* A stop gives way only to a later one in this list. An idling turbine is one that goes on stopping. */
enum mode { PRODUCING, STARTING, TIP_STOPPING, STOPPING, TRIPPED };

static struct {
    double time, first_pitch;
    double yaw_error; /* filtered */
    double yaw_rate, yaw_deviation, tips[3];
    double at_trip, at_brake, at_tips;
    enum mode mode;
    int connected, grid_lost, shorted, stuck, pitch_runs, yaw_runs, braked, parks, open_tips;
    const char *alarm;
} state;

/* Pitch towards fine, but not into stall, and ease off as the rotor nears rated speed. */
static void run_up(double wind_speed, double step) {
    double unstalled = atan2(wind_speed, 0.7 * set.tip_speed_factor * fmax(now.speed, 0)) - 20 * DEGREE;
    double wanted = clamp((rating.rated_speed - now.speed - 6 * now.acceleration) / (0.2 * rating.rated_speed), -1, 1);
    double lowest = fmax(law_lowest_pitch(), fmin(unstalled, now.pitch));
    now.pitch = clamp(now.pitch - wanted * set.start_pitch_rate * step, lowest, FEATHER);
    law_follow_pitch();
    if (now.speed >= rating.minimum_speed && !state.grid_lost) state.connected = 1;
    if (!state.connected) return;
    law_control_torque(step);
    if (now.pitch <= law_lowest_pitch() || now.speed > 0.97 * rating.rated_speed) state.mode = PRODUCING;
}

/* The generator follows the optimal curve down, and lets go below minimum speed. */
static void run_down(double step) {
    int slow = now.speed < 0.9 * rating.minimum_speed;
    double demand = slow ? 0 : fmin(now.torque, rating.optimal_gain * now.speed * now.speed);
    now.torque = towards(now.torque, demand, rating.maximum_torque_rate * step);
    if (now.torque <= 0) state.connected = 0;
    if (state.mode == TIP_STOPPING ? slow : state.parks && now.speed < 0.2 * rating.rated_speed) state.braked = 1;
}

static int due(double *time, double step) {
    if (state.time < *time - step / 2) return 0;
    *time = INFINITY;
    return 1;
}

static void stop(enum mode mode, const char *alarm) {
    if (mode <= state.mode) return;
    state.mode = mode;
    state.alarm = alarm;
    if (mode == TRIPPED) state.connected = state.pitch_runs = 0;
}

static void lose_grid(double *reaction) {
    state.connected = state.shorted = 0;
    state.grid_lost = 1;
    *reaction = state.time + GRID_LOSS_DELAY;
}

static void follow_script(double step) {
    if (due(&set.at_start_up, step) && state.mode >= TIP_STOPPING) {
        state.mode = STARTING;
        state.braked = state.parks = state.open_tips = state.grid_lost = 0;
        law_follow_torque();
    }
    if (due(&set.at_parked, step)) state.parks = 1;
    if (due(&set.at_normal_stop, step) | due(&set.at_idling, step) | state.parks) stop(STOPPING, NULL);
    if (due(&set.at_emergency_stop, step)) state.at_trip = state.at_brake = state.time;
    if (due(&set.at_grid_loss, step)) lose_grid(&state.at_trip);
    if (due(&set.at_grid_loss_brake, step)) {
        lose_grid(&state.at_trip);
        state.at_brake = state.at_trip;
    }
    if (due(&set.at_short_circuit, step) && state.connected) {
        state.shorted = 1;
        set.at_grid_loss = state.time + set.short_circuit_time;
    }
    if (due(&set.at_blade_stuck, step)) state.stuck = 1;
    if (due(&set.at_feather_failure, step)) {
        state.stuck = 1;
        state.at_trip = state.time;
    }
    if (due(&set.at_pitch_runaway, step)) state.pitch_runs = 1;
    if (due(&set.at_yaw_runaway, step)) state.yaw_runs = 1;
    if (due(&set.at_tip_brake_fault, step) && !state.open_tips) state.open_tips = 1;
    if (due(&set.at_tip_brake_stop, step)) state.at_tips = state.time;
    if (due(&set.at_tip_brake_grid_loss, step)) lose_grid(&state.at_tips);

    if (due(&state.at_trip, step)) stop(TRIPPED, NULL);
    if (due(&state.at_brake, step)) state.braked = 1;
    if (due(&state.at_tips, step)) {
        state.open_tips = 3;
        stop(TIP_STOPPING, NULL);
    }
}

/* The vane reads wrong by the case's yaw error, so the nacelle holds that error. */
static void control_yaw(double measured, double step) {
    double error = remainder(measured + set.vane_offset - state.yaw_error, 360 * DEGREE);
    state.yaw_error += step / VANE_LAG * error;
    if (state.yaw_runs) {
        state.yaw_rate = set.yaw_rate;
        state.yaw_deviation += set.yaw_rate * step;
        if (state.yaw_deviation < YAW_DEVIATION) return;
        state.yaw_runs = 0;
        state.yaw_rate = set.yaw_control = 0;
        stop(STOPPING, "stopped, as the nacelle did not follow its demand");
    } else if (set.yaw_control) {
        if (fabs(state.yaw_error) > YAW_DEADBAND) state.yaw_rate = copysign(set.yaw_rate, state.yaw_error);
        if (state.yaw_rate * state.yaw_error < 0) state.yaw_rate = 0;
        if (fabs(state.yaw_error) > LARGEST_YAW_ERROR) stop(STOPPING, "stopped on a large yaw error");
    }
}

void supervisor_advance(const float *swap, double step) {
    double pitch = now.pitch;
    int blade;
    state.time = RECORD(TIME);
    follow_script(step);
    if (RECORD(GENERATOR_SPEED) > set.trip_speed) stop(TRIPPED, "tripped on overspeed");
    if (fabs(state.first_pitch - pitch) > PITCH_DEVIATION) stop(STOPPING, "stopped, as a blade did not follow");
    control_yaw(RECORD(YAW_ERROR), step);

    if (state.mode == PRODUCING) {
        law_control_torque(step);
        law_control_pitch(step);
    } else if (state.mode == STARTING) {
        run_up(RECORD(WIND_SPEED), step);
    } else {
        run_down(step);
        if (state.mode == STOPPING) now.pitch = towards(pitch, FEATHER, set.stop_pitch_rate * step);
        if (state.mode == TRIPPED) now.pitch = towards(pitch, FEATHER, rating.maximum_pitch_rate * step);
    }
    if (state.pitch_runs) now.pitch = towards(pitch, rating.fine_pitch, rating.maximum_pitch_rate * step);
    if (!state.stuck) state.first_pitch = now.pitch;
    if (!state.connected) now.torque = 0;
    for (blade = 0; blade < 3 && set.tip_opening_time > 0; blade++)
        state.tips[blade] = towards(state.tips[blade], blade < state.open_tips, step / set.tip_opening_time);
}

void supervisor_start(void) {
#define ZERO(name) set.name = setting(#name, 0);
    OPTIONS(ZERO)
#define NEVER(name) set.name = setting(#name, INFINITY);
    TRIGGERS(NEVER)
    memset(&state, 0, sizeof state);
    state.first_pitch = now.pitch;
    state.at_trip = state.at_brake = state.at_tips = INFINITY;
    state.mode = set.starts_idling ? STOPPING : PRODUCING;
    state.connected = !set.starts_idling;
}

const char *supervisor_alarm(void) {
    const char *alarm = state.alarm;
    state.alarm = NULL;
    return alarm;
}

void supervisor_demand(float *swap) {
    int blade;
    for (blade = 0; blade < 3; blade++) {
        RECORD(BLADE_PITCH_DEMAND + blade) = (float)(blade ? now.pitch : state.first_pitch);
        if (set.tip_opening_time > 0) RECORD(AIRFOIL_DEMAND + blade) = (float)state.tips[blade];
    }
    RECORD(PITCH_DEMAND) = (float)now.pitch;
    RECORD(TORQUE_DEMAND) = (float)(state.shorted ? set.short_circuit_torque * rating.rated_torque : now.torque);
    RECORD(CONTACTOR) = (float)state.connected;
    RECORD(BRAKE) = (float)(state.braked && set.has_brake);
    RECORD(YAW_RATE) = (float)state.yaw_rate;
    RECORD(YAW_TORQUE) = RECORD(PITCH_RATE_DEMAND) = 0;
    RECORD(PITCH_OVERRIDE) = RECORD(TORQUE_OVERRIDE) = RECORD(LOGGED_CHANNELS) = 0;
}
