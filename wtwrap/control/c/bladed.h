/* Records of the swap array, numbered from 1 as the Bladed interface's documentation numbers them. */
#ifndef BLADED_H
#define BLADED_H

#define RECORD(number) swap[(number) - 1]

enum {
    /* From the solver */
    STATUS = 1, TIME = 2, INTERVAL = 3, PITCH = 4, ELECTRICAL_POWER = 15, GENERATOR_SPEED = 20, ROTOR_SPEED = 21,
    GENERATOR_TORQUE = 23, YAW_ERROR = 24, WIND_SPEED = 27, PITCH_BY_BLADE = 28, SECOND_PITCH = 33, THIRD_PITCH = 34,
    MESSAGE_LENGTH = 49, FILE_NAME_LENGTH = 50, FORE_AFT_ACCELERATION = 53, SIDE_ACCELERATION = 54, AZIMUTH = 60,
    NODDING_ACCELERATION = 83,
    /* To the solver */
    CONTACTOR = 35, BRAKE = 36, YAW_TORQUE = 41, BLADE_PITCH_DEMAND = 42, PITCH_DEMAND = 45, PITCH_RATE_DEMAND = 46,
    TORQUE_DEMAND = 47, YAW_RATE = 48, PITCH_OVERRIDE = 55, TORQUE_OVERRIDE = 56, LOGGED_CHANNELS = 65,
    YAW_CONTROL_KIND = 102, AIRFOIL_DEMAND = 120
};

enum { FIRST_CALL = 0, LAST_CALL = -1 }; /* of STATUS, which is positive in a time step */

/* One call from the solver, but for the name of the settings file. */
typedef struct {
    float *swap;
    int *failure; /* negative for an error, and positive for a message */
    char *output_name, *message;
} Call;

#endif
