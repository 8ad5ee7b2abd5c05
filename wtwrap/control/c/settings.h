/* The settings file: a name and its value to a line. Units are SI and radians; speeds and torques are the generator's.
 *
 * The value is a number, a table's column of numbers parted by spaces, or a text in which %XX stands for a byte.
 * Of two lines with one name, the last counts.
 */
#ifndef SETTINGS_H
#define SETTINGS_H

enum { MOST_ROWS = 256 };

/* A function of one variable, by straight lines between its rows. */
typedef struct {
    int rows;
    double x[MOST_ROWS], y[MOST_ROWS];
} Table;

/* Returns what is wrong with the file, or NULL. */
const char *read_settings(const char *path);

/* The number of that name, or `otherwise` where the file has none. */
double setting(const char *name, double otherwise);

/* Copy the text of that name. Returns 0 if the file has none, or if it does not fit. */
int setting_text(const char *name, char *copy, int room);

/* Fill a table from two columns, the first rising. It has no rows if both are absent. Returns what is wrong, or NULL. */
const char *read_table(Table *table, const char *x_name, const char *y_name);

/* Beyond its ends a table keeps its first or last value. It must have a row. */
double table_at(const Table *table, double x);

#endif
