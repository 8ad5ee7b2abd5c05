/* A user's controller library, which the supervisor calls in place of the law. */
#ifndef USER_LIBRARY_H
#define USER_LIBRARY_H

#include "bladed.h"

/* Load the library that the settings name, if they name one. Returns what is wrong, or NULL. */
const char *library_load(void);

int has_library(void);

/* Whether it has had its first call, and has not been suspended since. */
int library_is_running(void);

/* Call it for one step. If it is not running, it starts afresh from the present measurements. */
void library_step(const Call *call);

/* The supervisor has taken over. */
void library_suspend(void);

/* Pass on a call that is no time step, such as the last. */
void library_pass(const Call *call);

#endif
