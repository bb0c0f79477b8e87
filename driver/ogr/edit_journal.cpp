#include "ogr/edit_journal.h"

#include <algorithm>

#include "ogr/edit_layer.h"

namespace inlandenc
{

// An ISO 8211 record has at most 99,999 bytes, and a sounding takes 12.
constexpr uint32_t kSoundingsPerRecord = 8000;

ienc_edit Edit::At(Place place) const
{
    return {place.record, place.point, layer->GetDescription(),
            OGRFeature::ToHandle(const_cast<OGRFeature *>(feature.get())), sameCourse};
}

const Edit *Journal::Find(GIntBig fid) const
{
    const auto found = m_edits.find(Place::Of(fid));
    return found != m_edits.end() ? &found->second : nullptr;
}

void Journal::Put(Place place, Edit edit)
{
    Edit &entry = m_edits[place];
    m_undo.emplace_back(place, entry);
    entry = std::move(edit);
}

Place Journal::Allot(const std::string &kind, uint32_t highest)
{
    const auto last = m_lastSoundings.find(kind);
    if (last != m_lastSoundings.end() && ++last->second.point < kSoundingsPerRecord)
        return last->second;
    m_lastRecord = std::max(m_lastRecord, highest) + 1;
    const Place place{m_lastRecord, 0};
    if (!kind.empty())
        m_lastSoundings[kind] = place;
    return place;
}

void Journal::Undo()
{
    for (; !m_undo.empty(); m_undo.pop_back()) {
        const auto &[place, before] = m_undo.back();
        if (before.layer != nullptr)
            m_edits[place] = before;
        else
            m_edits.erase(place);
    }
    m_lastSoundings.clear();
}

} // namespace inlandenc
