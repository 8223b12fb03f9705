"""Phrases that several messages share."""

from collections.abc import Iterable, Sequence


def a_train(kind: str) -> str:
    """Return `a freight train`, `an electric train` or `an LRV train`."""
    if kind.isalpha() and not set(kind.lower()) & set("aeiouy"):
        return f"{'an' if kind[0].lower() in 'fhlmnrsx' else 'a'} {kind.upper()} train"
    return f"{'an' if kind[:1].lower() in tuple('aeio') else 'a'} {kind} train"


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return a count with its noun: `1 signal`, `3 territories`. Pass `plural` if irregular."""
    if count == 1:
        return f"1 {noun}"
    regular = f"{noun[:-1]}ies" if noun.endswith(("ly", "ry")) else f"{noun}s"
    return f"{count} {plural or regular}"


def listed(words: Iterable[str]) -> str:
    """Return the distinct words as a list in a sentence: `A`, `A and B`, `A, B and C`."""
    *rest, last = dict.fromkeys(words)
    return f"{', '.join(rest)} and {last}" if rest else last


def agreeing(items: Sequence[object], one: str, many: str) -> str:
    """Return `one` if there is exactly one item, and otherwise `many`."""
    return one if len(items) == 1 else many


def ft(feet: float) -> str:
    """Return a length as text: `2,500 ft`, `8.5 ft`, `99.99 ft`.

    Decimals are kept near round numbers, so that a figure that just fails never reads as its limit.
    """
    decimals = 2 if abs(feet) < 100 or 0 < abs(feet - 50 * round(feet / 50)) < 0.5 else 0
    text = f"{feet:,.{decimals}f}"
    return f"{text.rstrip('0').rstrip('.') if decimals else text} ft"


def clock_text(seconds: float) -> str:
    """Return a time as minutes and seconds: `12:05`."""
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes}:{rest:02}"
