/* A band of speeds in which the turbine does not stay: the torque loop holds one limit, and then crosses. */
#ifndef EXCLUSION_ZONE_H
#define EXCLUSION_ZONE_H

/* The speeds between which the torque loop works. They are the same while a zone is crossed. */
typedef struct {
    double slowest, fastest;
} SpeedRange;

/* Take the settings, which have been read, and start on the side that the generator is on. */
const char *exclusion_zone_start(void);

/* Filter the air's torque on the rotor, referred to the generator. */
void exclusion_zone_measure(double air_torque, double step);

/* Go on from the side that the generator is on. */
void exclusion_zone_follow(void);

/* One step. With no zone, the range is from minimum to rated speed. */
SpeedRange allowed_speeds(double step);

#endif
