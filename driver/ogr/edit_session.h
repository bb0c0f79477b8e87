// A cell that is open for update: the file as it was last read, and the edits since.
#ifndef IENC_OGR_EDIT_SESSION_H
#define IENC_OGR_EDIT_SESSION_H

#include <functional>
#include <optional>
#include <tuple>

#include "edit/numbering.h"
#include "ogr/dataset.h"
#include "ogr/edit_crs.h"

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
    EditReprojector &Reprojector() { return m_reprojector; }

    // Reads the file again if someone else has replaced it, unless there are unsaved edits.
    void Refresh();

    GIntBig Follow(GIntBig fid) const { return ienc_numbering_follow(&m_numbering, fid); }

    // Takes the edit's feature, and numbers it if it has no FID. OGRNullFID, after a CPLError, if
    // that fails.
    GIntBig Put(ienc_pending_edit edit);

    // Saves unless a transaction is open. On closing, that is rolled back first.
    bool Flush(bool closing);

    OGRErr Begin();
    OGRErr End(bool commit);

    // Notes how a rollback takes back a change of the layers or their fields.
    void OnUndo(std::function<void()> undo) { m_undoSteps.push_back(std::move(undo)); }

    // Programs overwrite a layer by deleting it and filling a new one. If they then give up, the
    // old layer must not be lost, so a save looks at what happened since these calls.
    void NoteDeletion(const char *layer, GIntBig featureCount);
    void NoteRefusal(const char *layer); // null for every layer

  private:
    using Stamp = std::tuple<GIntBig, GIntBig, GIntBig>;

    struct Savepoint {
        size_t edits, undoSteps;
    };
    struct Deletion {
        Savepoint before;
        std::string layer;
        GIntBig featureCount;
        bool refused;
    };

    Savepoint Here() const { return {m_state.pending->undo.count, m_undoSteps.size()}; }
    void Undo(Savepoint savepoint);
    void Commit();
    bool UndoFailedOverwrite();
    bool Save(); // false, after a CPLError, if the edits are still unsaved
    Stamp StampOfFile() const;
    std::shared_ptr<CellDataset> ReadAgain() const;
    void Adopt(std::shared_ptr<CellDataset> cell, const Stamp &stamp);
    using Features = std::vector<std::shared_ptr<const OGRFeature>>;
    std::vector<ienc_edit> WholeRecords(Features &borrowed) const;

    std::string m_path;
    CPLStringList m_openOptions;
    EditReprojector m_reprojector;
    CellState m_state;
    Stamp m_stamp;
    ienc_numbering m_numbering{};
    CPLStringList m_writerOptions;
    bool m_writable = false;
    std::optional<Savepoint> m_transaction;
    std::vector<std::function<void()>> m_undoSteps;
    std::vector<Deletion> m_deletions; // since the last commit or save
};

} // namespace inlandenc

#endif
