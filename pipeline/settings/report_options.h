#pragma once

#include "base/option.h"

typedef enum { FIGURES_ALL, FIGURES_SVG, FIGURES_NONE } FigureChoice;

typedef struct {
    int bootstrap_samples;
    FigureChoice figures;
    int maps;
} ReportOptions;

extern const OptionSection report_section;
