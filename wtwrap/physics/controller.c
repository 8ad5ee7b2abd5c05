/* A variable-speed, collective-pitch controller with the Bladed interface.
 *
 * tuning.py writes its settings, one "name value" to a line. Units are SI and radians; speeds and torques are the
 * generator's. docs/controller.md describes the control law.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

/* Records of the swap array, numbered from 1 as the interface's documentation numbers them. */
#define RECORD(number) swap[(number) - 1]
enum {
    STATUS = 1, INTERVAL = 3, PITCH = 4, GENERATOR_SPEED = 20, CONTACTOR = 35, BRAKE = 36, YAW_TORQUE = 41,
    BLADE_PITCH_DEMAND = 42, PITCH_DEMAND = 45, PITCH_RATE_DEMAND = 46, TORQUE_DEMAND = 47, YAW_RATE = 48,
    MESSAGE_LENGTH = 49, FILE_NAME_LENGTH = 50, PITCH_OVERRIDE = 55, TORQUE_OVERRIDE = 56, LOGGED_CHANNELS = 65
};

static const double SETTINGS_FORMAT = 1;
static const double FEATHER = 1.5707963267948966;
static const double OVERLOAD = 1.1;        /* the most torque, over rated */
static const double PITCHED = 0.0087;      /* half a degree past fine pitch: the generator then holds its rating */
static const double HANDOVER_SPEED = 0.1;  /* with no torque, pitching would start this far above rated speed */

#define SETTINGS(X) \
    X(format) X(filter_frequency) X(minimum_speed) X(rated_speed) X(rated_torque) X(maximum_torque_rate) \
    X(optimal_gain) X(constant_power) X(torque_proportional_gain) X(torque_integral_gain) X(fine_pitch) \
    X(maximum_pitch_rate) X(pitch_proportional_gain) X(pitch_integral_gain) X(gain_halving_pitch) X(initial_torque)

#define DECLARE(name) double name;
static struct { SETTINGS(DECLARE) } set;

static struct {
    double speed; /* filtered */
    double torque, torque_integral;
    double pitch, pitch_integral;
} state;

static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

static double towards(double value, double target, double most) {
    return clamp(target, value - most, value + most);
}

/* Returns what is wrong with the file, or NULL. */
static const char *read_settings(const char *path) {
    FILE *file = fopen(path, "r");
    char key[64];
    double value;
    if (!file) return "cannot open its settings file";
#define CLEAR(name) set.name = NAN;
    SETTINGS(CLEAR)
    while (fscanf(file, "%63s %lf", key, &value) == 2) {
#define ASSIGN(name) if (strcmp(key, #name) == 0) set.name = value;
        SETTINGS(ASSIGN)
    }
    fclose(file);
#define REQUIRE(name) if (!isfinite(set.name)) return "has no number for " #name " in its settings file";
    SETTINGS(REQUIRE)
    return set.format == SETTINGS_FORMAT ? NULL : "was given settings in another format";
}

static double rated_torque_at(double speed) {
    if (!set.constant_power) return set.rated_torque;
    return set.rated_torque * set.rated_speed / fmax(speed, set.rated_speed / OVERLOAD);
}

/* A PI loop holds minimum or rated speed, whichever is nearer. Between them it rests on the optimal curve. */
static void control_torque(double step) {
    double rated = rated_torque_at(state.speed);
    double optimal = fmin(set.optimal_gain * state.speed * state.speed, rated);
    int slow = state.speed < (set.minimum_speed + set.rated_speed) / 2;
    double error = state.speed - (slow ? set.minimum_speed : set.rated_speed);
    double low = slow ? 0 : optimal, high = slow ? optimal : rated;
    double demand;
    if (!slow && state.pitch > set.fine_pitch + PITCHED) low = rated;

    state.torque_integral = clamp(state.torque_integral + set.torque_integral_gain * error * step, low, high);
    demand = clamp(state.torque_integral + set.torque_proportional_gain * error, low, high);
    state.torque = towards(state.torque, demand, set.maximum_torque_rate * step);
}

/* While the generator has torque to spare, the set point is raised so that the two loops do not compete. */
static void control_pitch(double step) {
    double spare = fmax(0, 1 - state.torque / rated_torque_at(state.speed));
    double error = state.speed - set.rated_speed * (1 + HANDOVER_SPEED * spare);
    double schedule = 1 / (1 + fmax(0, state.pitch - set.fine_pitch) / set.gain_halving_pitch);
    double demand;

    state.pitch_integral += schedule * set.pitch_integral_gain * error * step;
    state.pitch_integral = clamp(state.pitch_integral, set.fine_pitch, FEATHER);
    demand = clamp(state.pitch_integral + schedule * set.pitch_proportional_gain * error, set.fine_pitch, FEATHER);
    state.pitch = towards(state.pitch, demand, set.maximum_pitch_rate * step);
}

static const char *start(const float *swap, const char *settings_file) {
    char path[4096];
    const char *problem;
    snprintf(path, sizeof path, "%.*s", (int)RECORD(FILE_NAME_LENGTH), settings_file);
    if ((problem = read_settings(path))) return problem;
    state.speed = RECORD(GENERATOR_SPEED);
    state.torque = state.torque_integral = set.initial_torque;
    state.pitch = state.pitch_integral = RECORD(PITCH);
    return NULL;
}

EXPORT void DISCON(float *swap, int *failure, const char *settings_file, const char *output_name, char *message) {
    double step = RECORD(INTERVAL);
    int blade;
    (void)output_name;
    *failure = 0;
    if (RECORD(STATUS) == 0) {
        const char *problem = start(swap, settings_file);
        if (problem) {
            snprintf(message, (size_t)RECORD(MESSAGE_LENGTH), "The wtwrap controller %s.", problem);
            *failure = -1;
            return;
        }
    } else if (RECORD(STATUS) > 0) {
        state.speed += (1 - exp(-set.filter_frequency * step)) * (RECORD(GENERATOR_SPEED) - state.speed);
        control_torque(step);
        control_pitch(step);
    }

    for (blade = 0; blade < 3; blade++) RECORD(BLADE_PITCH_DEMAND + blade) = (float)state.pitch;
    RECORD(PITCH_DEMAND) = (float)state.pitch;
    RECORD(TORQUE_DEMAND) = (float)state.torque;
    RECORD(CONTACTOR) = 1;
    RECORD(BRAKE) = RECORD(YAW_TORQUE) = RECORD(YAW_RATE) = RECORD(PITCH_RATE_DEMAND) = 0;
    RECORD(PITCH_OVERRIDE) = RECORD(TORQUE_OVERRIDE) = RECORD(LOGGED_CHANNELS) = 0;
}
