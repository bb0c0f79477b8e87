// The edits of a cell that are not saved yet.
#ifndef IENC_OGR_EDIT_JOURNAL_H
#define IENC_OGR_EDIT_JOURNAL_H

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ogr_feature.h"

#include "edit/edit.h"

namespace inlandenc
{

class EditLayer;

// What a FID consists of. The order is that of ienc_edit_batch.
struct Place {
    uint32_t record, point;

    static Place Of(GIntBig fid)
    {
        return {static_cast<uint32_t>(fid),
                static_cast<uint32_t>(static_cast<GUIntBig>(fid) >> 32)};
    }
    GIntBig Fid() const { return static_cast<GIntBig>(GUIntBig{point} << 32 | record); }
    bool operator<(const Place &other) const
    {
        return record != other.record ? record < other.record : point < other.point;
    }
};

struct Edit {
    EditLayer *layer;
    std::shared_ptr<const OGRFeature> feature; // null if it is deleted
    bool isNew;
    bool sameCourse = false;

    // Borrows from this.
    ienc_edit At(Place place) const;
};

class Journal
{
  public:
    // Goes on with the numbering of `previous`, which may be null.
    explicit Journal(const Journal *previous)
        : m_lastRecord(previous != nullptr ? previous->m_lastRecord : 0)
    {
    }

    const std::map<Place, Edit> &Edits() const { return m_edits; }
    bool Empty() const { return m_edits.empty(); }
    const Edit *Find(GIntBig fid) const;
    void Put(Place place, Edit edit);

    // The place of a new feature. Soundings of one `kind` share a record; for other features it is
    // empty. Records are numbered from `highest` on, and no number is given twice.
    Place Allot(const std::string &kind, uint32_t highest);

    // Undo() takes back all that was put since Mark().
    void Mark() { m_undo.clear(); }
    void Undo();

  private:
    std::map<Place, Edit> m_edits;
    std::vector<std::pair<Place, Edit>> m_undo; // the layer is null where there was no edit
    std::map<std::string, Place> m_lastSoundings;
    uint32_t m_lastRecord;
};

} // namespace inlandenc

#endif
