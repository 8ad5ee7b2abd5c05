"""A small library with the Bladed interface, which stands for a user's."""

import subprocess

from wtwrap.control.library import SUFFIX, _compilers

# It regulates the NREL 5 MW by the gains of NREL/TP-500-38060, with each blade `apart` from the one before. Like ROSCO,
# it refuses a second first call. It writes what it was called with beside its parameters.
SOURCE = r"""
#include <math.h>
#include <stdio.h>
#include <string.h>
#ifdef _WIN32
__declspec(dllexport)
#endif
void CONTROL(float *swap, int *failure, const char *parameters, char *name, char *message) {
    static double apart, yaw_rate, fails_at, integral, speed;
    static int started;
    double error, pitch, schedule = 1 / (1 + integral / 0.11);
    char path[4200];
    FILE *file;
    if (swap[0] <= 0) {
        snprintf(path, sizeof path, "%.*s.calls", (int)swap[49] - 1, parameters);
        file = fopen(path, "a");
        fprintf(file, "%g %g\n", swap[0], swap[1]);
        fclose(file);
    }
    if (swap[0] == 0) {
        file = fopen(parameters, "r");
        if (started++ || fscanf(file, "%lf %lf %lf", &apart, &yaw_rate, &fails_at) != 3) *failure = -1;
        fclose(file);
        integral = swap[3], speed = swap[19];
    }
    speed += 1.57 * swap[2] * (swap[19] - speed);
    error = speed - 122.91;
    integral = fmax(0, integral + schedule * 0.00807 * error * swap[2]);
    pitch = swap[44] = fmax(0, integral + schedule * 0.0188 * error);
    for (int blade = 0; blade < 3 && swap[27] == 1; blade++) swap[41 + blade] = pitch + blade * apart;
    swap[34] = 1;
    swap[46] = pitch > 0.02 ? 40000 : fmin(2.5 * speed * speed, 40000);
    swap[47] = yaw_rate;
    swap[149] = swap[1] + strlen(name);
    if (swap[1] == 1) *failure = 1, strcpy(message, "Warning: one second has passed.");
    if (swap[1] >= fails_at) *failure = -1, strcpy(message, "too hot");
}
"""


def build(folder):
    """Compile it in a folder with an awkward name, and return its path."""
    library = folder / "contrôle 100% #1" / f"mío{SUFFIX}"
    library.parent.mkdir()
    (folder / "mine.c").write_text(SOURCE)
    command = [*_compilers()[0], "-std=c99", "-shared", "-fPIC", "-o", f"built{SUFFIX}", "mine.c", "-lm"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return (folder / f"built{SUFFIX}").rename(library)


def parameters(folder, apart=0.0, yaw_rate=0.0, fails_at=1e9):
    path = folder / "año 1.in"
    path.write_text(f"{apart} {yaw_rate} {fails_at}")
    return path


def calls(parameters_file):
    """Return the status and time of each call that was no time step."""
    record = parameters_file.with_name(parameters_file.name + ".calls")
    return [tuple(map(float, line.split())) for line in record.read_text().splitlines()] if record.exists() else []
