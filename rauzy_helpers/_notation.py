"""Rules as people write them.

rule    = [name (":" | "=")] (arrows | tuple), in any brackets or quotes
arrows  = {letter arrow image [separator]}         σ(a) = … and a: … count as arrows
tuple   = image {"," image}                        the letters are a, b, … or 0, 1, … or 1, 2, …
image   = {(word | bracketed image) ["^" count]} | letter {"," letter}

The left-hand sides fix the alphabet. A word must then split into letters in exactly one way.
"""

import numbers
import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ._base import RauzyError, excerpt
from ._limits import check, limits
from ._printing import plain_text
from ._tokens import (
    ARROW,
    OPENING,
    PDF_ARROW,
    Token,
    fail,
    is_letter_character,
    tokenise,
    without_markup,
)

Word = tuple[str, ...]
_Clause = tuple[Token, list[Token]]  # a letter and the tokens of its image

_SEPARATORS = (",", ";", "\n", ".")
_NOUNS = ("morphism", "substitution", "rule", "map", "mapping")
_EXAMPLE = "write it like 'a -> ab, b -> a'"
_MAX_LETTER = 40


def read_rule(rule: Any) -> dict[str, Word]:
    """The image of each letter, in the order in which the rule is written."""
    if isinstance(rule, str):
        return _read_text(rule)
    if isinstance(rule, Mapping):
        check("letters", len(rule), "The number of letters")
        return _expand([(_letter(key), _image_tokens(image)) for key, image in rule.items()])
    if isinstance(rule, list | tuple) or (isinstance(rule, np.ndarray) and rule.ndim):
        check("letters", len(rule), "The number of letters")
        return _expand(_name_letters([_image_tokens(image) for image in rule]))
    raise RauzyError(
        f"A rule is text, a dict or a list of images, not {type(rule).__name__}: {_EXAMPLE}."
    )


def read_word(word: Any, alphabet: Word) -> Word:
    """A word over a known alphabet, as text or as a sequence of letters."""
    if isinstance(word, list | tuple) and all(isinstance(x, str) and x in alphabet for x in word):
        return tuple(word)
    images: dict[str, list[Token]] = {letter: [] for letter in alphabet}
    tokens = images[alphabet[0]] = _unquoted(_image_tokens(word))
    return tuple(_ImageReader(images).read(tokens, listed=len(tokens) == 1))


def _read_text(text: str) -> dict[str, Word]:
    text = _clean(text)
    arrows, from_pdf = re.findall(ARROW + "|!", text), re.findall(PDF_ARROW, text)
    if from_pdf and len(from_pdf) == len(arrows):
        try:
            return _expand(_clauses(tokenise(re.sub(PDF_ARROW, " -> ", text))))
        except RauzyError:
            if re.search(r"\S\s+" + PDF_ARROW, text):  # otherwise 7 may be part of a letter
                raise
    return _expand(_clauses(tokenise(text)))


def _clean(text: str) -> str:
    check("image_length", len(text) / 20, "A twentieth of the length of the text")
    return without_markup(text)


def _letter(value: Any) -> Token:
    if isinstance(value, bool) or not isinstance(value, str | numbers.Integral):
        raise RauzyError(f"A letter is text or an integer, not {type(value).__name__}.")
    if not isinstance(value, str) and abs(int(value)) >= 10**_MAX_LETTER:
        raise RauzyError(f"A letter has at most {_MAX_LETTER} characters.")
    text = unicodedata.normalize("NFC", plain_text(str(value))).strip()
    if not text or not all(map(is_letter_character, text)) or not _can_start(text[0]):
        raise RauzyError(
            f"{excerpt(repr(value))} cannot be a letter: use letters, digits and _ ' + - only."
        )
    return Token("letter", text)


def _can_start(character: str) -> bool:
    return character not in "'_" and unicodedata.category(character)[0] != "M"


def _image_tokens(image: Any) -> list[Token]:
    if isinstance(image, str):
        return _trim(tokenise(_clean(image)))
    if isinstance(image, Sequence) or (isinstance(image, np.ndarray) and image.ndim):
        check("image_length", len(image), "The length of an image")
        return [_letter(letter) for letter in image]
    return [_letter(image)]


# From tokens to clauses


def _trim(tokens: list[Token]) -> list[Token]:
    kept = [k for k, token in enumerate(tokens) if token.kind not in _SEPARATORS]
    if kept and sum(token.kind == "." for token in tokens[kept[-1] :]) > 1:
        fail(tokens[kept[-1] + 1], "write the image out instead of dots")
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _closing(tokens: list[Token], start: int) -> int | None:
    """Where the bracket at `start` closes."""
    depth = 0
    for k in range(start, len(tokens)):
        depth += (tokens[k].kind in OPENING) - (tokens[k].kind in OPENING.values())
        if depth == 0:
            if tokens[k].kind != OPENING[tokens[start].kind]:
                fail(tokens[k], f"this bracket does not match {tokens[start].kind}")
            return k
    return None


def _shape(tokens: list[Token]) -> str:
    """One character for each token, so that patterns of tokens are regular expressions."""
    codes = {"word": "w", "quote": "q", "power": "p", "->": ">", "\n": ";"}
    return "".join(codes.get(token.kind, token.kind) for token in tokens)


def _unwrap(tokens: list[Token]) -> list[Token] | None:
    """The rule without its outermost name, brackets or quotes; None if it has none."""
    shape = _shape(tokens)
    has_arrows = ">" in shape or "=" in shape
    if shape == "q":
        return tokenise(tokens[0].text)
    if re.match(r"[(\[{]", shape):
        end = _closing(tokens, 0)
        if end is None and has_arrows and shape[0] == "{":  # the lone brace of a case distinction
            return tokens[1:]
        if end == len(tokens) - 1 and (has_arrows or shape[1:-1] == "q"):
            return tokens[1:-1]
    is_call = re.match(r"w[(\[]", shape) and _closing(tokens, 1) == len(tokens) - 1
    if is_call and (has_arrows or tokens[0].text in ("Substitution", "WordMorphism")):
        return tokens[1:]
    if title := re.match(r"w+p?=(?=;*(?:[(\[{;]*[wq](?:[>=]|\(w\)=)|w[(\[][q{]))", shape):
        return tokens[title.end() :]
    if title := re.fullmatch(r"(w+p?=)[(\[{][^>=]*", shape):
        used = "".join(token.text for token in tokens[title.end(1) :])
        return None if tokens[0].text in used else tokens[title.end(1) :]
    prose = re.match(r"w+(?=[(\[{]*w>)", shape)
    if prose and tokens[prose.end() - 1].text.lower() in _NOUNS:
        return tokens[prose.end() :]
    return None


def _clauses(tokens: list[Token]) -> list[_Clause]:
    tokens, depth = _trim(tokens), 0
    while (inner := _unwrap(tokens)) is not None:
        tokens, depth = _trim(inner), depth + 1
        check("nesting", depth, "The nesting of brackets")
    heads = list(re.finditer(r"w\([wq]\)=|[wq][>=]", _shape(tokens)))
    check("letters", len(heads), "The number of letters")
    if not heads:
        return _name_letters(_tuple_entries(tokens))
    if heads[0].start():
        fail(tokens[0], f"expected one letter and an arrow; {_EXAMPLE}")
    calls = [tokens[head.start()] for head in heads if len(head[0]) > 2]
    if other := next((call for call in calls if call.text != calls[0].text), None):
        fail(other, f"{calls[0].text} and {other.text} are two different substitutions")
    letters = [tokens[head.start() + 2 * (len(head[0]) > 2)] for head in heads]
    ends = [head.start() for head in heads[1:]] + [len(tokens)]
    clauses = []
    for letter, head, end in zip(letters, heads, ends, strict=True):
        image = tokens[head.end() : end]
        if image and image[0].kind in (",", ";"):
            image = [] if not _trim(image) else image
        else:
            image = _trim(image)
        if image and image[-1].text == "and" and not {"n", "and"} & {x.text for x in letters}:
            image = _trim(image[:-1])
        clauses.append((letter._replace(text=_letter(letter.text).text), image))
    return clauses


def _tuple_entries(tokens: list[Token]) -> list[list[Token]]:
    if not tokens:
        return []
    if stray := next((token for token in tokens if token.kind in ("->", "=")), None):
        fail(stray, "one letter must stand before the arrow")
    if tokens[0].kind in OPENING and _closing(tokens, 0) == len(tokens) - 1:
        tokens = tokens[1:-1]
    elif not any(token.kind == "," for token in tokens):
        fail(tokens[0], f"it has no arrow and is no name in the catalogue; {_EXAMPLE}")
    entries: list[list[Token]] = [[]]
    depth = 0
    for token in _trim(tokens):
        depth += (token.kind in OPENING) - (token.kind in OPENING.values())
        if token.kind in (",", ";") and depth == 0:
            entries.append([])
        else:
            entries[-1].append(token)
    check("letters", len(entries), "The number of letters")
    return [_trim(entry) for entry in entries]


def _name_letters(images: list[list[Token]]) -> list[_Clause]:
    """A tuple leaves its letters unnamed, so they must come in an order that is beyond doubt."""
    symbols: set[str] = set()
    for image in images:
        listed = len(images) > 9 and any(token.kind == "," or token.kind == "[" for token in image)
        for token in _unquoted(image):
            if token.kind == "letter" or (token.kind == "word" and listed):
                symbols.add(token.text)
            elif token.kind == "word":
                symbols.update(token.text)
    n = len(images)
    if not images:
        return []
    starts = ["a", "A", "α"] + ([min(symbols)[0]] if len(symbols) == n else [])
    runs = [[chr(min(ord(start) + k, 0x10FFFF)) for k in range(n)] for start in starts]
    runs += [[str(start + k) for k in range(n)] for start in (0, 1)]
    fitting = {tuple(run) for run in runs if symbols <= set(run)}
    if len(fitting) != 1:
        if not all(images):
            raise RauzyError("One of the images is empty.")
        if spare := next((symbols - set(run) for run in runs if set(run) < symbols), None):
            raise RauzyError(f"{_without_image(spare)}: only {n} image(s) are given.")
        raise RauzyError(
            f"It is ambiguous which letters these {n} images belong to, as they use "
            f"{excerpt(', '.join(sorted(symbols)))}. Name them: {_EXAMPLE}."
        )
    return [(_letter(letter), image) for letter, image in zip(fitting.pop(), images, strict=True)]


def _without_image(letters: set[str]) -> str:
    verb = "has" if len(letters) == 1 else "have"
    return f"{excerpt(' and '.join(sorted(letters)))} {verb} no image"


# From clauses to words


def _unquoted(tokens: list[Token]) -> list[Token]:
    """A quoted image is read like a bracketed one."""
    result = []
    for token in tokens:
        if token.kind == "quote":
            inner = [
                t._replace(source=token.source, start=token.start) for t in tokenise(token.text)
            ]
            result += [token._replace(kind="("), *inner, token._replace(kind=")")]
        else:
            result.append(token)
    return result


def _expand(clauses: list[_Clause]) -> dict[str, Word]:
    if not clauses:
        raise RauzyError(f"No rule was given: {_EXAMPLE}.")
    images: dict[str, list[Token]] = {}
    for letter, image in clauses:
        if len(letter.text) > _MAX_LETTER:
            fail(letter, f"a letter has at most {_MAX_LETTER} characters")
        if letter.text in images:
            fail(letter, f"{letter.text} has two images")
        images[letter.text] = _unquoted(image)
    reader = _ImageReader(images)
    words = {letter: tuple(reader.read(image)) for letter, image in images.items()}
    for letter, _ in clauses:
        if not words[letter.text]:
            fail(letter, f"the image of {letter.text} is empty")
    return words


class _ImageReader:
    def __init__(self, images: dict[str, list[Token]]) -> None:
        self.alphabet = set(images)
        self.sizes = sorted({len(letter) for letter in images})
        self.words = [t for image in images.values() for t in image if t.kind == "word"]
        # If letters are set apart throughout, 12 is the letter 12 even beside the letters 1 and 2.
        self.set_apart = all(token.text in self.alphabet for token in self.words) and any(
            sum(token.kind in ("word", "letter") for token in image) > 1
            for image in images.values()
        )

    def read(self, tokens: list[Token], depth: int = 0, listed: bool = False) -> list[str]:
        check("nesting", depth, "The nesting of brackets")
        listed = listed or self.has_commas(tokens)
        word: list[str] = []
        last = at = 0  # `last` is the length of what an exponent would repeat
        while at < len(tokens):
            token = tokens[at]
            if token.kind in OPENING:
                end = _closing(tokens, at)
                if end is None:
                    fail(token, "this bracket is not closed")
                part = self.read(tokens[at + 1 : end], depth + 1, listed or token.kind == "[")
                last, at = len(part), end
            elif token.kind in ("word", "letter"):
                part, last = self.split(token, listed or token.kind == "letter"), 1
            elif token.kind == "power" and last:
                repeated = word[-last:]
                del word[-last:]
                count = self.exponent(token, repeated[0] if last == 1 else "(…)")
                check("image_length", len(word) + last * count, "The length of an image")
                part, last = repeated * count, 0
            elif token.kind == "," or (token.kind == "\n" and depth):
                part, last = [], 0
            elif token.kind in ("->", "="):
                fail(token, "one letter must stand before the arrow")
            elif token.kind in _SEPARATORS:
                fail(token, "what follows has no arrow; keep each image on one line")
            else:
                fail(
                    token, f"{'an exponent' if token.kind == 'power' else token.kind} is misplaced"
                )
            word += part
            check("image_length", len(word), "The length of an image")
            at += 1
        return word

    def has_commas(self, tokens: list[Token]) -> bool:
        """Commas inside an image must set off single letters, or an arrow has been lost."""
        depth, found = 0, False
        for before, token in pairwise([*tokens[:1], *tokens]):
            depth += (token.kind in OPENING) - (token.kind in OPENING.values())
            if token.kind == "," and before.kind == ",":
                fail(token, "a letter is missing before the comma")
            found |= token.kind == "," and depth == 0
        for token in tokens if found else ():
            if token.kind == "word" and token.text not in self.alphabet:
                self.split(token, listed=False)
                fail(token, "commas inside an image must set off single letters; is an arrow lost?")
        return found

    def exponent(self, token: Token, base: str) -> int:
        digits = token.text.strip("{}() ")
        if re.fullmatch(r"- *[0-9]+", digits):
            fail(token, "a negative exponent has no meaning in a substitution")
        if not re.fullmatch(r"[0-9]+", digits):
            fail(token, "the exponent is not a number")
        if token.text == digits:
            for cut in range(1, min(len(digits), 20)):
                if any(letter[0] == digits[cut] for letter in self.alphabet):
                    clear = f"{base}^{{{digits[:cut]}}}{digits[cut:]} or {base}^{{{digits}}}"
                    fail(token, f"ambiguous exponent; write {excerpt(clear)}")
        return int(digits) if len(digits) < 20 else limits.image_length + 1

    def split(self, token: Token, listed: bool) -> list[str]:
        text = token.text
        if text in self.alphabet and (listed or self.set_apart):
            return [text]
        if token.kind == "letter":
            fail(token, f"{excerpt(text)} has no image")
        check("image_length", len(text) / self.sizes[-1], "The length of an image")
        # ways[k] counts the readings of text[k:], up to two.
        ways, first = [0] * len(text) + [1], [0] * len(text)
        for k in reversed(range(len(text))):
            for size in self.sizes:
                if k + size <= len(text) and ways[k + size] and text[k : k + size] in self.alphabet:
                    ways[k], first[k] = min(ways[k] + ways[k + size], 2), size
        if ways[0] > 1:
            fail(token, f"{excerpt(text)} is ambiguous; put spaces between all the letters")
        if ways[0] == 0:
            fail(token, self.unknown(text))
        letters, k = [], 0
        while k < len(text):
            letters.append(text[k : k + first[k]])
            k += first[k]
        return letters

    def unknown(self, text: str) -> str:
        if self.sizes != [1]:
            return f"{excerpt(text)} has no image, and is not made of letters that have one"
        missing = {c for token in self.words for c in token.text} - self.alphabet
        cause = _without_image(missing)
        if any(c.swapcase() in self.alphabet for c in missing):
            return cause + "; letters are case-sensitive"
        if any(c.isdigit() for c in missing) and not any(c.isdigit() for c in self.alphabet):
            return cause + "; write an exponent with ^"
        return cause
