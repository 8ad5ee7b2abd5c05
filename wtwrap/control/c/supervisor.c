/* event_script.py writes the supervisor's settings, and docs/methods/supervisor.md describes it. */
#include "supervisor.h"

#include <math.h>
#include <string.h>

#include "bladed.h"
#include "law.h"
#include "numbers.h"
#include "settings.h"
#include "user_library.h"

static const double GRID_LOSS_DELAY = 0.2; /* s, until the safety system acts */
static const double PITCH_DEVIATION = 5 * DEGREE, YAW_DEVIATION = 15 * DEGREE; /* from the demand: the turbine stops */
static const double YAW_DEADBAND = 8 * DEGREE, LARGEST_YAW_ERROR = 45 * DEGREE, VANE_LAG = 10;

/* These may be left out: the first are then zero, and the second never reached. */
#define OPTIONS(X) \
    X(starts_idling) X(start_pitch_rate) X(stop_pitch_rate) X(tip_speed_factor) X(has_brake) X(tip_opening_time) \
    X(short_circuit_torque) X(short_circuit_time) X(yaw_control) X(yaw_rate) X(vane_offset) X(library_steers)
#define TRIGGERS(X) \
    X(trip_speed) X(at_start_up) X(at_normal_stop) X(at_emergency_stop) X(at_idling) X(at_parked) X(at_grid_loss) \
    X(at_grid_loss_brake) X(at_blade_stuck) X(at_pitch_runaway) X(at_feather_failure) X(at_yaw_runaway) \
    X(at_short_circuit) X(at_tip_brake_fault) X(at_tip_brake_stop) X(at_tip_brake_grid_loss) \
    X(stop_speed) X(at_all_blades_stuck) X(at_all_blades_stuck_fine)

static struct { OPTIONS(DECLARE) TRIGGERS(DECLARE) } set;

/* A stop gives way only to a later one in this list. An idling turbine is one that goes on stopping. */
enum mode { PRODUCING, STARTING, TIP_STOPPING, STOPPING, TRIPPED };

enum { BLADES = 3 };

static struct {
    double time;
    double asked[BLADES], pitches[BLADES]; /* what each blade is asked for, and what a fault leaves of that */
    double yaw_error; /* filtered */
    double yaw_rate, yaw_deviation, tips[BLADES];
    double at_trip, at_brake, at_tips;
    enum mode mode;
    int connected, grid_lost, shorted, pitch_runs, yaw_runs, braked, parks;
    int stuck, open_tips; /* how many blades, from the first */
    int sticks_at_fine;
    int pitch_joins, torque_joins; /* after a start-up, the demand is still on its way to the library's */
    float library_brake;           /* as it last demanded it */
    const char *alarm;
} state;

static int library_leads(void) {
    return has_library() && state.mode == PRODUCING;
}

/* Each blade goes on from its own pitch, as a library may have set them apart. */
static void pitch_towards(const double *from, double target, double most) {
    int blade;
    for (blade = 0; blade < BLADES; blade++) state.asked[blade] = towards(from[blade], target, most);
    now.pitch = state.asked[0];
}

static void pitch_alike(double step) {
    pitch_towards(state.asked, now.pitch, has_library() ? rating.maximum_pitch_rate * step : INFINITY);
}

/* Call the library, and keep its demands as ours, so that an event goes on from them. */
static void follow_library(const Call *call, double step) {
    const float *swap = call->swap;
    double most_pitch = state.pitch_joins ? rating.maximum_pitch_rate * step : INFINITY;
    double most_torque = state.torque_joins ? rating.maximum_torque_rate * step : INFINITY;
    double torque;
    int blade, apart = 0;
    library_step(call);
    for (blade = 0; blade < BLADES; blade++) {
        double pitch = RECORD(BLADE_PITCH_DEMAND + blade);
        state.asked[blade] = towards(state.asked[blade], pitch, most_pitch);
        apart |= state.asked[blade] != pitch;
    }
    now.pitch = state.asked[0];
    state.pitch_joins = apart;

    state.connected = RECORD(CONTACTOR) != 0 && !state.grid_lost;
    torque = state.connected ? RECORD(TORQUE_DEMAND) : 0;
    now.torque = towards(now.torque, torque, most_torque);
    state.torque_joins = state.connected && now.torque != torque;
    state.library_brake = RECORD(BRAKE);
    if (set.library_steers && set.yaw_control && !state.yaw_runs) state.yaw_rate = RECORD(YAW_RATE);
}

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
    library_suspend();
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
        state.library_brake = 0;
        state.pitch_joins = state.torque_joins = 1;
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
    if (due(&set.at_blade_stuck, step) && !state.stuck) state.stuck = 1;
    if (due(&set.at_feather_failure, step)) {
        if (!state.stuck) state.stuck = 1;
        state.at_trip = state.time;
    }
    if (due(&set.at_all_blades_stuck_fine, step)) state.sticks_at_fine = 1;
    if (due(&set.at_all_blades_stuck, step) | state.sticks_at_fine) state.stuck = BLADES;
    if (due(&set.at_pitch_runaway, step)) state.pitch_runs = 1;
    if (due(&set.at_yaw_runaway, step)) state.yaw_runs = 1;
    if (due(&set.at_tip_brake_fault, step) && !state.open_tips) state.open_tips = 1;
    if (due(&set.at_tip_brake_stop, step)) state.at_tips = state.time;
    if (due(&set.at_tip_brake_grid_loss, step)) lose_grid(&state.at_tips);

    if (due(&state.at_trip, step)) stop(TRIPPED, NULL);
    if (due(&state.at_brake, step)) state.braked = 1;
    if (due(&state.at_tips, step)) {
        state.open_tips = BLADES;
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
        state.yaw_rate = set.yaw_control = set.library_steers = 0;
        stop(STOPPING, "stopped, as the nacelle did not follow its demand");
    } else if (set.yaw_control && !(set.library_steers && library_leads())) {
        if (fabs(state.yaw_error) > YAW_DEADBAND) state.yaw_rate = copysign(set.yaw_rate, state.yaw_error);
        if (state.yaw_rate * state.yaw_error < 0) state.yaw_rate = 0;
        if (fabs(state.yaw_error) > LARGEST_YAW_ERROR) stop(STOPPING, "stopped on a large yaw error");
    }
}

static void protect(double speed) {
    if (speed > set.trip_speed) stop(TRIPPED, "tripped on overspeed");
    if (speed > set.stop_speed) stop(STOPPING, "stopped on overspeed");
    if (fabs(state.pitches[0] - state.asked[0]) > PITCH_DEVIATION) stop(STOPPING, "stopped, as a blade did not follow");
    if (state.mode == TRIPPED && state.stuck == BLADES) { /* with no blade to feather, only the brakes are left */
        state.braked = 1;
        state.open_tips = BLADES;
    }
}

static void move_blades(double step) {
    int blade;
    for (blade = 0; blade < BLADES; blade++) {
        double *pitch = &state.pitches[blade], *tip = &state.tips[blade];
        if (blade >= state.stuck) *pitch = state.asked[blade];
        if (state.sticks_at_fine) *pitch = towards(*pitch, rating.fine_pitch, rating.maximum_pitch_rate * step);
        if (set.tip_opening_time > 0) *tip = towards(*tip, blade < state.open_tips, step / set.tip_opening_time);
    }
}

void supervisor_advance(const Call *call, double step) {
    const float *swap = call->swap;
    double before[BLADES];
    memcpy(before, state.asked, sizeof before);
    state.time = RECORD(TIME);
    follow_script(step);
    protect(RECORD(GENERATOR_SPEED));
    control_yaw(RECORD(YAW_ERROR), step);

    if (library_leads()) {
        follow_library(call, step);
    } else if (state.mode == PRODUCING) {
        law_control_torque(step);
        law_control_pitch(step);
        pitch_alike(step);
    } else if (state.mode == STARTING) {
        run_up(RECORD(WIND_SPEED), step);
        pitch_alike(step);
    } else {
        run_down(step);
        if (state.mode == STOPPING) pitch_towards(before, FEATHER, set.stop_pitch_rate * step);
        if (state.mode == TRIPPED) pitch_towards(before, FEATHER, rating.maximum_pitch_rate * step);
    }
    if (state.pitch_runs) pitch_towards(before, rating.fine_pitch, rating.maximum_pitch_rate * step);
    if (!state.connected) now.torque = 0;
    move_blades(step);
}

void supervisor_start(const Call *call) {
    int blade;
#define ZERO(name) set.name = setting(#name, 0);
    OPTIONS(ZERO)
#define NEVER(name) set.name = setting(#name, INFINITY);
    TRIGGERS(NEVER)
    memset(&state, 0, sizeof state);
    state.at_trip = state.at_brake = state.at_tips = INFINITY;
    state.mode = set.starts_idling ? STOPPING : PRODUCING;
    state.connected = !set.starts_idling;
    for (blade = 0; blade < BLADES; blade++) state.asked[blade] = now.pitch;
    if (library_leads()) follow_library(call, 0);
    memcpy(state.pitches, state.asked, sizeof state.pitches);
}

const char *supervisor_alarm(void) {
    const char *alarm = state.alarm;
    state.alarm = NULL;
    return alarm;
}

static float torque_demand(void) {
    return (float)(state.shorted ? set.short_circuit_torque * rating.rated_torque : now.torque);
}

static void demand_yaw(float *swap) {
    RECORD(YAW_RATE) = (float)state.yaw_rate;
    RECORD(YAW_TORQUE) = 0;
    if (has_library()) RECORD(YAW_CONTROL_KIND) = 0; /* by rate, where the library may have steered by torque */
}

/* Leave the library's demands as they are, but for those that a fault changes. */
static void amend_demands(float *swap) {
    if (state.shorted || state.grid_lost || state.torque_joins) RECORD(TORQUE_DEMAND) = torque_demand();
    if (state.grid_lost) RECORD(CONTACTOR) = 0;
    if (state.yaw_runs || !set.library_steers) demand_yaw(swap);
}

void supervisor_demand(float *swap) {
    int blade;
    for (blade = 0; blade < BLADES; blade++) {
        RECORD(BLADE_PITCH_DEMAND + blade) = (float)state.pitches[blade];
        if (set.tip_opening_time > 0 && (state.tips[blade] > 0 || !library_is_running()))
            RECORD(AIRFOIL_DEMAND + blade) = (float)state.tips[blade];
    }
    if (library_is_running()) {
        amend_demands(swap);
        return;
    }
    RECORD(PITCH_DEMAND) = (float)now.pitch;
    RECORD(TORQUE_DEMAND) = torque_demand();
    RECORD(CONTACTOR) = (float)state.connected;
    RECORD(BRAKE) = state.braked && set.has_brake ? 1 : state.library_brake;
    demand_yaw(swap);
    RECORD(PITCH_RATE_DEMAND) = RECORD(PITCH_OVERRIDE) = RECORD(TORQUE_OVERRIDE) = RECORD(LOGGED_CHANNELS) = 0;
}
