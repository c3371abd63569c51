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
CORPUS = REPOSITORY.parent / "shared/corpus"
KERNEL = WORK / "linux-source-6.12"
CONF = str(WORK / "tools/scripts/kconfig/conf")
# The distribution's programs alone, and a cache of the benchmark's own.
BASE = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "XDG_CACHE_HOME": str(WORK / "cache")}
# The macro of scripts/Kconfig.include through which the kernel tests its compiler.
IF_SUCCESS = r"(?m)^if-success = .*"


def give_up(args, status: int, errors: str) -> None:
    sys.exit(f"{' '.join(map(str, args))} failed with {status}:\n{errors[-2000:]}")


def run(*args, cwd=None, env=None, check=True, **more) -> subprocess.CompletedProcess:
    words = [str(arg) for arg in args]
    variables = BASE | (env or {})
    done = subprocess.run(words, cwd=cwd, env=variables, capture_output=True, text=True, errors="replace", **more)
    if check and done.returncode:
        give_up(args, done.returncode, done.stderr)
    return done


def on_kernel(build, *args) -> list:
    """The command line that runs kconf on the kernel, with this build folder."""
    return [KCONF, "-C", KERNEL, "-O", build, *args]


def make(build, *args, check=True) -> subprocess.CompletedProcess:
    return run("make", "-C", KERNEL, f"O={build}", *args, check=check)


def prepare_kernel() -> None:
    if not Path(CONF).exists():
        WORK.mkdir(parents=True, exist_ok=True)
        run("tar", "xf", "/usr/src/linux-source-6.12.tar.xz", "-C", WORK)
        make(WORK / "tools", "defconfig")


def corpus(suite: str) -> Path | None:
    script = REPOSITORY.parent / "shared/conformance"
    return Path(run(script, "--unpack", suite).stdout.strip()) if script.exists() else None


def fresh(name: str) -> Path:
    shutil.rmtree(WORK / name, ignore_errors=True)
    (WORK / name).mkdir(parents=True)
    return WORK / name


def kernel_variables(arch: str) -> dict[str, str]:
    """What the kernel's Makefile exports to conf, with this machine's gcc."""
    tools = dict(CC="gcc", LD="ld", AR="ar", NM="nm", OBJCOPY="objcopy",
                 RUSTC="rustc", BINDGEN="bindgen", PAHOLE="pahole", PYTHON3="python3")
    user_mode = {"HEADER_ARCH": "x86", "SUBARCH": "x86"} if arch == "um" else {}
    version_lines = (KERNEL / "Makefile").read_text().splitlines()[1:4]
    version = ".".join(line.split()[2] for line in version_lines)
    compiler = run("gcc", "--version").stdout.splitlines()[0]
    tree = dict(srctree=str(KERNEL), ARCH=arch, SRCARCH=arch, KERNELVERSION=version, CC_VERSION_TEXT=compiler)
    return tools | user_mode | tree


@functools.lru_cache(4)
def values(config: str) -> dict[str, str]:
    unset = re.findall(r"(?m)^# CONFIG_(\w+) is not set", config)
    assigned = re.findall(r"(?m)^CONFIG_(\w+)=(.*)", config)
    return dict.fromkeys(unset, "n") | dict(assigned)


class Judge:
    """The C conf for one architecture.

    The compiler's answers are recorded once and replayed, or a thousand runs would take an hour.
    """

    def __init__(self, arch: str):
        self.variables = kernel_variables(arch)
        original = (KERNEL / "scripts/Kconfig.include").read_text()
        self.include = original
        expected, _ = self.run("--allmodconfig")

        self.include = re.sub(IF_SUCCESS, lambda line: line[0] + "$(warning-if,y,probe:$(1))", original)
        _, messages = self.run("--allmodconfig")
        probes = sorted(set(re.findall(r"(?m)^\S+ probe:(.*)", messages)))

        replay = self.replaying_macros(probes)
        self.include = re.sub(IF_SUCCESS, lambda _: replay, original)
        replayed, _ = self.run("--allmodconfig")
        if replayed != expected:
            sys.exit("replaying the probes changed the C tool's result")

    def replaying_macros(self, probes: list[str]) -> str:
        """An if-success that looks each probe up in a variable named after it."""
        lines = ["passed = $(1)", "failed = $(2)", "if-success = $($(probe:$(1)),$(2),$(3))"]
        for probe in probes:
            passed = run("sh", "-c", probe, cwd=WORK, env=self.variables, check=False).returncode == 0
            lines += [f"name := probe:{probe}", f"$(name) := {'passed' if passed else 'failed'}"]
        return "\n".join(lines)

    def run(self, mode: str, config: str = "", **variables: str) -> tuple[str, str]:
        """The .config that it writes, and its warnings."""
        # A Kconfig file in the working folder hides the tree's, and an auto.conf saves writing the stamps.
        files = {"scripts/Kconfig.include": self.include, "include/config/auto.conf": "", ".config": config}
        with tempfile.TemporaryDirectory(dir=WORK) as folder:
            for name, text in files.items():
                path = Path(folder, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text, "latin-1")
            messages = run(CONF, mode, "Kconfig", cwd=folder, env=self.variables | variables).stderr
            return Path(folder, ".config").read_text("latin-1"), messages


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
        give_up(args, done.returncode, done.stderr.decode(errors="replace"))
    kilobytes = int((WORK / "memory").read_text().split()[-1])
    return Cost(seconds, kilobytes / 1024, done.returncode)


def median_cost(costs) -> Cost:
    seconds = statistics.median(cost.seconds for cost in costs)
    megabytes = statistics.median(cost.megabytes for cost in costs)
    return Cost(seconds, megabytes)


def alternate(first, second, rounds: int) -> tuple[Cost, Cost]:
    """The medians of two measurements taken in turn, after one round that is not counted."""
    pairs = [(first(), second()) for _ in range(rounds + 1)]
    firsts, seconds = zip(*pairs[1:])
    return median_cost(firsts), median_cost(seconds)


def same(left: Path, right: Path) -> None:
    if left.read_bytes() != right.read_bytes():
        sys.exit(f"the outputs differ: {left} and {right}")


def row(*cells) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))
