#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/array.h"

size_t utf8_character_length(const char *bytes, size_t available) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xf8 ? 0 : lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 0;
    if (length == 0 || length > available)
        return 0;
    uint32_t code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

bool utf8_is_valid(const char *bytes, size_t size) {
    for (size_t at = 0, length; at < size; at += length) {
        length = utf8_character_length(bytes + at, size - at);
        if (length == 0)
            return false;
    }
    return true;
}

static const char *detect(const char *bytes, size_t size, size_t *mark_size) {
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xef\xbb\xbf", 3, "UTF-8"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (int i = 0; i < COUNT_OF(marks); i++) {
        *mark_size = marks[i].size;
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0)
            return marks[i].encoding;
    }
    *mark_size = 0;
    /* Without a mark, wide encodings show by the zero bytes around ASCII. */
    if (size >= 4 && bytes[0] && !bytes[1])
        return bytes[2] || bytes[3] ? "UTF-16LE" : "UTF-32LE";
    if (size >= 4 && !bytes[0] && bytes[3])
        return bytes[1] ? "UTF-16BE" : "UTF-32BE";
    return utf8_is_valid(bytes, size) ? "UTF-8" : "CP1252";
}

bool encoding_is_doubtful(const char *bytes, size_t size) {
    enum { LONGEST_WESTERN_RUN = 3 };
    size_t mark_size, run = 0;
    if (strcmp(detect(bytes, size, &mark_size), "CP1252") != 0)
        return false;
    for (size_t at = 0; at < size; at++) {
        unsigned char byte = (unsigned char)bytes[at];
        run = byte >= 0x80 ? run + 1 : 0;
        /* French puts a no-break space after "É", which happens to be valid UTF-8; "Ã©" is not so
         * innocent. */
        if (run > LONGEST_WESTERN_RUN ||
            (byte == 0xc3 && utf8_character_length(bytes + at, size - at)))
            return true;
    }
    return false;
}

static bool convert(const char *encoding, const char *bytes, size_t size, Text *out) {
    if (strcmp(encoding, "UTF-8") == 0) {
        text_add_bytes(out, bytes, size);
        return utf8_is_valid(bytes, size);
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    bool valid = true;
    for (char *input = (char *)bytes; valid && size > 0;) {
        char chunk[4096], *output = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &input, &size, &output, &room) != (size_t)-1 || errno == E2BIG;
        text_add_bytes(out, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    return valid;
}

Status encoding_to_utf8(const char *bytes, size_t size, Text *out, Error *error) {
    size_t mark_size;
    const char *encoding = detect(bytes, size, &mark_size);
    text_add(out, "");
    bool valid = convert(encoding, bytes + mark_size, size - mark_size, out);
    TRY(text_status(out, error));
    if (!valid || strlen(out->data) != out->length)
        return FAIL(error, PCCTP_BAD_INPUT, "not text in UTF-8, UTF-16 or CP1252");
    return PCCTP_OK;
}
