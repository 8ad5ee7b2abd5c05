/* Pitch in step with the tower top's fore-aft velocity, so that the thrust opposes the motion. */
#ifndef TOWER_DAMPING_H
#define TOWER_DAMPING_H

/* Take the settings, which have been read. Returns what is wrong, or NULL. */
const char *tower_damping_start(void);

int damps_tower(void);

void tower_damping_measure(const float *swap, double step);

/* What to add to the pitch that the speed loop asks for. */
double damping_pitch(double loop_pitch);

#endif
