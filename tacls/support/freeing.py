"""Python frees a chain of objects by recursion, and under WebAssembly nothing stops that before the stack ends."""


def held_for_freeing(error: BaseException) -> list[object]:
    """Keep this until the error is gone, and then clear it: its traceback is freed a link at a time.

    A traceback holds the next one inwards, and a frame holds its caller. A list is cleared from its end.
    """
    links, link = [], error.__traceback__
    while link:
        links.append(link)
        link = link.tb_next
    return [*(link.tb_frame for link in links), *reversed(links)]
