/* Puts into words why a feature breaks a rule: what it must be, with the values that it has, and
 * then the facts that made the rule apply. */
#include <math.h>
#include <string.h>

#include "base/utf8.h"
#include "profile/names.h"
#include "validate/rules/words.h"

/* Longer texts are cut, in characters; computed numbers are shown to three decimals. */
enum { LONGEST_VALUE = 40, SHOWN_PRECISION = 1000 };

typedef enum mood {
    DEMAND,      /* the parts of a condition that the target fails: "must lie on" */
    FACT,        /* the parts that it meets: "lies on" */
    DESCRIPTION, /* all parts, as they would be for a feature that is not there */
} mood;

/* What is being said, and of what. */
typedef struct clause {
    ienc_judge *judge;
    ienc_buffer *text;
    ienc_target target;
    mood mood;
    bool negated;
} clause;

static ienc_phrase the_feature = {"it ", "объект ", "该物标"};
static ienc_phrase the_edge = {"here it ", "здесь объект ", "该物标在此处"};
static ienc_phrase the_cell = {"the cell ", "набор данных ", "数据集"};
static ienc_phrase since = {", since it ", ", так как он ", "，因其"};
static ienc_phrase must = {"must ", "должен ", "应"};
static ienc_phrase must_not = {"must not ", "не должен ", "不应"};
static ienc_phrase does_not = {"does not ", "не ", "不"};
static ienc_phrase conjunction = {" and ", " и ", "，且"};
static ienc_phrase disjunction = {" or ", " или ", " 或 "};
static ienc_phrase have = {"{have|has} %", "{иметь|имеет} %", "具有 %"};
static ienc_phrase have_value = {"{have|has} a value for %", "{иметь|имеет} значение %", "填写 %"};
static ienc_phrase have_only = {" only ", " только ", " 仅取 "};
static ienc_phrase have_mandatory = {"{have|has} the mandatory attributes of its class",
                                     "{иметь|имеет} обязательные атрибуты своего класса",
                                     "具有其物标类的必备属性"};
static ienc_phrase have_same = {"{have|has} the same % as this feature",
                                "{иметь|имеет} те же %, что и проверяемый объект",
                                "与本物标具有相同的 %"};
static ienc_phrase attributes = {"attributes", "атрибуты", "属性"};
static ienc_phrase of_own = {"this feature's %", "% проверяемого объекта", "本物标的 %"};
static ienc_phrase of_header = {"the header's %", "% из заголовка", "数据集的 %"};
static ienc_phrase of_edge = {"% on its edge or node", "% у ребра или узла", "边或节点的 %"};
static ienc_phrase as_it_is = {"%", "%", "%"};
static ienc_phrase found = {" (found: %)", " (в ячейке: %)", "（实际：%）"};
static ienc_phrase missing = {" (missing: %)", " (нет: %)", "（缺少：%）"};
static ienc_phrase unknown = {"unknown", "неизвестно", "未知"};
static ienc_phrase absent = {"none", "нет", "无"};
static ienc_phrase at_least = {" (% or more of them)", " (числом не менее %)", "（至少 % 个）"};
static ienc_phrase primitive_names[] = {{"no geometry", "без геометрии", "无几何"},
                                        {"point", "точка", "点"},
                                        {"line", "линия", "线"},
                                        {"area", "область", "面"}};

static void say(const clause *said, const char *const *phrase)
{
    ienc_buffer_puts(said->text, phrase[said->judge->run->locale]);
}

/* Says a phrase up to its "%". Gives the rest, to be put after the object. */
static const char *begin(const clause *said, const char *phrase)
{
    const size_t length = strcspn(phrase, "%");
    ienc_buffer_append(said->text, phrase, length);
    return phrase + length + (phrase[length] == '%');
}

static const char *begin_phrase(const clause *said, const char *const *phrase)
{
    return begin(said, phrase[said->judge->run->locale]);
}

/* The same for a phrase that starts with a verb, which it puts in the clause's mood. */
static const char *begin_verb(const clause *said, const char *const *phrase)
{
    const ienc_locale locale = said->judge->run->locale;
    if (said->mood == DEMAND || said->negated)
        say(said, said->mood != DEMAND ? does_not : said->negated ? must_not : must);
    const char *text = phrase[locale], *bar = strchr(text, '|'), *close = strchr(text, '}');
    if (bar == NULL || close == NULL)
        return begin(said, text);
    if (said->mood == DEMAND || (said->negated && locale == IENC_LOCALE_ENGLISH))
        ienc_buffer_append(said->text, text + 1, bar - text - 1);
    else
        ienc_buffer_append(said->text, bar + 1, close - bar - 1);
    return begin(said, close + 1);
}

static void say_text(const clause *said, const char *text, bool quoted)
{
    const char *end = text;
    for (int characters = 0; *end != '\0' && characters < LONGEST_VALUE; characters++)
        ienc_utf8_next(&end);
    ienc_buffer_puts(said->text, quoted ? "\"" : "");
    for (; text != end; text++)
        ienc_buffer_byte(said->text, (uint8_t)*text < ' ' ? ' ' : *text);
    ienc_buffer_printf(said->text, "%s%s", *end != '\0' ? "..." : "", quoted ? "\"" : "");
}

static void say_value(const clause *said, ienc_value value)
{
    if (!ienc_value_is_known(value))
        say(said, value.text != NULL ? unknown : absent);
    else if (value.text != NULL)
        say_text(said, value.text, strchr(value.text, ' ') != NULL);
    else
        ienc_buffer_printf(said->text, "%.10g",
                           round(value.number * SHOWN_PRECISION) / SHOWN_PRECISION);
}

static ienc_value value_of(const clause *said, const ienc_operand *operand)
{
    return ienc_judge_value(said->judge, operand, said->target);
}

static void say_operand(const clause *said, const ienc_operand *operand);

static void say_name(const clause *said, const ienc_operand *operand)
{
    if (operand->kind == IENC_OPERAND_LITERAL) {
        say_text(said, operand->name, !operand->is_number);
        return;
    }
    const char *rest = begin_phrase(said, operand->measure != NULL       ? operand->measure->phrase
                                          : operand->own                 ? of_own
                                          : operand->header_item != NULL ? of_header
                                          : operand->on_edge             ? of_edge
                                                                         : as_it_is);
    if (operand->measure == NULL)
        ienc_buffer_puts(said->text, operand->name);
    for (size_t i = 0; operand->measure != NULL && i < operand->measure->argument_count; i++) {
        ienc_buffer_puts(said->text, i > 0 ? ", " : "");
        say_operand(said, &operand->arguments[i]);
    }
    ienc_buffer_puts(said->text, rest);
}

/* "DRVAL1 (5)" */
static void say_operand(const clause *said, const ienc_operand *operand)
{
    say_name(said, operand);
    const ienc_value value = value_of(said, operand);
    if (operand->kind == IENC_OPERAND_LITERAL || (said->mood == DESCRIPTION && !operand->own) ||
        (value.text == NULL && !value.is_number))
        return;
    ienc_buffer_puts(said->text, operand->measure != NULL ? " (= " : " (");
    say_value(said, value);
    ienc_buffer_byte(said->text, ')');
}

/* Whether the clause states something that is true of the target, not something that it lacks. */
static bool is_the_case(const clause *said)
{
    return said->mood != DESCRIPTION && (said->mood == DEMAND) == said->negated;
}

static void say_attributes(const clause *said, const ienc_condition *condition)
{
    const bool valued = condition->kind == IENC_CONDITION_VALUED;
    const char *rest = begin_verb(said, valued && !is_the_case(said) ? have_value : have);
    bool first = true;
    for (size_t i = 0; i < condition->operand_count; i++) {
        const ienc_value value = value_of(said, &condition->operands[i]);
        if (is_the_case(said) && (valued ? !ienc_value_is_known(value) : value.text == NULL))
            continue;
        if (!first)
            say(said, is_the_case(said) && !said->negated ? conjunction : disjunction);
        say_operand(said, &condition->operands[i]);
        first = false;
    }
    ienc_buffer_puts(said->text, rest);
}

static void say_choices(const clause *said, const ienc_condition *condition)
{
    const char *rest = begin_verb(said, have);
    const ienc_value value = value_of(said, condition->operands);
    const bool only = condition->kind == IENC_CONDITION_ONLY;
    const bool evident = is_the_case(said) && !only &&
                         (said->mood == FACT || value.is_number || !ienc_value_is_known(value));
    say_name(said, condition->operands);
    ienc_buffer_puts(said->text, only ? have_only[said->judge->run->locale] : " = ");
    if (evident)
        say_value(said, value);
    for (size_t i = 0; i < condition->choice_count && !evident; i++) {
        const ienc_choice *choice = &condition->choices[i];
        if (i > 0)
            say(said,
                i + 1 < condition->choice_count ? (ienc_phrase){", ", ", ", "、"} : disjunction);
        if (choice->kind == IENC_CHOICE_RANGE)
            ienc_buffer_puts(said->text, choice->text);
        else
            say(said, choice->kind == IENC_CHOICE_UNKNOWN ? unknown : absent);
    }
    ienc_buffer_puts(said->text, rest);
    if (said->mood == DEMAND && !evident) {
        rest = begin_phrase(said, found);
        say_value(said, value);
        ienc_buffer_puts(said->text, rest);
    }
}

static void say_comparison(const clause *said, const ienc_condition *condition)
{
    const char *rest = begin_verb(said, have);
    say_operand(said, &condition->operands[0]);
    say(said, condition->comparison->sign);
    say_operand(said, &condition->operands[1]);
    ienc_buffer_puts(said->text, rest);
}

/* Says a format or the need for mandatory attributes, and then the attributes at fault. */
static void say_faults(const clause *said, const ienc_condition *condition)
{
    const bool mandatory = condition->kind == IENC_CONDITION_MANDATORY;
    begin_verb(said, mandatory ? have_mandatory : condition->format->phrase);
    const char *rest = NULL;
    size_t position = 0;
    ienc_attribute fault;
    while (said->mood != DESCRIPTION &&
           ienc_judge_next_fault(said->judge, condition, said->target.feature, &position, &fault)) {
        if (rest != NULL)
            ienc_buffer_puts(said->text, ", ");
        else
            rest = begin_phrase(said, mandatory ? missing : found);
        ienc_buffer_puts(said->text,
                         ienc_name_of_attribute(said->judge->run->profile, fault.code).text);
        if (fault.value != NULL) {
            ienc_buffer_puts(said->text, " = ");
            say_text(said, fault.value, true);
        }
    }
    ienc_buffer_puts(said->text, rest != NULL ? rest : "");
}

static void say_likeness(const clause *said, const ienc_condition *condition)
{
    const char *rest = begin_verb(said, have_same);
    if (condition->every)
        say(said, attributes);
    for (size_t i = 0; i < condition->operand_count && !condition->every; i++) {
        ienc_buffer_puts(said->text, i > 0 ? ", " : "");
        say_operand(said, &condition->operands[i]);
    }
    ienc_buffer_puts(said->text, rest);
    if (!said->negated || condition->every || condition->operand_count > 1)
        return;
    ienc_buffer_puts(said->text, " (");
    say_value(said, ienc_judge_value(said->judge, condition->operands, said->judge->own));
    ienc_buffer_byte(said->text, ')');
}

/* " (line, area)" */
static void say_primitives(const clause *said, uint8_t primitives)
{
    const uint8_t drawn = IENC_ANY_PRIMITIVE & ~IENC_PRIMITIVE_BIT(IENC_PRIMITIVE_NONE);
    if ((primitives & drawn) == drawn || primitives == 0)
        return;
    const char *before = " (";
    for (size_t bit = 0; bit < IENC_COUNT(primitive_names); bit++)
        if (primitives & 1U << bit) {
            ienc_buffer_puts(said->text, before);
            say(said, primitive_names[bit]);
            before = ", ";
        }
    ienc_buffer_byte(said->text, ')');
}

/* "LNDARE/PONTON (area) or PILPNT (point)" */
static void say_selector(const clause *said, const ienc_selector *selector)
{
    for (size_t i = 0; i < selector->word_count; i++) {
        const ienc_selector_word *word = &selector->words[i];
        const bool last = i + 1 == selector->word_count;
        if (word->phrase != NULL)
            say(said, word->phrase);
        else
            ienc_buffer_puts(said->text, word->acronym);
        if (!last && word[1].primitives == word->primitives) {
            ienc_buffer_byte(said->text, '/');
            continue;
        }
        say_primitives(said, word->primitives);
        if (!last)
            say(said, disjunction);
    }
}

static void say_condition(clause said, const ienc_condition *condition, bool nested);

static void say_relation(const clause *said, const ienc_condition *condition)
{
    ienc_judge *judge = said->judge;
    const char *rest = begin_verb(said, condition->relation->phrase);
    uint32_t witness = IENC_NONE;
    if (is_the_case(said) && condition->needed == 1)
        ienc_judge_relate(judge, condition, said->target, &witness);
    if (witness == said->target.feature)
        witness = IENC_NONE;

    if (witness != IENC_NONE)
        ienc_buffer_puts(said->text,
                         ienc_run_describe(judge->run, ienc_judge_feature(judge, witness)));
    else
        say_selector(said, &condition->others);
    if (condition->needed > 1) {
        const char *after = begin_phrase(said, at_least);
        ienc_buffer_printf(said->text, "%u%s", condition->needed, after);
    }
    if (condition->first != NULL) {
        const clause other = {judge, said->text, ienc_target_whole(witness),
                              witness != IENC_NONE ? FACT : DESCRIPTION, false};
        ienc_buffer_puts(said->text, " [");
        say_condition(other, condition->first, false);
        ienc_buffer_byte(said->text, ']');
    }
    ienc_buffer_puts(said->text, rest);
}

/* Whether a part of a series bears on the clause: a demand that fails, or a fact that holds. */
static bool matters(const clause *said, const ienc_condition *part)
{
    return said->mood == DESCRIPTION ||
           ienc_judge_decide(said->judge, part, said->target) == ienc_truth_of(is_the_case(said));
}

static void say_series(const clause *said, const ienc_condition *series, bool nested)
{
    size_t count = 0;
    for (const ienc_condition *part = series->first; part != NULL; part = part->next)
        count += matters(said, part);
    const bool bracketed = nested && count > 1;
    ienc_buffer_puts(said->text, bracketed ? "(" : "");
    bool first = true;
    for (const ienc_condition *part = series->first; part != NULL; part = part->next) {
        if (!matters(said, part))
            continue;
        const bool all = (series->kind == IENC_CONDITION_ALL) != said->negated;
        if (!first)
            say(said, all || said->mood == FACT ? conjunction : disjunction);
        say_condition(*said, part, said->mood != FACT && (nested || count > 1));
        first = false;
    }
    ienc_buffer_puts(said->text, bracketed ? ")" : "");
}

static void say_property(const clause *said, const ienc_condition *condition)
{
    begin_verb(said, condition->property->phrase);
    if (said->mood == DEMAND && condition->property->of_primitive)
        say_primitives(said, IENC_PRIMITIVE_BIT(
                                 ienc_judge_feature(said->judge, said->target.feature)->primitive));
}

static void say_condition(clause said, const ienc_condition *condition, bool nested)
{
    static void (*const explainers[])(const clause *, const ienc_condition *) = {
        [IENC_CONDITION_PRESENT] = say_attributes, [IENC_CONDITION_VALUED] = say_attributes,
        [IENC_CONDITION_MANDATORY] = say_faults,   [IENC_CONDITION_FORMAT] = say_faults,
        [IENC_CONDITION_AMONG] = say_choices,      [IENC_CONDITION_ONLY] = say_choices,
        [IENC_CONDITION_COMPARE] = say_comparison, [IENC_CONDITION_LIKE] = say_likeness,
        [IENC_CONDITION_PROPERTY] = say_property,  [IENC_CONDITION_RELATION] = say_relation,
    };
    for (; condition->kind == IENC_CONDITION_NOT; condition = condition->first)
        said.negated = !said.negated;
    if (condition->kind == IENC_CONDITION_ALL || condition->kind == IENC_CONDITION_ANY)
        say_series(&said, condition, nested);
    else
        explainers[condition->kind](&said, condition);
}

void ienc_judge_explain(ienc_judge *judge, const ienc_rule *rule, ienc_buffer *message)
{
    clause said = {judge, message, judge->own, DEMAND, false};
    say(&said, rule->unit == IENC_UNIT_CELL   ? the_cell
               : rule->unit == IENC_UNIT_EDGE ? the_edge
                                              : the_feature);
    say_condition(said, rule->require, false);
    if (rule->when == NULL)
        return;
    said.mood = FACT;
    say(&said, since);
    say_condition(said, rule->when, false);
}
