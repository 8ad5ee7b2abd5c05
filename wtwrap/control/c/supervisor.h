/* The supervisor: start-ups, stops, faults and yaw. */
#ifndef SUPERVISOR_H
#define SUPERVISOR_H

/* Take the settings, which have been read. The law has started. */
void supervisor_start(void);

/* One step, in which the law is called if the turbine produces. */
void supervisor_advance(const float *swap, double step);

/* Write the demands. */
void supervisor_demand(float *swap);

/* Returns, once, what the turbine did of its own accord, or NULL. */
const char *supervisor_alarm(void);

#endif
