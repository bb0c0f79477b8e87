// A layer of a cell that is open for update: the saved layer with the pending edits applied.
#ifndef IENC_OGR_EDIT_LAYER_H
#define IENC_OGR_EDIT_LAYER_H

#include "ogr/edit_session.h"

namespace inlandenc
{

class EditLayer final : public CompatLayer
{
  public:
    // Stands for `saved`, a layer of the session's cell.
    EditLayer(EditSession &session, CellLayer &saved);

    // A new layer, whose geometries come in `inputCrs` (or null) and are kept in `cellCrs`.
    EditLayer(EditSession &session, const char *name, OGRwkbGeometryType type,
              const OGRSpatialReference *inputCrs, OGRSpatialReference *cellCrs);

    IENC_CONST_312 OGRFeatureDefn *GetLayerDefn() IENC_CONST_312 override
    {
        return m_definition.get();
    }
    int TestCapability(const char *capability) IENC_CONST_312 override;
    void ResetReading() override { m_reading = {}; }
    OGRFeature *GetNextFeature() override;
    OGRFeature *GetFeature(GIntBig fid) override;
    GIntBig GetFeatureCount(int force) override;

    // These are in edit_layer_write.cpp.
    OGRErr ICreateFeature(OGRFeature *feature) override;
    OGRErr ISetFeature(OGRFeature *feature) override;
    OGRErr DeleteFeature(GIntBig fid) override;
    OGRErr SyncToDisk() override;
    OGRErr DeleteAll();

    // The feature as the file has it, or null.
    std::shared_ptr<const OGRFeature> Saved(GIntBig fid) const;

    // The feature with the fields of this layer, and any more that the file has gained.
    std::shared_ptr<const OGRFeature> WithAllFields(std::shared_ptr<const OGRFeature> feature);

  protected:
    OGRErr Extent(OGREnvelope *extent, bool force) override;
    void SpatialFilterChanged() override;
    OGRErr AddField(const OGRFieldDefn &field) override;

  private:
    struct Release {
        template <class Counted> void operator()(Counted *object) const { object->Release(); }
    };
    using Definition = std::unique_ptr<OGRFeatureDefn, Release>;

    // A pass goes through the saved layer, then through the new features.
    struct Reading {
        CellState state;
        OGRLayer *saved = nullptr; // null after its last feature
        bool sameFields = false;   // as this layer
        size_t nextEdit = 0;
    };

    static Definition Hold(OGRFeatureDefn *definition);
    static std::unique_ptr<OGRFeature> Convert(const OGRFeature &feature, OGRFeatureDefn *into);
    OGRLayer *SavedLayer() const;
    OGRLayer *UneditedLayer();
    std::shared_ptr<const OGRFeature> Current(GIntBig fid) const;
    const ienc_pending_edit *FindEdit(const CellState &state, GIntBig fid) const;
    void StartReading();
    std::unique_ptr<OGRFeature> NextSaved();
    std::unique_ptr<OGRFeature> NextNew();

    OGRFeatureDefn *AllFields();
    bool Refuse(const char *format, ...) const CPL_PRINT_FUNC_FORMAT(2, 3);
    bool CheckEditable() const;
    bool Passes(ienc_status status, const ienc_error &error) const;
    bool Reproject(OGRGeometry &geometry, GIntBig fid);
    bool FitGeometry(OGRFeature &feature);
    bool IsAddedAgain(ienc_edit edit) const;
    void FieldsChanged(int added);
    GIntBig Put(GIntBig fid, std::unique_ptr<OGRFeature> feature);

    EditSession &m_session;
    Definition m_definition;
    bool m_holdsClass; // it is not DSID or EDGE_ATTRS
    int m_addedFields = 0;
    Reading m_reading;

    // Of the features of pending edits. It is replaced, never changed, since they depend on it.
    // It has no CRS, so that the writer takes their coordinates as they are.
    Definition m_allFields;
    std::weak_ptr<CellDataset> m_allFieldsOf;

    std::unique_ptr<OGRSpatialReference, Release> m_inputCrs;
};

} // namespace inlandenc

#endif
