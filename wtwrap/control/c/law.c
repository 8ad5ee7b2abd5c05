/* The control law in production: variable speed and collective pitch.
 *
 * tuning.py writes its settings, and docs/methods/control.md describes it.
 */
#include "law.h"

#include <math.h>
#include <string.h>

#include "bladed.h"
#include "numbers.h"
#include "settings.h"

static const double OVERLOAD = 1.1;       /* the most torque, over rated */
static const double PITCHED = 0.0087;     /* half a degree past fine pitch: the generator then holds its rating */
static const double HANDOVER_SPEED = 0.1; /* with no torque, pitching would start this far above rated speed */

#define TUNING(X) \
    X(filter_frequency) X(constant_power) X(torque_proportional_gain) X(torque_integral_gain) \
    X(pitch_proportional_gain) X(pitch_integral_gain) X(gain_halving_pitch) X(initial_torque)

struct Ratings rating;
struct Operation now;
static struct { TUNING(DECLARE) } set;
static struct { double torque_integral, pitch_integral; } state;

#define REQUIRE(place, name) \
    if (!isfinite(place.name = setting(#name, NAN))) return "has no number for " #name " in its settings file";
#define REQUIRE_RATING(name) REQUIRE(rating, name)
#define REQUIRE_TUNING(name) REQUIRE(set, name)

const char *law_start(const float *swap) {
    RATINGS(REQUIRE_RATING)
    TUNING(REQUIRE_TUNING)
    memset(&state, 0, sizeof state);
    now.speed = RECORD(GENERATOR_SPEED);
    now.acceleration = 0;
    now.torque = state.torque_integral = set.initial_torque;
    now.pitch = state.pitch_integral = RECORD(PITCH);
    return NULL;
}

void law_measure(const float *swap, double step) {
    double gain = 1 - exp(-set.filter_frequency * step);
    double change = gain * (RECORD(GENERATOR_SPEED) - now.speed);
    now.speed += change;
    now.acceleration += gain * (change / step - now.acceleration);
}

static double rated_torque_at(double speed) {
    if (!set.constant_power) return rating.rated_torque;
    return rating.rated_torque * rating.rated_speed / fmax(speed, rating.rated_speed / OVERLOAD);
}

/* A PI loop holds minimum or rated speed, whichever is nearer. Between them it rests on the optimal curve. */
void law_control_torque(double step) {
    double rated = rated_torque_at(now.speed);
    double optimal = fmin(rating.optimal_gain * now.speed * now.speed, rated);
    int slow = now.speed < (rating.minimum_speed + rating.rated_speed) / 2;
    double error = now.speed - (slow ? rating.minimum_speed : rating.rated_speed);
    double low = slow ? 0 : optimal, high = slow ? optimal : rated;
    double demand;
    if (!slow && now.pitch > rating.fine_pitch + PITCHED) low = rated;

    state.torque_integral = clamp(state.torque_integral + set.torque_integral_gain * error * step, low, high);
    demand = clamp(state.torque_integral + set.torque_proportional_gain * error, low, high);
    now.torque = towards(now.torque, demand, rating.maximum_torque_rate * step);
}

/* While the generator has torque to spare, the set point is raised so that the two loops do not compete. */
void law_control_pitch(double step) {
    double spare = fmax(0, 1 - now.torque / rated_torque_at(now.speed));
    double error = now.speed - rating.rated_speed * (1 + HANDOVER_SPEED * spare);
    double schedule = 1 / (1 + fmax(0, now.pitch - rating.fine_pitch) / set.gain_halving_pitch);
    double demand;

    state.pitch_integral += schedule * set.pitch_integral_gain * error * step;
    state.pitch_integral = clamp(state.pitch_integral, rating.fine_pitch, FEATHER);
    demand = clamp(state.pitch_integral + schedule * set.pitch_proportional_gain * error, rating.fine_pitch, FEATHER);
    now.pitch = towards(now.pitch, demand, rating.maximum_pitch_rate * step);
}

void law_follow_torque(void) {
    state.torque_integral = now.torque;
}

void law_follow_pitch(void) {
    state.pitch_integral = now.pitch;
}

double law_lowest_pitch(void) {
    return rating.fine_pitch;
}
