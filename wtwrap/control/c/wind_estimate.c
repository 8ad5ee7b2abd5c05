#include "wind_estimate.h"

#include <math.h>
#include <stdio.h>

#include "filters.h"
#include "law.h"
#include "numbers.h"
#include "settings.h"

enum { MOST_PITCHES = 32 };
static const double SLOWEST = 0.9; /* of minimum speed: a slower rotor may be stalled or braked */

/* At each of evenly spaced pitches: the wind over the speed, by the torque over the speed squared. */
static Table wind_by_torque[MOST_PITCHES];
static int pitches;
static double first_pitch, pitch_step, filter_frequency, wind;

const char *wind_estimate_start(void) {
    double count = setting("estimator_pitches", 0);
    int index;
    first_pitch = setting("estimator_first_pitch", NAN);
    pitch_step = setting("estimator_pitch_step", NAN);
    filter_frequency = setting("estimator_frequency", NAN);
    wind = setting("initial_wind", NAN);
    if (!(count >= 2 && count <= MOST_PITCHES && pitch_step > 0 && filter_frequency > 0 && isfinite(first_pitch)))
        return "has a least pitch but no wind estimator in its settings file";
    pitches = (int)count;
    for (index = 0; index < pitches; index++) {
        char torques[40], winds[40];
        const char *problem;
        snprintf(torques, sizeof torques, "estimator_torques_%d", index);
        snprintf(winds, sizeof winds, "estimator_winds_%d", index);
        if ((problem = read_table(&wind_by_torque[index], torques, winds))) return problem;
        if (!wind_by_torque[index].rows) return "lacks a table of the wind estimator in its settings file";
    }
    return NULL;
}

static double wind_from_torque(double air_torque, double place) {
    int below = (int)clamp(place, 0, pitches - 2);
    double share = clamp(place - below, 0, 1);
    double coefficient = air_torque / (now.speed * now.speed);
    double less_pitched = table_at(&wind_by_torque[below], coefficient);
    double more_pitched = table_at(&wind_by_torque[below + 1], coefficient);
    return now.speed * (less_pitched + share * (more_pitched - less_pitched));
}

/* A rotor that is not producing says little of the wind, so the anemometer then stands in. */
double estimate_wind(double air_torque, double anemometer, double step) {
    double place = (now.pitch - first_pitch) / pitch_step;
    int producing = now.torque > 0 && now.speed > SLOWEST * rating.minimum_speed && place <= pitches - 1;
    double seen = producing ? wind_from_torque(air_torque, place) : anemometer;
    wind = isnan(wind) ? seen : first_order(wind, seen, filter_frequency, step);
    return wind;
}
