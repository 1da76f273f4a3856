"""Logs faults in tacls itself."""


def log_fault(what: str) -> None:
    """Call while handling the exception. Only the server shows the log, so no traceback reaches a user."""
    import logging

    logger = logging.getLogger("tacls")
    if logger.hasHandlers():
        logger.exception("A fault in %s", what)
