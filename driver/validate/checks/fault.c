#include "validate/checks/fault.h"

#include <stdarg.h>
#include <string.h>

#include "base/ascii.h"
#include "validate/checklist.h"

enum { MOST_VALUES = 9, SUBFIELD_KEY_SIZE = 16 };

/* The values of a message as texts, each ending in NUL. */
typedef struct message_values {
    ienc_buffer texts;
    size_t starts[MOST_VALUES];
    int count;
} message_values;

const ienc_fault_uses *ienc_fault_list_uses(const ienc_run *run, ienc_fault fault)
{
    return &run->checklist->uses[fault];
}

bool ienc_fault_wanted(const ienc_run *run, ienc_fault fault)
{
    ienc_array_for (const ienc_fault_use, use, ienc_fault_list_uses(run, fault))
        if (!use->check->skipped)
            return !ienc_run_failed(run);
    return false;
}

const char *ienc_fault_argument(const ienc_run *run, ienc_fault fault)
{
    const ienc_fault_uses *uses = ienc_fault_list_uses(run, fault);
    return uses->count > 0 ? uses->items[0].argument : "";
}

const ienc_header_item *ienc_fault_header_item(const ienc_fault_use *use)
{
    char key[SUBFIELD_KEY_SIZE];
    snprintf(key, sizeof key, "%.*s", (int)strcspn(use->argument, " "), use->argument);
    const ienc_header_item *item = ienc_header_find(key);
    return item != NULL && item->maximum > 0 ? item : NULL;
}

bool ienc_words_include(const char *list, const char *word)
{
    const size_t wanted = strlen(word);
    for (size_t length; (length = ienc_ascii_word(&list, " ")) > 0; list += length)
        if (length == wanted && EQUALN(list, word, length))
            return true;
    return false;
}

static void format_values(message_values *values, const char *format, va_list arguments)
{
    while ((format = strchr(format, '%')) != NULL && values->count < MOST_VALUES) {
        ienc_buffer *texts = &values->texts;
        values->starts[values->count++] = texts->size;
        switch (*++format) {
        case 's':
            ienc_buffer_puts(texts, va_arg(arguments, const char *));
            break;
        case 'd':
            ienc_buffer_printf(texts, "%d", va_arg(arguments, int));
            break;
        case 'u':
            ienc_buffer_printf(texts, "%u", va_arg(arguments, unsigned));
            break;
        case 'z':
            ienc_buffer_printf(texts, "%zu", va_arg(arguments, size_t));
            break;
        default:
            ienc_buffer_printf(texts, "%.10g", va_arg(arguments, double));
            break;
        }
        ienc_buffer_byte(texts, '\0');
    }
}

static void report(ienc_run *run, const ienc_fault_use *use, ienc_subject subject,
                   const message_values *values)
{
    if (use->check->skipped || !ienc_run_allocated(run, !values->texts.failed))
        return;
    ienc_buffer message = {0};
    for (const char *at = run->checklist->messages[use->fault][run->locale]; *at != '\0'; at++) {
        if (at[0] == '{' && at[1] >= '1' && at[1] < '1' + values->count && at[2] == '}') {
            ienc_buffer_puts(&message,
                             (const char *)values->texts.data + values->starts[at[1] - '1']);
            at += 2;
        } else {
            ienc_buffer_byte(&message, (uint8_t)*at);
        }
    }
    const char *text = ienc_buffer_text(&message);
    if (ienc_run_allocated(run, !message.failed))
        ienc_run_report(run, use->check, subject, text);
    ienc_buffer_free(&message);
}

void ienc_fault_found(ienc_run *run, ienc_fault fault, ienc_subject subject)
{
    const message_values none = {0};
    ienc_array_for (const ienc_fault_use, use, ienc_fault_list_uses(run, fault))
        report(run, use, subject, &none);
}

void ienc_fault_found_with(ienc_run *run, ienc_fault fault, ienc_subject subject,
                           const char *values, ...)
{
    if (!ienc_fault_wanted(run, fault))
        return;
    message_values texts = {0};
    va_list arguments;
    va_start(arguments, values);
    format_values(&texts, values, arguments);
    va_end(arguments);
    ienc_array_for (const ienc_fault_use, use, ienc_fault_list_uses(run, fault))
        report(run, use, subject, &texts);
    ienc_buffer_free(&texts.texts);
}

void ienc_fault_use_found(ienc_run *run, const ienc_fault_use *use, ienc_subject subject,
                          const char *values, ...)
{
    message_values texts = {0};
    va_list arguments;
    va_start(arguments, values);
    format_values(&texts, values, arguments);
    va_end(arguments);
    report(run, use, subject, &texts);
    ienc_buffer_free(&texts.texts);
}
