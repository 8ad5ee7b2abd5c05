/* Loading a shared library on each system. Paths are UTF-8 on Windows, and the file system's own bytes elsewhere. */
#ifndef LOADER_H
#define LOADER_H

enum { LONGEST_PATH = 4096 }; /* bytes */

typedef void (*AnyProcedure)(void);

/* Returns NULL if it fails, and loader_error then says why. */
void *open_library(const char *path);
const char *loader_error(void);

AnyProcedure find_procedure(void *library, const char *name);
void close_library(void *library);

/* Rewrite a path as a library's own `fopen` takes it. Returns 0 if it cannot be. */
int to_native_path(char path[LONGEST_PATH]);

#endif
