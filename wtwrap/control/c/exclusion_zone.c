#include "exclusion_zone.h"

#include <math.h>
#include <stddef.h>

#include "filters.h"
#include "law.h"
#include "losses.h"
#include "numbers.h"
#include "settings.h"

#define ZONE(X) X(lower_speed) X(upper_speed) X(rising_torque) X(falling_torque) X(crossing_rate) X(filter_frequency)

static struct { ZONE(DECLARE) } zone;
static struct {
    int present, above;
    double set_point; /* one limit, or on its way to it */
    double air_torque;
} state;

static double middle(void) {
    return (zone.lower_speed + zone.upper_speed) / 2;
}

const char *exclusion_zone_start(void) {
    state.present = isfinite(setting("zone_lower_speed", NAN));
    if (!state.present) return NULL;
#define REQUIRE(name) \
    if (!isfinite(zone.name = setting("zone_" #name, NAN))) \
        return "has no number for zone_" #name " in its settings file";
    ZONE(REQUIRE)
    state.air_torque = with_losses(now.torque, now.speed);
    exclusion_zone_follow();
    return NULL;
}

void exclusion_zone_measure(double air_torque, double step) {
    if (state.present) state.air_torque = first_order(state.air_torque, air_torque, zone.filter_frequency, step);
}

void exclusion_zone_follow(void) {
    state.above = now.speed > middle();
    state.set_point = state.above ? zone.upper_speed : zone.lower_speed;
}

/* A rotor that the generator could not keep from the zone's far limit stays there, and does not cross twice. */
static void choose_side(void) {
    int beyond = state.above ? now.speed < zone.lower_speed : now.speed > zone.upper_speed;
    int near_zone = state.above ? now.speed < (zone.upper_speed + rating.rated_speed) / 2 : 1;
    int wind_has_changed = state.above ? state.air_torque < zone.falling_torque : state.air_torque > zone.rising_torque;
    if (!beyond && !(wind_has_changed && near_zone)) return;
    state.above = !state.above;
    state.set_point = clamp(now.speed, zone.lower_speed, zone.upper_speed);
}

SpeedRange allowed_speeds(double step) {
    SpeedRange range = {rating.minimum_speed, rating.rated_speed};
    double limit;
    if (!state.present) return range;
    if (state.set_point == (state.above ? zone.upper_speed : zone.lower_speed)) choose_side();
    limit = state.above ? zone.upper_speed : zone.lower_speed;
    state.set_point = towards(state.set_point, limit, zone.crossing_rate * step);
    if (state.above || state.set_point != limit) range.slowest = state.set_point;
    if (!state.above || state.set_point != limit) range.fastest = state.set_point;
    return range;
}
