"""Runs that are killed, stopped, damaged, doubled or short of room all resume to the same results.

PCCTP_TEST_LONG=1 kills at 20 seeded moments instead of 5.
"""

import os
import random
import resource
import shutil
import signal
import subprocess
import time

import harness
from runs import LAKES, RunTest, children, family, mpirun, run_arguments, send, shards
from runs import plain_run, rank_number, wait_for

MOMENTS = 20 if harness.LONG else 5


def truncate(path, chance):
    os.truncate(path, chance.randrange(path.stat().st_size))


def flip_a_bit(path, chance):
    content = bytearray(path.read_bytes())
    content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
    path.write_bytes(content)


class Kills(RunTest):
    def kill_at(self, victim, chance):
        """Gives False if the moment was missed, as a short one may be on a busy machine."""
        process = self.start(*run_arguments(self.out, run__commit_s=0), launcher=mpirun(2))
        wait_for(lambda: shards(self.out) or process.poll() is not None, "a shard")
        ranks = sorted(children(process.pid), key=rank_number)
        wanted = LAKES if victim == "merge" else chance.randrange(1, LAKES - 6)
        wait_for(
            lambda: len(shards(self.out)) >= wanted or process.poll() is not None,
            "shards",
            every=0.001,
        )
        if victim == "merge":
            merging = lambda: list(self.out.glob("work/*.partial")) or process.poll() is not None
            wait_for(merging, "the merge", every=0.0005)
        else:
            time.sleep(chance.uniform(0, 0.02))
        victims = {
            "rank 0": lambda: ranks[:1],
            "merge": lambda: ranks[:1],
            "rank 1": lambda: ranks[1:],
            "worker": lambda: family(chance.choice(ranks))[2:],
            "everything": lambda: family(process.pid),
        }
        send(victims[victim](), signal.SIGKILL)
        self.finish(process, status=0 if victim == "worker" else None)
        self.assertFalse(victim == "worker" and (self.out / "work").exists())
        return victim == "worker" or not (self.out / "results.h5").exists()

    def test_kills_at_seeded_moments(self):
        for moment in range(MOMENTS):
            victim = ["rank 0", "worker", "merge", "rank 1", "everything"][moment % 5]
            chance = random.Random(moment)
            with self.subTest(moment=moment, victim=victim):
                for attempt in range(10):
                    self.out = self.scratch / f"{moment}-{attempt}"
                    if self.kill_at(victim, chance):
                        break
                else:
                    self.fail("the run always ended before it was killed")
                damaged = shards(self.out)[:2]
                for shard, damage in zip(damaged, chance.sample([truncate, flip_a_bit], 2)):
                    damage(shard, chance)
                message = self.pcctp(*run_arguments(self.out)).stderr
                self.assertEqual(message.count("is damaged"), len(damaged))
                self.assert_same_as_plain()
                self.assertFalse((self.out / "work").exists())

    def test_a_kill_while_early_shards_are_being_merged(self):
        process = self.start_midway()
        everyone = family(process.pid)
        send(everyone[1:], signal.SIGSTOP)
        copy = f"*-{process.pid}.partial"
        wait_for(lambda: list((self.out / "work").glob(copy)), "the merge to begin")
        committed = shards(self.out)
        self.assertLess(len(committed), LAKES)
        send(everyone, signal.SIGKILL)
        self.finish(process, -signal.SIGKILL)
        self.assertFalse((self.out / "results.h5").exists())
        message = self.finish(self.start(*run_arguments(self.out)))
        self.assertIn(f"resuming: {len(committed)} of", message)
        self.assert_same_as_plain()
        self.assertFalse((self.out / "work").exists())

    def test_a_damaged_plan_is_taken_from_a_shard(self):
        self.pcctp(*run_arguments(self.out), "--part", "1/2")
        truncate(self.out / "work/plan.h5", random.Random(1))
        self.refused(*run_arguments(self.out, run__seed=2), saying="run.seed")
        self.assertIn("resuming: 12 of", self.pcctp(*run_arguments(self.out)).stderr)
        self.assert_same_as_plain()

    def test_no_process_outlives_its_rank(self):
        process = self.start_midway()
        _, *others = family(process.pid)
        self.assertEqual(len(others), 2)
        process.kill()
        self.finish(process, -signal.SIGKILL)  # which waits until they have all closed stderr
        self.assertLess(len(shards(self.out)), LAKES)


class Stops(RunTest):
    def check_resumes(self, message):
        saved = int(message.partition("stopped; ")[2].split()[0])
        self.assertTrue(3 <= saved < LAKES, message)
        self.assertIn(f"{saved} done, {LAKES - saved} left", self.pcctp("status", self.out).stdout)
        self.assertIn(f"resuming: {saved} of", self.pcctp(*run_arguments(self.out)).stderr)
        self.assert_same_as_plain()

    def test_each_signal_stops_resumably(self):
        for number in [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT]:
            with self.subTest(number):
                self.out = self.scratch / number.name
                process = self.start_midway()
                (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
                self.check_resumes(self.finish(process, 75))

    def test_a_signal_through_mpirun(self):
        process = self.start_midway(mpirun(2))
        process.send_signal(signal.SIGUSR1)
        self.check_resumes(self.finish(process, 75))

    def test_a_signal_to_one_rank_stops_them_all(self):
        process = self.start_midway(mpirun(2))
        send([max(children(process.pid), key=rank_number)], signal.SIGTERM)
        self.check_resumes(self.finish(process, 75))

    def test_a_stop_commits_the_lakes_in_hand(self):
        process = self.start(*run_arguments(self.out))
        attempts = self.out / "work/all.attempts"
        seen = set()

        def has_begun_five():
            seen.add(attempts.read_bytes().find(1) if attempts.exists() else -1)
            return len(seen - {-1}) >= 5

        wait_for(has_begun_five, "five lakes", every=0.001)
        process.terminate()
        self.check_resumes(self.finish(process, 75))


class Locks(RunTest):
    def test_a_second_run_is_refused_while_status_looks_on(self):
        process = self.start_midway()
        frozen = family(process.pid)
        send(frozen, signal.SIGSTOP)
        self.assertIn(
            f"1 rank, led by process {process.pid}", self.pcctp("status", self.out).stdout
        )
        self.refused(*run_arguments(self.out), saying=["in use", str(process.pid)])
        self.refused(*run_arguments(self.out), "--part", "1/2", saying="in use")
        send(frozen, signal.SIGCONT)
        while process.poll() is None:
            self.pcctp("status", self.out)
        self.finish(process)
        self.assert_same_as_plain()

    def test_two_runs_that_start_together(self):
        processes = [self.start(*run_arguments(self.out)) for _ in range(2)]
        for process in processes:
            message = self.finish(process, status=None)
            self.assertTrue(process.returncode == 0 or "in use" in message, message)
        self.assert_same_as_plain()

    def test_of_parts_that_start_together_with_other_settings_only_one_gets_in(self):
        processes = [
            self.start(*run_arguments(self.out, run__seed=part), "--part", f"{part}/{LAKES}")
            for part in range(1, 5)
        ]
        messages = [self.finish(process, status=None) for process in processes]
        self.assertEqual(sum("holds a different run" in message for message in messages), 3)
        self.assertEqual(len(shards(self.out)), 1)


class Shortages(RunTest):
    def run_out_of_room(self, most_bytes):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

        done = self.pcctp(*run_arguments(self.out, run__commit_s=0), status=1, preexec_fn=limit)
        self.assertRegex(done.stderr.splitlines()[-1], "^pcctp: cannot write .*File too large")
        self.assertEqual(list(self.out.rglob("*.partial")), [])
        self.assertFalse((self.out / "results.h5").exists())
        return len(shards(self.out))

    def test_no_room_for_the_plan_a_shard_or_the_merge(self):
        self.assertEqual(self.run_out_of_room(1000), 0)
        self.pcctp(*run_arguments(self.out), "--part", f"1/{LAKES}")
        self.assertEqual(self.run_out_of_room(1000), 1)
        merged_bytes = (plain_run() / "results.h5").stat().st_size
        self.assertEqual(self.run_out_of_room(merged_bytes // 2), LAKES)
        self.pcctp(*run_arguments(self.out))
        self.assert_same_as_plain()

    def test_a_full_disk(self):
        """On a small file system in a mount namespace of its own."""
        disk = self.scratch / "disk"
        disk.mkdir()
        script = 'mount -t tmpfs -o size=300k tmpfs "$0" || exit 99; "$@"; s=$?; cp -r "$0/run" "$0-copy"; exit $s'
        launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, disk]
        probe = shutil.which("unshare") and subprocess.run([*launcher, "true"], capture_output=True)
        if not probe or probe.returncode != 0:
            harness.skip("mounts", "a small file system cannot be mounted here")
        done = self.pcctp(
            *run_arguments(disk / "run", run__commit_s=0), launcher=launcher, status=1
        )
        self.assertRegex(done.stderr, "cannot write .*No space left on device; [1-9].* are saved")
        self.out = self.scratch / "disk-copy"
        message = self.pcctp(*run_arguments(self.out)).stderr
        self.assertIn("resuming", message)
        self.assertNotIn("damaged", message)
        self.assert_same_as_plain()


if __name__ == "__main__":
    harness.main()
