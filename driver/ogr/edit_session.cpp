#include "ogr/edit_session.h"

#include "ogr/edit_layer.h"

namespace inlandenc
{

bool EditSession::Open(const char *path, CSLConstList openOptions)
{
    // The program may change its working directory before it saves.
    char *here = CPLGetCurrentDir();
    m_path = CPLProjectRelativeFilename(here, path);
    CPLFree(here);
    m_openOptions = CPLStringList(CSLDuplicate(openOptions));
    m_writable = VSISupportsRandomWrite(path, TRUE);
    const Stamp stamp = StampOfFile();
    Adopt(CellDataset::Open(m_path.c_str(), openOptions), stamp);
    return m_state.cell != nullptr;
}

// Times count in seconds, but each save makes a new file, with a new inode.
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
    m_state = {std::move(cell), std::make_shared<Journal>(m_state.journal.get())};
    m_stamp = stamp;
    m_highestRecord = 0;
}

void EditSession::Refresh()
{
    if (!m_state.journal->Empty())
        return;
    const Stamp stamp = StampOfFile();
    if (stamp == m_stamp)
        return;
    m_stamp = stamp;
    if (auto cell = ReadAgain()) {
        Adopt(std::move(cell), stamp);
        m_moved.clear();
    }
}

GIntBig EditSession::Follow(GIntBig fid) const
{
    const auto moved = m_moved.find(fid);
    return moved != m_moved.end() ? moved->second : fid;
}

Place EditSession::Allot(const std::string &kind)
{
    if (m_highestRecord == 0)
        ienc_array_for (const ienc_feature, feature, &Chart().cell->features)
            if (feature->id < INT32_MAX) // leaves room above, and fits the field RCID
                m_highestRecord = std::max(m_highestRecord, feature->id);
    return m_state.journal->Allot(kind, m_highestRecord);
}

void EditSession::Put(Place place, Edit edit)
{
    m_state.journal->Put(place, std::move(edit));
    if (!m_inTransaction) {
        m_state.journal->Mark();
        m_rolledBack = false;
    }
}

// The edits, with the unchanged soundings of the records that they touch.
std::map<Place, Edit> EditSession::WholeRecords() const
{
    std::map<Place, Edit> edits = m_state.journal->Edits();
    const Place *last = nullptr;
    for (const auto &[place, edit] : m_state.journal->Edits()) {
        if (edit.isNew || (last != nullptr && last->record == place.record))
            continue;
        last = &place;
        for (Place other{place.record, 0}; auto feature = edit.layer->Saved(other.Fid());
             other.point++)
            edits.emplace(other, Edit{edit.layer, std::move(feature), false});
    }
    for (auto &[place, edit] : edits)
        if (edit.feature != nullptr)
            edit.feature = edit.layer->WithAllFields(edit.feature);
    return edits;
}

// A FID that lies beyond the new end of its record can go on meaning its sounding.
void EditSession::NoteMoves(const ienc_point_moves &moves)
{
    std::map<GIntBig, GIntBig> moved;
    ienc_array_for (const ienc_point_move, move, &moves)
        moved[Place{move->record, move->from}.Fid()] = Place{move->record, move->to}.Fid();
    std::map<GIntBig, GIntBig> aliases = moved;
    for (const auto &[alias, fid] : m_moved) {
        const Edit *edit = m_state.journal->Find(fid);
        const auto again = moved.find(fid);
        if (edit == nullptr || edit->feature != nullptr)
            aliases[alias] = again != moved.end() ? again->second : fid;
    }
    m_moved = std::move(aliases);
}

bool EditSession::Save()
{
    m_rolledBack = false;
    if (m_state.journal->Empty())
        return true;
    const auto current = StampOfFile() == m_stamp ? m_state.cell : ReadAgain();
    if (current == nullptr) {
        CPLError(CE_Failure, CPLE_FileIO, "%s: cannot be read any more, so nothing is saved",
                 m_path.c_str());
        return false;
    }

    const auto records = WholeRecords();
    std::vector<ienc_edit> edits;
    edits.reserve(records.size());
    for (const auto &[place, edit] : records)
        edits.push_back(edit.At(place));
    const ienc_edit_batch batch{&Chart(), &current->Chart(), edits.data(), edits.size()};
    ienc_point_moves moves{};
    ienc_error error;
    bool written = false;
    const bool saved = ienc_edit_save(&batch, &moves, &written, &error) == IENC_OK;
    if (saved)
        NoteMoves(moves);
    else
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

OGRErr EditSession::Begin()
{
    if (m_inTransaction) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s: a transaction is already open", m_path.c_str());
        return OGRERR_FAILURE;
    }
    m_inTransaction = true;
    return OGRERR_NONE;
}

OGRErr EditSession::End(bool commit)
{
    if (!m_inTransaction) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s: no transaction is open", m_path.c_str());
        return OGRERR_FAILURE;
    }
    if (commit)
        m_state.journal->Mark();
    else
        m_state.journal->Undo();
    m_inTransaction = false;
    m_rolledBack = !commit;
    return OGRERR_NONE;
}

} // namespace inlandenc
