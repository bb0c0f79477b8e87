// A cell that is open for update: the file as it was last read, and the edits since.
#ifndef IENC_OGR_EDIT_SESSION_H
#define IENC_OGR_EDIT_SESSION_H

#include <tuple>

#include "edit/numbering.h"
#include "ogr/dataset.h"

namespace inlandenc
{

class EditLayer;

// A layer that is being read holds on to its state, so a save does not disturb it.
struct CellState {
    std::shared_ptr<CellDataset> cell;
    std::shared_ptr<ienc_pending> pending;

    bool IsEdited() const { return pending->edits.count > 0; }
};

inline OGRFeatureH Handle(const OGRFeature *feature)
{
    return OGRFeature::ToHandle(const_cast<OGRFeature *>(feature));
}

// Null if the edit is a deletion. It is valid until the next edit.
inline std::shared_ptr<const OGRFeature> Borrow(const ienc_pending_edit &pending)
{
    return {std::shared_ptr<void>(), OGRFeature::FromHandle(pending.edit.feature)};
}

class EditSession
{
  public:
    EditSession() = default;
    ~EditSession() { ienc_numbering_free(&m_numbering); }
    CPL_DISALLOW_COPY_ASSIGN(EditSession)

    bool Open(const char *path, CSLConstList openOptions);

    const CellState &State() const { return m_state; }
    const ienc_chart &Chart() const { return m_state.cell->Chart(); }
    bool Writable() const { return m_writable; }

    // Reads the file again if someone else has replaced it, unless there are unsaved edits.
    void Refresh();

    GIntBig Follow(GIntBig fid) const { return ienc_numbering_follow(&m_numbering, fid); }

    // Takes the edit's feature, and numbers it if it has no FID. OGRNullFID, after a CPLError, if
    // that fails.
    GIntBig Put(ienc_pending_edit edit);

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
    using Features = std::vector<std::shared_ptr<const OGRFeature>>;
    std::vector<ienc_edit> WholeRecords(Features &borrowed) const;

    std::string m_path;
    CPLStringList m_openOptions;
    CellState m_state;
    Stamp m_stamp;
    ienc_numbering m_numbering{};
    bool m_writable = false, m_inTransaction = false, m_rolledBack = false;
};

} // namespace inlandenc

#endif
