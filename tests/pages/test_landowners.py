from pages.parts.state import layouts, sharing
from tests.pages.driving import labelled, press, words


def test_from_no_parcels_to_an_owner_kept_off(visit, visitor):
    visitor.notes["neighbours-tab"] = "Landowners"
    app = visit("neighbours")
    assert "no parcels yet" in words(app)
    press(app, "Add example parcels")
    labelled(app.number_input, "Rent (% of income)").set_value(4).run()
    assert "in rent a year" in words(app)
    press(app, "Half the rotor (20 m)")
    assert visitor.scenario.site.edge_clearance_m == 20
    owner = "Example A"
    labelled(app.selectbox, "Owner").select(owner).run()
    press(app, "Cost doing without them")
    assert f"Doing without {owner}" in words(app)
    press(app, "Keep this owner off")
    assert [p.name for p in visitor.scenario.site.parcels if not p.allowed] == [owner]
    assert "earlier scenario" not in words(app)
    assert owner not in layouts.current(visitor).evaluation.turbine_parcel
    assert [study.kind for study in sharing.gathered(visitor).studies] == ["owner"]
    labelled(app.toggle, "Their land may be used").set_value(True).run()
    assert all(parcel.allowed for parcel in visitor.scenario.site.parcels)


def test_parcels_that_leave_no_land_can_be_opened_again(visit, visitor):
    everything = {"name": "*Ann*", "outline": [[0, 0], [1300, 0], [0, 1300]], "allowed": False}
    visitor.change(visitor.scenario.with_site(parcels=[everything]))
    app = visit("neighbours")
    assert "closed parcels leave no land" in words(app)
    labelled(app.toggle, "Their land may be used").set_value(True).run()
    assert r"\*Ann\* has 3 turbines" in words(app)


def test_a_polygon_is_typed_corner_by_corner_and_undone(visit, visitor):
    visitor.notes |= {"move-tool": "Exclude", "move-shape": "Polygon"}
    app = visit("move")
    editor = visitor.notes[f"move-editor-{visitor.site}"]

    def add(*corners):
        for corner in corners:
            app.session_state["move-Type a change instead"] = True
            app.run()
            for label, metres in zip(("East (m)", "North (m)"), corner, strict=True):
                labelled(app.number_input, label).set_value(metres)
            app.session_state["move-Type a change instead"] = True
            press(app, "Add this corner")

    add((0, 0), (650, 0), (1300, 0))
    press(app, "Finish the area")
    assert "not in one line" in words(app)
    add((5, 5))
    press(app, "Undo")
    add((0, 1300))
    press(app, "Finish the area")
    assert editor.draft.off_limits[0].outline == ((0, 0), (650, 0), (1300, 0), (0, 1300))
    assert "inside an excluded area (Marked by you)" in words(app)
    press(app, "Undo")
    assert not (editor.draft.off_limits or editor.corners)


def test_an_uploaded_map_asks_for_its_column_of_names(visit, visitor):
    rows = 'who,crop,wkt\nAnn,rye,"POLYGON ((0 0, 600 0, 0 600, 0 0))"\n'
    rows += 'Bo,oats,"POLYGON ((600 600, 600 0, 0 600, 600 600))"\n'
    app = visit("data")
    app.file_uploader[0].upload("parcels.csv", rows.encode(), "text/csv").run()
    labelled(app.selectbox, "Column of owners' names").select("who").run()
    press(app, "Use this file")
    assert [parcel.name for parcel in visitor.scenario.site.parcels] == ["Ann", "Bo"]
