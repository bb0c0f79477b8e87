"""Limits for a program that a test runs: give one as `preexec_fn`. Windows has none."""
import signal


def limit(**limits):
    """limit(CPU=10) sets RLIMIT_CPU."""
    def apply():
        import resource
        for name, most in limits.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))
    return apply


def full_disk(room, killed=False):
    """A write past `room` bytes of a file fails, or kills the program."""
    def apply():
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if killed else signal.SIG_IGN)
        limit(CORE=0, FSIZE=room)()
    return apply
