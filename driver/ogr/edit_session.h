// A cell that is open for update: the file as it was last read, and the edits since.
#ifndef IENC_OGR_EDIT_SESSION_H
#define IENC_OGR_EDIT_SESSION_H

#include <tuple>

#include "edit/edit.h"
#include "ogr/dataset.h"
#include "ogr/edit_journal.h"

namespace inlandenc
{

// A layer that is being read holds on to its state, so a save does not disturb it.
struct CellState {
    std::shared_ptr<CellDataset> cell;
    std::shared_ptr<Journal> journal;
};

class EditSession
{
  public:
    bool Open(const char *path, CSLConstList openOptions);

    const CellState &State() const { return m_state; }
    const ienc_chart &Chart() const { return m_state.cell->Chart(); }
    bool Writable() const { return m_writable; }

    // Reads the file again if someone else has replaced it, unless there are unsaved edits.
    void Refresh();

    // The FID that a sounding has now, if a save has moved it within its record; else `fid`.
    GIntBig Follow(GIntBig fid) const;

    Place Allot(const std::string &kind);
    void Put(Place place, Edit edit);

    // False, after a CPLError, if the edits are still unsaved.
    bool Save();

    OGRErr Begin();
    OGRErr End(bool commit);

    // The last transaction is still open or was rolled back, as when ogr2ogr gives up.
    bool Unfinished() const { return m_inTransaction || m_rolledBack; }
    bool InTransaction() const { return m_inTransaction; }

  private:
    using Stamp = std::tuple<GIntBig, GIntBig, GIntBig>;

    Stamp StampOfFile() const;
    std::shared_ptr<CellDataset> ReadAgain() const;
    void Adopt(std::shared_ptr<CellDataset> cell, const Stamp &stamp);
    std::map<Place, Edit> WholeRecords() const;
    void NoteMoves(const ienc_point_moves &moves);

    std::string m_path;
    CPLStringList m_openOptions;
    CellState m_state;
    Stamp m_stamp;
    uint32_t m_highestRecord = 0; // 0 until it is needed
    std::map<GIntBig, GIntBig> m_moved;
    bool m_writable = false, m_inTransaction = false, m_rolledBack = false;
};

} // namespace inlandenc

#endif
