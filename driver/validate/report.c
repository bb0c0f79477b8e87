#include "validate/report.h"

#include <string.h>

#include "cpl_conv.h"

#include "base/json.h"

/* The words around the messages. The Russian and Chinese ones are model-labelled. */
static const struct wording {
    const char *severities[IENC_SEVERITY_COUNT];
    const char *tallies[IENC_SEVERITY_COUNT];
    const char *check, *more, *incomplete, *total;
} wordings[IENC_LOCALE_COUNT] = {
    {{"critical", "error", "warning"},
     {"critical", "errors", "warnings"},
     "check",
     "more; --all shows them",
     "not checked in full",
     "total"},
    {{"критическая ошибка", "ошибка", "предупреждение"},
     {"критических ошибок", "ошибок", "предупреждений"},
     "проверка",
     "не показано; см. --all",
     "проверено не полностью",
     "всего"},
    {{"严重错误", "错误", "警告"},
     {"严重错误", "错误", "警告"},
     "检查项",
     "项未显示；用 --all 查看",
     "未能完整检查",
     "合计"},
};

/* Text from a cell must not break a line or send control codes to a terminal. */
static void put_plain(ienc_buffer *out, const char *text)
{
    enum { DELETE = 0x7F, C1_LEAD = 0xC2, C1_FIRST = 0x80, C1_LAST = 0x9F };
    for (const uint8_t *at = (const uint8_t *)text; *at != '\0'; at++) {
        const bool is_c1 = at[0] == C1_LEAD && at[1] >= C1_FIRST && at[1] <= C1_LAST;
        at += is_c1;
        if (is_c1 || *at < ' ' || *at == DELETE)
            ienc_buffer_printf(out, "\\x%02X", *at);
        else
            ienc_buffer_byte(out, *at);
    }
}

static void put_part(ienc_buffer *out, const char *before, const char *text, const char *after)
{
    if (text[0] == '\0')
        return;
    ienc_buffer_puts(out, before);
    put_plain(out, text);
    ienc_buffer_puts(out, after);
}

static void put_finding(ienc_buffer *out, const ienc_finding *finding)
{
    ienc_buffer_puts(out, "   ");
    const size_t start = out->size;
    const char *file = CPLGetFilename(finding->file);
    put_part(out, " ", strcmp(file, finding->cell) != 0 ? file : "", "");
    put_part(out, " ", finding->acronym, "");
    put_part(out, " ", finding->lnam[0] != '\0' ? finding->lnam : finding->record, "");
    put_part(out, " \"", finding->name, "\"");
    if (finding->has_position)
        ienc_buffer_printf(out, " (%.7f, %.7f)", finding->latitude, finding->longitude);
    put_part(out, out->size > start ? ": " : " ", finding->message, "");
    ienc_buffer_byte(out, '\n');
}

static void put_tallies(const ienc_report *report, const size_t *counts, ienc_buffer *out)
{
    for (int severity = 0; severity < IENC_SEVERITY_COUNT; severity++)
        ienc_buffer_printf(out, "%s%s: %zu", severity > 0 ? ", " : "",
                           wordings[report->locale].tallies[severity], counts[severity]);
}

static void add_text(const ienc_report *report, const ienc_validation_result *outcome,
                     const size_t *counts, ienc_buffer *out)
{
    const struct wording *words = &wordings[report->locale];
    put_plain(out, outcome->path);
    put_part(out, " (", outcome->profile, ")");
    ienc_buffer_byte(out, '\n');

    const ienc_finding *findings = outcome->findings.list.items;
    for (size_t first = 0, end = 0; first < outcome->findings.list.count; first = end) {
        while (end < outcome->findings.list.count &&
               strcmp(findings[end].check, findings[first].check) == 0)
            end++;
        const size_t count = end - first;
        const size_t shown =
            report->most_of_a_check > 0 ? MIN(count, report->most_of_a_check) : count;
        ienc_buffer_printf(out, "  %s %s, %s (%zu)\n", words->check, findings[first].check,
                           words->severities[findings[first].severity], count);
        for (size_t i = 0; i < shown; i++)
            put_finding(out, &findings[first + i]);
        if (shown < count)
            ienc_buffer_printf(out, "    ... %zu %s\n", count - shown, words->more);
    }
    ienc_buffer_puts(out, "  ");
    put_tallies(report, counts, out);
    put_part(out, "; ", outcome->error.status != IENC_OK ? words->incomplete : "", "");
    ienc_buffer_byte(out, '\n');
}

/* An empty text is null. `key` has its comma or its brace before it. */
static void put_member(ienc_buffer *out, const char *key, const char *text)
{
    ienc_buffer_puts(out, key);
    ienc_json_put_string(out, text[0] != '\0' ? text : NULL);
}

static void put_counts(ienc_buffer *out, const size_t *counts)
{
    for (ienc_severity severity = 0; severity < IENC_SEVERITY_COUNT; severity++)
        ienc_buffer_printf(out, "%s\"%s\": %zu", severity > 0 ? ", " : "",
                           ienc_severity_name(severity), counts[severity]);
}

static void put_json_finding(ienc_buffer *out, const ienc_finding *finding)
{
    put_member(out, "{\"cell\": ", finding->cell);
    put_member(out, ", \"check\": ", finding->check);
    put_member(out, ", \"severity\": ", ienc_severity_name(finding->severity));
    put_member(out, ", \"message\": ", finding->message);
    put_member(out, ", \"lnam\": ", finding->lnam);
    put_member(out, ", \"class\": ", finding->acronym);
    put_member(out, ", \"name\": ", finding->name);
    put_member(out, ", \"record\": ", finding->record);
    if (finding->has_position)
        ienc_buffer_printf(out, ", \"longitude\": %.12g, \"latitude\": %.12g", finding->longitude,
                           finding->latitude);
    else
        ienc_buffer_puts(out, ", \"longitude\": null, \"latitude\": null");
    put_member(out, ", \"file\": ", finding->file);
    put_member(out, ", \"profile\": ", finding->profile);
    ienc_buffer_byte(out, '}');
}

static size_t total(const size_t *counts)
{
    return counts[IENC_SEVERITY_CRITICAL] + counts[IENC_SEVERITY_ERROR] +
           counts[IENC_SEVERITY_WARNING];
}

static void add_json(ienc_report *report, const ienc_validation_result *outcome,
                     const size_t *counts, ienc_buffer *out)
{
    size_t written = total(report->counts);
    ienc_array_for (const ienc_finding, finding, &outcome->findings.list) {
        ienc_buffer_puts(out, written++ == 0 ? "{\"findings\": [\n  " : ",\n  ");
        put_json_finding(out, finding);
    }
    ienc_buffer *files = &report->files;
    put_member(files, report->outcomes > 0 ? ",\n  {\"file\": " : "\n  {\"file\": ", outcome->path);
    put_member(files, ", \"profile\": ", outcome->profile);
    if (outcome->epsg != 0)
        ienc_buffer_printf(files, ", \"epsg\": %d, ", outcome->epsg);
    else
        ienc_buffer_puts(files, ", \"epsg\": null, ");
    put_counts(files, counts);
    put_member(files, ", \"failure\": ", outcome->error.message);
    ienc_buffer_byte(files, '}');
}

void ienc_report_add(ienc_report *report, const ienc_validation_result *outcome, ienc_buffer *out)
{
    size_t counts[IENC_SEVERITY_COUNT] = {0};
    ienc_array_for (const ienc_finding, finding, &outcome->findings.list)
        counts[finding->severity]++;
    if (outcome->profile[0] != '\0')
        report->locale = outcome->locale;
    if (report->as_json)
        add_json(report, outcome, counts, out);
    else
        add_text(report, outcome, counts, out);
    for (int severity = 0; severity < IENC_SEVERITY_COUNT; severity++)
        report->counts[severity] += counts[severity];
    report->outcomes++;
    report->failures += outcome->error.status != IENC_OK;
}

void ienc_report_end(ienc_report *report, ienc_buffer *out)
{
    const struct wording *words = &wordings[report->locale];
    if (report->as_json) {
        ienc_buffer_puts(out, total(report->counts) == 0 ? "{\"findings\": [" : "");
        ienc_buffer_puts(out, "],\n \"files\": [");
        ienc_buffer_puts(out, ienc_buffer_text(&report->files));
        ienc_buffer_puts(out, "],\n \"summary\": {");
        put_counts(out, report->counts);
        ienc_buffer_printf(out, ", \"failures\": %zu}}\n", report->failures);
    } else if (report->outcomes > 1) {
        ienc_buffer_printf(out, "%s (%zu)\n  ", words->total, report->outcomes);
        put_tallies(report, report->counts, out);
        if (report->failures > 0)
            ienc_buffer_printf(out, "; %s: %zu", words->incomplete, report->failures);
        ienc_buffer_byte(out, '\n');
    }
    out->failed |= report->files.failed;
    ienc_buffer_free(&report->files);
}

bool ienc_report_is_clean(const ienc_report *report)
{
    return report->failures == 0 && total(report->counts) == report->counts[IENC_SEVERITY_WARNING];
}

static void put_check(ienc_buffer *out, const ienc_check *check)
{
    const bool implemented = ienc_check_is_implemented(check);
    ienc_buffer_printf(out, "%-6s %-8s %s", check->number, ienc_severity_name(check->severity),
                       implemented ? "implemented by" : "not implemented");
    put_part(out, " ", check->has_rules ? "rules" : "", check->faults[0] != '\0' ? " and" : "");
    put_part(out, " ", check->faults, "");
    put_part(out, ": ", check->note, "");
    ienc_buffer_byte(out, '\n');
}

static void put_json_check(ienc_buffer *out, const ienc_check *check, bool is_first)
{
    put_member(out, is_first ? "\n  {\"check\": " : ",\n  {\"check\": ", check->number);
    put_member(out, ", \"severity\": ", ienc_severity_name(check->severity));
    ienc_buffer_printf(out, ", \"implemented\": %s, \"rules\": %s",
                       ienc_check_is_implemented(check) ? "true" : "false",
                       check->has_rules ? "true" : "false");
    put_member(out, ", \"faults\": ", check->faults);
    put_member(out, ", \"note\": ", check->note);
    ienc_buffer_byte(out, '}');
}

/* The parts of a number (519a, 519b) follow one another. It counts if any part is implemented. */
void ienc_report_checklist(const ienc_checklist *checklist, bool as_json, ienc_buffer *out)
{
    const ienc_check *checks = checklist->checks.items;
    size_t numbers = 0, numbers_done = 0, parts_done = 0;
    bool counted = false;
    ienc_buffer_puts(out, as_json ? "{\"checks\": [" : "");
    for (size_t i = 0; i < checklist->checks.count; i++) {
        const char *number = checks[i].number;
        if (as_json)
            put_json_check(out, &checks[i], i == 0);
        else
            put_check(out, &checks[i]);
        if (i == 0 ||
            !ienc_check_is_named(&checks[i - 1], number, ienc_check_stem_length(number))) {
            numbers++;
            counted = false;
        }
        if (ienc_check_is_implemented(&checks[i])) {
            numbers_done += !counted;
            parts_done++;
            counted = true;
        }
    }
    if (as_json)
        ienc_buffer_printf(out,
                           "],\n \"summary\": {\"numbers\": %zu, \"numbers_implemented\": %zu, "
                           "\"parts\": %zu, \"parts_implemented\": %zu}}\n",
                           numbers, numbers_done, checklist->checks.count, parts_done);
    else
        ienc_buffer_printf(out, "%zu of %zu numbers are implemented (%zu of %zu parts)\n",
                           numbers_done, numbers, parts_done, checklist->checks.count);
}
