/* Arithmetic that the law and the supervisor share. */
#ifndef NUMBERS_H
#define NUMBERS_H

#define DEGREE 0.017453292519943295
#define FEATHER (90 * DEGREE)

static inline double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

/* Move `value` to `target`, by no more than `most`. */
static inline double towards(double value, double target, double most) {
    return clamp(target, value - most, value + most);
}

#endif
