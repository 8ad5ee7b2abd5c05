#include "losses.h"

#include <math.h>

#include "bladed.h"
#include "numbers.h"
#include "settings.h"

static Table torque_loss; /* by the generator's own torque */
static Table power_loss;  /* by the power that its shaft takes in */
static double creep_speed; /* below which friction fades, so that it never turns the rotor backwards */
static double added;       /* to the last demand */

const char *losses_start(void) {
    const char *problem = read_table(&torque_loss, "torque_loss_torques", "torque_losses");
    creep_speed = setting("creep_speed", 1);
    added = 0;
    return problem ? problem : read_table(&power_loss, "power_loss_powers", "power_losses");
}

double with_losses(double torque, double speed) {
    if (!torque_loss.rows) return torque;
    return torque + table_at(&torque_loss, torque) * clamp(speed / creep_speed, -1, 1);
}

void losses_measure(float *swap) {
    double resisting = RECORD(GENERATOR_TORQUE);
    RECORD(TORQUE_DEMAND) -= (float)added; /* a library need not write its demand at every call */
    if (added != 0 && resisting != 0) {
        RECORD(GENERATOR_TORQUE) = (float)(resisting - added);
        RECORD(ELECTRICAL_POWER) *= (float)(1 - added / resisting);
    }
    if (power_loss.rows && RECORD(ELECTRICAL_POWER) > 0) {
        double taken_in = RECORD(ELECTRICAL_POWER);
        RECORD(ELECTRICAL_POWER) = (float)fmax(taken_in - table_at(&power_loss, taken_in), 0);
    }
}

/* The solvers take no torque from a generator that is disconnected, so the rotor then turns without friction. */
void losses_demand(float *swap) {
    double torque = RECORD(TORQUE_DEMAND);
    if (!torque_loss.rows) return;
    added = RECORD(CONTACTOR) != 0 ? with_losses(torque, RECORD(GENERATOR_SPEED)) - torque : 0;
    RECORD(TORQUE_DEMAND) = (float)(torque + added);
}
