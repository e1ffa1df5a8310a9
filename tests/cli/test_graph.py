"""`pcctp graph`: a mask and a list of sites in, a graph and a map out."""

import base64
import json
import xml.etree.ElementTree as ElementTree

import networkx
import numpy
from osgeo import gdal, ogr, osr

from harness import CommandTest, main, outside_data
from node_link import load_in_networkx

gdal.UseExceptions()
WEST, NORTH, EPSG = 571000, 5034000, 32617
SVG = "{http://www.w3.org/2000/svg}"


def system(epsg):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def metres(column, row):
    return WEST + 10 * column + 5, NORTH - 10 * row - 5


def lon_lat(column, row):
    transform = osr.CoordinateTransformation(system(EPSG), system(4326))
    return transform.TransformPoint(*metres(column, row))[:2]


def edges_of(document):
    return document.get("edges", document.get("links"))


class GraphTest(CommandTest):
    """Two basins with a strait between them, and a pond that nothing joins."""

    PLACES = {"far side": (60, 20), "start": (10, 20)}

    def setUp(self):
        super().setUp()
        water = numpy.zeros((60, 80), "float32")
        water[5:35, 5:35] = water[5:35, 40:70] = water[48:56, 5:15] = 1
        water[18:23, 35:40] = 0.4
        self.mask = self.scratch / "lac d'été.tif"
        self.output = self.scratch / "graph.json"
        self.write_mask(water)

    def write_mask(self, water):
        raster = gdal.GetDriverByName("GTiff").Create(
            str(self.mask), water.shape[1], water.shape[0], 1, gdal.GDT_Float32)
        raster.SetGeoTransform((WEST, 10, 0, NORTH, 0, -10))
        raster.SetSpatialRef(system(EPSG))
        raster.GetRasterBand(1).WriteArray(water)

    def table(self, places, header="name,lon,lat"):
        path = self.scratch / "sites.csv"
        rows = ["{},{:.9f},{:.9f}".format(name, *lon_lat(*at)) for name, at in places.items()]
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return path

    def add_layer(self, dataset, name, epsg):
        layer = dataset.CreateLayer(name, system(epsg), ogr.wkbPoint)
        if layer.FindFieldIndex("name", False) < 0:
            layer.CreateField(ogr.FieldDefn("name"))
        for site, at in self.PLACES.items():
            feature = ogr.Feature(layer.GetLayerDefn())
            feature["name"] = site
            x, y = metres(*at) if epsg == EPSG else lon_lat(*at)
            feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({x:.9f} {y:.9f})"))
            layer.CreateFeature(feature)

    def arguments(self, sites, *more):
        return "graph", "--mask", self.mask, "--sites", sites, "-o", self.output, *more

    def assert_crosses_the_strait(self, sites):
        self.pcctp(*self.arguments(sites, "--force"))
        document = json.loads(self.output.read_text(encoding="utf-8"))
        self.assertEqual([node.get("name") for node in document["nodes"]],
                         ["start", "far side", None, None])
        self.assertEqual([(round(edge["weight"]), edge.get("p", 0)) for edge in edges_of(document)],
                         [(60, 0.6), (240, 0), (200, 0)])
        return document

    def test_the_graph_loads_in_networkx(self):
        document = self.assert_crosses_the_strait(self.table(self.PLACES))
        graph = load_in_networkx(document)
        length = networkx.shortest_path_length(
            graph, graph.graph["start"], graph.graph["targets"][0], "weight")
        self.assertAlmostEqual(length, 500, places=2)

    def test_point_layers_give_the_same_graph(self):
        for driver, name, epsg in [("GPKG", "a.gpkg", EPSG), ("ESRI Shapefile", "a.shp", EPSG),
                                   ("GeoJSON", "a.geojson", 4326), ("GPX", "a.gpx", 4326),
                                   ("KML", "a.kml", 4326)]:
            with self.subTest(driver):
                dataset = ogr.GetDriverByName(driver).CreateDataSource(str(self.scratch / name))
                self.add_layer(dataset, "stations", epsg)
                del dataset
                self.assert_crosses_the_strait(self.scratch / name)

    def test_layers_in_other_encodings_keep_their_names(self):
        lon, lat = lon_lat(10, 20)
        gpx = ('<?xml version="1.0" encoding="{}"?>\n<gpx version="1.1" creator="test">'
               f'<wpt lat="{lat}" lon="{lon}"><name>Залив</name></wpt></gpx>')
        geojson = json.dumps({"type": "Feature", "properties": {"name": "Залив"},
                              "geometry": {"type": "Point", "coordinates": [lon, lat]}},
                             ensure_ascii=False)
        for name, text, encoding in [("a.gpx", gpx.format("UTF-16"), "utf-16"),
                                     ("b.gpx", gpx.format("windows-1251"), "cp1251"),
                                     ("c.geojson", geojson, "utf-16")]:
            (self.scratch / name).write_text(text, encoding=encoding)
            notes = self.pcctp(*self.arguments(self.scratch / name, "--force")).stderr
            self.assertEqual(notes.splitlines(), [
                'sites: names from "name", positions from the points',
                'the start is "Залив", the first listed; --start names another'])
            self.assertEqual(json.loads(self.output.read_bytes())["nodes"][0]["name"], "Залив")

    def test_an_agencys_samples_give_the_same_graph_in_every_format(self):
        table = self.scratch / "samples.csv"
        rows = [f"Water Office,W-{row},{name},{test},{lat:.9f},{lon:.9f}"
                for test in ("pH", "Oxygen") for row, (name, at) in enumerate(self.PLACES.items())
                for lon, lat in [lon_lat(*at)]]
        table.write_text("\n".join([
            "OrganizationFormalName,MonitoringLocationIdentifier,MonitoringLocationName,"
            "CharacteristicName,LatitudeMeasure,LongitudeMeasure", *rows]))
        source = gdal.OpenEx(str(table), open_options=["X_POSSIBLE_NAMES=Lon*",
                                                       "Y_POSSIBLE_NAMES=Lat*"])
        for name, heading in [("a.gpkg", "MonitoringLocationName"), ("a.shp", "Monitori_1"),
                              ("a.xlsx", "MonitoringLocationName")]:
            with self.subTest(name):
                gdal.VectorTranslate(str(self.scratch / name), source, dstSRS="EPSG:4326",
                                     reproject=False)
                self.assert_crosses_the_strait(self.scratch / name)
                notes = self.pcctp(*self.arguments(self.scratch / name, "--force", "--start",
                                                   "FAR SIDE")).stderr
                for note in f'names from "{heading}"', 'start is "far side"', "4 rows were merged":
                    self.assertIn(note, notes)
        notes = self.pcctp(*self.arguments(
            self.scratch / "a.shp", "--force", "--set", "sites.name_column=Monitoring", "--set",
            "sites.lon_column=LongitudeM")).stderr
        self.assertIn('names from "Monitoring", longitude from "LongitudeM", latitude from '
                      '"LatitudeMe"', notes)

    def test_a_guessed_encoding_is_said(self):
        sites = self.table({"Île": (10, 20)})
        sites.write_text(sites.read_text(encoding="utf-8"), encoding="cp1252")
        self.assertIn("read as CP1252", self.pcctp(*self.arguments(sites)).stderr)

    def test_spreadsheets_give_the_same_graph(self):
        for name in "a.xlsx", "a.ods":
            with self.subTest(name):
                gdal.VectorTranslate(str(self.scratch / name), str(self.table(self.PLACES)))
                self.assert_crosses_the_strait(self.scratch / name)

    def test_of_two_layers_one_must_be_named_sites(self):
        path = self.scratch / "two.gpkg"
        dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
        self.add_layer(dataset, "june", EPSG)
        self.add_layer(dataset, "july", EPSG)
        del dataset
        self.refused(*self.arguments(path), saying=["june", "july", 'name one "sites"'])
        dataset = ogr.Open(str(path), update=True)
        self.add_layer(dataset, "sites", EPSG)
        del dataset
        self.assert_crosses_the_strait(path)

    def test_moved_and_unreachable_sites_are_named(self):
        notes = self.pcctp(*self.arguments(self.table({"jetty": (2, 20), "pond": (9, 52)}))).stderr
        self.assertEqual(notes.splitlines(), [
            'sites: names from "name", longitude from "lon", latitude from "lat"',
            'the start is "jetty", the first listed; --start names another',
            'site "jetty" was moved 30 m onto certain water',
            'site "pond" cannot be reached from the start in any world'])

    def test_far_sites_are_refused_with_the_likely_slip(self):
        self.refused(*self.arguments(self.table({"start": (10, 20), "hut": (60, 55)})),
                     saying=['"hut"', "210 m", "graph.snap_m"])
        self.refused(*self.arguments(self.table(self.PLACES, "name,lat,lon")),
                     saying=['"start"', "look swapped", "1 more"])
        sites = self.table(self.PLACES)
        sites.write_text(sites.read_text().replace("-", ""))
        self.refused(*self.arguments(sites), saying="west is negative")
        self.assertFalse(self.output.exists())

    def test_a_mask_without_certain_water_names_the_setting(self):
        self.write_mask(numpy.full((60, 80), 0.85, "float32"))
        sites = self.table(self.PLACES)
        self.refused(*self.arguments(sites), saying=["0.85", "graph.certain_water"])
        self.pcctp(*self.arguments(sites, "--set", "graph.certain_water=0.8"))

    def test_nothing_is_overwritten_unasked(self):
        picture = self.scratch / "map.svg"
        picture.write_text("mine")
        self.refused(*self.arguments(self.table(self.PLACES), "--map", picture), saying="--force")
        self.assertEqual(picture.read_text(), "mine")
        self.assertFalse(self.output.exists())

    def test_a_map_is_not_passed_off_as_another_format(self):
        self.refused(*self.arguments(self.table(self.PLACES), "--map", self.scratch / "map.png"),
                     saying="does not end in .svg", status=2)

    def test_no_map_is_left_of_a_graph_that_cannot_be_written(self):
        sites, picture = self.table(self.PLACES), self.scratch / "map.svg"
        for self.output, cause in ((self.scratch / "absent/graph.json", "No such file"),
                                   (sites / "graph.json", "Not a directory"),
                                   (self.scratch, "Is a directory")):
            self.refused(*self.arguments(sites, "--map", picture, "--force"), saying=cause)
            self.assertFalse(picture.exists())

    def test_real_speckle_gives_few_pinch_edges(self):
        self.mask = outside_data("data/occurrence/ayun-ha.tif")
        sites = self.scratch / "sites.csv"
        sites.write_text("lon,lat\n108.2585,13.6130\n108.2200,13.6500\n108.2400,13.6300\n")
        self.pcctp(*self.arguments(sites, "--set", "graph.certain_water=0.8"))
        document = json.loads(self.output.read_text())
        graph = load_in_networkx(document)
        self.assertTrue(networkx.is_connected(graph))
        self.assertLess(sum(edge.get("kind") == "pinch" for edge in edges_of(document)), 15)

    def test_the_map_shows_each_thing_in_its_place(self):
        picture, name = self.scratch / "map.svg", "<script>&amp;"
        sites = self.table({"start": (10, 20), name: (60, 20)})
        self.pcctp(*self.arguments(sites, "--map", picture))
        svg = ElementTree.parse(picture).getroot()
        by_id = {element.get("id"): element for element in svg.iter()}
        self.assertEqual(by_id["map-edge-0"].get("class"), "edge pinch")
        self.assertEqual(by_id["map-node-1"].find(SVG + "text").text, name)
        west, north, scale = (float(svg.get("data-" + key)) for key in ("west", "north", "scale"))
        circle = by_id["map-node-1"].find(SVG + "circle")
        target = west + float(circle.get("cx")) / scale, north - float(circle.get("cy")) / scale
        numpy.testing.assert_allclose(target, metres(60, 20), atol=0.1, rtol=0)

        image = svg.find(SVG + "image")
        (self.scratch / "water.png").write_bytes(base64.b64decode(image.get("href").split(",")[1]))
        levels = gdal.Open(str(self.scratch / "water.png")).ReadAsArray()
        rows, columns = numpy.nonzero((levels > 0) & (levels < levels.max()))
        self.assertEqual(len(rows), 25)
        strait = (west + float(image.get("x")) / scale + 10 * columns.mean() + 5,
                  north - float(image.get("y")) / scale - 10 * rows.mean() - 5)
        numpy.testing.assert_allclose(strait, metres(37, 20), atol=0.1, rtol=0)

    def test_paths_on_real_shorelines_keep_off_land(self):
        masks = sorted(outside_data("data/masks").glob("*.tif"))
        self.assertEqual(len(masks), 5)
        for self.mask in masks:
            sites = self.mask.with_name(self.mask.stem + "-sites.csv")
            self.pcctp(*self.arguments(sites, "--force"))
            raster = gdal.Open(str(self.mask))
            water, (west, _, _, north, _, _) = raster.ReadAsArray(), raster.GetGeoTransform()
            for edge in edges_of(json.loads(self.output.read_text())):
                path = numpy.array(edge["path"])
                x, y = numpy.linspace(path[:-1], path[1:], 3000).reshape(-1, 2).T
                least = water[((north - y) // 10).astype(int), ((x - west) // 10).astype(int)].min()
                promised = 1 - edge["p"] if edge.get("kind") == "pinch" else 0.9
                self.assertGreater(least + 1e-5, promised)


if __name__ == "__main__":
    main()
