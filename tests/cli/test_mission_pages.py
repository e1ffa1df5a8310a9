"""The pages of a plan and of a trial, in headless Chromium, wide and narrow."""

import itertools

from chromium import Chromium
from harness import main
from missions import SITES, MissionTest, distance_m, meets_the_impossible, uncertain_edges

HOSTILE = "</script><img src=x onerror=alert(1)>"


class Pages(MissionTest):
    def setUp(self):
        super().setUp()
        self.browser = Chromium(self.scratch / "profile")
        self.addCleanup(self.browser.close)

    def assert_page_is_sound(self):
        self.assertEqual(self.browser.problems, [])
        self.assertTrue(self.browser.evaluate(
            "document.documentElement.scrollWidth <= document.documentElement.clientWidth"))

    def assert_route_is_for(self, blocked):
        expected = distance_m(self.policy(), blocked)
        self.assertAlmostEqual(float(self.browser.evaluate("element('length').dataset.metres")),
                               expected, delta=0.1)
        drawn = self.browser.evaluate("element('route').getTotalLength() / frame.scale")
        self.assertAlmostEqual(drawn, expected, delta=2)
        marked = self.browser.evaluate(
            "[...document.querySelectorAll('.edge.blocked')].map((edge) => +edge.dataset.edge)")
        self.assertEqual(set(marked), blocked)

    def test_clicking_an_edge_redraws_the_route_and_its_length(self):
        self.plan(sites={**SITES, HOSTILE: (10, 30)})
        edges = uncertain_edges(self.policy())
        for width in 1400, 380:
            self.browser.open(self.folder / "plan.html", width)
            blocked = set()
            self.assert_route_is_for(blocked)
            for edge in [*edges, edges[0]]:
                self.browser.click(f"#map-edge-{edge} .hit")
                blocked ^= {edge}
                self.assert_route_is_for(blocked)
            self.browser.click(f"input[data-edge='{edges[0]}']")
            self.assert_route_is_for(set(edges))
            self.assertIn("2 of 4 sites", self.browser.text("#outcome"))
            self.browser.click("#all-open")
            self.assert_route_is_for(set())
            self.assertIn(HOSTILE, self.browser.text("#sites"))
            self.assertRegex(self.browser.text(".legend"), r"(?s)\d m.*water probability.*pinch")
            self.assert_page_is_sound()

    def test_the_pages_say_where_the_fallback_takes_over(self):
        self.plan_a_windy_lake(70, work_limit=20)
        self.assertIn("70 of 70 reachable", self.pcctp("trial", self.folder).stdout)
        for width in 1400, 380:
            self.browser.open(self.folder / "plan.html", width)
            self.browser.evaluate("blockWhere(() => true)")
            self.assertRegex(self.browser.text(".headline"), "first part.*executor takes over")
            self.assertIn("not yet", self.browser.text("#sites"))
            self.assertNotIn("given up", self.browser.text("#sites"))
            self.assertIn("whole mission", self.browser.text(".legend"))
            self.assertIn("standard error", self.browser.text("section"))
            self.assert_page_is_sound()
            self.browser.open(self.folder / "trial.html", width)
            self.assertEqual(self.browser.text("#activity"), "home")
            self.assertIn("fallback", self.browser.text("#leg"))
            self.assert_page_is_sound()

    def tick(self, world):
        self.browser.evaluate(f"blockWhere((edge) => {list(world)}.some((i) => data.edges[i] === edge))")

    def test_a_blocked_edge_changes_the_chances_of_the_others(self):
        self.plan("--set", "graph.level=nested")
        policy = self.policy()
        chances = {edge: policy["graph"]["links"][edge]["p"] for edge in uncertain_edges(policy)}
        self.browser.open(self.folder / "plan.html")
        for ticked, p in chances.items():
            self.tick({ticked})
            for edge, own in chances.items():  # one level blocks every edge that is likelier to be
                self.assertEqual(self.browser.text(f"#then-{edge}"), f"{min(1, own / p):.0%}")
            self.assertAlmostEqual(float(self.browser.evaluate("element('length').dataset.metres")),
                                   distance_m(policy, {edge for edge in chances if chances[edge] >= p}),
                                   delta=0.1)
            self.assertIn("changes: 2", self.browser.text("#effect"))
        self.browser.click("#likeliest")
        self.assert_route_is_for(set())
        self.assert_page_is_sound()

    def test_the_route_stops_at_what_the_causes_rule_out(self):
        self.plan("--set", "graph.level=nested")
        policy = self.policy()
        edge = next(edge for edge in uncertain_edges(policy) if meets_the_impossible(policy, {edge}))
        self.browser.open(self.folder / "plan.html")
        self.assertTrue(self.browser.evaluate(f"followPolicy((edge) => edge === {edge}).surprised"))

    def test_names_can_be_read_on_a_phone_and_zooming_shows_more(self):
        def names():
            boxes = self.browser.evaluate("""[...document.querySelectorAll("#map .label")]
                .map((text) => text.getBoundingClientRect().toJSON()).filter((box) => box.width)""")
            self.assertGreater(min(box["height"] for box in boxes), 12)
            for a, b in itertools.combinations(boxes, 2):
                self.assertLess(min(min(a["right"], b["right"]) - max(a["left"], b["left"]),
                                    min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])), 1)
            return len(boxes)

        self.plan_a_windy_lake(60, work_limit=20)
        self.browser.open(self.folder / "plan.html", 380)
        fitted = names()
        self.assertGreater(fitted, 15)
        for _ in range(3):
            self.browser.click("#zoom-in")
        self.assertGreater(names(), max(fitted, 60))
        self.assert_page_is_sound()

    def test_the_replay_shows_the_boats_status(self):
        self.plan()
        self.pcctp("trial", self.folder, "--blocked", "P1,P2,P3")
        for width in 1400, 380:
            self.browser.open(self.folder / "trial.html", width)
            self.assertEqual(self.browser.text("#activity"), "home")
            self.assertEqual(self.browser.text("#reached"), "1 of 1")
            self.browser.evaluate("""slider.value = frames.findIndex((now) => now.phase === 2) - 1;
                                     slider.dispatchEvent(new Event("input"))""")
            self.assertRegex(self.browser.text("#activity"), r"trying P\d, \d s left")
            self.assertTrue(self.browser.evaluate("element('obstacles').getAttribute('d')"))
            self.assertFalse(self.browser.evaluate("!!document.querySelector('.edge.blocked')"))
            self.browser.click("#play")
            self.browser.evaluate("""new Promise((done) => setInterval(
                () => document.querySelector('.edge.blocked') && done(), 20))""")
            self.assert_page_is_sound()


if __name__ == "__main__":
    main()
