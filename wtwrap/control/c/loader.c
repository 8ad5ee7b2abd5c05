#include "loader.h"

#ifdef _WIN32

#include <stdio.h>
#include <windows.h>

static int widen(const char *path, wchar_t wide[LONGEST_PATH]) {
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH) > 0;
}

void *open_library(const char *path) {
    wchar_t wide[LONGEST_PATH], whole[LONGEST_PATH];
    if (!widen(path, wide) || !GetFullPathNameW(wide, LONGEST_PATH, whole, NULL)) return NULL;
    return LoadLibraryExW(whole, NULL, LOAD_WITH_ALTERED_SEARCH_PATH); /* so that it finds the libraries beside it */
}

const char *loader_error(void) {
    static char text[40];
    snprintf(text, sizeof text, "Windows error %lu", GetLastError());
    return text;
}

AnyProcedure find_procedure(void *library, const char *name) {
    return (AnyProcedure)GetProcAddress(library, name);
}

void close_library(void *library) {
    FreeLibrary(library);
}

static int narrow(const wchar_t *wide, char path[LONGEST_PATH]) {
    BOOL lossy = FALSE;
    return WideCharToMultiByte(CP_ACP, WC_NO_BEST_FIT_CHARS, wide, -1, path, LONGEST_PATH, NULL, &lossy) && !lossy;
}

/* A name that the code page cannot spell may still have a short form that it can. */
int to_native_path(char path[LONGEST_PATH]) {
    wchar_t wide[LONGEST_PATH], short_form[LONGEST_PATH];
    if (GetACP() == CP_UTF8) return 1;
    if (!widen(path, wide)) return 0;
    return narrow(wide, path) || (GetShortPathNameW(wide, short_form, LONGEST_PATH) && narrow(short_form, path));
}

#else

#include <dlfcn.h>
#include <string.h>

void *open_library(const char *path) {
    return dlopen(path, RTLD_LAZY | RTLD_LOCAL);
}

const char *loader_error(void) {
    const char *reason = dlerror();
    return reason ? reason : "no reason is given";
}

AnyProcedure find_procedure(void *library, const char *name) {
    void *address = dlsym(library, name);
    AnyProcedure procedure;
    memcpy(&procedure, &address, sizeof procedure); /* ISO C has no cast between the two */
    return procedure;
}

void close_library(void *library) {
    dlclose(library);
}

int to_native_path(char path[LONGEST_PATH]) {
    (void)path;
    return 1;
}

#endif
