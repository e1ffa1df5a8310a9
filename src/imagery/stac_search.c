#include "imagery/stac_search.h"

#include <string.h>
#include <strings.h>

#include "base/shared_files.h"
#include "imagery/band_files.h"
#include "imagery/cache.h"
#include "imagery/link.h"
#include "imagery/request.h"
#include "imagery/scene_cache.h"
#include "imagery/stac_item.h"
#include "imagery/stac_pages.h"

enum { MOST_PAGES = 1000, LEAST_PAGE_SIZE = 10 };

typedef struct {
    SceneSource source;
    bool only_get; /* the server has refused a POST */
} Api;

/* One search, on its way through the pages. */
typedef struct {
    Api *api;
    Text url, headers;
    json_t *body; /* of the last POST */
    bool post;
    int page;             /* from 1 */
    Text address, posted; /* of the request in hand */
    json_t *answer;
    long long matched;
} Search;

/* Earth Search has answered 500 when asked for too much at once. */
static void ask_for_less(Search *search) {
    json_int_t limit = json_integer_value(json_object_get(search->body, "limit"));
    if (search->page == 1 && limit > LEAST_PAGE_SIZE)
        json_object_set_new(
            search->body, "limit",
            json_integer(limit / 2 > LEAST_PAGE_SIZE ? limit / 2 : LEAST_PAGE_SIZE));
}

/* As a GET has it: bare, and a list with commas. */
static void add_value(const json_t *value, Text *out) {
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_add(out, i > 0 ? "," : "");
        add_value(json_array_get(value, i), out);
    }
    if (json_is_string(value))
        text_add(out, json_string_value(value));
    else if (json_is_number(value))
        text_format(out, "%.15g", json_number_value(value));
}

static void add_parameters(json_t *body, Text *url) {
    Text text = {0};
    const char *name;
    json_t *value;
    json_object_foreach(body, name, value) {
        text_clear(&text);
        add_value(value, &text);
        url_add_parameter(url, name, text_string(&text));
    }
    url->out_of_memory |= text.out_of_memory;
    text_free(&text);
}

static Status make_request(Search *search, Request *request, Error *error) {
    bool post = search->post && !search->api->only_get;
    text_clear(&search->address);
    text_clear(&search->posted);
    text_add(&search->address, text_string(&search->url));
    if (search->post && !post)
        add_parameters(search->body, &search->address);
    char *body = json_dumps(search->body, JSON_COMPACT | JSON_REAL_PRECISION(15));
    if (!body)
        return FAIL_NO_MEMORY(error);
    text_add(&search->posted, body);
    free(body);
    *request = (Request){.url = search->address.data,
                         .name = search->url.data,
                         .json = post ? search->posted.data : NULL,
                         .headers = search->headers.data};
    TRY(text_status(&search->posted, error));
    return text_status(&search->address, error);
}

static Status check_page(void *context, Status status, Request *request, const Reply *reply,
                         Error *error) {
    Search *search = context;
    if (reply->status_code >= 500) {
        ask_for_less(search);
        TRY(make_request(search, request, error));
    }
    TRY(status);
    json_decref(search->answer);
    stac_load(text_string(&reply->body), reply->body.length, &search->answer, NULL);
    if (!json_is_array(json_object_get(search->answer, "features")))
        return FAIL(error, PCCTP_IO_FAILED, "%s did not answer with a whole page of items",
                    request->name);
    return PCCTP_OK;
}

/* A STAC API must offer GET and need not offer POST. */
static Status fetch_page(Search *search, Stop stop, Error *error) {
    Request request;
    Reply reply = {0};
    TRY(make_request(search, &request, error));
    Status status =
        request_send(search->api->source.options, stop, request, check_page, search, &reply, error);
    text_free(&reply.body);
    bool lacks_post =
        reply.status_code == 404 || reply.status_code == 405 || reply.status_code == 501;
    if (!lacks_post || !request.json || search->page > 1)
        return status;
    search->api->only_get = true;
    status = fetch_page(search, stop, error);
    search->api->only_get = status == PCCTP_OK;
    return status;
}

static Status follow(Search *search, json_t *link, Error *error) {
    const char *target = json_string_value(json_object_get(link, "href"));
    const char *method = json_string_value(json_object_get(link, "method")), *name;
    if (!target)
        return FAIL(error, PCCTP_IO_FAILED, "its link to the next page has no address");
    Text url = {0};
    link_resolve(text_string(&search->url), target, &url);
    text_free(&search->url);
    search->url = url;
    search->post = method && strcasecmp(method, "POST") == 0;

    json_t *body = json_object_get(link, "body"), *value;
    bool merge = json_is_true(json_object_get(link, "merge"));
    if (json_is_object(body) && !merge)
        json_object_clear(search->body);
    if (json_is_object(body) && json_object_update(search->body, body) != 0)
        return FAIL_NO_MEMORY(error);
    if (!merge)
        text_clear(&search->headers);
    json_object_foreach(json_object_get(link, "headers"), name, value) {
        if (json_is_string(value))
            text_format(&search->headers, "%s: %s\r\n", name, json_string_value(value));
    }
    return text_status(&search->url, error);
}

/* A page that the next link has led to before would never end the search. */
static uint64_t hash_request(const Search *search) {
    char *body = json_dumps(search->body, JSON_COMPACT | JSON_SORT_KEYS);
    uint64_t hash =
        hash_text(hash_text(hash_text(0, search->url.data), search->headers.data), body);
    free(body);
    return hash;
}

static Status read_pages(Search *search, Stop stop, SceneList *list, Error *error) {
    uint64_t asked[MOST_PAGES];
    for (search->page = 1; search->page <= MOST_PAGES; search->page++) {
        asked[search->page - 1] = hash_request(search);
        for (int i = 0; i < search->page - 1; i++)
            if (asked[i] == asked[search->page - 1])
                return FAIL(error, PCCTP_IO_FAILED, "the server's links lead in a circle");
        if (stop_requested(stop))
            return FAIL(error, PCCTP_STOPPED, "stopped");
        TRY(fetch_page(search, stop, error));
        if (stac_add_items(search->answer, search->url.data, list, error) != PCCTP_OK)
            return PCCTP_IO_FAILED;
        if (search->page == 1)
            search->matched = stac_matched(search->answer);
        json_t *link = stac_next_link(search->answer);
        if (!link)
            return PCCTP_OK;
        TRY(follow(search, link, error));
    }
    return FAIL(error, PCCTP_OVER_LIMIT, "past the limit of %d pages", MOST_PAGES);
}

/* The URL may be the API's root or its search endpoint, and may carry a query. */
static void add_search_url(const char *api, Text *url) {
    const char *endpoint = "/search", *query = api + strcspn(api, "?");
    size_t length = (size_t)(query - api), suffix = strlen(endpoint);
    while (length > 0 && api[length - 1] == '/')
        length--;
    if (length > suffix && strncmp(api + length - suffix, endpoint, suffix) == 0)
        length -= suffix;
    text_format(url, "%.*s%s%s", (int)length, api, endpoint, query);
}

/* Rounded outward to about 10 m. Across the date line, west is then the greater, as STAC wants. */
static Box search_box(Box box) {
    const double steps = 1e4;
    return (Box){floor(remainder(box.west, 360) * steps) / steps, floor(box.south * steps) / steps,
                 ceil(remainder(box.east, 360) * steps) / steps, ceil(box.north * steps) / steps};
}

/* A server's total may be an estimate, so falling short of it is no failure. */
static Status check_total(const Search *search, int count, const char *first, const char *last,
                          SceneList *list, Error *error) {
    Error warning;
    error_set(&warning, "the search for %s/%s ended after %d of %lld items", first, last, count,
              search->matched);
    return count < search->matched ? scene_list_warn(list, warning.message, error) : PCCTP_OK;
}

static Status search_period(Api *api, Box box, Period period, Stop stop, SceneList *list,
                            Error *error) {
    const ImageryOptions *options = api->source.options;
    char first[DATE_SIZE], last[DATE_SIZE];
    moment_format_date(period.first, first);
    moment_format_date(period.last, last);
    Search search = {.api = api, .post = true};
    add_search_url(options->path.items[0], &search.url);
    search.body = json_pack("{s:[s], s:[ffff], s:s+++, s:i}", "collections", options->collection,
                            "bbox", box.west, box.south, box.east, box.north, "datetime", first,
                            "T00:00:00Z/", last, "T23:59:59Z", "limit", options->page_size);
    int count_before = list->scenes.count;
    Status status = search.body && !search.url.out_of_memory
                        ? read_pages(&search, stop, list, error)
                        : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK)
        status = check_total(&search, list->scenes.count - count_before, first, last, list, error);
    else if (status != PCCTP_STOPPED)
        error_prefix(error, "page %d of the search for %s/%s", search.page, first, last);
    json_decref(search.answer);
    json_decref(search.body);
    text_free(&search.address);
    text_free(&search.posted);
    text_free(&search.headers);
    text_free(&search.url);
    return status;
}

/* Only a search that reached its last page is kept. */
static Status search_or_recall(Api *api, Box box, uint64_t key, Stop stop, SceneList *found,
                               Error *error) {
    const ImageryOptions *options = api->source.options;
    bool cached = cache_is_on(options, true);
    if (cached && !options->refresh && scene_cache_load(options, key, found))
        return PCCTP_OK;
    for (int i = 0; i < options->dates.count; i++) {
        Period period;
        TRY(period_parse(options->dates.items[i], &period, error));
        TRY(search_period(api, box, period, stop, found, error));
    }
    return cached ? scene_cache_store(options, key, found, error) : PCCTP_OK;
}

static Status search_once_in_run(Api *api, Box box, Stop stop, SceneList *found, Error *error) {
    const ImageryOptions *options = api->source.options;
    uint64_t key = hash_text(hash_text(0, options->path.items[0]), options->collection);
    key = hash_bytes(key, &box, sizeof box);
    for (int i = 0; i < options->dates.count; i++)
        key = hash_text(key, options->dates.items[i]);
    KeyLock claim = shared_file_claim(key);
    Status status = PCCTP_OK;
    if (!scene_list_load_shared(key, found, &(uint64_t){0})) {
        status = search_or_recall(api, box, key, stop, found, error);
        if (status == PCCTP_OK)
            scene_list_share(key, found, 0);
    }
    key_lock_release(&claim);
    return status;
}

static bool is_listed(const SceneList *list, const Scene *scene) {
    for (int i = 0; i < list->scenes.count; i++)
        if (strcmp(list->scenes.items[i].name, scene->name) == 0)
            return true;
    return false;
}

static Status list_box(Api *api, Box box, const SceneQuery *query, SceneList *list, Error *error) {
    SceneList found = {0};
    Status status = search_once_in_run(api, box, query->stop, &found, error);
    for (int i = 0; status == PCCTP_OK && i < found.scenes.count; i++) {
        const Scene *scene = &found.scenes.items[i];
        if (scene_may_cover(scene, &query->footprint) && !is_listed(list, scene))
            status = scene_list_add(list, scene, error);
    }
    if (status == PCCTP_OK)
        status = scene_list_warn(list, found.warning, error);
    scene_list_free(&found);
    return status;
}

/* In a run, neighbours ask the same questions: one for each square degree that they touch. */
static Status list_scenes(SceneSource *source, const SceneQuery *query, SceneList *list,
                          Error *error) {
    Box box = query->footprint.box;
    if (!shared_files_are_open())
        return list_box((Api *)source, search_box(box), query, list, error);
    for (int south = (int)floor(box.south); south < box.north; south++) {
        for (int column = (int)floor(box.west); column < box.east; column++) {
            int west = (column + 900) % 360 - 180;
            TRY(list_box((Api *)source, (Box){west, south, west + 1, south + 1}, query, list,
                         error));
        }
    }
    return PCCTP_OK;
}

static void close_search(SceneSource *source) {
    free(source);
}

Status stac_search_open(const ImageryOptions *options, SceneSource **source, Error *error) {
    static const SceneSourceOperations operations = {list_scenes, band_files_read_classes,
                                                     band_files_read_bands, close_search};
    if (options->path.count != 1 || strncasecmp(options->path.items[0], "http", 4) != 0 ||
        !path_is_url(options->path.items[0]))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "a STAC search needs one http or https URL as imagery.path; for saved items, "
                    "set imagery.source to files");
    if (options->dates.count == 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "a STAC search needs imagery.dates, such as 2021-06-01/2021-06-30");
    Api *api = NEW(Api, 1);
    if (!api)
        return FAIL_NO_MEMORY(error);
    api->source = (SceneSource){.operations = &operations, .options = options, .remote = true};
    *source = &api->source;
    return PCCTP_OK;
}
