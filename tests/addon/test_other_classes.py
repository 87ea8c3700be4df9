"""Proxies in the add-on: one of masonry is listed, a tank takes its weight, and the rest is accounted for."""

from sample_models.builder import Builder, rectangle

PROXY = "IfcBuildingElementProxy"


def test_proxies_are_checked_weighed_or_left_out(app):
    build = Builder("Shed")
    for name, y in (("Front", 0.19), ("Back", 3.81)):
        build.wall(name, (0, y), (5, y), 0.38, 0, 2.8)
    build.slab("Roof", rectangle(0, 0, 5, 4), 3.0, 0.2, "ROOF")
    build.column("Tank", (2.5, 2), (2.0, 2.0), 3.0, 1.0, None, ifc_class=PROXY)
    build.column("Screen", (9, 2), (2.0, 0.38), 0, 1.5, ifc_class=PROXY)
    build.column("Car", (15, 2), (4.0, 2.0), 0, 1.5, None, ifc_class=PROXY)
    app.open(build.write(app.path.with_name("shed.ifc")))
    app.select("Tank")
    app.assign("Masonry_Floor", {"TotalWeight": "40 kN"})
    app.run("check")
    assert sorted(app.listed()) == ["Back", "Front", "Screen"]
    assert "Tank" in app.panel("notes").text
    assert "(Car)" in app.panel("left_out").text
