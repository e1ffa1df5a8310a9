#include "pipeline/run/resume/manifest.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <gdal.h>
#include <zlib.h>

#include "base/checksum.h"
#include "base/file.h"
#include "base/resource.h"
#include "config.h"
#include "evaluate/evaluation.h"
#include "pipeline/run/resume/inventory.h"
#include "pipeline/run/resume/shard.h"
#include "pipeline/run/resume/stored_settings.h"
#include "store/results_writer.h"
#include "water/masker.h"

static const char identity_name[] = "run id";

RunStage input_stage(const char *name) {
    static const struct {
        const char *prefix;
        RunStage stage;
    } kinds[] = {{"list of lakes", STAGE_CHOICE},
                 {"lakes.path", STAGE_LAKES},
                 {"wind.path", STAGE_GRAPHS},
                 {"planner ", STAGE_PLANNERS}};
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (strncmp(name, kinds[i].prefix, strlen(kinds[i].prefix)) == 0)
            return kinds[i].stage;
    return STAGE_MASKS;
}

/* So that a planner that is edited between two starts does not get half of each version's results.
 */
static Status add_planner_files(Survey *survey, const char *name, StringList files, Error *error) {
    const char *kind = arena_format(&survey->strings, "planner %s", name);
    if (!kind)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < files.count; i++)
        TRY(survey_add_file(survey, kind, files.items[i], error));
    return PCCTP_OK;
}

/* A label hides them, and `evaluate` replaces run.planners. */
static Status note_own_limits(Survey *survey, const char *name, const PlannerEntry *entry,
                              Error *error) {
    if (!entry->sets_solver && !entry->sets_options)
        return PCCTP_OK;
    const char *fact = arena_format(&survey->strings, "planner %s", name);
    const char *value = arena_format(&survey->strings, "%s%s", entry->spec, entry->endings);
    return fact && value
               ? named_values_add(&survey->header.provenance, fact, value, &survey->strings, error)
               : FAIL_NO_MEMORY(error);
}

static Status add_planners(const Lineup *lineup, Survey *survey, Error *error) {
    StringList earlier = survey->header.planners, *all = &survey->header.planners;
    all->items = ARENA_NEW(&survey->strings, const char *, earlier.count + lineup_count(lineup));
    if (!all->items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < earlier.count; i++)
        all->items[i] = earlier.items[i];
    for (int i = 0; i < lineup_count(lineup); i++) {
        const char *name = arena_format(&survey->strings, "%s", lineup_name(lineup, i));
        if (!name)
            return FAIL_NO_MEMORY(error);
        int column = 0;
        while (column < all->count && strcmp(all->items[column], name) != 0)
            column++;
        all->items[column] = name;
        all->count += column == all->count;
        TRY(add_planner_files(survey, name, lineup_files(lineup, i), error));
        TRY(note_own_limits(survey, name, lineup_entry(lineup, i), error));
    }
    if (all->count > MOST_PLANNERS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d planners", MOST_PLANNERS);
    return PCCTP_OK;
}

Status manifest_add_planners(const Settings *settings, Survey *survey, Error *error) {
    Lineup *lineup = NULL;
    Status status =
        lineup_open(settings->run.planners, settings_for_lineup(settings), &lineup, error);
    if (status == PCCTP_OK)
        status = add_planners(lineup, survey, error);
    lineup_close(lineup);
    return status;
}

/* The lakes and the wind are known by their checksums, wherever they are kept. */
static bool decides_results(const char *setting) {
    return !setting_is_neutral(setting) && strcmp(setting, "lakes.path") != 0 &&
           strcmp(setting, "wind.path") != 0;
}

static uint32_t identify(const RunHeader *header) {
    Checksum checksum = {0};
    for (int i = 0; i < header->settings.count; i++)
        if (decides_results(header->settings.items[i].name))
            checksum_add_string(&checksum, header->settings.items[i].value);
    for (int i = 0; i < header->inputs.count; i++)
        checksum_add_string(&checksum, header->inputs.items[i].value);
    return checksum.crc;
}

static const char *time_now(Arena *strings) {
    char text[32];
    struct tm parts;
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &parts));
    return arena_format(strings, "%s", text);
}

Status manifest_complete(const Settings *settings, const char *mpi_version, Survey *survey,
                         Error *error) {
    RunHeader *header = &survey->header;
    Arena *strings = &survey->strings;
    header->simulated |= header->generated_lakes || header->simulated_imagery;
    TRY(settings_to_values(settings, &header->settings, strings, error));
    const NamedValue facts[] = {
        {"pcctp", PCCTP_VERSION},
        {"commit", build_commit},
        {"started", time_now(strings)},
        {identity_name, arena_format(strings, "%08x", identify(header))},
        {MASK_METHOD_FACT, MASK_METHOD},
        {"compiler", __VERSION__},
        {"GDAL", GDALVersionInfo("RELEASE_NAME")},
        {"HDF5", results_library_version(strings)},
        {"MPI", mpi_version},
        {"zlib", zlibVersion()},
    };
    NamedValues earlier = header->provenance;
    header->provenance = (NamedValues){0};
    bool added = true;
    for (int i = 0; added && i < COUNT_OF(facts); i++)
        added = facts[i].value && ARRAY_PUSH(&header->provenance, facts[i]);
    for (int i = 0; added && i < earlier.count; i++)
        added = ARRAY_PUSH(&header->provenance, earlier.items[i]);
    free(earlier.items);
    return added ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status open_any_shard(const Folder *folder, Arena *arena, Results **manifest, Error *error) {
    StringList shards;
    TRY(folder_list_work(folder, WORK_SHARD, arena, &shards, error));
    for (int i = 0; i < shards.count; i++) {
        bool intact = false;
        if (shard_verify(shards.items[i], &intact, NULL) == PCCTP_OK && intact)
            return results_open_partial(shards.items[i], manifest, error);
    }
    return PCCTP_OK;
}

/* Every file of the run has the header, so the loss of the manifest's own is no loss. */
Status manifest_open(const Folder *folder, Results **manifest, Error *error) {
    if (results_open_partial(folder->manifest, manifest, NULL) == PCCTP_OK)
        return PCCTP_OK;
    Arena arena = {0};
    Status status =
        file_is_folder(folder->work) ? open_any_shard(folder, &arena, manifest, error) : PCCTP_OK;
    arena_free(&arena);
    if (status == PCCTP_OK && !*manifest && file_exists(folder->results))
        return results_open(folder->results, manifest, error);
    return status;
}

Status manifest_require(const Folder *folder, Results **manifest, Error *error) {
    TRY(manifest_open(folder, manifest, error));
    if (*manifest)
        return PCCTP_OK;
    return FAIL(error, PCCTP_BAD_INPUT,
                file_is_folder(folder->path) ? "%s holds no run, or one that has not started yet"
                                             : "%s is not a folder",
                folder->path);
}

bool manifest_is_settled(const Folder *folder, const Results *manifest) {
    for (int i = 0; i < manifest->tables.lakes.count; i++)
        if (lake_met_bug(&manifest->tables.lakes.items[i]))
            return false;
    return strcmp(manifest->path, folder->results) == 0 && !file_exists(folder->manifest);
}

/* A setting that is newer than the planned run counts as having had its default. */
static Status describe_settings(const RunHeader *planned, Survey *survey, Text *differences,
                                Error *error) {
    Settings settings;
    NamedValues before = {0};
    Status status = settings_init(&settings, error);
    if (status == PCCTP_OK)
        status = settings_from_header(planned, &settings, error);
    if (status == PCCTP_OK)
        status = settings_to_values(&settings, &before, &survey->strings, error);
    for (int i = 0; status == PCCTP_OK && i < before.count; i++) {
        NamedValue was = before.items[i], is = survey->header.settings.items[i];
        if (decides_results(was.name) && strcmp(was.value, is.value) != 0)
            text_format(differences, "%s was '%s' and is now '%s'; ", was.name, was.value,
                        is.value);
    }
    free(before.items);
    settings_free(&settings);
    return status;
}

static void describe_inputs(const NamedValues *before, const NamedValues *now, bool retry,
                            Text *differences) {
    for (int i = 0; i < before->count; i++) {
        NamedValue was = before->items[i];
        const char *is = named_value(now, was.name);
        if (!is)
            text_format(differences, "the input '%s' is no longer used; ", was.name);
        else if (strcmp(was.value, is) != 0 && !(retry && strcmp(was.name, IMAGERY_INPUT) == 0))
            text_format(differences, "the input '%s' has changed; ", was.name);
    }
    for (int i = 0; i < now->count; i++)
        if (!named_value(before, now->items[i].name))
            text_format(differences, "the input '%s' is new; ", now->items[i].name);
}

/* Says and records, once, something that sets later lakes apart from earlier ones. */
static Status note_change(Survey *survey, const char *name, const char *value, Error *error) {
    NamedValues *provenance = &survey->header.provenance;
    for (int i = 0; i < provenance->count; i++)
        if (!strcmp(provenance->items[i].name, name) && !strcmp(provenance->items[i].value, value))
            return PCCTP_OK;
    fprintf(stderr, "pcctp: noted in the provenance: %s %s\n", name, value);
    return named_values_add(provenance, name, value, &survey->strings, error);
}

Status manifest_inherit(const RunHeader *planned, Survey *survey, Error *error) {
    RunHeader *header = &survey->header;
    bool other_build = named_values_differ(&planned->provenance, &header->provenance, "pcctp") ||
                       named_values_differ(&planned->provenance, &header->provenance, "commit");
    header->provenance.count = 0;
    for (int i = 0; i < planned->provenance.count; i++)
        TRY(named_values_add(&header->provenance, planned->provenance.items[i].name,
                             planned->provenance.items[i].value, &survey->strings, error));
    if (other_build)
        TRY(note_change(survey, "resumed by commit", build_commit, error));
    if (named_values_differ(&planned->inputs, &header->inputs, IMAGERY_INPUT))
        TRY(note_change(survey, "retried after a change to the imagery of",
                        named_value(&planned->inputs, IMAGERY_INPUT), error));
    return PCCTP_OK;
}

Status manifest_check(const Folder *folder, const RunHeader *planned, bool retry, Survey *survey,
                      Error *error) {
    Text differences = {0};
    Status status = describe_settings(planned, survey, &differences, error);
    if (differences.length == 0)
        describe_inputs(&planned->inputs, &survey->header.inputs, retry, &differences);
    if (status == PCCTP_OK)
        status = text_status(&differences, error);
    if (status == PCCTP_OK && differences.length > 0)
        status = FAIL(error, PCCTP_BAD_INPUT, "%s holds a different run: %schoose another --out",
                      folder->path, differences.data);
    text_free(&differences);
    return status;
}

Status manifest_propose(const Folder *folder, const RunHeader *header, Error *error) {
    ResultsWriter *writer;
    const char *temporary;
    TRY(results_writer_open(folder->owned, header, &writer, error));
    Status status = results_writer_seal(writer, &temporary, error);
    /* Unlike rename, link never replaces. Not every file system has it. */
    if (status == PCCTP_OK && link(temporary, folder->manifest) != 0 && errno != EEXIST)
        status = results_writer_commit(writer, folder->manifest, error);
    results_writer_close(writer);
    return status;
}

Status manifest_write(const Folder *folder, const RunHeader *header, Error *error) {
    ResultsWriter *writer;
    TRY(results_writer_open(folder->owned, header, &writer, error));
    Status status = results_writer_commit(writer, folder->manifest, error);
    results_writer_close(writer);
    return status;
}

bool manifest_is_same_run(const RunHeader *a, const RunHeader *b) {
    return !named_values_differ(&a->provenance, &b->provenance, identity_name);
}
