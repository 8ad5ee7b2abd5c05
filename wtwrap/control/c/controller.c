/* wtwrap's controller, with the Bladed interface. library.py compiles the files of this folder in one command. */
#include <stdio.h>

#include "bladed.h"
#include "law.h"
#include "losses.h"
#include "settings.h"
#include "supervisor.h"
#include "user_library.h"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

/* Returns what is wrong, or NULL. */
static const char *start(const Call *call, const char *settings_file) {
    const float *swap = call->swap;
    char path[4096];
    const char *problem;
    snprintf(path, sizeof path, "%.*s", (int)RECORD(FILE_NAME_LENGTH), settings_file);
    if ((problem = read_settings(path))) return problem;
    if ((problem = law_start(swap))) return problem;
    if ((problem = library_load())) return problem;
    supervisor_start(call);
    return NULL;
}

EXPORT void DISCON(float *swap, int *failure, const char *settings_file, char *output_name, char *message) {
    const Call call = {swap, failure, output_name, message};
    size_t room = (size_t)RECORD(MESSAGE_LENGTH);
    const char *alarm;
    *failure = 0;
    if (RECORD(STATUS) == FIRST_CALL) {
        const char *problem = start(&call, settings_file);
        if (problem) {
            snprintf(message, room, "The wtwrap controller %s.", problem);
            *failure = -1;
        }
    } else if (RECORD(STATUS) > 0) {
        losses_measure(swap);
        law_measure(swap, RECORD(INTERVAL));
        supervisor_advance(&call, RECORD(INTERVAL));
    } else {
        library_pass(&call);
    }
    if (*failure < 0) return;
    /* An alarm comes with a stop, and so never in a step in which the library has had its say. */
    if ((alarm = supervisor_alarm())) {
        snprintf(message, room, "Warning: at %.1f s the turbine %s.", RECORD(TIME), alarm);
        *failure = 1;
    }
    supervisor_demand(swap);
    losses_demand(swap);
}
