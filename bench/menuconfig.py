"""menuconfig on Debian's Linux 6.12: how soon it answers, and whether it writes what the C mconf writes."""
import contextlib
import fcntl
import os
import pty
import re
import select
import statistics
import struct
import subprocess
import sys
import termios
import time

from common import BASE, KCONF, KERNEL, WORK, fresh, heading, make, on_kernel, prepare_kernel, row, run, same

TERMINAL = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}
DOWN = "\x1b[B"
ENTER = "\r"
CLEAR_LINE = "\x15"
FIRST_SCREEN_SECONDS = 0.7
KEY_MILLISECONDS = 30
TIMED_KEYS = {
    "Moving": ["d", ENTER, *[DOWN] * 60],
    "Searching": ["/", *f"usb serial{CLEAR_LINE}" * 4, *"btrfs_fs"],
    "Changing": [ENTER, *" " * 45],
}
# Each symbol is reached through the search, and then gets these keys.
EDITS = {
    "BTRFS_FS": ["m"],
    "BTRFS_FS_POSIX_ACL": ["y"],
    "SOUND": ["n"],
    "XFS_FS": ["Space", "Space"],
    "KERNEL_XZ": ["Enter"],
    "LOG_BUF_SHIFT": ["Enter", "BSpace", "BSpace", "20", "Enter"],
    "LOCALVERSION": ["Enter", '-a "b"', "Enter"],
    "EXPERT": ["y"],
    "PHYSICAL_START": ["Enter", *["BSpace"] * 9, "2000000", "Enter"],
    "E1000": ["m"],
}


@contextlib.contextmanager
def on_terminal(command: list):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 40, 120, 0, 0))
    process = subprocess.Popen(
        command, stdin=theirs, stdout=theirs, stderr=theirs, env=BASE | TERMINAL, start_new_session=True)
    try:
        yield ours
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def read(terminal: int, seconds: float) -> bytes:
    ready, _, _ = select.select([terminal], [], [], seconds)
    return os.read(terminal, 1 << 16) if ready else b""


def first_screen(terminal: int) -> None:
    seen = b""
    while b"quit" not in seen:
        chunk = read(terminal, 30)
        if not chunk:
            sys.exit(f"no first screen: {seen[-500:]}")
        seen += chunk


def answer(terminal: int, key: str) -> float:
    """From the key to the last byte of the rows that it changed, in milliseconds."""
    start = time.perf_counter()
    os.write(terminal, key.encode())
    last_drawn = None
    while chunk := read(terminal, 5 if last_drawn is None else 0.1):
        # Every row that is drawn sets a style; the library's periodic question about the window's size does not.
        if b"m" in chunk:
            last_drawn = time.perf_counter()
    if last_drawn is None:
        sys.exit(f"no answer to {key!r}")
    return (last_drawn - start) * 1000


def starts_in_time(folder) -> bool:
    times = []
    for _ in range(9):
        start = time.perf_counter()
        with on_terminal(on_kernel(folder, "menuconfig")) as terminal:
            first_screen(terminal)
            times.append(time.perf_counter() - start)
    median = statistics.median(times)
    row("First screen: median, slowest", f"{median:.2f} s, {max(times):.2f} s", f"{FIRST_SCREEN_SECONDS} s")
    return median <= FIRST_SCREEN_SECONDS


def answers_in_time(folder) -> bool:
    holds = True
    with on_terminal(on_kernel(folder, "menuconfig")) as terminal:
        first_screen(terminal)
        while read(terminal, 0.3):
            pass
        for name, keys in TIMED_KEYS.items():
            times = sorted(answer(terminal, key) for key in keys)
            median = statistics.median(times)
            slow = times[len(times) * 95 // 100]
            row(f"{name}: median, 95th percentile", f"{median:.0f} ms, {slow:.0f} ms", f"{KEY_MILLISECONDS} ms")
            holds &= median <= KEY_MILLISECONDS
    return holds


def timings() -> bool:
    folder = fresh("menus")
    run(*on_kernel(folder, "defconfig"))
    starts = starts_in_time(folder)
    answers = answers_in_time(folder)
    return starts and answers


class Tmux:
    def __init__(self, command: list, first: str):
        script = 'trap : INT; "$@"; echo ended; sleep 600'
        self.call("new-session", "-d", "-x", "120", "-y", "40", "sh", "-c", script, "sh", *command)
        self.wait(first)

    def call(self, *args) -> str:
        return run("tmux", "-u", "-f", "/dev/null", "-S", WORK / "tmux", *args, env=TERMINAL).stdout

    def send(self, *keys: str) -> None:
        for key in keys:
            self.call("send-keys", "--", key)
            time.sleep(0.35 if key == "Escape" else 0.08)

    def wait(self, text: str) -> None:
        for _ in range(1200):
            screen = self.call("capture-pane", "-p")
            if text in screen:
                return
            time.sleep(0.1)
        self.call("kill-server")
        sys.exit(f"no {text!r} in:\n{screen}")

    def quit(self, question: str) -> None:
        self.send("C-c")
        self.wait(question)
        self.send("y")
        self.wait("ended")
        self.call("kill-server")
        time.sleep(0.5)


def edit_in_mconf(folder) -> None:
    tmux = Tmux(["make", "-C", KERNEL, f"O={folder}", "menuconfig"], "General setup")
    for name, keys in EDITS.items():
        tmux.send("/", f"^{name}$", "Enter", "1")
        # mconf lands on a choice, not on its member, so the list is opened and the member reached by its letter.
        if name == "KERNEL_XZ":
            tmux.send("Enter", "x")
        tmux.send(*keys)
    tmux.quit("Do you wish to save")


def edit_in_kconf(folder) -> None:
    tmux = Tmux(on_kernel(folder, "menuconfig"), "General setup")
    for name, keys in EDITS.items():
        tmux.send("/", name, "Enter", *keys)
    tmux.quit("first?")


def ten_edits() -> None:
    theirs = fresh("theirs")
    ours = fresh("ours")
    for folder in theirs, ours:
        run(*on_kernel(folder, "defconfig"))
    edit_in_mconf(theirs)
    edit_in_kconf(ours)
    same(theirs / ".config", ours / ".config")
    differences = run(KCONF, "diff", ours / ".config.old", ours / ".config", check=False).stdout
    words = re.split(r"[\s=+-]", differences)
    missing = [name for name in EDITS if name not in words]
    if missing:
        sys.exit(f"these edits did not happen: {missing}")
    row("Ten edits here and in the C mconf", "identical files", "")


def hidden_option() -> None:
    folder = fresh("ours")
    run(*on_kernel(folder, "allnoconfig"))
    tmux = Tmux(on_kernel(folder, "menuconfig"), "General setup")
    tmux.send("/", "posix btrfs", "Enter", "y")
    tmux.wait("also set")
    tmux.send("Enter")
    tmux.quit("first?")
    saved = (folder / ".config").read_text()
    make(folder, "olddefconfig")
    if "CONFIG_BTRFS_FS_POSIX_ACL=y" not in saved or saved != (folder / ".config").read_text():
        sys.exit("the option is off, or make olddefconfig changed the file")
    row("From allnoconfig, a hidden option through the solver", "`make olddefconfig` changes nothing", "")


def main() -> None:
    prepare_kernel()
    heading("Work", "Result", "Must reach")
    is_fast = timings()
    hidden_option()
    ten_edits()
    sys.exit(0 if is_fast else "a timing was missed")


if __name__ == "__main__":
    main()
