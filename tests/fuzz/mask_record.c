#include "fuzz/fuzz.h"
#include "water/record.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Text given = {0}, written = {0};
    MaskRecord record, again = {0};
    text_add_bytes(&given, data, size);
    if (accepted(mask_record_parse(text_string(&given), &record, &error), &error)) {
        mask_record_format(&record, &written);
        insist(mask_record_parse(text_string(&written), &again, &error) == PCCTP_OK);
        insist(again.scenes.count == record.scenes.count);
    }
    mask_record_free(&again);
    mask_record_free(&record);
    text_free(&written);
    text_free(&given);
    return 0;
}
