#include "profile/fixed_fields.h"

#include <string.h>

#include "base/utf8.h"

const ienc_fixed_field_def ienc_fixed_fields[IENC_FIXED_FIELD_COUNT] = {
    {"RCID", OFTInteger, {"Record number", "Номер записи", "记录号"}},
    {"OBJL", OFTInteger, {"Class code", "Код класса", "物标类代码"}},
    {"LNAM", OFTString, {"Feature identifier", "Идентификатор объекта", "物标标识符"}},
    {"LNAM_REFS", OFTString, {"Related features", "Связанные объекты", "关联物标"}},
    {"FFPT_RIND", OFTString, {"Kinds of relation", "Виды связей", "关联方式"}},
    {"FFPT_COMT", OFTString, {"Comments on relations", "Примечания к связям", "关联备注"}},
    {"DEPTH", OFTReal, {"Depth", "Глубина", "水深"}},
    {"MASK", OFTInteger, {"Masked", "Маскирование", "屏蔽"}},
    {"OF_RCID", OFTInteger, {"Masked for record", "Скрыто для записи", "屏蔽所属记录"}},
    {"OF_LNAM", OFTString, {"Masked for feature", "Скрыто для объекта", "屏蔽所属物标"}},
    {"PROFILE", OFTString, {"Profile", "Профиль", "标准配置"}},
    {"STATUS", OFTString, {"State of updates", "Состояние корректуры", "更新状态"}},
    {"UNKNOWN", OFTString, {"Unknown values", "Неизвестные значения", "值未知的属性"}},
};

const char *ienc_fixed_field_of_alias(const char *alias)
{
    for (const ienc_fixed_field_def *def = ienc_fixed_fields;
         def != ienc_fixed_fields + IENC_FIXED_FIELD_COUNT; def++)
        for (size_t i = 0; i < IENC_LOCALE_COUNT; i++)
            if (ienc_utf8_same_words(def->alias[i], strlen(def->alias[i]), alias, strlen(alias)))
                return def->name;
    return NULL;
}
