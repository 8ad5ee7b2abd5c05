/* user_library.py writes the settings that name the library. */
#include "user_library.h"

#include <stdio.h>
#include <string.h>

#include "loader.h"
#include "settings.h"

typedef void (*Procedure)(float *swap, int *failure, const char *parameters, char *output_name, char *message);

static struct {
    char path[LONGEST_PATH], parameters[LONGEST_PATH], entry[256];
    int collective; /* it gives one pitch demand for all blades */
    void *handle;
    Procedure procedure;
    enum { FRESH, RUNNING, SUSPENDED } stage;
} library;

static void unload(void) {
    if (library.handle) close_library(library.handle);
    library.handle = NULL;
    library.stage = FRESH;
}

static const char *load(void) {
    static char problem[600];
    unload();
    if (!(library.handle = open_library(library.path))) {
        snprintf(problem, sizeof problem, "cannot load controller.library (%.500s)", loader_error());
        return problem;
    }
    library.procedure = (Procedure)find_procedure(library.handle, library.entry);
    if (library.procedure) return NULL;
    unload();
    return "does not find controller.procedure in controller.library";
}

const char *library_load(void) {
    unload();
    if (!setting_text("library_procedure", library.entry, sizeof library.entry)) return NULL;
    if (!setting_text("library", library.path, LONGEST_PATH)) return "has no usable path for library in its settings file";
    if (!setting_text("library_parameters", library.parameters, LONGEST_PATH) || !to_native_path(library.parameters))
        return "cannot pass the path of controller.parameters to the library. Move the file to a plainer path";
    library.collective = setting("library_is_collective", 0) != 0;
    return load();
}

int has_library(void) {
    return library.handle != NULL;
}

int library_is_running(void) {
    return library.stage == RUNNING;
}

/* The library sees the solver's own array, and the records that describe its call as if the solver had made it. */
static void call_with_status(const Call *call, float status) {
    float *swap = call->swap;
    float our_status = RECORD(STATUS), our_length = RECORD(FILE_NAME_LENGTH), our_kind = RECORD(PITCH_BY_BLADE);
    int blade;
    RECORD(STATUS) = status;
    RECORD(FILE_NAME_LENGTH) = (float)(strlen(library.parameters) + 1);
    if (library.collective) RECORD(PITCH_BY_BLADE) = 0;
    library.procedure(swap, call->failure, library.parameters, call->output_name, call->message);
    RECORD(STATUS) = our_status;
    RECORD(FILE_NAME_LENGTH) = our_length;
    RECORD(PITCH_BY_BLADE) = our_kind;
    for (blade = 0; blade < 3 && library.collective; blade++) RECORD(BLADE_PITCH_DEMAND + blade) = RECORD(PITCH_DEMAND);
}

/* A library keeps its state in static memory, and some refuse a second first call. So it is loaded again. */
static void renew(const Call *call) {
    const float *swap = call->swap;
    const char *problem;
    call_with_status(call, LAST_CALL);
    if (*call->failure < 0) return;
    *call->failure = 0;
    if ((problem = load())) {
        snprintf(call->message, (size_t)RECORD(MESSAGE_LENGTH), "The wtwrap controller %s.", problem);
        *call->failure = -1;
    }
}

void library_step(const Call *call) {
    const float *swap = call->swap;
    if (library.stage == SUSPENDED) renew(call);
    if (*call->failure < 0) return;
    call_with_status(call, library.stage == FRESH ? FIRST_CALL : RECORD(STATUS));
    library.stage = RUNNING;
}

void library_suspend(void) {
    if (library.stage == RUNNING) library.stage = SUSPENDED;
}

void library_pass(const Call *call) {
    const float *swap = call->swap;
    if (library.stage != FRESH) call_with_status(call, RECORD(STATUS));
    if (RECORD(STATUS) == LAST_CALL) unload();
}
