/* The formats that attributes can be required to have. */
#include <math.h>
#include <string.h>

#include "cell/value.h"
#include "cpl_conv.h"
#include "cpl_string.h"
#include "validate/rules/words.h"

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

static bool is_known(const ienc_rule_format_case *given)
{
    return given->attribute != NULL;
}

static const ienc_binding *binding_of(const ienc_rule_format_case *given)
{
    return given->class_def != NULL && given->attribute != NULL
               ? ienc_class_def_binding(given->class_def, given->attribute->code)
               : NULL;
}

/* A standard that binds an attribute to a class allows it, even if it omits the definition. */
static bool is_listed(const ienc_rule_format_case *given)
{
    return given->attribute == NULL || !given->attribute->inherited || binding_of(given) != NULL;
}

static bool is_bound(const ienc_rule_format_case *given)
{
    return given->attribute == NULL || given->class_def == NULL || binding_of(given) != NULL;
}

static bool has_type(const ienc_rule_format_case *given, const char *types)
{
    return strchr(types, given->attribute->type) != NULL;
}

/* Steps `list` over its next number. False if there is none, or something else comes first. */
static bool next_item(const char **list, long *item)
{
    const char *start = *list + strspn(*list, " " IENC_LIST_SEPARATORS);
    char *end;
    *item = strtol(start, &end, 10);
    *list = end;
    return end != start;
}

static bool list_holds(const char *list, long wanted)
{
    for (long item; next_item(&list, &item);)
        if (item == wanted)
            return true;
    return false;
}

static bool is_defined(const ienc_rule_format_case *given)
{
    const char *list =
        has_type(given, "EL") && given->attribute->value_count > 0 ? given->value : "";
    for (long item; next_item(&list, &item);)
        if (item != (int32_t)item || ienc_attribute_def_value(given->attribute, item) == NULL)
            return false;
    return true;
}

static bool is_allowed(const ienc_rule_format_case *given)
{
    const ienc_binding *binding = binding_of(given);
    if (binding == NULL || *ienc_binding_values(given->class_def, binding) == '\0' ||
        !has_type(given, "EL"))
        return is_defined(given);
    const char *list = given->value;
    for (long item; next_item(&list, &item);)
        if (!list_holds(ienc_binding_values(given->class_def, binding), item))
            return false;
    return true;
}

static bool is_unrepeated(const ienc_rule_format_case *given)
{
    const char *list = has_type(given, "L") ? given->value : "";
    for (long item; next_item(&list, &item);)
        if (list_holds(list, item))
            return false;
    return true;
}

static bool is_typed(const ienc_rule_format_case *given)
{
    const char *value = given->value;
    double number;
    if (has_type(given, "AS"))
        return true;
    /* Several values where one belongs are a matter for "single". */
    if (has_type(given, "EL"))
        return value[strspn(value, " " DIGITS IENC_LIST_SEPARATORS)] == '\0';
    return ienc_value_real(value, &number) && strpbrk(value, ",eE") == NULL &&
           (has_type(given, "F") || number == floor(number));
}

static bool is_single(const ienc_rule_format_case *given)
{
    double number;
    return !has_type(given, "EIF") || strchr(given->value, ',') == NULL ||
           (has_type(given, "F") && ienc_value_real(given->value, &number));
}

static bool is_undivided(const ienc_rule_format_case *given)
{
    return strpbrk(given->value, ",;") == NULL;
}

static bool is_trimmed(const ienc_rule_format_case *given)
{
    return *given->value == '\0' ||
           (*given->value != ' ' && given->value[strlen(given->value) - 1] != ' ');
}

static bool is_unspaced(const ienc_rule_format_case *given)
{
    return !has_type(given, "L") || strchr(given->value, ' ') == NULL;
}

static bool is_unpadded(const ienc_rule_format_case *given)
{
    if (!has_type(given, "IF"))
        return true;
    const char *digits = given->value + strspn(given->value, " +-");
    const char *point = digits + strspn(digits, DIGITS);
    if (*digits == '0' && point - digits > 1)
        return false;
    return *point != '.' || point[strspn(point + 1, DIGITS)] != '0';
}

static bool is_separated(const ienc_rule_format_case *given)
{
    for (const char *item = given->value; *item != '\0';) {
        item += strspn(item, " " IENC_LIST_SEPARATORS);
        item += strspn(item, DIGITS);
        item += strspn(item, " ");
        if (strchr(IENC_LIST_SEPARATORS, *item) == NULL)
            return false;
    }
    return true;
}

static int two_digits(const char *text)
{
    return (text[0] - '0') * 10 + text[1] - '0';
}

static bool is_date(const ienc_rule_format_case *given)
{
    int first, last;
    return ienc_date_span(given->value, &first, &last);
}

static bool is_recurring_date(const ienc_rule_format_case *given)
{
    const int leap_year = 2000;
    int first, last;
    if (strncmp(given->value, "--", 2) != 0)
        return is_date(given);
    return given->value[2] != '\0' &&
           ienc_date_span(CPLSPrintf("%d%.5s", leap_year, given->value + 2), &first, &last);
}

static bool is_time(const ienc_rule_format_case *given)
{
    char date[sizeof "CCYYMMDD"] = "";
    if (strlen(given->value) != strlen("CCYYMMDDThhmmss") || given->value[sizeof date - 1] != 'T')
        return false;
    memcpy(date, given->value, sizeof date - 1);
    const char *clock = given->value + sizeof date;
    return ienc_value_is_date(date) && clock[strspn(clock, DIGITS)] == '\0' &&
           (strcmp(clock, "240000") == 0 ||
            (two_digits(clock) < 24 && two_digits(clock + 2) < 60 && two_digits(clock + 4) < 60));
}

static bool is_signal_group(const ienc_rule_format_case *given)
{
    const char *group = given->value;
    while (*group == '(') {
        const char *close = group + 1 + strspn(group + 1, "+" DIGITS CAPITALS);
        if (*close != ')' || group[1] == '+' || close[-1] == '+')
            return false;
        group = close + 1;
    }
    return *group == '\0' && strstr(given->value, "++") == NULL;
}

double ienc_signal_sequence_length(const char *text)
{
    double total = 0;
    for (bool was_dark = false;; text++) {
        const bool dark = *text == '(';
        text += dark;
        char *end;
        total += CPLStrtod(text, &end);
        if (end == text || end != text + strspn(text, "." DIGITS) || (dark && *end != ')'))
            return NAN;
        /* An alternating light changes colour without an eclipse, but no eclipse follows one. */
        if (dark && was_dark)
            return NAN;
        was_dark = dark;
        text = end + dark;
        if (*text != '+')
            return *text == '\0' ? total : NAN;
    }
}

static bool is_signal_sequence(const ienc_rule_format_case *given)
{
    return !isnan(ienc_signal_sequence_length(given->value));
}

/* The reference station, HW or LW, then a direction and a rate for each of 13 hours; blank if
 * unknown. */
static bool is_stream_panel(const ienc_rule_format_case *given)
{
    enum { NUMBERS = 2 * 13 };
    const char *high = strstr(given->value, ",HW,");
    const char *numbers = high != NULL ? high : strstr(given->value, ",LW,");
    if (numbers == NULL)
        return false;
    numbers += strlen(",HW,");
    return numbers[strspn(numbers, " .," DIGITS)] == '\0' && ienc_list_count(numbers) == NUMBERS;
}

/* clang-format off */
static const ienc_rule_format formats[] = {
    {"known", is_known, true,
     {"{use|uses} only attribute codes that a catalogue defines",
      "{использовать|использует} только коды атрибутов, определённые в каталоге",
      "只使用目录中定义的属性编码"}},
    {"listed", is_listed, true,
     {"{use|uses} only the attributes of this standard",
      "{использовать|использует} только атрибуты этого стандарта", "只使用本标准的属性"}},
    {"bound", is_bound, true,
     {"{have|has} only the attributes of its class",
      "{иметь|имеет} только атрибуты своего класса", "只具有其物标类允许的属性"}},
    {"defined", is_defined, false,
     {"{use|uses} only values that the catalogue defines",
      "{использовать|использует} только значения, определённые в каталоге", "只使用目录中定义的属性值"}},
    {"allowed", is_allowed, false,
     {"{use|uses} only the values allowed for its class",
      "{использовать|использует} только значения, допустимые для его класса", "只使用其物标类允许的属性值"}},
    {"typed", is_typed, false,
     {"{hold|holds} plain numbers of the right type in numeric attributes",
      "{содержать|содержит} в числовых атрибутах числа нужного типа", "在数值属性中填写类型正确的数"}},
    {"single", is_single, false,
     {"{hold|holds} one value in an attribute that is no list",
      "{содержать|содержит} одно значение в несписочном атрибуте", "在非列表属性中只填写一个值"}},
    {"undivided", is_undivided, false,
     {"{give|gives} one value, not several",
      "{указывать|указывает} одно значение, а не несколько", "只给出一个值"}},
    {"unrepeated", is_unrepeated, false,
     {"{name|names} each value of a list once",
      "{указывать|указывает} каждое значение списка один раз", "使列表中的值互不重复"}},
    {"separated", is_separated, false,
     {"{part|parts} the values of a list by commas or slashes",
      "{разделять|разделяет} значения списка запятой или косой чертой", "用逗号或斜线分隔列表值"}},
    {"trimmed", is_trimmed, true,
     {"{give|gives} values without spaces around them",
      "{указывать|указывает} значения без пробелов по краям", "使属性值首尾无空格"}},
    {"unspaced", is_unspaced, false,
     {"{give|gives} lists without spaces",
      "{указывать|указывает} списки без пробелов", "使列表值中无空格"}},
    {"unpadded", is_unpadded, false,
     {"{give|gives} numbers without needless zeros",
      "{указывать|указывает} числа без незначащих нулей", "使数值中没有无效的零"}},
    {"date", is_date, false,
     {"{give|gives} real dates as CCYYMMDD, CCYYMM or CCYY",
      "{указывать|указывает} существующие даты в виде ГГГГММДД, ГГГГММ или ГГГГ",
      "按 CCYYMMDD、CCYYMM 或 CCYY 填写有效日期"}},
    {"recurring-date", is_recurring_date, false,
     {"{give|gives} real dates as CCYYMMDD, CCYYMM, CCYY, --MMDD or --MM",
      "{указывать|указывает} существующие даты в виде ГГГГММДД, ГГГГММ, ГГГГ, --ММДД или --ММ",
      "按 CCYYMMDD、CCYYMM、CCYY、--MMDD 或 --MM 填写有效日期"}},
    {"time", is_time, false,
     {"{give|gives} real times as CCYYMMDDThhmmss",
      "{указывать|указывает} время в виде ГГГГММДДTччммсс", "按 CCYYMMDDThhmmss 填写有效时间"}},
    {"signal-group", is_signal_group, false,
     {"{give|gives} signal groups in parentheses, as (2+1)",
      "{указывать|указывает} группы сигнала в скобках, например (2+1)", "用括号填写信号组，如 (2+1)"}},
    {"signal-sequence", is_signal_sequence, false,
     {"{give|gives} a signal sequence as 00.5+(01.5)",
      "{указывать|указывает} последовательность сигнала в виде 00.5+(01.5)",
      "按 00.5+(01.5) 的格式填写信号时序"}},
    {"stream-panel", is_stream_panel, false,
     {"{give|gives} a station, HW or LW, and 13 directions and rates",
      "{указывать|указывает} пункт, HW или LW и 13 пар из направления и скорости",
      "填写参考站、HW 或 LW 以及 13 组流向和流速"}},
};
/* clang-format on */

const ienc_rule_format *ienc_rule_format_find(const char *word)
{
    return IENC_WORD_FIND(formats, word);
}
