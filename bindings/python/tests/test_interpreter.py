"""The interpreter goes on: beside a call, after Ctrl-C, and whatever the input or the memory."""

import os
import signal
import sys
import threading

import pytest

import dehn
from support import HARD

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


@pytest.mark.parametrize(
    "call",
    [
        lambda G: G.order(),
        lambda G: G.complete(),
        lambda G: G.normal_form("a*b"),
        lambda G: G.subgroups(1000),
        lambda G: G.subgroup(["a"]).presentation(),
    ],
)
def test_ctrl_c_interrupts_a_hard_question_and_the_object_answers_an_easy_one(call):
    G = dehn.Group(HARD, timeout=None)
    # The call has no other end, and this thread cannot run while the call holds the GIL.
    keyboard = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    keyboard.start()
    with pytest.raises(KeyboardInterrupt):
        call(G)
    assert G.equals("b^4", "b")
    assert G.abelian_invariants() == ()


def test_a_signal_handler_may_ask_the_object_that_is_busy():
    G = dehn.Group(HARD, timeout=None)

    def handler(*_):
        raise InterruptedError(G.equals("b^4", "b").answer)

    earlier = signal.signal(signal.SIGUSR1, handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGUSR1]).start()
    with pytest.raises(InterruptedError, match="yes"):
        G.order()
    signal.signal(signal.SIGUSR1, earlier)


@on_linux
def test_an_interrupted_search_leaves_no_thread(python):
    script = f"""
        import os, signal, time, dehn
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.5)
        try:
            dehn.Group("{HARD}").order(timeout=None)
        except KeyboardInterrupt:
            while len(os.listdir("/proc/self/task")) > 1:
                time.sleep(0.01)
            print("alone")
    """
    assert python(script) == "alone\n"


def test_the_interpreter_ends_while_a_daemon_thread_is_in_a_call(python):
    script = f"""
        import threading, time, dehn
        threading.Thread(target=dehn.Group("{HARD}", timeout=None).order, daemon=True).start()
        time.sleep(0.3)
        print("done")
    """
    assert python(script) == "done\n"


def test_hostile_input_raises_even_on_a_small_stack(python):
    script = r"""
        import threading, dehn
        G, T = dehn.Group("<a, b | a^2>"), dehn.Theory("<x*y = x>")
        G.complete()
        deep = "(" * 1900 + "a" + ")" * 1900
        calls = [
            lambda: dehn.Group(f"<a | {deep}>").order(),
            lambda: G.ask(f"{deep} = 1"),
            lambda: G.equals("[" * 40 + "a" + ", b]" * 40, work=10**7),
            lambda: T.ask("f(" * 5000 + "x" + ")" * 5000 + " = x", work=10**7),
            lambda: G.ask("(" * 10**6),
            lambda: G.equals("a^(9^(9^9))"),
            lambda: G.ask("\0\x1b"),
            lambda: G.ask("\ud800"),
            lambda: dehn.Group("<x_1, ..., x_1000000000 | >"),
            lambda: dehn.Group("DEHN\x01"),
            lambda: dehn.check(b"DEHN\x01\x00" + b"\xfd" * 99),
            lambda: dehn.check("/dev/zero", max_file_size="1M"),
            lambda: dehn.read("/dev/zero"),
            lambda: G.subgroups(10**30, work=10**6),
        ]

        def main():
            for call in calls:
                try:
                    call()
                    print("returned")
                except (dehn.Error, UnicodeError):
                    print("raised")

        threading.stack_size(256 << 10)
        threading.Thread(target=main).start()
    """
    assert python(script).split() == ["returned"] * 4 + ["raised"] * 10


LIMITED = f"""
    import resource, threading, time, dehn
    hard, easy = dehn.Group("{HARD}"), dehn.Group("<a | a^6>")

    def leave(megabytes):
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        limit = resource.RLIM_INFINITY if megabytes is None else used + (megabytes << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, resource.RLIM_INFINITY))
        # The solver keeps its measure of the room for a moment.
        time.sleep(0.05)

    def attempt(call):
        try:
            return str(call())
        except MemoryError:
            return "MemoryError"
        except dehn.UnknownError:
            return "unknown"
"""


@on_linux
@pytest.mark.parametrize("megabytes", [0, 10, 40, 200])
def test_little_memory_gives_an_unknown_or_a_memory_error(python, megabytes):
    script = f"""{LIMITED}
    text = "<a, b | " + "a*b*" * 2_000_000 + "a>"
    leave({megabytes})
    results = [attempt(lambda: hard.order(work=10**8)), attempt(lambda: dehn.Group(text).order())]
    leave(None)
    print(*results, easy.order())
    """
    *results, order = python(script).split()
    assert set(results) <= {"unknown", "MemoryError"}
    assert order == "6"


@on_linux
def test_memory_that_is_taken_during_a_call_does_not_abort(python):
    script = f"""{LIMITED}
    threading.Timer(0.3, leave, [0]).start()
    result = attempt(lambda: hard.order(timeout=None, method="cosets"))
    leave(None)
    print(result, easy.order())
    """
    assert python(script) in ["unknown 6\n", "MemoryError 6\n"]


@on_linux
def test_an_allocation_that_fails_raises_memory_error(python):
    # The copy of the certificate is the call's first allocation, and nothing has measured for it.
    script = f"""{LIMITED}
    certificate = bytes(200 << 20)
    leave(120)
    result = attempt(lambda: dehn.check(certificate))
    leave(None)
    print(result, easy.order())
    """
    assert python(script) == "MemoryError 6\n"
