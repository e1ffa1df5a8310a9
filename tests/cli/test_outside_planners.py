"""Plug-ins and outside programs: the examples, and every way of breaking the rules."""

import json
import os
import subprocess
import sys

from harness import ROOT, CommandTest, main

TOY = ROOT / "examples/figure-2.json"
GRAPHS = sorted(ROOT.glob("tests/data/graphs/paper-size/*n0[24]-k0[135]*.json"))

# Misbehaves on the toy graph, once edge 2-3 is found blocked; is `greedy` everywhere else.
ROGUE = """
import json, os, sys, time
sys.path.insert(0, {examples!r})
sys.dont_write_bytecode = True
from nearest import decide
for line in sys.stdin:
    move = json.loads(line)
    if move["type"] == "graph":
        graph = move
    elif graph["edges"][0]["length"] == 50 and move["blocked"]:
        {fault}
    else:
        print(json.dumps({{"edge": decide(graph, move)}}), flush=True)
"""


class OutsideTest(CommandTest):
    def results(self, planners, *arguments, status=0):
        done = self.pcctp("solve", "--json", "--planners", planners, *arguments, status=status)
        return [json.loads(line)["planners"] for line in done.stdout.splitlines()]

    def compile(self, source):
        library = self.scratch / f"{source.stem}.so"
        subprocess.run(["cc", "-shared", "-fPIC", f"-I{ROOT}/include", source, "-o", library],
                       check=True)
        return library

    def plugin(self, name, body=None, abi=1):
        source = ROOT / f"examples/{name}.c"
        if body:
            source = self.scratch / f"{name}.c"
            choice = f"#define PCCTP_PLUGIN_ABI {abi}\n" if abi > 1 else ""
            source.write_text(f"{choice}#include <pcctp/plugin.h>\n#include <stdio.h>\n{body}")
        return self.compile(source)

    def kept_plugin(self):
        """A planner and a bound, written for ABI 1."""
        return self.compile(ROOT / "tests/releases/0.1.0/clients/plugin.c")

    def planner_plugin(self, statements, name="mine", abi=1):
        return self.plugin(name, f"""
            static int decide(const pcctp_problem *p, const pcctp_state *s, void *memory) {{
                {statements}
            }}
            const pcctp_plugin pcctp_plugin_entry = {{PCCTP_PLUGIN_ABI, decide}};""", abi)

    def assert_same_costs(self, results, first, second):
        self.assertEqual(len(results), len(GRAPHS))
        for planners in results:
            self.assertAlmostEqual(planners[first]["expected_cost"],
                                   planners[second]["expected_cost"], delta=1e-6)


class Examples(OutsideTest):
    def test_the_python_planner_is_greedy(self):
        graphs = sorted(ROOT.glob("tests/data/graphs/paper-size/*n*-k*.json"))
        results = self.results("greedy,examples/nearest.py", *graphs)
        self.assertEqual(len(results), 75)
        for planners in results:
            self.assertEqual(planners["nearest"]["expected_cost"], planners["greedy"]["expected_cost"])

    def test_the_c_planner_shuns_an_unlikely_short_cut(self):
        graph = json.loads(TOY.read_text())
        graph["edges"].append({"source": 0, "target": 1, "weight": 500})
        path = self.scratch / "graph.json"
        path.write_text(json.dumps(graph))
        (planners,) = self.results(f"tsp,{self.plugin('cautious')}", path)
        self.assertEqual(planners["cautious"]["expected_cost"], 1000)
        self.assertGreater(planners["tsp"]["expected_cost"], 1000)

    def test_the_c_bound_is_admissible_and_guides_aostar(self):
        bound = self.plugin("sure_tour")
        checked = self.pcctp("check-bound", *GRAPHS, "--bound", bound).stdout
        self.assertEqual(checked.count("admissible in all"), len(GRAPHS))
        results = self.results(f"pcctp,aostar:{bound}", *GRAPHS)
        self.assert_same_costs(results, "pcctp", "aostar:sure_tour")
        self.assertFalse(results[0]["aostar:sure_tour"]["optimal"], "we cannot vouch for the bound")


class Protocol(OutsideTest):
    def test_a_plugin_has_our_helpers_and_its_memory_follows_each_branch(self):
        library = self.planner_plugin("""
            pcctp_state *last = memory;
            printf("chatter\\n");
            if ((last->open & ~s->open) || (last->blocked & ~s->blocked) ||
                __builtin_popcount((s->open ^ last->open) | (s->blocked ^ last->blocked)) > 1)
                return PCCTP_NO_EDGE;
            *last = *s;
            return p->next_edge(p, s->blocked, s->node,
                                p->tour_goal(p, s->blocked, s->node, s->remaining));""")
        self.assert_same_costs(self.results(f"tsp,{library}", *GRAPHS), "tsp", "mine")

    def test_one_process_serves_every_graph_and_its_words_stay_words(self):
        script = self.scratch / "my planner.py"
        script.write_text(f"import sys\nprint(sys.argv[1], file=open({str(self.scratch / 'log')!r}, 'a'))\n"
                          + (ROOT / "examples/nearest.py").read_text())
        results = self.results(f"mine={sys.executable} '{script}' $HOME;`id`", *GRAPHS)
        self.assertEqual(len(results), len(GRAPHS))
        self.assertEqual((self.scratch / "log").read_text(), "$HOME;`id`\n")

    def test_what_cannot_be_a_planner_is_refused(self):
        old = self.plugin("old", "const pcctp_plugin pcctp_plugin_entry = {99};")
        for planners, saying in [
            ("gredy", "the nearest is 'greedy'"),
            ("tsp,tsp", "two planners are named 'tsp'"),
            ("tsp=greedy", "built-in planner's name"),
            ("tsp:fast", "takes nothing after a colon"),
            ("aostar:best", "unknown bound 'best'"),
            ("./absent", "cannot run ./absent"),
            ("./absent.so", "cannot load the plug-in"),
            (old, "ABI 99"),
            (self.plugin("empty", "int nothing;"), "does not define pcctp_plugin_entry"),
            (self.plugin("sure_tour"), "has no `decide`"),
            (f"aostar:{self.plugin('cautious')}", "has no `bound_m`"),
        ]:
            with self.subTest(planners):
                self.refused("solve", TOY, "--planners", planners, saying=saying)


class Faults(OutsideTest):
    def check_fails_on_the_toy_alone(self, planner, saying):
        timeout = 1 if "no answer" in saying else 60
        toy, other = self.results(f"greedy,mine={planner}", TOY, GRAPHS[0],
                                  "--set", f"planners.timeout_s={timeout}", status=1)
        failure = toy["mine"]["failure"]
        self.assertIn(saying, failure)
        self.assertIn("in world 1, which blocks: 2-3; moves: ", failure)
        self.assertIn(" > 0 > 2" if "loops" in saying else "0 > 2 (blocked towards 3)", failure)
        self.assertNotIn("expected_cost", toy["mine"])
        self.assertEqual(other["mine"]["expected_cost"], other["greedy"]["expected_cost"])

    def test_programs(self):
        answer = "print(json.dumps({}), flush=True)".format
        for fault, saying in [
            (answer({"edge": 3}), "edge 3 does not touch node 2"),
            (answer({"edge": 6}), "edge 6 is known to be blocked"),
            (answer({"edge": 99}), "there is no edge 99"),
            (answer({"edge": 0}), "loops"),
            (answer({"edge": None}), "gave up target 1"),
            (answer({"error": "no licence"}), "said: no licence"),
            (answer({"edge": "0"}), "not {\"edge\": NUMBER}"),
            (answer({"edge": 0, "memory": "x" * 2000}), "its memory takes 2002 bytes"),
            ("print('thinking...', flush=True)", "answered 'thinking...'"),
            ("print('x' * 100000, end='', flush=True)", "a line of over"),
            ("os.write(1, b'{\"edge\": 0}\\n' * 2)", "more than one line"),
            ("os.write(1, bytes(9))", "not text"),
            ("sys.exit(3)", "exited with status 3"),
            ("time.sleep(100)", "no answer within 1 s"),
        ]:
            with self.subTest(saying):
                script = self.scratch / "rogue.py"
                script.write_text(ROGUE.format(examples=os.fspath(ROOT / "examples"), fault=fault))
                self.check_fails_on_the_toy_alone(f"{sys.executable} '{script}'", saying)

    def test_plugins(self):
        # Not a bad address, which AddressSanitizer would catch before the signal could kill.
        for fault, saying in [("__builtin_trap();", "killed by signal"),
                              ("for (;;) {}", "no answer within 1 s")]:
            with self.subTest(saying):
                library = self.planner_plugin(f"""
                    if (p->edges[0].length_m == 50 && s->blocked) {{ {fault} }}
                    int goal = p->start;
                    double nearest = 1e99;
                    for (int i = 0; i < p->target_count; i++) {{
                        double d = p->distance_m(p, s->blocked, s->node, p->targets[i]);
                        if (s->remaining >> i & 1 && d < nearest)
                            nearest = d, goal = p->targets[i];
                    }}
                    return p->next_edge(p, s->blocked, s->node, goal);""")
                self.check_fails_on_the_toy_alone(library, saying)

    def test_a_plugin_that_refuses_a_graph_has_its_reason_kept(self):
        library = self.plugin("mine", """
            static int begin(pcctp_problem *p) { return 7; }
            static int decide(const pcctp_problem *p, const pcctp_state *s, void *m) { return 0; }
            const pcctp_plugin pcctp_plugin_entry = {PCCTP_PLUGIN_ABI, decide, .begin = begin};""", 2)
        for planners in self.results(library, TOY, TOY, status=1):
            self.assertIn("`begin` returned 7", planners["mine"]["failure"])

    def test_a_bound_that_overestimates_is_shown_its_smallest_state(self):
        bound = self.plugin("rash", """
            static double bound(const pcctp_problem *p, const pcctp_state *s) {
                return p->tour_m(p, s->blocked, s->node, s->remaining);
            }
            const pcctp_plugin pcctp_plugin_entry = {PCCTP_PLUGIN_ABI, .bound_m = bound};""")
        shown = self.pcctp("check-bound", TOY, "--bound", bound, status=1).stdout
        # With 4-5 blocked: 50 + 210, then 0.2 of 620 onwards or 0.8 of 50 back.
        self.assertIn("bound 880 m, true cost to go 424 m, at 0; targets left: 1; open: none; "
                      "blocked: 4-5", shown)


if __name__ == "__main__":
    main()
