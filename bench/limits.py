"""Each limit and fault, tried on the native kconf under a cap on memory and time."""
import gzip
import os
import resource
import signal
import subprocess
import sys
import time

from common import BASE, KCONF, WORK, alternate, fresh, measure, row

failed = []


def verdict(name: str, holds: bool, result: str) -> None:
    row(name, result if holds else f"FAILED: {result}")
    failed.extend([] if holds else [name])


def cap(file_size=resource.RLIM_INFINITY):
    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    return apply


def heap(mebibytes: int = 1024) -> dict[str, str]:
    """The collector reserves far more address space than it uses, so the cap on memory is its own. It ignores a number that starts with 0x."""
    return {"DOTNET_GCHeapHardLimit": f"{mebibytes << 20:x}"}


def start(folder, *args, file_size=resource.RLIM_INFINITY, env={}, under=(), **more) -> subprocess.Popen:
    return subprocess.Popen([*under, KCONF, *args], cwd=folder, env=BASE | heap() | env, preexec_fn=cap(file_size),
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, errors="replace", restore_signals=False, **more)


def finish(process: subprocess.Popen) -> tuple[int, str]:
    errors = process.communicate(timeout=30)[1]
    return process.returncode, errors


def tree(files: dict[str, str | bytes]):
    folder = fresh("limits")
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def chain(length: int) -> str:
    return "".join(f'config S{i}\n\tbool "s"\n\tdefault S{i + 1}\n' for i in range(length)) + f"config S{length}\n\tdef_bool y\n"


def limits() -> None:
    deep, head = 1_000_000, "config A\n\tbool\n\tdepends on "
    linux = dict.fromkeys(["Kconfig", "Kbuild", "init/Kconfig", "arch/x86/Kconfig"], "")
    version = "VERSION = 6\nPATCHLEVEL = 12\nSUBLEVEL = 0\n"
    u_boot = {"Kconfig": 'mainmenu "U-Boot $(UBOOTVERSION)"\n', "Makefile": "VERSION = 2025\n", "configs/c15_defconfig": ""}
    includes = {f"configs/c{i}_defconfig": f"#include <configs/c{i + 1}_defconfig>\n" * 4 for i in range(15)}
    for name, files, cause, *command in [
        ("File size", {"Kconfig": 'source "/dev/zero"\n'}, "larger than"),
        ("Unpacked size", {"Kconfig": "", ".config": gzip.compress(bytes(200 << 20), 1)}, "unpacks to more"),
        ("Brackets", {"Kconfig": head + "(" * deep + "B" + ")" * deep}, "nesting-limit"),
        ("Negations", {"Kconfig": head + "!" * deep + "B"}, "nesting-limit"),
        ("Operands", {"Kconfig": head + " || ".join(f"B{i}" for i in range(deep // 10))}, "nesting-limit"),
        ("Blocks", {"Kconfig": "if A\n" * deep}, "nesting-limit"),
        ("Source depth", {f"Kconfig{i or ''}": f'source "Kconfig{i + 1}"\n' for i in range(300)}, "nesting-limit"),
        ("Repeated sources", {f"Kconfig{i or ''}": f'source "Kconfig{i + 1}"\n' * 2 * (i < 60) for i in range(61)}, "source-limit"),
        ("Repeated includes", u_boot | includes, "source-limit", "--dialect", "u-boot", "defconfig", "c0"),
        ("Macro recursion", {"Kconfig": "f = $(f,$(1))\n$(f,x)\n"}, "macro-limit"),
        ("Macro growth", {"Kconfig": "a := x\n" + "a := $(a)$(a)\n" * 60}, "macro-limit"),
        ("Macro calls", {"Kconfig": "f0 =\n" + "".join(f"f{i + 1} = $(f{i})$(f{i})\n" for i in range(60)) + "$(f60)\n"}, "macro-limit"),
        ("Macro text", {"Kconfig": "a := x\n" + "a := $(a)$(a)\n" * 19 + "b := $(a)\n" * 100_000}, "macro-limit"),
        ("Makefile recursion", linux | {"Makefile": version + "ARCH = $(ARCH)x\nexport ARCH\n"}, "refers to itself"),
        ("Makefile growth", linux | {"Makefile": version + "ARCH := x\n" + "ARCH := $(ARCH)$(ARCH)\n" * 60 + "export ARCH\n"}, "MiB to expand"),
        ("Makefile functions", linux | {"Makefile": version + f"A := {'a ' * 100_000}\nARCH := $(subst a,$(A),$(A))\nexport ARCH\n"}, "MiB to expand"),
        ("A probe that hangs", {"Kconfig": "$(shell,sleep 60)\n"}, "sleep 60"),
    ]:
        folder, began = tree(files), time.perf_counter()
        status, errors = finish(start(folder, *(command or ["olddefconfig"]), env={"KCONF_SHELL_TIMEOUT": "1"}))
        seconds = time.perf_counter() - began
        verdict(name, status == 2 and cause in errors and seconds < 2, f"status {status} in {seconds:.2f} s: {errors.partition(chr(10))[0][:110]}")


def growth() -> None:
    for length in 20_000, 200_000:
        (fresh(f"chain{length}") / "Kconfig").write_text(chain(length))
    for command in ["allyesconfig"], ["savedefconfig"], ["why", "S0"]:
        short, long = alternate(*(lambda n=n: measure([KCONF, *command], WORK / f"chain{n}", heap()) for n in (20_000, 200_000)), 9)
        verdict(f"`{command[0]}`, a chain of 200,000 against 20,000", long.seconds <= 12 * short.seconds and long.megabytes < 1024,
                f"{long.seconds / short.seconds:.1f}× the time, {long.megabytes / short.megabytes:.1f}× the memory")


def little_memory() -> None:
    folder = tree({"Kconfig": chain(200_000)})
    status, errors = finish(start(folder, "allyesconfig", env=heap(96)))
    verdict("Too little memory", status == 2 and "out-of-memory" in errors and not (folder / ".config").exists(), errors.strip()[-60:])
    # No cap on the heap, so that the collector sizes itself by the address space.
    status, errors = finish(start(folder, "allyesconfig", env=heap(0), under=["prlimit", f"--as={600 << 20}"]))
    verdict("A cap on address space", status == 0, f"status {status} for a chain of 200,000 in 600 MiB")


def on_a_full_disk(folder, *args) -> tuple[int, str]:
    """Runs kconf on a copy of the folder in a file system with no block free, and puts what it leaves in the folder's place."""
    script = """mount -t tmpfs -o size=16m disk "$DISK" && cp -a . "$DISK" || exit 99
        cat /dev/zero >"$DISK/filler" 2>/dev/null
        (cd "$DISK" && "$@"); status=$?
        rm "$DISK/filler"; find . -mindepth 1 -delete; cp -a "$DISK/." .; exit $status"""
    return finish(start(folder, *args, env={"DISK": str(fresh("disk"))}, under=["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh"]))


def faults() -> None:
    folder = tree({"Kconfig": chain(1500)})
    names = ".config", "include/config/auto.conf", "include/generated/autoconf.h"
    whole = {name: set() for name in names}

    def read() -> list[bytes]:
        return [(folder / name).read_bytes() for name in names]

    def settle(goal: str) -> list[bytes]:
        assert finish(start(folder, goal))[0] == finish(start(folder, "syncconfig"))[0] == 0
        return read()

    states = {goal: settle(goal) for goal in ("allnoconfig", "allyesconfig")}
    for state in states.values():
        for name, text in zip(names, state):
            whole[name].add(text)

    def is_sound() -> bool:
        was_whole = all(text in whole[name] for name, text in zip(names, read()))
        return was_whole and finish(start(folder, "syncconfig"))[0] == 0 and read() in states.values()

    sound, cut = True, 0
    for moment in range(60):
        goal = list(states)[moment // 2 % 2]
        if moment % 2:
            finish(start(folder, goal))
        process = start(folder, "syncconfig" if moment % 2 else goal)
        time.sleep(moment / 2000)
        process.kill()
        cut += finish(process)[0] == -signal.SIGKILL
        sound &= is_sound()
    verdict("A kill at any moment", sound and cut > 0, f"files whole and repaired after {cut} kills")

    sound = True
    for _ in range(10):
        runs = [start(folder, goal) for goal in (*states, "syncconfig", "syncconfig")]
        sound &= all([finish(run)[0] == 0 for run in runs]) and is_sound()
    verdict("Four runs at once", sound, "files whole and repaired")

    def check_no_room(name: str, status: int, errors: str) -> None:
        verdict(name, status == 2 and "cannot write" in errors and not list(folder.rglob("*.tmp")) and is_sound(), errors.strip()[-60:])

    for left_by_a_kill in list(folder.rglob("*.tmp")):
        left_by_a_kill.unlink()
    settle("allyesconfig")
    check_no_room("A cap on file size", *finish(start(folder, "allnoconfig", file_size=4096)))
    check_no_room("A full disk, for .config", *on_a_full_disk(folder, "allnoconfig"))
    finish(start(folder, "allnoconfig"))
    check_no_room("A full disk, for the headers", *on_a_full_disk(folder, "syncconfig"))

    settle("allyesconfig")
    # Root may write anywhere, so it hands this one to nobody.
    folder.chmod(0o555)
    status, errors = finish(start(folder, "allnoconfig", **({"user": 65534} if os.getuid() == 0 else {})))
    folder.chmod(0o755)
    verdict("A read-only folder", status == 2 and "permission denied" in errors and is_sound(), errors.strip()[-60:])

    process = start(folder, "export", "--format", "json")
    process.stdout.close()
    verdict("A closed pipe", process.stderr.read() == "" and process.wait() in (0, -signal.SIGPIPE), "no message")

    process = start(folder, "config", stdin=subprocess.PIPE)
    process.stdout.read(1)
    process.send_signal(signal.SIGINT)
    process.wait()
    verdict("Ctrl-C", finish(process) in [(-signal.SIGINT, ""), (130, "")] and is_sound(), "no message")


row("Trial", "Result")
row("---", "---")
limits()
growth()
little_memory()
faults()
sys.exit(f"failed: {'; '.join(failed)}" if failed else 0)
