"""What a person types to search, as words and phrases."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

Texts = Mapping[int, str]


class Term(NamedTuple):
    """A word matches part of a text. A phrase matches whole words, next to each other."""

    text: str
    is_phrase: bool = False

    def found_in(self, texts: Texts) -> Iterator[int]:
        words = self.text.split()
        holding = (number for number, text in texts.items() if words[0] in text.casefold())
        if not self.is_phrase:
            return holding
        phrase = re.compile(r"(?<![^\W_])" + r"\s+".join(map(re.escape, words)) + r"(?![^\W_])")
        return (number for number in holding if phrase.search(texts[number].casefold()))


def terms_of(typed: str, searched: Sequence[Texts]) -> Iterator[Term]:
    """What stands in quotes is a phrase, and so are words that some text has side by side."""
    for place, part in enumerate(typed.casefold().split('"')):
        words = part.split()
        if place % 2 and words:
            yield Term(" ".join(words), is_phrase=True)
            continue
        while words:
            count = 1
            while count < len(words) and _occurs(words[: count + 1], searched):
                count += 1
            yield Term(" ".join(words[:count]), is_phrase=count > 1)
            del words[:count]


def _occurs(words: list[str], searched: Sequence[Texts]) -> bool:
    phrase = Term(" ".join(words), is_phrase=True)
    return any(any(phrase.found_in(texts)) for texts in searched)
