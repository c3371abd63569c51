"""What the benchmarks share: Debian's kernel with its own tools, the corpus trees, and timing."""
import functools
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
KCONF = REPOSITORY / "out/kconf"
WORK = Path(os.environ.get("BENCH_DIR", Path(tempfile.gettempdir()) / f"kconf-bench-{os.getuid()}"))
KERNEL = WORK / "linux-source-6.12"
CONF = str(WORK / "tools/scripts/kconfig/conf")
# The distribution's programs alone, and a cache of the benchmark's own.
BASE = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "XDG_CACHE_HOME": str(WORK / "cache")}


def run(*args, cwd=None, env=None, check=True, **more) -> subprocess.CompletedProcess:
    done = subprocess.run([str(a) for a in args], cwd=cwd, env=BASE | (env or {}), capture_output=True, text=True, errors="replace", **more)
    if check and done.returncode:
        sys.exit(f"{' '.join(map(str, args))} failed with {done.returncode}:\n{done.stderr[-2000:]}")
    return done


def prepare_kernel() -> None:
    if not Path(CONF).exists():
        WORK.mkdir(parents=True, exist_ok=True)
        run("tar", "xf", "/usr/src/linux-source-6.12.tar.xz", "-C", WORK)
        run("make", "-C", KERNEL, f"O={WORK / 'tools'}", "defconfig")


def corpus(suite: str) -> Path | None:
    script = REPOSITORY.parent / "shared/conformance"
    return Path(run(script, "--unpack", suite).stdout.strip()) if script.exists() else None


def fresh(name: str) -> Path:
    shutil.rmtree(WORK / name, ignore_errors=True)
    (WORK / name).mkdir(parents=True)
    return WORK / name


def kernel_variables(arch: str) -> dict[str, str]:
    """What the kernel's Makefile exports to conf, with this machine's gcc."""
    tools = dict(CC="gcc", LD="ld", AR="ar", NM="nm", OBJCOPY="objcopy", RUSTC="rustc", BINDGEN="bindgen", PAHOLE="pahole", PYTHON3="python3")
    numbers = [line.split()[2] for line in (KERNEL / "Makefile").read_text().splitlines()[1:4]]
    user_mode = {"HEADER_ARCH": "x86", "SUBARCH": "x86"} if arch == "um" else {}
    return tools | user_mode | dict(srctree=str(KERNEL), ARCH=arch, SRCARCH=arch, KERNELVERSION=".".join(numbers),
                                    CC_VERSION_TEXT=run("gcc", "--version").stdout.splitlines()[0])


@functools.lru_cache(4)
def values(config: str) -> dict[str, str]:
    return dict.fromkeys(re.findall(r"(?m)^# CONFIG_(\w+) is not set", config), "n") | dict(re.findall(r"(?m)^CONFIG_(\w+)=(.*)", config))


class Judge:
    """The C conf for one architecture. The compiler's answers are recorded once and replayed, or a thousand runs would take an hour."""

    def __init__(self, arch: str):
        self.variables = kernel_variables(arch)
        self.include = original = (KERNEL / "scripts/Kconfig.include").read_text()
        expected = self.run("--allmodconfig")[0]
        self.include = re.sub(r"(?m)^if-success = .*", lambda m: m[0] + "$(warning-if,y,probe:$(1))", original)
        lines = ["passed = $(1)", "failed = $(2)", "if-success = $($(probe:$(1)),$(2),$(3))"]
        for probe in sorted(set(re.findall(r"(?m)^\S+ probe:(.*)", self.run("--allmodconfig")[1]))):
            passed = run("sh", "-c", probe, cwd=WORK, env=self.variables, check=False).returncode == 0
            lines += [f"name := probe:{probe}", f"$(name) := {'passed' if passed else 'failed'}"]
        self.include = re.sub(r"(?m)^if-success = .*", lambda _: "\n".join(lines), original)
        if self.run("--allmodconfig")[0] != expected:
            sys.exit("replaying the probes changed the C tool's result")

    def run(self, mode: str, config: str = "", **variables: str) -> tuple[str, str]:
        """The .config that it writes, and its warnings."""
        with tempfile.TemporaryDirectory(dir=WORK) as name:
            # A Kconfig file in the working folder hides the tree's, and an auto.conf saves writing the stamps.
            for path, text in {"scripts/Kconfig.include": self.include, "include/config/auto.conf": "", ".config": config}.items():
                Path(name, path).parent.mkdir(parents=True, exist_ok=True)
                Path(name, path).write_text(text, "latin-1")
            messages = run(CONF, mode, "Kconfig", cwd=name, env=self.variables | variables).stderr
            return Path(name, ".config").read_text("latin-1"), messages


@dataclass
class Cost:
    seconds: float
    megabytes: float
    status: int = 0


def measure(args: list, cwd: Path, env: dict[str, str], statuses=(0,)) -> Cost:
    """The whole process: wall time, and peak resident memory."""
    start = time.perf_counter()
    # GNU time stands between, because a child's peak memory would otherwise start at this interpreter's.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", WORK / "memory", *args], cwd=cwd, env=BASE | env,
                          stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    seconds = time.perf_counter() - start
    if done.returncode not in statuses:
        sys.exit(f"{' '.join(map(str, args))} failed with {done.returncode}:\n{done.stderr.decode(errors='replace')[-2000:]}")
    return Cost(seconds, int((WORK / "memory").read_text().split()[-1]) / 1024, done.returncode)


def alternate(first, second, rounds: int) -> tuple[Cost, Cost]:
    """The medians of two measurements taken in turn, after one round that is not counted."""
    pairs = [(first(), second()) for _ in range(rounds + 1)][1:]
    return tuple(Cost(statistics.median(c.seconds for c in side), statistics.median(c.megabytes for c in side)) for side in zip(*pairs))


def same(left: Path, right: Path) -> None:
    if left.read_bytes() != right.read_bytes():
        sys.exit(f"the outputs differ: {left} and {right}")


def row(*cells) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
