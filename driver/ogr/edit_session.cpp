#include "ogr/edit_session.h"

#include <algorithm>
#include <set>

#include "ogr/edit_layer.h"

namespace inlandenc
{

bool EditSession::Open(const char *path, CSLConstList openOptions)
{
    // The program may change its working directory before it saves.
    ienc_arena arena{};
    const char *absolute = ienc_path_absolute(path, &arena);
    m_path = absolute != nullptr ? absolute : path;
    ienc_arena_free(&arena);
    m_openOptions = CPLStringList(CSLDuplicate(openOptions));
    if (const char *rounding = CSLFetchNameValueDef(openOptions, "ROUNDING", "");
        rounding[0] != '\0')
        m_writerOptions.SetNameValue("ROUNDING", rounding);
    if (!m_reprojector.ReadOptions(path, m_openOptions.List()))
        return false;
    m_writable = VSISupportsRandomWrite(path, TRUE);
    const Stamp stamp = StampOfFile();
    Adopt(CellDataset::Open(m_path.c_str(), openOptions), stamp);
    return m_state.cell != nullptr;
}

// File times have a resolution of a second, but each save also changes the inode.
EditSession::Stamp EditSession::StampOfFile() const
{
    VSIStatBufL about{};
    if (!m_writable || VSIStatL(m_path.c_str(), &about) != 0)
        return {};
    return {about.st_size, about.st_mtime, about.st_ino};
}

// Its warnings were given when it was opened.
std::shared_ptr<CellDataset> EditSession::ReadAgain() const
{
    const CPLErrorStateBackuper backup;
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    return CellDataset::Open(m_path.c_str(), m_openOptions.List());
}

void EditSession::Adopt(std::shared_ptr<CellDataset> cell, const Stamp &stamp)
{
    const auto release = [](ienc_pending *pending) {
        ienc_pending_free(pending);
        delete pending;
    };
    m_state = {std::move(cell), {new ienc_pending{}, release}};
    m_stamp = stamp;
    ienc_numbering_restart(&m_numbering);
}

void EditSession::Refresh()
{
    if (m_state.IsEdited())
        return;
    const Stamp stamp = StampOfFile();
    if (stamp == m_stamp)
        return;
    m_stamp = stamp;
    if (auto cell = ReadAgain()) {
        Adopt(std::move(cell), stamp);
        ienc_numbering_forget_moves(&m_numbering);
    }
}

GIntBig EditSession::Put(ienc_pending_edit pending)
{
    ienc_error error;
    ienc_edit &edit = pending.edit;
    const bool isNumbered = edit.feature == nullptr || OGR_F_GetFID(edit.feature) != OGRNullFID ||
                            ienc_numbering_assign(&m_numbering, &Chart(), &edit, &error) == IENC_OK;
    if (!isNumbered)
        OGR_F_Destroy(edit.feature);
    if (!isNumbered || ienc_pending_put(m_state.pending.get(), pending, &error) != IENC_OK) {
        ReportError(error);
        return OGRNullFID;
    }
    return ienc_fid(edit.record, edit.point);
}

// The edits in order, with the unchanged soundings of the records that they touch.
std::vector<ienc_edit> EditSession::WholeRecords(Features &borrowed) const
{
    std::vector<ienc_edit> edits;
    std::set<uint32_t> completed;
    ienc_array_for (const ienc_pending_edit, pending, &m_state.pending->edits) {
        auto &layer = *static_cast<EditLayer *>(pending->owner);
        const auto add = [&](ienc_edit edit, std::shared_ptr<const OGRFeature> feature) {
            borrowed.push_back(feature != nullptr ? layer.WithAllFields(std::move(feature))
                                                  : nullptr);
            edit.feature = Handle(borrowed.back().get());
            edits.push_back(edit);
        };
        add(pending->edit, Borrow(*pending));
        if (pending->is_new || !completed.insert(pending->edit.record).second)
            continue;
        for (ienc_edit other{pending->edit.record, 0, pending->edit.layer, nullptr, false};
             auto saved = layer.Saved(ienc_fid(other.record, other.point)); other.point++)
            if (ienc_pending_find(m_state.pending.get(), saved->GetFID()) == nullptr)
                add(other, std::move(saved));
    }
    std::sort(edits.begin(), edits.end(), [](const ienc_edit &a, const ienc_edit &b) {
        return std::tie(a.record, a.point) < std::tie(b.record, b.point);
    });
    return edits;
}

bool EditSession::Save()
{
    if (!m_state.IsEdited())
        return true;
    const auto current = StampOfFile() == m_stamp ? m_state.cell : ReadAgain();
    if (current == nullptr) {
        CPLError(CE_Failure, CPLE_FileIO, "%s: cannot be read any more, so nothing is saved",
                 m_path.c_str());
        return false;
    }

    Features borrowed;
    const std::vector<ienc_edit> edits = WholeRecords(borrowed);
    const ienc_edit_batch batch{&Chart(), &current->Chart(), edits.data(), edits.size(),
                                m_writerOptions.List()};
    ienc_point_moves moves{};
    ienc_error error;
    bool written = false;
    const bool saved = ienc_edit_save(&batch, &moves, &written, &error) == IENC_OK;
    if (!saved ||
        ienc_numbering_note_moves(&m_numbering, &moves, m_state.pending.get(), &error) != IENC_OK)
        ReportError(error);
    ienc_array_free(&moves);
    if (!saved)
        return false;

    if (written) // its text is now encoded as its header says
        m_openOptions.SetNameValue("ENCODING", nullptr);
    const Stamp stamp = written ? StampOfFile() : Stamp{};
    auto cell = written ? ReadAgain() : nullptr;
    // A stamp that fits no file makes Refresh() try again.
    Adopt(cell != nullptr ? cell : current, cell != nullptr ? stamp : Stamp{});
    return true;
}

void EditSession::Undo(Savepoint savepoint)
{
    ienc_pending_undo(m_state.pending.get(), savepoint.edits);
    ienc_numbering_restart(&m_numbering);
    for (; m_undoSteps.size() > savepoint.undoSteps; m_undoSteps.pop_back())
        m_undoSteps.back()();
}

void EditSession::Commit()
{
    ienc_pending_commit(m_state.pending.get());
    m_undoSteps.clear();
    m_deletions.clear();
}

void EditSession::NoteDeletion(const char *layer, GIntBig featureCount)
{
    m_deletions.push_back({Here(), layer, featureCount, false});
    OnUndo([this] { m_deletions.pop_back(); });
}

void EditSession::NoteRefusal(const char *layer)
{
    for (Deletion &deletion : m_deletions)
        deletion.refused |= layer == nullptr || EQUAL(layer, deletion.layer.c_str());
}

// An overwrite has failed if something was refused and the new layer has fewer features.
bool EditSession::UndoFailedOverwrite()
{
    for (const Deletion &deletion : m_deletions) {
        GIntBig added = 0;
        ienc_array_for (const ienc_pending_edit, pending, &m_state.pending->edits)
            added += pending->is_new && pending->edit.feature != nullptr &&
                     EQUAL(pending->edit.layer, deletion.layer.c_str());
        if (deletion.refused && added < deletion.featureCount) {
            CPLError(CE_Failure, CPLE_AppDefined,
                     "%s: layer %s was not written in full, so it keeps its old features, and no "
                     "edit since its deletion is saved",
                     m_path.c_str(), deletion.layer.c_str());
            Undo(deletion.before);
            return true;
        }
    }
    return false;
}

bool EditSession::Flush(bool closing)
{
    if (m_transaction && !closing)
        return true;
    if (m_transaction) {
        if (Here().edits > m_transaction->edits)
            CPLError(CE_Warning, CPLE_AppDefined,
                     "%s: the last transaction was not committed, so its edits are not saved",
                     m_path.c_str());
        End(false);
        NoteRefusal(nullptr);
    }
    const bool failed = UndoFailedOverwrite();
    Commit();
    return Save() && !failed;
}

OGRErr EditSession::Begin()
{
    if (m_transaction) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s: a transaction is already open", m_path.c_str());
        return OGRERR_FAILURE;
    }
    m_transaction = Here();
    return OGRERR_NONE;
}

OGRErr EditSession::End(bool commit)
{
    if (!m_transaction) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s: no transaction is open", m_path.c_str());
        return OGRERR_FAILURE;
    }
    commit ? Commit() : Undo(*m_transaction);
    m_transaction.reset();
    return OGRERR_NONE;
}

} // namespace inlandenc
