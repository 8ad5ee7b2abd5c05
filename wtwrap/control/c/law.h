/* What the supervisor asks of the control law. */
#ifndef LAW_H
#define LAW_H

#define RATINGS(X) \
    X(minimum_speed) X(rated_speed) X(rated_torque) X(maximum_torque_rate) X(optimal_gain) X(fine_pitch) \
    X(maximum_pitch_rate)

#define DECLARE(name) double name;
extern struct Ratings { RATINGS(DECLARE) } rating;

/* The generator's filtered motion, and the demands as they stand. The supervisor moves the demands too. */
extern struct Operation { double speed, acceleration, torque, pitch; } now;

/* Take the settings, which have been read, and the first measurements. Returns what is wrong, or NULL. */
const char *law_start(const float *swap);

/* Filter the measurements. Called first in every step, whoever is in control. */
void law_measure(const float *swap, double step);

/* One step of each loop. In production both are called, in this order; in a start-up, only the first. */
void law_control_torque(double step);
void law_control_pitch(double step);

/* The supervisor has set this demand, and the loop is to go on from it without a jump. */
void law_follow_torque(void);
void law_follow_pitch(void);

/* The least pitch in production at this moment, where a start-up ends. */
double law_lowest_pitch(void);

#endif
