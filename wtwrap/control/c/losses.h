/* The drivetrain's tables of losses, which the solvers lack.
 *
 * The solver's generator is asked for the real one's torque plus the mechanical loss, so the shaft carries both.
 */
#ifndef LOSSES_H
#define LOSSES_H

/* Take the tables from the settings, which have been read. Returns what is wrong, or NULL. */
const char *losses_start(void);

/* The torque that resists the rotor, on the generator's shaft, when the generator has this one. */
double with_losses(double torque, double speed);

/* Before a controller is called: turn the solver's measured torque and power into the real generator's. */
void losses_measure(float *swap);

/* After it: add the mechanical loss to the torque that it demands. */
void losses_demand(float *swap);

#endif
