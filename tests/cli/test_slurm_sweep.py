"""One submission to a real SLURM runs a whole sweep."""

from harness import main
from slurm import SlurmTest
from sweeps import SweepTest


class OnSlurm(SlurmTest, SweepTest):
    def check_submission(self, *options):
        jobs = self.submit(*options, arguments=self.arguments("[sweep]\ngraph.wind_p = 0.3 | 0.6"))
        self.await_state(jobs[-1], "COMPLETED")
        self.assert_same_as_alone("graph.wind_p=0.3")
        self.assert_same_as_alone("graph.wind_p=0.6", graph__wind_p=0.6)
        self.assertEqual(self.comparison()[-1]["pairing"], "paired by lake")

    def test_as_one_job(self):
        self.check_submission("-n", "2")
        self.assertEqual(self.logs().count("the masks of 6 lakes come from"), 1)

    def test_as_an_array(self):
        self.check_submission("--array", "2")
        self.assertEqual(self.logs().count("the masks of 3 lakes come from"), 2)


if __name__ == "__main__":
    main()
