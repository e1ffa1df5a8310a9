#include "imagery/remote_file.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include <cpl_vsi.h>

#include "base/array.h"
#include "base/hash.h"
#include "base/shared_files.h"
#include "imagery/signing.h"

#define PREFIX "/vsipcctp/"
#define FILE_NAME "raster"

/* Small reads are of headers and indexes. They are served from pages, which are shared. */
enum { PAGE_BYTES = 16 << 10 };

/* GDAL's callbacks are given only a path. */
static _Thread_local RemoteFile *current;

typedef struct {
    RemoteFile *file;
    uint64_t position;
    bool at_end;
} Handle;

static bool fetch(RemoteFile *file, uint64_t offset, size_t size, Reply *reply) {
    Request request = {.url = file->url, .name = file->name, .offset = offset, .size = size};
    if (file->status == PCCTP_OK)
        file->status = signed_request_send(file->options, file->stop, request, reply, &file->error);
    if (file->status != PCCTP_OK)
        CPLError(CE_Failure, CPLE_HttpResponse, "%s", file->error.message);
    return file->status == PCCTP_OK;
}

static uint64_t page_key(const RemoteFile *file, uint64_t offset) {
    return hash_text(hash_mix(offset + 1), file->url);
}

/* A shared page ends with the size of its file. */
static bool recall_page(uint64_t key, Reply *page) {
    if (!shared_file_load(key, &page->body) || page->body.length < sizeof page->file_size)
        return false;
    page->body.length -= sizeof page->file_size;
    memcpy(&page->file_size, page->body.data + page->body.length, sizeof page->file_size);
    return true;
}

static void share_page(uint64_t key, Reply *page) {
    size_t length = page->body.length;
    text_add_bytes(&page->body, &page->file_size, sizeof page->file_size);
    if (!page->body.out_of_memory)
        shared_file_write(key, page->body.data, page->body.length, SHARE_WITHIN_BUDGET);
    page->body.length = length;
}

static bool turn_to_page(RemoteFile *file, uint64_t offset) {
    uint64_t key = page_key(file, offset);
    Reply *page = &file->page;
    file->page_offset = offset;
    if (recall_page(key, page))
        return true;
    KeyLock claim = shared_file_claim(key);
    bool got = recall_page(key, page);
    if (!got) {
        got = fetch(file, offset, PAGE_BYTES, page);
        if (got && page->is_whole_file)
            file->page_offset = 0;
        else if (got)
            share_page(key, page);
    }
    key_lock_release(&claim);
    return got;
}

static bool read_directly(RemoteFile *file, uint64_t offset, char *bytes, size_t size) {
    Reply reply = {0};
    bool got = fetch(file, offset, size, &reply);
    uint64_t skipped = reply.is_whole_file ? offset : 0;
    got = got && reply.body.length >= skipped + size;
    if (got)
        memcpy(bytes, reply.body.data + skipped, size);
    text_free(&reply.body);
    return got;
}

static size_t bytes_at_hand(const RemoteFile *file, uint64_t offset) {
    uint64_t end = file->page_offset + file->page.body.length;
    return offset >= file->page_offset && offset < end ? end - offset : 0;
}

/* The range must lie within the file. */
static bool read_range(RemoteFile *file, uint64_t offset, char *bytes, size_t size) {
    while (size > 0 && file->status == PCCTP_OK) {
        if (bytes_at_hand(file, offset) == 0 && size > PAGE_BYTES)
            return read_directly(file, offset, bytes, size);
        if (bytes_at_hand(file, offset) == 0 && !turn_to_page(file, offset - offset % PAGE_BYTES))
            return false;
        size_t part = bytes_at_hand(file, offset) < size ? bytes_at_hand(file, offset) : size;
        if (part == 0)
            return false;
        memcpy(bytes, file->page.body.data + (offset - file->page_offset), part);
        offset += part;
        bytes += part;
        size -= part;
    }
    return size == 0;
}

/* Side files, such as raster.aux.xml, do not exist. */
static RemoteFile *file_named(const char *name) {
    errno = ENOENT;
    return strcmp(name, FILE_NAME) == 0 ? current : NULL;
}

static int on_stat(void *unused, const char *name, VSIStatBufL *info, int flags) {
    (void)unused, (void)flags;
    const RemoteFile *file = file_named(name);
    if (file)
        *info = (VSIStatBufL){.st_size = (off_t)file->size, .st_mode = S_IFREG};
    return file ? 0 : -1;
}

static void *on_open(void *unused, const char *name, const char *mode) {
    (void)unused;
    Handle *handle = file_named(name) && !strpbrk(mode, "wa+") ? NEW(Handle, 1) : NULL;
    if (handle)
        handle->file = current;
    return handle;
}

static vsi_l_offset on_tell(void *handle) {
    return ((const Handle *)handle)->position;
}

static int on_seek(void *opened, vsi_l_offset offset, int whence) {
    Handle *handle = opened;
    uint64_t origin = whence == SEEK_END ? handle->file->size : handle->position;
    handle->position = offset + (whence == SEEK_SET ? 0 : origin);
    handle->at_end = false;
    return 0;
}

static uint64_t bytes_from(const RemoteFile *file, uint64_t offset) {
    return offset < file->size ? file->size - offset : 0;
}

static size_t on_read(void *opened, void *bytes, size_t item_size, size_t count) {
    Handle *handle = opened;
    uint64_t left = bytes_from(handle->file, handle->position);
    handle->at_end = item_size * count > left;
    size_t size = handle->at_end ? left : item_size * count;
    if (size == 0 || !read_range(handle->file, handle->position, bytes, size))
        return 0;
    handle->position += size;
    return size / item_size;
}

/* Where this is offered, GDAL joins a GeoTIFF's neighbouring blocks or strips into one range. */
static int on_read_ranges(void *opened, int count, void **bytes, const vsi_l_offset *offsets,
                          const size_t *sizes) {
    RemoteFile *file = ((Handle *)opened)->file;
    for (int i = 0; i < count; i++)
        if (sizes[i] > bytes_from(file, offsets[i]) ||
            !read_range(file, offsets[i], bytes[i], sizes[i]))
            return -1;
    return 0;
}

static int on_eof(void *handle) {
    return ((const Handle *)handle)->at_end;
}

static int on_close(void *handle) {
    free(handle);
    return 0;
}

static void install(void) {
    VSIFilesystemPluginCallbacksStruct *callbacks = VSIAllocFilesystemPluginCallbacksStruct();
    callbacks->stat = on_stat;
    callbacks->open = on_open;
    callbacks->tell = on_tell;
    callbacks->seek = on_seek;
    callbacks->read = on_read;
    callbacks->read_multi_range = on_read_ranges;
    callbacks->eof = on_eof;
    callbacks->close = on_close;
    VSIInstallPluginHandler(PREFIX, callbacks);
    VSIFreeFilesystemPluginCallbacksStruct(callbacks);
}

void remote_files_start(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    gdal_start();
    pthread_once(&once, install);
}

Status remote_file_open(RemoteFile *file, GDALDatasetH *raster, Error *error) {
    /* Other formats, such as VRT, could send GDAL on to files of the server's choosing. */
    static const char *const drivers[] = {"GTiff", "JP2OpenJPEG", NULL};
    static const char *const siblings[] = {FILE_NAME, NULL};
    *raster = NULL;
    remote_files_start();
    snprintf(file->name, sizeof file->name, "%.*s",
             (int)strcspn(file->url, strstr(file->url, "sig=") ? "?" : ""), file->url);
    if (!turn_to_page(file, 0))
        return FAIL(error, file->status, "%s", file->error.message);
    file->size = file->page.file_size;
    current = file;
    CPLErrorReset();
    *raster = GDALOpenEx(PREFIX FILE_NAME, GDAL_OF_RASTER, drivers, NULL, siblings);
    if (!*raster)
        return FAIL(error, PCCTP_IO_FAILED, "%s is not a GeoTIFF or JPEG 2000, or is damaged",
                    file->name);
    GDALSetDescription(*raster, file->url);
    return PCCTP_OK;
}

void remote_file_close(RemoteFile *file, bool damaged) {
    if (damaged) {
        shared_file_remove(page_key(file, 0));
        shared_file_remove(page_key(file, file->page_offset));
    }
    text_free(&file->page.body);
    current = NULL;
}
