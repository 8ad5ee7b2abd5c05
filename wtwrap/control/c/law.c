/* The control law in production: variable speed and collective pitch.
 *
 * tuning.py writes its settings, and docs/methods/control.md describes it.
 */
#include "law.h"

#include <math.h>
#include <string.h>

#include "bladed.h"
#include "exclusion_zone.h"
#include "filters.h"
#include "losses.h"
#include "numbers.h"
#include "settings.h"
#include "tower_damping.h"
#include "wind_estimate.h"

static const double OVERLOAD = 1.1;       /* the most torque, over rated */
static const double PITCHED = 0.0087;     /* half a degree past the least pitch: the generator then holds its rating */
static const double HANDOVER_SPEED = 0.1; /* with no torque, pitching would start this far above rated speed */

#define TUNING(X) \
    X(filter_frequency) X(constant_power) X(torque_proportional_gain) X(torque_integral_gain) \
    X(pitch_proportional_gain) X(pitch_integral_gain) X(gain_halving_pitch) X(initial_torque)

struct Ratings rating;
struct Operation now;
static struct { TUNING(DECLARE) } set;
static double inertia; /* of all that turns, referred to the generator */
static Table proportional_gains, integral_gains; /* of the pitch loop, by pitch, where they are not the halving ones */
static Table least_pitches;                      /* by wind speed */
static SecondOrder speed_filter;                 /* in place of the one of first order, if it has a damping ratio */
static struct {
    double torque_integral, pitch_integral;
    double least_pitch;
    double damping_pitch; /* the tower damping's part of the pitch */
} state;

#define REQUIRE(place, name) \
    if (!isfinite(place.name = setting(#name, NAN))) return "has no number for " #name " in its settings file";
#define REQUIRE_RATING(name) REQUIRE(rating, name)
#define REQUIRE_TUNING(name) REQUIRE(set, name)

/* Each of these is absent unless the model asks for it. */
static const char *start_options(void) {
    const char *problem;
    inertia = setting("inertia", 0);
    speed_filter = (SecondOrder){set.filter_frequency, setting("filter_damping_ratio", 0), now.speed, 0};
    if ((problem = losses_start())) return problem;
    if ((problem = read_table(&proportional_gains, "gain_pitches", "pitch_proportional_gains"))) return problem;
    if ((problem = read_table(&integral_gains, "gain_pitches", "pitch_integral_gains"))) return problem;
    if ((problem = read_table(&least_pitches, "least_pitch_winds", "least_pitches"))) return problem;
    if (least_pitches.rows && (problem = wind_estimate_start())) return problem;
    if ((problem = tower_damping_start())) return problem;
    return exclusion_zone_start();
}

const char *law_start(const float *swap) {
    RATINGS(REQUIRE_RATING)
    TUNING(REQUIRE_TUNING)
    memset(&state, 0, sizeof state);
    now.speed = RECORD(GENERATOR_SPEED);
    now.acceleration = 0;
    now.torque = state.torque_integral = set.initial_torque;
    now.pitch = state.pitch_integral = RECORD(PITCH);
    state.least_pitch = rating.fine_pitch;
    return start_options();
}

void law_measure(const float *swap, double step) {
    double gain = 1 - exp(-set.filter_frequency * step);
    double change = gain * (RECORD(GENERATOR_SPEED) - now.speed);
    double air_torque;
    if (speed_filter.damping_ratio > 0) change = second_order(&speed_filter, RECORD(GENERATOR_SPEED), step) - now.speed;
    now.speed += change;
    now.acceleration += gain * (change / step - now.acceleration);

    air_torque = with_losses(now.torque, now.speed) + inertia * now.acceleration;
    if (least_pitches.rows)
        state.least_pitch = table_at(&least_pitches, estimate_wind(air_torque, RECORD(WIND_SPEED), step));
    if (damps_tower()) tower_damping_measure(swap, step);
    exclusion_zone_measure(air_torque, step);
}

/* The pitch as the speed loop has set it. */
static double loop_pitch(void) {
    return now.pitch - state.damping_pitch;
}

static double rated_torque_at(double speed) {
    if (!set.constant_power) return rating.rated_torque;
    return rating.rated_torque * rating.rated_speed / fmax(speed, rating.rated_speed / OVERLOAD);
}

/* A PI loop holds the slowest or the fastest speed, whichever is nearer. Between them it rests on the optimal curve. */
void law_control_torque(double step) {
    double rated = rated_torque_at(now.speed);
    double optimal = fmin(rating.optimal_gain * now.speed * now.speed, rated);
    SpeedRange range = allowed_speeds(step);
    int slow = now.speed < (range.slowest + range.fastest) / 2;
    double middle = (rating.minimum_speed + rating.rated_speed) / 2;
    int near_rated = range.fastest == rating.rated_speed && now.speed >= fmax(middle, range.slowest);
    double error = now.speed - (slow ? range.slowest : range.fastest);
    double low = slow ? 0 : optimal, high = slow ? optimal : rated;
    double demand;
    if (range.slowest == range.fastest) { /* an exclusion zone is being crossed, with any torque */
        low = 0;
        high = rated;
    }
    if (near_rated && loop_pitch() > state.least_pitch + PITCHED) low = high = rated;

    state.torque_integral = clamp(state.torque_integral + set.torque_integral_gain * error * step, low, high);
    demand = clamp(state.torque_integral + set.torque_proportional_gain * error, low, high);
    now.torque = towards(now.torque, demand, rating.maximum_torque_rate * step);
}

typedef struct {
    double proportional, integral;
} Gains;

static Gains pitch_gains(double pitch) {
    double schedule = 1 / (1 + fmax(0, pitch - rating.fine_pitch) / set.gain_halving_pitch);
    if (integral_gains.rows) return (Gains){table_at(&proportional_gains, pitch), table_at(&integral_gains, pitch)};
    return (Gains){schedule * set.pitch_proportional_gain, schedule * set.pitch_integral_gain};
}

/* The damping may dip below the schedule of least pitch, but never below fine pitch. */
static void pitch_with_damping(double wanted_by_loop, double most_change) {
    double demand = clamp(wanted_by_loop + damping_pitch(wanted_by_loop), rating.fine_pitch, FEATHER);
    now.pitch = towards(now.pitch, demand, most_change);
    state.damping_pitch = now.pitch - wanted_by_loop;
}

/* While the generator has torque to spare, the set point is raised so that the two loops do not compete. */
void law_control_pitch(double step) {
    double spare = fmax(0, 1 - now.torque / rated_torque_at(now.speed));
    double error = now.speed - rating.rated_speed * (1 + HANDOVER_SPEED * spare);
    double most_change = rating.maximum_pitch_rate * step;
    Gains gains = pitch_gains(loop_pitch());
    double demand;

    state.pitch_integral = clamp(state.pitch_integral + gains.integral * error * step, state.least_pitch, FEATHER);
    demand = clamp(state.pitch_integral + gains.proportional * error, state.least_pitch, FEATHER);
    demand = towards(loop_pitch(), demand, most_change);
    if (damps_tower()) pitch_with_damping(demand, most_change);
    else now.pitch = demand;
}

void law_follow_torque(void) {
    state.torque_integral = now.torque;
    exclusion_zone_follow();
}

void law_follow_pitch(void) {
    state.pitch_integral = now.pitch;
    state.damping_pitch = 0;
}

double law_lowest_pitch(void) {
    return state.least_pitch;
}
