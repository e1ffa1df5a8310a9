"""pcctp draw: the paper's Figures 2 and 3, for a graph file and for an instance of a run."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as xml

from harness import ROOT, main
from reports import ReportTest

TOY = ROOT / "examples/figure-2.json"
SVG = "{http://www.w3.org/2000/svg}"


def texts(svg):
    return ["".join(element.itertext()) for element in svg.iter(SVG + "text")]


def count_class(svg, name):
    return sum(name in group.get("class", "").split() for group in svg.iter(SVG + "g")
               if "data-edge" in group.attrib or "data-node" in group.attrib)


class Draw(ReportTest):
    lakes = 4

    def map_of(self, *arguments):
        self.pcctp("draw", *arguments, "-o", self.scratch / "map.svg", "--force")
        return xml.parse(self.scratch / "map.svg").getroot()

    def tree_of(self, *arguments):
        self.pcctp("draw", *arguments, "-o", self.scratch / "tree.dot", "--force")
        return (self.scratch / "tree.dot").read_text(encoding="utf-8")

    def root_cost(self, tree):
        return float(re.search(r"n0 \[.*f = ([\d.]+)", tree)[1])

    def test_the_toy_graph(self):
        svg = self.map_of(TOY)
        self.assertEqual((count_class(svg, "node"), count_class(svg, "edge")), (6, 8))
        self.assertIn("210, p = 0.8", texts(svg))
        optimum = json.loads(self.pcctp("solve", TOY, "--json").stdout)["planners"]["pcctp"]
        trees = [self.tree_of(TOY), self.tree_of(TOY, "--bound", "none")]
        self.assertNotEqual(*trees)
        for tree in trees:
            self.assertAlmostEqual(self.root_cost(tree), optimum["expected_cost"], delta=0.05)

    def test_an_instance_of_a_run(self):
        row = max((row for row in self.run_rows() if row["planner"] == "pcctp"),
                  key=lambda row: int(row["targets"]))
        choice = (self.folder, "--lake", row["lake_id"], "--targets", row["targets"])
        svg = self.map_of(*choice)
        self.assertEqual([count_class(svg, name) for name in ("target", "pinch", "windy")],
                         [int(row[key]) for key in ("targets", "pinch_edges", "windy_edges")])
        self.assertIsNotNone(svg.find(f".//{SVG}image"))
        self.assertIn("Simulated data", texts(svg))
        tree = self.tree_of(*choice)
        self.assertAlmostEqual(self.root_cost(tree), float(row["expected_cost_m"]), delta=0.051)
        self.assertIn("Simulated data", tree)
        by_place = self.map_of(*choice[:3], "--instance", int(row["targets"]) // 2 - 1)
        self.assertEqual(xml.tostring(by_place), xml.tostring(svg))

    def run_rows(self):
        shutil.copy(self.original / "regret.csv", self.folder)
        return self.table("regret.csv")

    def test_a_graph_file_over_its_mask(self):
        lake = self.run_rows()[0]["lake_id"]
        mask = self.scratch / "mask.tif"
        self.pcctp("mask", "--set", f"lakes.ids={lake}", "-o", mask)
        self.pcctp("export", self.folder, "--out", self.scratch / "graphs")
        graph = sorted((self.scratch / "graphs").glob(f"*{lake}*"))[0]
        self.assertIsNone(self.map_of(graph).find(f".//{SVG}image"))
        self.assertIsNotNone(self.map_of(graph, "--mask", mask).find(f".//{SVG}image"))
        self.refused("draw", TOY, "--mask", mask, "-o", self.scratch / "x.svg",
                     saying="no positions")

    def test_hostile_node_names_stay_text(self):
        name = '=`x` "é" <script>\\N &amp;'
        graph = self.scratch / "graph.json"
        graph.write_text(json.dumps({
            "graph": {"start": name, "targets": ["b"]}, "nodes": [{"id": name}, {"id": "b"}],
            "edges": [{"source": name, "target": "b", "weight": 5, "p": 0.5}]}))
        self.assertIn(name, texts(self.map_of(graph)))
        if not shutil.which("dot"):
            self.skipTest("Graphviz is not installed")
        drawn = subprocess.run(["dot", "-Tsvg"], input=self.tree_of(graph).encode(), check=True,
                               capture_output=True).stdout
        self.assertIn(name + ", {}, A", texts(xml.fromstring(drawn)))

    def test_a_bad_choice_is_explained_and_nothing_is_overwritten(self):
        out = ("-o", self.scratch / "map.svg")
        left_out = next(row for row in self.stored("instances") if row["status"] == "left out")
        lake = ("--lake", self.stored("lakes")[left_out["lake"]]["id"])
        self.refused("draw", self.folder, *out, saying="--lake", status=2)
        self.refused("draw", self.folder, *out, "--lake", "Ness", saying="no lake 'Ness'")
        self.refused("draw", self.folder, *out, *lake, "--targets", "3", status=2,
                     saying=f"{left_out['targets']} (left out)")
        self.refused("draw", self.folder, *out, *lake, "--targets", left_out["targets"],
                     saying=left_out["reason"])
        self.refused("draw", TOY, "-o", self.scratch / "map.png", saying=".svg", status=2)
        self.assertFalse(out[1].exists())
        out[1].write_text("mine")
        self.refused("draw", TOY, *out, saying="--force")
        self.assertEqual(out[1].read_text(), "mine")


if __name__ == "__main__":
    main()
