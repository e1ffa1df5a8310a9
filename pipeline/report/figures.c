#include "pipeline/report/figures.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/escape.h"
#include "base/file.h"
#include "base/resource.h"
#include "pipeline/report/gnuplot.h"
#include "pipeline/report/tables.h"

enum { LONGEST_LEGEND_NAME = 60, LARGEST_SCRIPT_BYTES = 1 << 20 };

static const char *const figure_names[] = {"regret", "mean_regret", "savings", "solve_time"};
static const char *const formats[] = {"svg", "png", "pdf"};

/* Long names are paths and commands, which differ at the end. */
static void add_legend_name(Text *label, const char *name) {
    size_t length = strlen(name);
    if (length > LONGEST_LEGEND_NAME) {
        name += length - LONGEST_LEGEND_NAME;
        while (*name && utf8_character_length(name, strlen(name)) == 0)
            name++;
        text_add(label, "…");
    }
    /* gnuplot's SVG driver leaves "&#x" unescaped. A zero-width space keeps that plain text. */
    for (const char *entity; (entity = strstr(name, "&#x")); name = entity + 1)
        text_format(label, "%.*s&\u200b", (int)(entity - name), name);
    text_add(label, name);
}

static void add_planner(const Study *study, int planner, Text *script) {
    Text label = {0};
    add_legend_name(&label, study->planners.items[planner]);
    int failures = planner_failure_count(study, planner);
    if (failures > 0)
        text_format(&label, " (failed %d)", failures);
    text_format(script, "planner_name[%d] = ", planner + 1);
    escape_gnuplot(script, text_string(&label));
    text_add(script, "\n");
    script->out_of_memory |= label.out_of_memory;
    text_free(&label);
}

static void add_planner_list(const Study *study, const char *name, PlannerFilter *shows,
                             Text *script) {
    text_format(script, "%s = '", name);
    for (int planner = 0; planner < study->planners.count; planner++)
        if (shows(study, planner))
            text_format(script, " %d", planner + 1);
    text_add(script, "'\n");
}

static void describe_run(const Study *study, Text *script) {
    int count = study->planners.count;
    text_add(script, "# What the figures need to know of the run.\nset encoding utf8\ninputs = ");
    escape_gnuplot(script, study->inputs);
    text_format(script, "\ninstances = %d\nlakes = %d\nunproven = %d\n", study->compared.count,
                study->compared_lakes, study->unproven.count);
    text_format(script, "array planner_name[%d]\n", count > 0 ? count : 1);
    for (int planner = 0; planner < count; planner++)
        add_planner(study, planner, script);

    text_add(script, "# The planners that each figure shows, as places in that array.\n");
    add_planner_list(study, "planners", planner_is_compared, script);
    add_planner_list(study, "solvers", planner_is_solver, script);
    add_planner_list(study, "savers", planner_is_saver, script);
}

static Status set_aside_if_changed(const char *path, const char *script, Error *error) {
    Text found = {0}, aside = {0};
    Status status = PCCTP_OK;
    if (file_exists(path) && (file_read(path, LARGEST_SCRIPT_BYTES, &found, NULL) != PCCTP_OK ||
                              strcmp(text_string(&found), script) != 0)) {
        for (int copy = 1; copy == 1 || file_exists(text_string(&aside)); copy++) {
            text_clear(&aside);
            text_format(&aside, "%.*s.edited-%d.gp", (int)(strlen(path) - strlen(".gp")), path,
                        copy);
        }
        if (rename(path, text_string(&aside)) == 0)
            fprintf(stderr, "pcctp: %s was changed, and is kept as %s\n", path, aside.data);
        else
            status = FAIL(error, PCCTP_IO_FAILED, "cannot rename %s: %s", path, strerror(errno));
    }
    text_free(&found);
    text_free(&aside);
    return status;
}

static Status copy_scripts(const char *folder, Arena *paths, Error *error) {
    const char *prefix = "analysis/", *parts = arena_format(paths, "%s/parts", folder);
    TRY(parts ? file_make_folder(parts, error) : FAIL_NO_MEMORY(error));
    for (const Resource *script = resources; script->path; script++) {
        if (strncmp(script->path, prefix, strlen(prefix)) != 0)
            continue;
        const char *path = arena_format(paths, "%s/%s", folder, script->path + strlen(prefix));
        if (!path)
            return FAIL_NO_MEMORY(error);
        TRY(set_aside_if_changed(path, script->text, error));
        if (!file_exists(path))
            TRY(file_write(path, script->text, strlen(script->text), error));
    }
    return PCCTP_OK;
}

Status figures_write_scripts(const Study *study, const char *folder, Error *error) {
    Arena paths = {0};
    Text script = {0};
    describe_run(study, &script);
    const char *path = arena_format(&paths, "%s/run.gp", folder);
    Status status = path ? file_write_text(path, &script, error) : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK)
        status = copy_scripts(folder, &paths, error);
    text_free(&script);
    arena_free(&paths);
    return status;
}

/* One gnuplot for each format draws all the figures, under temporary names. */
typedef struct {
    const char *folder;
    Text suffix; /* of the temporary names */
    Gnuplot children[COUNT_OF(formats)];
    Arena strings;
} Drawing;

static Status start_format(Drawing *drawing, int format, Error *error) {
    const char *scripts[COUNT_OF(figure_names)];
    for (int i = 0; i < COUNT_OF(figure_names); i++)
        if (!(scripts[i] = arena_format(&drawing->strings, "%s.gp", figure_names[i])))
            return FAIL_NO_MEMORY(error);
    Text preamble = {0};
    text_format(&preamble, "format = '%s'; suffix = ", formats[format]);
    escape_gnuplot(&preamble, drawing->suffix.data);
    Status status = text_status(&preamble, error);
    if (status == PCCTP_OK)
        status =
            gnuplot_start(drawing->folder, preamble.data, (StringList){scripts, COUNT_OF(scripts)},
                          &drawing->children[format], error);
    text_free(&preamble);
    return status;
}

static Status finish_format(Drawing *drawing, int format, bool *installed, Error *error) {
    Status status = gnuplot_finish(&drawing->children[format], installed, error);
    for (int i = 0; i < COUNT_OF(figure_names) && *installed; i++) {
        const char *path = arena_format(&drawing->strings, "%s/%s.%s", drawing->folder,
                                        figure_names[i], formats[format]);
        const char *temporary =
            path ? arena_format(&drawing->strings, "%s%s", path, drawing->suffix.data) : NULL;
        if (!temporary)
            return FAIL_NO_MEMORY(error);
        if (status == PCCTP_OK)
            status = file_commit(temporary, path, error);
        else
            unlink(temporary);
    }
    if (status != PCCTP_OK)
        error_prefix(error, "the tables are written, but not the %s figures", formats[format]);
    return status;
}

Status figures_draw(const ReportOptions *options, const char *folder, bool *has_svg, Error *error) {
    *has_svg = false;
    if (options->figures == FIGURES_NONE)
        return PCCTP_OK;
    int format_count = options->figures == FIGURES_SVG ? 1 : COUNT_OF(formats);
    Drawing drawing = {.folder = folder};
    Status status = file_temporary_name("", &drawing.suffix, error);
    for (int format = 0; format < format_count && status == PCCTP_OK; format++)
        status = start_format(&drawing, format, error);

    bool installed = true;
    for (int format = 0; format < format_count && drawing.children[format].messages; format++) {
        Status drawn = finish_format(&drawing, format, &installed, status ? NULL : error);
        if (format == 0)
            *has_svg = installed && drawn == PCCTP_OK;
        status = status ? status : drawn;
    }
    if (!installed)
        fputs("pcctp: no figures were drawn, because gnuplot was not found. Install it (on Debian "
              "or Ubuntu: apt install gnuplot-nox), then run pcctp report.\n",
              stderr);
    text_free(&drawing.suffix);
    arena_free(&drawing.strings);
    return status;
}
