"""The limits of nested cgroups, read from a simulated /proc and /sys."""

import os

import pytest

import weilcore
from weilcore._base import limits, machine

GIB = 2**30
V2 = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
V1 = (
    "36 32 0:33 {top} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
    "37 32 0:34 {top} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "38 32 0:35 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
)


@pytest.fixture
def simulate(tmp_path, monkeypatch):
    """A host with 64 cores and 477 GiB. Relative names lie under /sys/fs/cgroup."""

    def build(membership, mounts, files):
        files = {
            "/proc/self/cgroup": membership,
            "/proc/self/mountinfo": mounts,
            "/proc/meminfo": f"MemTotal: 1 kB\nMemAvailable: {477 * 2**20} kB\n",
            **files,
        }
        for name, content in files.items():
            path = tmp_path / os.path.join("/sys/fs/cgroup", name)[1:]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{content}\n")

    monkeypatch.setattr(machine, "_ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    return build


@pytest.mark.parametrize("mounts", [V2, ""])
def test_a_slurm_job_is_capped_above_its_own_cgroup(simulate, mounts):
    files = {"slurm/job/memory.max": 2 * GIB, "slurm/job/step/task/memory.max": "max"}
    simulate("0::/slurm/job/step/task", mounts, files)
    assert limits.available_memory() == 2 * GIB
    with pytest.raises(ValueError, match="2 GiB is available"):
        weilcore.spectrum(20000, 3, method="structured")


def test_the_least_room_counts_and_cached_files_are_room(simulate):
    files = {
        "a/memory.max": 16 * GIB,
        "a/memory.current": 16 * GIB,
        # Shared memory is among `file`, and cannot be dropped.
        "a/memory.stat": f"file {9 * GIB}\nshmem {6 * GIB}\n"
        f"active_file {GIB}\ninactive_file {2 * GIB}",
        "a/b/memory.max": 5 * GIB,
        "a/b/memory.current": GIB,
        "a/sibling/memory.max": 1,
    }
    simulate("0::/a/b", V2, files)
    assert limits.available_memory() == 3 * GIB


@pytest.mark.parametrize(("top", "job"), [("/", "docker/x/job"), ("/docker/x", "job")])
def test_version_1_on_a_host_and_in_a_container(simulate, top, job):
    files = {
        f"memory/{job}/memory.limit_in_bytes": 4 * GIB,
        f"memory/{job}/memory.usage_in_bytes": 3 * GIB,
        f"memory/{job}/memory.stat": f"inactive_file 0\ntotal_inactive_file {GIB}",
        f"memory/{job}/step/memory.limit_in_bytes": 2**63 - 4096,
        f"cpu,cpuacct/{job}/cpu.cfs_quota_us": 150000,
        f"cpu,cpuacct/{job}/cpu.cfs_period_us": 50000,
        f"cpu,cpuacct/{job}/step/cpu.cfs_quota_us": -1,
    }
    groups = "4:memory:/docker/x/job/step\n2:cpu,cpuacct:/docker/x/job/step\n1:cpuset:/\n0::/"
    simulate(groups, V1.format(top=top), files)
    assert (limits.available_memory(), limits.cores()) == (2 * GIB, 3)


def test_a_cap_above_what_a_container_sees(simulate):
    files = {
        "memory/memory.limit_in_bytes": 2**63 - 4096,
        "memory/memory.stat": f"hierarchical_memory_limit {GIB}",
    }
    simulate("4:memory:/pod/x", V1.format(top="/pod/x"), files)
    assert limits.available_memory() == GIB


def test_an_unusual_mount_point_and_a_cgroup_over_its_cap(simulate):
    mounts = "30 23 0:26 / /my\\040groups rw - cgroup2 none rw"
    simulate(
        "0::/a:b", mounts, {"/my groups/a:b/memory.max": 5, "/my groups/a:b/memory.current": 9}
    )
    assert limits.available_memory() == 0


@pytest.mark.parametrize(
    ("quota", "cores"), [("max", 64), (200000, 2), (250000, 3), (1000, 1), (10**8, 64)]
)
def test_cpu_quotas(simulate, quota, cores):
    simulate("0::/a/b", V2, {"a/cpu.max": f"{quota} 100000", "a/b/cpu.max": "max 100000"})
    assert limits.cores() == cores


@pytest.mark.parametrize("membership", ["", "nonsense", "0::/gone", "0::/../../outside", "0::/"])
def test_files_that_say_nothing_set_no_limit(simulate, membership):
    simulate(membership, "x - y\n" + V2, {"memory.max": "", "cpu.max": "5", "memory.stat": "a b"})
    assert (limits.available_memory(), limits.cores()) == (477 * GIB, 64)
