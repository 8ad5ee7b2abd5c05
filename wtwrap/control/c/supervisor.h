/* The supervisor: start-ups, stops, faults and yaw. */
#ifndef SUPERVISOR_H
#define SUPERVISOR_H

#include "bladed.h"

/* Take the settings, which have been read. The law has started, and any library is loaded. */
void supervisor_start(const Call *call);

/* One step, in which the law or the user's library is called if the turbine produces. */
void supervisor_advance(const Call *call, double step);

/* Write the demands. */
void supervisor_demand(float *swap);

/* Returns, once, what the turbine did of its own accord, or NULL. */
const char *supervisor_alarm(void);

#endif
