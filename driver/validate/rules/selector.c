/* Parses lists of features: "geo:LA -LNDARE @buoys". */
#include <string.h>

#include "profile/names.h"
#include "validate/rules/parser.h"

/* A word for many classes. `kind` 0 is for all. The Russian follows the noun in a relation's
 * phrase. */
typedef struct class_group {
    const char *word;
    ienc_class_kind kind;
    bool skin;
    ienc_phrase phrase;
} class_group;

static const class_group groups[] = {
    {"*", 0, false, {"a feature", "любого класса", "物标"}},
    {"geo", IENC_KIND_GEO, false, {"a geo feature", "гео-класса", "地理物标"}},
    {"meta", IENC_KIND_META, false, {"a meta feature", "мета-класса", "元物标"}},
    {"collection",
     IENC_KIND_COLLECTION,
     false,
     {"a collection", "собирательного класса", "组合物标"}},
    {"skin", IENC_KIND_GEO, true, {"a feature of group 1", "группы 1", "第一组物标"}},
};

static ienc_phrase same_class = {"a feature of the same class", "того же класса", "同类物标"};
static ienc_phrase this_feature = {"this feature", "из этого сообщения", "本物标"};

typedef struct selection {
    ienc_selector *selector;
    ienc_selector_word words[IENC_MAX_SELECTOR_WORDS];
    uint8_t primitives; /* that the words being read apply to */
    bool remove;        /* they follow a minus */
} selection;

static void mark(const selection *list, uint8_t *slot, uint8_t primitives)
{
    *slot = list->remove ? *slot & ~primitives : *slot | primitives;
}

static void note_word(selection *list, const char *acronym, const char *const *phrase)
{
    if (!list->remove && list->selector->word_count < IENC_COUNT(list->words))
        list->words[list->selector->word_count++] =
            (ienc_selector_word){acronym, phrase, list->primitives};
}

static void select_group(const ienc_parser *parser, selection *list, const class_group *group)
{
    size_t count;
    const ienc_class_def *classes = ienc_profile_classes(parser->profile, &count);
    const uint8_t primitives =
        list->primitives & (group->skin ? IENC_PRIMITIVE_BIT(IENC_PRIMITIVE_AREA) : UINT8_MAX);
    for (size_t i = 0; i < count; i++)
        if (group->kind == 0 || (group->skin ? classes[i].skin : classes[i].kind == group->kind))
            mark(list, &list->selector->primitives[i], primitives);
    if (group->kind == 0)
        mark(list, &list->selector->primitives[count], primitives);
    note_word(list, NULL, group->phrase);
}

/* An acronym matches both letter cases, since inland classes are copies of the others. */
static ienc_status select_class(ienc_parser *parser, selection *list, const char *acronym)
{
    size_t count;
    const ienc_class_def *classes = ienc_profile_classes(parser->profile, &count);
    const ienc_class_def *shown = NULL;
    for (ienc_letter_case variant = IENC_UPPER_CASE; variant <= IENC_LOWER_CASE; variant++) {
        const ienc_class_def *class_def =
            ienc_profile_find_class(parser->profile, ienc_name_in_case(acronym, variant).text);
        if (class_def == NULL)
            continue;
        mark(list, &list->selector->primitives[class_def - classes], list->primitives);
        if (shown == NULL || (shown->inherited && !class_def->inherited))
            shown = class_def;
    }
    if (shown == NULL)
        return ienc_parser_fail(parser, "a class");
    note_word(list, shown->acronym, NULL);
    return IENC_OK;
}

static ienc_parse_step read_words;

static ienc_status select_word(ienc_parser *parser, selection *list, const char *word)
{
    for (const class_group *group = groups; group != groups + IENC_COUNT(groups); group++)
        if (strcmp(word, group->word) == 0) {
            select_group(parser, list, group);
            return IENC_OK;
        }
    if (*word == '@')
        return ienc_parse_name(parser, word, read_words, list);
    if (strcmp(word, "same") == 0) {
        mark(list, &list->selector->same_class, list->primitives);
        note_word(list, NULL, same_class);
    } else if (strcmp(word, "own") == 0) {
        list->selector->own = true;
        note_word(list, NULL, this_feature);
    } else {
        return select_class(parser, list, word);
    }
    return IENC_OK;
}

/* Cuts ":PLA" off the word, and narrows the list to those primitives. */
static ienc_status read_primitives(ienc_parser *parser, selection *list, char *word)
{
    static const char letters[] = "NPLA"; /* in the order of IENC_PRIMITIVE_BIT */
    char *colon = strchr(word, ':');
    if (colon == NULL)
        return IENC_OK;
    if (colon[1] == '\0' || colon[1 + strspn(colon + 1, letters)] != '\0')
        return ienc_parser_fail(parser, "P, L, A or N after the colon");
    uint8_t primitives = 0;
    for (size_t bit = 0; letters[bit] != '\0'; bit++)
        primitives |= (strchr(colon, letters[bit]) != NULL) << bit;
    list->primitives &= primitives;
    *colon = '\0';
    return IENC_OK;
}

static ienc_status read_words(ienc_parser *parser, void *result)
{
    selection *list = result;
    const uint8_t primitives = list->primitives;
    const bool remove = list->remove;
    do {
        char word[IENC_TOKEN_SIZE];
        memcpy(word, parser->token, sizeof word);
        const bool minus = *word == '-';
        list->primitives = primitives;
        list->remove = remove != minus;
        IENC_TRY(read_primitives(parser, list, word));
        IENC_TRY(select_word(parser, list, word + minus));
        IENC_TRY(ienc_parser_advance(parser));
    } while (!ienc_parser_at(parser, "") && !ienc_parser_at(parser, "]") &&
             !ienc_parser_at(parser, "where"));
    return IENC_OK;
}

ienc_status ienc_parse_selector(ienc_parser *parser, ienc_selector *selector)
{
    size_t class_count;
    ienc_profile_classes(parser->profile, &class_count);
    *selector = (ienc_selector){.primitives = ienc_arena_zeroed(parser->arena, class_count + 1, 1)};
    if (selector->primitives == NULL)
        return ienc_out_of_memory(parser->error);
    selection list = {.selector = selector, .primitives = IENC_ANY_PRIMITIVE};
    IENC_TRY(read_words(parser, &list));
    selector->words =
        ienc_arena_copy(parser->arena, list.words, selector->word_count * sizeof *list.words);
    return selector->words != NULL ? IENC_OK : ienc_out_of_memory(parser->error);
}
