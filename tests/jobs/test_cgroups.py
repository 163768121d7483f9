"""A container's limits, read from made-up /proc and /sys trees."""

import math
from types import SimpleNamespace

import pytest

from core import cgroups, settings

V2 = "30 25 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = (
    "40 36 0:36 {0} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
    "41 36 0:37 {0} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "42 36 0:38 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw"
)
IN_V1 = "4:memory:{0}\n3:cpuset:/\n2:cpu,cpuacct:{0}\n0::/"
NO_V1_LIMIT = 9223372036854771712


def v2(group, memory, cpu):
    return {f"{group}/memory.max": memory, f"{group}/cpu.max": f"{cpu} 100000"}


def v1(group, memory, cpu):
    return {
        f"memory/{group}/memory.limit_in_bytes": memory,
        f"cpu,cpuacct/{group}/cpu.cfs_quota_us": cpu,
        f"cpu,cpuacct/{group}/cpu.cfs_period_us": 100000,
    }


LIMITS, LOOSER = (700_000_000, 150000), (4_000_000_000, 400000)
HOSTS = {
    "v2, a container": (V2, "0::/", v2(".", *LIMITS)),
    "v2, a service": (V2, "0::/a/b", v2("a", *LOOSER) | v2("a/b", *LIMITS) | v2("c", 1, 1)),
    "v2, a tighter parent": (V2, "0::/a/b", v2("a", *LIMITS) | v2("a/b", *LOOSER)),
    "v2, only a parent": (V2, "0::/a/b", v2("a", *LIMITS) | v2("a/b", "max", "max")),
    "v2, outside the namespace": (V2, "0::/../c", v2(".", *LIMITS) | v2("../c", 1, 1)),
    "v2, a colon in the name": (V2, "0::/a:b", v2("a:b", *LIMITS)),
    "v2, mounted elsewhere": (
        V2.replace("fs/cgroup", r"fs/my\040groups"),
        "0::/a",
        v2("../my groups/a", *LIMITS),
    ),
    "v1, nested": (
        V1.format("/"),
        IN_V1.format("/a/b"),
        v1(".", NO_V1_LIMIT, -1) | v1("a", *LIMITS) | v1("a/b", NO_V1_LIMIT, -1),
    ),
    "v1, within a container": (
        V1.format("/docker/f00"),
        IN_V1.format("/docker/f00/app"),
        v1(".", *LOOSER) | v1("app", *LIMITS),
    ),
    "v1, a path that is not mounted": (V1.format("/x"), IN_V1.format("/y"), v1(".", *LIMITS)),
    "unreadable lists": ("nonsense", "nonsense", v2(".", *LIMITS)),
}


@pytest.fixture
def root(tmp_path, monkeypatch):
    """Of a machine with 8 cores and 16 GB."""
    monkeypatch.setattr(cgroups, "_ROOT", tmp_path)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(total=16e9))
    monkeypatch.delenv("WAKEWISE_MEMORY_MB", raising=False)
    return tmp_path


@pytest.mark.parametrize(("mounts", "groups", "files"), HOSTS.values(), ids=HOSTS)
def test_the_tightest_limit_on_the_process_counts(root, mounts, groups, files):
    tree = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (tree | {"proc/self/mountinfo": mounts, "proc/self/cgroup": groups}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n", encoding="ascii")
    assert (settings.memory_mb(), settings.cores(), cgroups.cores()) == (700, 2, 1.5)


def test_without_control_groups_the_machine_is_the_limit(root):
    assert (settings.memory_mb(), settings.cores(), cgroups.cores()) == (16000, 8, math.inf)
