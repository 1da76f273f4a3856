"""The state that C's library keeps, such as `errno`. Summaries leave it out, so they hold only where it is unseen."""

from typing import NamedTuple

from tacls.analyse.calls.call_graph import WholeFile
from tacls.analyse.shared.call_sites import callee_names
from tacls.represent.ir.library import SET_ERRNO, SET_SIGNGAM, USE_FLOAT_ENVIRONMENT, USE_LOCALE


class _State(NamedTuple):
    description: str
    users: frozenset[str]  # the library functions that may change it, or depend on it
    names: frozenset[str]  # the globals and functions through which a program gets at it


_ERRNO = "errno @errno perror err warn verr vwarn syslog vsyslog"
_ENVIRONMENT = """feclearexcept fegetenv fegetexceptflag feholdexcept fesetenv fesetround fetestexcept feupdateenv
feenableexcept"""
_STATES = (
    _State("signgam", SET_SIGNGAM, frozenset({"signgam", "@signgam"})),
    _State("errno", SET_ERRNO, frozenset(_ERRNO.split())),
    _State("the floating-point environment", USE_FLOAT_ENVIRONMENT, frozenset(_ENVIRONMENT.split())),
    _State("the locale", USE_LOCALE, frozenset({"setlocale", "uselocale"})),
)
_USERS = frozenset().union(*(state.users for state in _STATES))


def state_shared_with(document: WholeFile, callee: str) -> str:
    """What the file and this library function both use, in words. Empty if there is nothing."""
    if callee not in _USERS:
        return ""
    return next((state.description for state in document.get(_states_in) if callee in state.users), "")


def _states_in(document: WholeFile) -> list[_State]:
    called = set().union(*(document.flow(unit).get(callee_names) for unit in document.units))
    named = document.program.context.globals.union(called - document.program.functions.keys())
    return [state for state in _STATES if not state.names.isdisjoint(named)]
