/* The files of a scenario, one after another. */
#include "validate/scenario.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "cell/codec.h"
#include "exchange/contents.h"
#include "exchange/inventory.h"

enum { MOST_STATEMENTS = 64, MOST_WORDS = 256, DEFAULT_AGENCY = 540 };

typedef struct builder {
    const ienc_profile *profile;
    ienc_arena arena;
    const char *folder;
    ienc_header header; /* of the base cell */
    ienc_extent limits;
    ienc_catalogue catalogue; /* of the files so far */
} builder;

static const char *current_text;

void scenario_require(bool condition, const char *word)
{
    if (!condition)
        test_stop(__FILE__, __LINE__, CPLSPrintf("cannot use \"%s\" in: %s", word, current_text));
}

static scenario_word parse_word(builder *b, const char **text)
{
    ienc_buffer word = {0};
    const char *at = *text;
    for (bool quoted = false; *at != '\0' && (quoted || (*at != ' ' && *at != ';')); at++) {
        char *end;
        if (*at == '"') {
            quoted = !quoted;
        } else if (STARTS_WITH(at, "\\x") && strlen(at) >= 4) {
            ienc_buffer_byte(&word, (uint8_t)strtoul((const char[]){at[2], at[3], 0}, NULL, 16));
            at += 3;
        } else if (at[0] == '{' && strchr(at, '*') != NULL) {
            const char *star = strchr(at, '*');
            for (unsigned long left = strtoul(star + 1, &end, 10); left > 0; left--)
                ienc_buffer_append(&word, at + 1, (size_t)(star - at - 1));
            scenario_require(*end == '}', at);
            at = end;
        } else {
            ienc_buffer_byte(&word, (uint8_t)*at);
        }
    }
    *text = at;
    const scenario_word parsed = {ienc_arena_text(&b->arena, ienc_buffer_text(&word), word.size),
                                  word.size};
    ienc_buffer_free(&word);
    return parsed;
}

static size_t parse(builder *b, const char *text, scenario_statement *statements)
{
    size_t count = 0;
    while (*(text += strspn(text, " ;")) != '\0') {
        scenario_word words[MOST_WORDS];
        size_t length = 0;
        for (; *text != '\0' && *text != ';'; text += strspn(text, " ")) {
            scenario_require(length < MOST_WORDS && count < MOST_STATEMENTS, text);
            words[length++] = parse_word(b, &text);
        }
        statements[count++] =
            (scenario_statement){ienc_arena_copy(&b->arena, words, length * sizeof *words), length};
    }
    return count;
}

static bool is(scenario_statement statement, const char *keyword)
{
    return strcmp(statement.words[0].text, keyword) == 0;
}

static bool starts_file(scenario_statement statement)
{
    return is(statement, "UPDATE") || is(statement, "FILE") || is(statement, "CATALOGUE") ||
           is(statement, "REMOVE");
}

static bool changes_bytes(scenario_statement statement)
{
    return is(statement, "!") || is(statement, "REPLACE") || is(statement, "RESIZE");
}

static const char *operand(scenario_statement statement, size_t number)
{
    scenario_require(number < statement.count, statement.words[0].text);
    return statement.words[number].text;
}

static void set_item(ienc_header *header, const ienc_header_item *item, const char *value)
{
    if (item->maximum > 0)
        ienc_header_set_number(header, item, (uint32_t)strtoul(value, NULL, 10));
    else
        ienc_header_set_text(header, item, value);
}

static void set_items(builder *b, ienc_header *header, scenario_statement statement)
{
    for (size_t i = 1; i < statement.count; i++) {
        const char *word = statement.words[i].text;
        const size_t length = strcspn(word, "=");
        const ienc_header_item *item = ienc_header_find(ienc_arena_text(&b->arena, word, length));
        scenario_require(item != NULL && word[length] == '=', word);
        set_item(header, item, word + length + 1);
    }
}

static ienc_header new_header(const ienc_profile *profile)
{
    ienc_header header = ienc_header_blank();
    header.agency = DEFAULT_AGENCY;
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++)
        if (ienc_profile_setting(profile, ienc_header_items[i].key) != NULL)
            set_item(&header, &ienc_header_items[i],
                     ienc_profile_setting(profile, ienc_header_items[i].key));
    const char *name = ienc_profile_name(profile);
    header.name = EQUAL(name, "ru")    ? "8R6A0001.000"
                  : EQUAL(name, "cn")  ? "CN7DEMO1.000"
                  : EQUAL(name, "s57") ? "GB5DEMO1.000"
                                       : "GB7DEMO1.000";
    header.record_id = header.parameters_record_id = 1;
    header.purpose = header.application_profile = IENC_PURPOSE_NEW;
    header.edition = "1";
    header.update = "0";
    header.application_date = header.issue_date = "20240101";
    header.has_structure = header.has_parameters = true;
    header.structure = 2;
    return header;
}

static ienc_header update_header(builder *b, const char *number)
{
    ienc_header header = b->header;
    header.name = ienc_arena_printf(&b->arena, "%.*s%03ld", (int)strlen(header.name) - 3,
                                    header.name, strtol(number, NULL, 10));
    header.purpose = header.application_profile = IENC_PURPOSE_REVISION;
    header.update = number;
    header.application_date = "";
    header.has_parameters = false;
    header.meta_count = header.geo_count = header.collection_count = 0;
    header.isolated_node_count = header.connected_node_count = header.edge_count = 0;
    return header;
}

/* Gives the file's name. */
static const char *encode_cell(builder *b, ienc_header header, const scenario_statement *statements,
                               size_t count, ienc_buffer *out)
{
    ienc_error error;
    ienc_cell *cell = ienc_cell_new();
    REQUIRE(cell != NULL);
    cell->header = header;
    const char *name = NULL;
    scenario_statement features[MOST_STATEMENTS];
    size_t feature_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (is(statements[i], "@"))
            set_items(b, &cell->header, statements[i]);
        else if (is(statements[i], "NAME"))
            name = operand(statements[i], 1);
        else if (is(statements[i], "IN"))
            b->folder = ienc_arena_printf(&b->arena, "%s/", operand(statements[i], 1));
        else if (!changes_bytes(statements[i]))
            features[feature_count++] = statements[i];
    }
    scenario_draw(cell, b->profile, features, feature_count);
    REQUIRE_OK(ienc_cell_link(cell, &error));
    scenario_require(ienc_cell_encode(cell, out, &error) == IENC_OK, error.message);
    if (header.has_parameters) {
        b->header = cell->header;
        ienc_cell_limits(cell, true, &b->limits);
    }
    name = name != NULL ? name : cell->header.name;
    ienc_cell_free(cell);
    return name;
}

static void change_bytes(const builder *b, scenario_statement statement, ienc_buffer *file)
{
    if (is(statement, "!"))
        scenario_tamper(file, statement, b->header.agency);
    if (is(statement, "RESIZE")) {
        const long change = strtol(operand(statement, 1), NULL, 10);
        if (change > 0)
            memset(ienc_buffer_extend(file, (size_t)change), 0, (size_t)change);
        else
            file->size -= (size_t)-change;
    }
    if (is(statement, "REPLACE")) {
        const size_t size = strlen(operand(statement, 1));
        scenario_require(strlen(operand(statement, 2)) == size, "REPLACE");
        for (size_t at = 0; at + size <= file->size; at++)
            if (memcmp(file->data + at, operand(statement, 1), size) == 0)
                memcpy(file->data + at, operand(statement, 2), size);
    }
}

static const char *path_of(builder *b, const char *name)
{
    return ienc_arena_printf(&b->arena, SCENARIO_FOLDER "/%s%s", b->folder, name);
}

static void save(builder *b, const char *name, const ienc_buffer *content)
{
    ienc_error error;
    VSIMkdirRecursive(CPLGetPath(path_of(b, name)), 0755);
    REQUIRE_OK(ienc_file_write(path_of(b, name), ienc_buffer_bytes(content), &error));
    const bool is_cell = ienc_file_number(name) >= 0;
    const ienc_catalogue_entry entry = {
        .file = name,
        .volume = "V01X01",
        .implementation = is_cell ? "BIN" : "ASC",
        .crc = ienc_arena_printf(&b->arena, "%08X", ienc_crc(ienc_buffer_bytes(content))),
        .has_extent = is_cell,
        .extent = b->limits};
    REQUIRE(ienc_array_push(&b->catalogue.entries, entry));
}

/* `head` is the statement that starts the file, or NULL for the base cell. */
static void write_file(builder *b, const scenario_statement *head,
                       const scenario_statement *statements, size_t count)
{
    ienc_error error;
    ienc_buffer content = {0};
    const char *name;
    if (head != NULL && is(*head, "REMOVE")) {
        scenario_require(VSIUnlink(path_of(b, operand(*head, 1))) == 0, "REMOVE");
        return;
    }
    if (head == NULL || is(*head, "UPDATE")) {
        name = encode_cell(
            b, head == NULL ? new_header(b->profile) : update_header(b, operand(*head, 1)),
            statements, count, &content);
    } else if (is(*head, "FILE")) {
        name = operand(*head, 1);
        ienc_buffer_append(&content, operand(*head, 2), head->words[2].size);
    } else {
        name = head->count > 1 ? operand(*head, 1)
                               : ienc_profile_setting(b->profile, "catalogue_file");
        REQUIRE_OK(ienc_catalogue_encode(&b->catalogue, &content, &error));
    }
    for (size_t i = 0; i < count; i++)
        change_bytes(b, statements[i], &content);
    save(b, name, &content);
    ienc_buffer_free(&content);
}

void scenario_write(const char *profile, const char *text)
{
    ienc_error error;
    builder b = {.folder = ""};
    current_text = text;
    REQUIRE_OK(ienc_profile_open(profile, NULL, &b.profile, &error));
    VSIRmdirRecursive(SCENARIO_FOLDER);

    scenario_statement statements[MOST_STATEMENTS];
    const size_t count = parse(&b, text, statements);
    const scenario_statement *head = NULL;
    for (size_t first = 0, end = 0; end <= count; end++) {
        if (end < count && !starts_file(statements[end]))
            continue;
        write_file(&b, head, statements + first, end - first);
        head = &statements[end];
        first = end + 1;
    }
    ienc_catalogue_free(&b.catalogue);
    ienc_arena_free(&b.arena);
    ienc_profile_close(b.profile);
}
