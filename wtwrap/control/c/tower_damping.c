#include "tower_damping.h"

#include <math.h>

#include "bladed.h"
#include "filters.h"
#include "numbers.h"
#include "settings.h"

enum { NACELLE_YAW = 37 };

static Table gain; /* rad of pitch for 1 m/s, by pitch */
static Table lead; /* rad, of the pitch over the velocity, by pitch */
static SecondOrder filter;
static double most_pitch;

const char *tower_damping_start(void) {
    const char *problem = read_table(&gain, "tower_damping_pitches", "tower_damping_gains");
    filter.frequency = setting("tower_frequency", 0);
    filter.damping_ratio = setting("tower_filter_damping_ratio", 0);
    filter.output = filter.rate = 0;
    most_pitch = setting("most_damping_pitch", 0);
    if (gain.rows && !(filter.frequency > 0 && filter.damping_ratio > 0 && most_pitch > 0))
        return "has gains but no filter for tower damping in its settings file";
    return problem ? problem : read_table(&lead, "tower_damping_pitches", "tower_damping_leads");
}

int damps_tower(void) {
    return gain.rows > 0;
}

/* The solvers measure along the tower's own axes, which do not turn with the nacelle. */
void tower_damping_measure(const float *swap, double step) {
    double yaw = RECORD(NACELLE_YAW);
    second_order(&filter, RECORD(FORE_AFT_ACCELERATION) * cos(yaw) + RECORD(SIDE_ACCELERATION) * sin(yaw), step);
}

/* At its own frequency the filter lags by a quarter turn, as an integral does, but it cannot drift. */
double damping_pitch(double loop_pitch) {
    double scale = 2 * filter.damping_ratio / filter.frequency;
    double angle = table_at(&lead, loop_pitch);
    double velocity = scale * (filter.output * cos(angle) + filter.rate / filter.frequency * sin(angle));
    return clamp(table_at(&gain, loop_pitch) * velocity, -most_pitch, most_pitch);
}
