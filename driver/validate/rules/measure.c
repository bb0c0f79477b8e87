/* The numbers that a rule can compute from attributes and from a feature's line. */
#include <math.h>

#include "base/utf8.h"
#include "cell/value.h"
#include "validate/rules/words.h"

enum { FULL_TURN = 360, HALF_TURN = 180 };

#define MEASURE(name)                                                                              \
    static double name(CPL_UNUSED ienc_judge *judge, CPL_UNUSED ienc_target target,                \
                       CPL_UNUSED const ienc_value *arguments)

static double number(ienc_value value)
{
    return value.is_number ? value.number : NAN;
}

static const char *text(ienc_value value)
{
    return value.text != NULL ? value.text : "";
}

MEASURE(count)
{
    if (arguments->text == NULL)
        return 0;
    return *arguments->text != '\0' ? (double)ienc_list_count(arguments->text) : NAN;
}

MEASURE(length)
{
    double characters = 0;
    for (const char *rest = text(*arguments); *rest != '\0'; ienc_utf8_next(&rest))
        characters++;
    return characters;
}

MEASURE(duration)
{
    return ienc_signal_sequence_length(text(*arguments));
}

MEASURE(first_day)
{
    int first, last;
    return ienc_date_span(text(*arguments), &first, &last) ? (double)first : NAN;
}

MEASURE(last_day)
{
    int first, last;
    return ienc_date_span(text(*arguments), &first, &last) ? (double)last : NAN;
}

static double clockwise(double from, double to)
{
    return fmod(fmod(to - from, FULL_TURN) + FULL_TURN, FULL_TURN);
}

MEASURE(sector)
{
    const double from = number(arguments[0]), to = number(arguments[1]);
    return to - from == FULL_TURN ? FULL_TURN : clockwise(from, to);
}

MEASURE(common_sector)
{
    const double first = sector(judge, target, arguments);
    const double second = sector(judge, target, arguments + 2);
    const double start = clockwise(number(arguments[0]), number(arguments[2]));
    if (isnan(first + second))
        return NAN;
    /* The second sector may wrap around, past the start of the first. */
    return fmax(0, fmin(first, start + second) - start) +
           fmax(0, fmin(first, start + second - FULL_TURN));
}

static double between_axes(double a, double b)
{
    return fabs(remainder(a - b, HALF_TURN));
}

MEASURE(angle)
{
    return between_axes(number(arguments[0]), number(arguments[1]));
}

/* The accuracies of the zones of confidence A1, A2, B and C, in metres (S-57 appendix A, CATZOC).
 * D and U promise none. */
static const struct zone {
    double position, depth, share_of_depth;
} zones[] = {{5, 0.5, 0.01}, {20, 1, 0.02}, {50, 1, 0.02}, {500, 2, 0.05}};

static const struct zone *zone_of(ienc_value category)
{
    for (size_t i = 0; i < IENC_COUNT(zones); i++)
        if (number(category) == (double)(i + 1))
            return &zones[i];
    return NULL;
}

MEASURE(zone_position)
{
    const struct zone *zone = zone_of(*arguments);
    return zone != NULL ? zone->position : NAN;
}

MEASURE(zone_depth)
{
    const struct zone *zone = zone_of(*arguments);
    return zone != NULL ? zone->depth + zone->share_of_depth * fmax(0, number(arguments[1])) : NAN;
}

/* The points of a line feature that is all of one piece, or NULL. */
static const ienc_point *line_of(ienc_judge *judge, ienc_target target, size_t *point_count)
{
    if (target.feature == IENC_NONE)
        return NULL;
    const ienc_feature *feature = ienc_judge_feature(judge, target.feature);
    if (feature->primitive != IENC_PRIMITIVE_LINE)
        return NULL;
    ienc_error error;
    const ienc_status status = ienc_shape_build(&judge->shape, judge->run->cell, feature, &error);
    ienc_run_allocated(judge->run, status != IENC_NO_MEMORY);
    *point_count = judge->shape.points.count;
    return status == IENC_OK && judge->shape.parts.count == 1 ? judge->shape.points.items : NULL;
}

typedef struct offset {
    double east, north; /* metres */
} offset;

/* As along a rhumb line: the scale is that of the middle latitude. */
static offset offset_between(const ienc_judge *judge, ienc_point from, ienc_point to)
{
    const ienc_spatial_index *spatial = judge->run->spatial_index;
    const int32_t middle = (int32_t)(((int64_t)from.y + to.y) / 2);
    const double east = ienc_spatial_index_metres(spatial, (ienc_point){from.x, middle},
                                                  (ienc_point){to.x, middle});
    const double north = ienc_spatial_index_metres(spatial, from, (ienc_point){from.x, to.y});
    return (offset){to.x < from.x ? -east : east, to.y < from.y ? -north : north};
}

static double bearing(ienc_judge *judge, ienc_target target)
{
    size_t point_count;
    const ienc_point *points = line_of(judge, target, &point_count);
    if (points == NULL || ienc_point_equal(points[0], points[point_count - 1]))
        return NAN;
    const offset chord = offset_between(judge, points[0], points[point_count - 1]);
    return atan2(chord.east, chord.north) * HALF_TURN / IENC_PI;
}

MEASURE(turn)
{
    return fabs(remainder(number(*arguments) - bearing(judge, target), FULL_TURN));
}

MEASURE(skew)
{
    return between_axes(number(*arguments), bearing(judge, target));
}

MEASURE(bow)
{
    const double millimetres_a_metre = 1000, scale = judge->run->cell->header.scale;
    size_t point_count;
    const ienc_point *points = line_of(judge, target, &point_count);
    if (points == NULL || scale == 0)
        return NAN;
    const offset chord = offset_between(judge, points[0], points[point_count - 1]);
    const double chord_length = hypot(chord.east, chord.north);
    double widest = 0;
    for (size_t i = 1; i + 1 < point_count; i++) {
        const offset to = offset_between(judge, points[0], points[i]);
        widest =
            fmax(widest, chord_length > 0
                             ? fabs(to.east * chord.north - to.north * chord.east) / chord_length
                             : hypot(to.east, to.north));
    }
    return widest * millimetres_a_metre / scale;
}

/* clang-format off */
static const ienc_measure measures[] = {
    {"count", 1, count, {"a number of values in %", "число значений в %", "% 的值的个数"}},
    {"length", 1, length, {"a length of %", "длину %", "% 的长度"}},
    {"duration", 1, duration, {"a sum of the times in %", "сумму интервалов %", "% 的时间之和"}},
    {"first-day", 1, first_day, {"a first day of %", "первый день %", "% 的首日"}},
    {"last-day", 1, last_day, {"a last day of %", "последний день %", "% 的末日"}},
    {"sector", 2, sector, {"a sector between %", "сектор между %", "% 之间的扇区"}},
    {"common-sector", 4, common_sector,
     {"an overlap of the sectors %", "перекрытие секторов %", "扇区 % 的重叠角"}},
    {"angle", 2, angle, {"an angle between the axes %", "угол между осями %", "% 的轴线夹角"}},
    {"zone-position", 1, zone_position,
     {"the accuracy of position for %", "точность положения для %", "% 对应的位置精度"}},
    {"zone-depth", 2, zone_depth,
     {"the accuracy of depth for %", "точность глубины для %", "% 对应的水深精度"}},
    {"turn", 1, turn,
     {"an angle between its direction and %", "угол между своим направлением и %", "数字化方向与 % 的夹角"}},
    {"skew", 1, skew,
     {"an angle between its line and %", "угол между своей линией и %", "线的走向与 % 的夹角"}},
    {"bow", 0, bow,
     {"a departure from the straight, in mm at the cell's scale,%",
      "отклонение от прямой, в мм в масштабе ячейки,%", "偏离直线的图上毫米数%"}},
};
/* clang-format on */

const ienc_measure *ienc_measure_find(const char *word)
{
    return IENC_WORD_FIND(measures, word);
}
