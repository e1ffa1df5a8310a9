/* Appends a user's text so that each kind of reader takes it as text and nothing more. */
#pragma once

#include "base/text.h"

/* For element content and quoted attributes, in HTML, SVG and XML. */
void escape_html(Text *out, const char *string);

/* One field. A leading = + - or @ gets an apostrophe, or spreadsheets would run it. */
void escape_csv(Text *out, const char *string);

/* A single-quoted gnuplot string on one line. Draw it with `noenhanced`. */
void escape_gnuplot(Text *out, const char *string);

/* For the inside of a double-quoted Graphviz label. */
void escape_dot(Text *out, const char *string);

/* Control characters become spaces, so that a name cannot drive the terminal. */
void escape_terminal(Text *out, const char *string);
