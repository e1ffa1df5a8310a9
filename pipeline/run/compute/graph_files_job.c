#include "pipeline/run/compute/graph_files_job.h"

#include "base/checksum.h"
#include "pipeline/run/resume/folder.h"
#include "store/results.h"
#include "json/graph_json.h"

typedef struct {
    Job job;
    const char *path; /* of the folder */
} GraphFilesJob;

static const char *const suffixes[] = {".json", ".json.gz"};

/* A file that cannot be read is still a task, whose worker records why it failed. */
static Status add_graph(const char *path, Checksum *contents, Survey *survey, Error *error) {
    uint64_t size_before = contents->size;
    checksum_add_file(contents, path, NULL);
    return survey_add_task(survey, path_name(path), (double)(contents->size - size_before + 1),
                           NULL, error);
}

static Status survey_files(Job *job, Stop stop, Survey *survey, Error *error) {
    const char *folder = ((GraphFilesJob *)job)->path;
    Checksum contents = {0};
    for (int kind = 0; kind < COUNT_OF(suffixes); kind++) {
        StringList paths;
        TRY(folder_list(folder, suffixes[kind], &survey->strings, &paths, error));
        for (int i = 0; i < paths.count; i++)
            TRY(stop_requested(stop) ? PCCTP_STOPPED
                                     : add_graph(paths.items[i], &contents, survey, error));
    }
    if (survey->tasks.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s holds neither a finished run's " RESULTS_FILE_NAME " nor graphs (*.json)",
                    folder);
    survey->header.from_graph_files = true;
    survey->header.features_read = survey->tasks.count;
    TRY(survey_add_task_list(survey, "names of the graph files", error));
    return named_values_add(&survey->header.inputs, "contents of the graph files",
                            checksum_text(contents).text, &survey->strings, error);
}

static Status work(Job *job, const Task *task, InstanceRunner *runner, LakeRecord *record,
                   Error *error) {
    const char *path =
        arena_format(&record->strings, "%s/%s", ((GraphFilesJob *)job)->path, task->id);
    if (!path || !ARRAY_RESERVE(&record->instances, 1))
        return FAIL_NO_MEMORY(error);
    Graph *graph = NULL;
    Status status = graph_read(path, &graph, error);
    if (status != PCCTP_OK)
        return record_failure(record, "bad graph file", status, error);
    InstanceRecord *instance = &record->instances.items[record->instances.count++];
    *instance = (InstanceRecord){0};
    instance_take_graph(instance, graph);
    return runner_evaluate(runner, record, instance, error);
}

static void init(Job *job, Settings *settings, const void *folder) {
    *(GraphFilesJob *)job =
        (GraphFilesJob){{settings, .survey = survey_files, .work = work}, folder};
}

JobKind graph_files_job(const char *folder) {
    return (JobKind){sizeof(GraphFilesJob), init, folder};
}
