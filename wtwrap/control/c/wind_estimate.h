/* The wind over the rotor, from the torque that it gives, for the schedule of least pitch. */
#ifndef WIND_ESTIMATE_H
#define WIND_ESTIMATE_H

/* Take the settings, which have been read. Returns what is wrong, or NULL. */
const char *wind_estimate_start(void);

/* Returns the next estimate. `air_torque` is the air's on the rotor, referred to the generator. */
double estimate_wind(double air_torque, double anemometer, double step);

#endif
