/* Low-pass filters, stable at any time step. Frequencies are in rad/s. */
#ifndef FILTERS_H
#define FILTERS_H

#include <math.h>

/* Returns the next output of a filter of first order. */
static inline double first_order(double output, double input, double frequency, double step) {
    return output + (1 - exp(-frequency * step)) * (input - output);
}

typedef struct {
    double frequency, damping_ratio;
    double output, rate;
} SecondOrder;

/* The trapezoidal rule, with the input held over the step. Returns the next output. */
static inline double second_order(SecondOrder *filter, double input, double step) {
    double stiffness = filter->frequency * filter->frequency;
    double resistance = filter->damping_ratio * filter->frequency * step + stiffness * step * step / 4;
    double push = stiffness * (input - filter->output) * step;
    double rate = (filter->rate * (1 - resistance) + push) / (1 + resistance);
    filter->output += (filter->rate + rate) / 2 * step;
    filter->rate = rate;
    return filter->output;
}

#endif
