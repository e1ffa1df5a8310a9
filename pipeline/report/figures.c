#include "pipeline/report/figures.h"

#include <string.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/escape.h"
#include "base/file.h"
#include "pipeline/report/tables.h"

#define SCRIPT_SOURCE "analysis/"
#define SHARED_PARTS SCRIPT_SOURCE "parts/"

static const char *run_figure_names[] = {"regret", "mean_regret", "savings", "solve_time", "gap"};
const StringList run_figures = {run_figure_names, COUNT_OF(run_figure_names)};
static const char *const formats[FIGURE_FORMATS] = {"svg", "png", "pdf"};

int figures_format_count(const ReportOptions *options) {
    if (options->figures == FIGURES_NONE)
        return 0;
    return options->figures == FIGURES_SVG ? 1 : FIGURE_FORMATS;
}

const char *figures_picture_name(const char *figure, int format, Arena *arena) {
    return arena_format(arena, "figures/%s.%s", figure, formats[format]);
}

const char *figures_script_name(const Resource *script, Arena *arena) {
    return arena_format(arena, "figures/%s", script->path + strlen(SCRIPT_SOURCE));
}

bool figures_is_script(StringList figures, const Resource *resource) {
    for (int i = 0; i < figures.count; i++) {
        char path[64];
        snprintf(path, sizeof path, SCRIPT_SOURCE "%s.gp", figures.items[i]);
        if (strcmp(resource->path, path) == 0)
            return true;
    }
    return strncmp(resource->path, SHARED_PARTS, strlen(SHARED_PARTS)) == 0;
}

/* Long names are paths and commands, which differ at the end. */
static void add_shown_part(Text *label, const char *name, size_t most_bytes) {
    size_t length = strlen(name);
    if (length > most_bytes) {
        name += length - most_bytes;
        while (*name && utf8_character_length(name, strlen(name)) == 0)
            name++;
        text_add(label, "…");
    }
    /* gnuplot's SVG driver leaves "&#x" unescaped. A zero-width space keeps that plain text. */
    for (const char *entity; (entity = strstr(name, "&#x")); name = entity + 1)
        text_format(label, "%.*s&\u200b", (int)(entity - name), name);
    text_add(label, name);
}

static void add_label(Text *script, const char *text, size_t most_bytes, int failures) {
    Text label = {0};
    add_shown_part(&label, text, most_bytes);
    if (failures > 0)
        text_format(&label, " (failed %d)", failures);
    escape_gnuplot(script, text_string(&label));
    script->out_of_memory |= label.out_of_memory;
    text_free(&label);
}

void figures_add_label(Text *script, const char *text, size_t most_bytes) {
    add_label(script, text, most_bytes, 0);
}

static void add_planner(const Study *study, int planner, Text *script) {
    text_format(script, "planner_name[%d] = ", planner + 1);
    add_label(script, study->planners.items[planner], LONGEST_LEGEND_NAME,
              planner_failure_count(study, planner));
    text_add(script, "\n");
}

static void add_planner_list(const Study *study, const char *name, PlannerFilter *shows,
                             Text *script) {
    text_format(script, "%s = '", name);
    for (int planner = 0; planner < study->planners.count; planner++)
        if (shows(study, planner))
            text_format(script, " %d", planner + 1);
    text_add(script, "'\n");
}

void figures_describe_run(const Study *study, Text *script) {
    int count = study->planners.count;
    text_add(script, RUN_SCRIPT_HEADING "set encoding utf8\ninputs = ");
    escape_gnuplot(script, study->inputs);
    text_format(script, "\ninstances = %d\nlakes = %d\nunproven = %d\n", study->compared.count,
                study->compared_lakes, study->caveats.unproven);
    text_format(script, "sampled = %d\nheuristic = %d\n", study->caveats.sampled,
                study->caveats.heuristic);
    text_format(script, "array planner_name[%d]\n", count > 0 ? count : 1);
    for (int planner = 0; planner < count; planner++)
        add_planner(study, planner, script);

    text_add(script, "# The planners that each figure shows, as places in that array.\n");
    add_planner_list(study, "planners", planner_is_compared, script);
    add_planner_list(study, "solvers", planner_is_solver, script);
    add_planner_list(study, "savers", planner_is_saver, script);
    add_planner_list(study, "bounded", planner_has_gap, script);
}

static Status copy_scripts(StringList figures, OwnFiles *files, Arena *names, Error *error) {
    for (const Resource *script = resources; script->path; script++) {
        if (!figures_is_script(figures, script))
            continue;
        const char *name = figures_script_name(script, names);
        if (!name)
            return FAIL_NO_MEMORY(error);
        TRY(own_files_write(files, name, script->text, strlen(script->text), error));
    }
    return PCCTP_OK;
}

Status figures_write_scripts(StringList figures, const Text *run_script, OwnFiles *files,
                             Error *error) {
    TRY(text_status(run_script, error));
    TRY(own_files_write(files, RUN_SCRIPT, run_script->data, run_script->length, error));
    Arena names = {0};
    Status status = copy_scripts(figures, files, &names, error);
    arena_free(&names);
    return status;
}

static Status start_format(Drawing *drawing, int format, Error *error) {
    StringList figures = drawing->figures;
    const char **scripts = ARENA_NEW(&drawing->strings, const char *, figures.count);
    for (int i = 0; i < figures.count; i++)
        if (!scripts || !(scripts[i] = arena_format(&drawing->strings, "%s.gp", figures.items[i])))
            return FAIL_NO_MEMORY(error);
    Text preamble = {0};
    text_format(&preamble, "format = '%s'; suffix = ", formats[format]);
    escape_gnuplot(&preamble, drawing->suffix.data);
    Status status = text_status(&preamble, error);
    if (status == PCCTP_OK)
        status = gnuplot_start(drawing->folder, preamble.data, (StringList){scripts, figures.count},
                               &drawing->children[format], error);
    text_free(&preamble);
    return status;
}

static Status keep_picture(OwnFiles *files, const char *name, const char *temporary, Error *error) {
    Text picture = {0};
    Status status = file_read(temporary, LARGEST_FIGURE_BYTES, &picture, error);
    if (status == PCCTP_OK)
        status = own_files_write(files, name, picture.data, picture.length, error);
    text_free(&picture);
    return status;
}

static Status finish_format(Drawing *drawing, int format, bool *installed, Error *error) {
    Status status = gnuplot_finish(&drawing->children[format], installed, error);
    for (int i = 0; i < drawing->figures.count && *installed; i++) {
        const char *name =
            figures_picture_name(drawing->figures.items[i], format, &drawing->strings);
        const char *temporary =
            name ? arena_format(&drawing->strings, "%s/%s%s", drawing->files->folder, name,
                                drawing->suffix.data)
                 : NULL;
        if (!temporary)
            return FAIL_NO_MEMORY(error);
        if (status == PCCTP_OK)
            status = keep_picture(drawing->files, name, temporary, error);
        unlink(temporary);
    }
    if (status != PCCTP_OK)
        error_prefix(error, "the tables are written, but not the %s figures", formats[format]);
    return status;
}

void figures_start(StringList figures, const ReportOptions *options, OwnFiles *files,
                   Drawing *drawing) {
    *drawing = (Drawing){figures, files, .is_installed = true};
    Error *error = &drawing->error;
    drawing->folder = arena_format(&drawing->strings, "%s/figures", files->folder);
    drawing->status =
        drawing->folder ? file_temporary_name("", &drawing->suffix, error) : FAIL_NO_MEMORY(error);
    for (int i = 0; i < figures_format_count(options) && drawing->status == PCCTP_OK; i++)
        drawing->status = start_format(drawing, i, error);
}

static bool wait_for_format(Drawing *drawing, int format) {
    if (!drawing->children[format].messages)
        return false;
    Status status = finish_format(drawing, format, &drawing->is_installed,
                                  drawing->status == PCCTP_OK ? &drawing->error : NULL);
    if (drawing->status == PCCTP_OK)
        drawing->status = status;
    return drawing->is_installed && status == PCCTP_OK;
}

bool figures_wait_for_svg(Drawing *drawing) {
    return wait_for_format(drawing, 0);
}

Status figures_finish(Drawing *drawing, Error *error) {
    for (int format = 0; format < FIGURE_FORMATS; format++)
        wait_for_format(drawing, format);
    if (!drawing->is_installed)
        fputs("pcctp: no figures were drawn, because gnuplot was not found. Install it (on Debian "
              "or Ubuntu: apt install gnuplot-nox), then run pcctp report.\n",
              stderr);
    text_free(&drawing->suffix);
    arena_free(&drawing->strings);
    return drawing->status == PCCTP_OK ? PCCTP_OK
                                       : FAIL(error, drawing->status, "%s", drawing->error.message);
}
