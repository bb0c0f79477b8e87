/* What a rule can ask of a feature's class and primitive. */
#include "validate/rules/words.h"

static bool exists(const ienc_feature *feature, const ienc_class_def *class_def)
{
    (void)class_def;
    return feature != NULL;
}

static bool class_known(const ienc_feature *feature, const ienc_class_def *class_def)
{
    (void)feature;
    return class_def != NULL;
}

static bool class_listed(const ienc_feature *feature, const ienc_class_def *class_def)
{
    return class_known(feature, class_def) && !class_def->inherited;
}

static bool primitive_allowed(const ienc_feature *feature, const ienc_class_def *class_def)
{
    return class_def == NULL ||
           (class_def->primitives & IENC_PRIMITIVE_BIT(feature->primitive)) != 0;
}

/* clang-format off */
static const ienc_property properties[] = {
    {"exists", exists, true,
     {"{occur|occurs} in a cell with this class and primitive",
      "{присутствовать|присутствует} в ячейке с таким классом и примитивом", "以此物标类和图元出现"}},
    {"class-known", class_known, false,
     {"{have|has} a class code that a catalogue defines",
      "{иметь|имеет} код класса, определённый в каталоге", "具有目录中定义的物标类编码"}},
    {"class-listed", class_listed, false,
     {"{belong|belongs} to a class of this standard",
      "{относиться|относится} к классу из этого стандарта", "属于本标准的物标类"}},
    {"primitive-allowed", primitive_allowed, true,
     {"{have|has} a primitive that its class allows",
      "{иметь|имеет} примитив, допустимый для его класса", "具有其物标类允许的几何图元"}},
};
/* clang-format on */

const ienc_property *ienc_property_find(const char *word)
{
    return IENC_WORD_FIND(properties, word);
}
