#include "pipeline/run/resume/survey.h"

#include <stdio.h>

#include "base/checksum.h"
#include "pipeline/run/resume/folder.h"

Status survey_add_task(Survey *survey, const char *id, double weight, const LakeEntry *entry,
                       Error *error) {
    Task task = {.number = survey->tasks.count, .weight = weight};
    snprintf(task.id, sizeof task.id, "%s", id);
    if (entry)
        task.entry = *entry;
    return ARRAY_PUSH(&survey->tasks, task) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status survey_add_file(Survey *survey, const char *kind, const char *path, Error *error) {
    Checksum checksum = {0};
    TRY(checksum_add_file(&checksum, path, error));
    /* Without its folder, so that the input may be moved between two starts. */
    const char *base = path_name(path);
    const char *name = arena_format(&survey->strings, "%s: %s", kind, base);
    for (int copy = 2; name && named_value(&survey->header.inputs, name); copy++)
        name = arena_format(&survey->strings, "%s: %s (%d)", kind, base, copy);
    if (!name)
        return FAIL_NO_MEMORY(error);
    return named_values_add(&survey->header.inputs, name, checksum_text(checksum).text,
                            &survey->strings, error);
}

Status survey_add_task_list(Survey *survey, const char *name, Error *error) {
    Checksum checksum = {0};
    for (int i = 0; i < survey->tasks.count; i++)
        checksum_add_string(&checksum, survey->tasks.items[i].id);
    return named_values_add(&survey->header.inputs, name, checksum_text(checksum).text,
                            &survey->strings, error);
}

void survey_drop_tasks(Survey *survey) {
    free(survey->tasks.items);
    survey->tasks.items = NULL;
    survey->tasks.count = survey->tasks.capacity = 0;
}

void survey_free(Survey *survey) {
    run_header_free(&survey->header);
    survey_drop_tasks(survey);
    arena_free(&survey->strings);
}
