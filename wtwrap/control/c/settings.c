#include "settings.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double SETTINGS_FORMAT = 1;

static char text[1 << 17];

static const char *past_blanks(const char *place) {
    return place + strspn(place, " \t");
}

/* Returns what follows the name on its last line, or NULL. */
static const char *value_of(const char *name) {
    size_t length = strlen(name);
    const char *line, *found = NULL;
    for (line = text; *line; line += strcspn(line, "\r\n"), line += strspn(line, "\r\n")) {
        line = past_blanks(line);
        if (strncmp(line, name, length) == 0 && isblank((unsigned char)line[length])) found = line + length;
    }
    return found;
}

/* Returns how many numbers the line has, of which the first `room` are kept. */
static int read_numbers(const char *name, double *numbers, int room) {
    const char *place = value_of(name);
    int count = 0;
    while (place && !isspace((unsigned char)*(place = past_blanks(place)))) {
        char *end;
        double number = strtod(place, &end);
        if (end == place) break;
        if (count < room) numbers[count] = number;
        count++;
        place = end;
    }
    return count;
}

const char *read_settings(const char *path) {
    FILE *file = fopen(path, "rb");
    size_t length;
    if (!file) return "cannot open its settings file";
    length = fread(text, 1, sizeof text - 1, file);
    fclose(file);
    text[length] = '\0';
    if (length == sizeof text - 1) return "was given a settings file that is too long";
    if (!isfinite(setting("format", NAN))) return "has no number for format in its settings file";
    return setting("format", NAN) == SETTINGS_FORMAT ? NULL : "was given settings in another format";
}

double setting(const char *name, double otherwise) {
    double number;
    return read_numbers(name, &number, 1) ? number : otherwise;
}

int setting_text(const char *name, char *copy, int room) {
    const char *place = value_of(name);
    int length = 0;
    if (!place) return 0;
    for (place = past_blanks(place); *place && *place != '\r' && *place != '\n'; place++) {
        if (length == room - 1) return 0;
        if (*place == '%' && isxdigit((unsigned char)place[1]) && isxdigit((unsigned char)place[2])) {
            char digits[3] = {place[1], place[2], '\0'};
            copy[length++] = (char)strtol(digits, NULL, 16);
            place += 2;
        } else {
            copy[length++] = *place;
        }
    }
    copy[length] = '\0';
    return length > 0;
}

const char *read_table(Table *table, const char *x_name, const char *y_name) {
    int row, rows = read_numbers(x_name, table->x, MOST_ROWS);
    table->rows = 0;
    if (rows > MOST_ROWS) return "has a table that is too long in its settings file";
    if (rows != read_numbers(y_name, table->y, MOST_ROWS)) return "has a table of unequal columns in its settings file";
    for (row = 1; row < rows; row++)
        if (!(table->x[row] > table->x[row - 1])) return "has a table that does not rise in its settings file";
    table->rows = rows;
    return NULL;
}

double table_at(const Table *table, double x) {
    int above = 0;
    double share;
    while (above < table->rows && table->x[above] < x) above++;
    if (above == 0) return table->y[0];
    if (above == table->rows) return table->y[above - 1];
    share = (x - table->x[above - 1]) / (table->x[above] - table->x[above - 1]);
    return table->y[above - 1] + share * (table->y[above] - table->y[above - 1]);
}
