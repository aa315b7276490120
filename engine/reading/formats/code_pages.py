"""Guesses a code page by how surprising the text's characters would be in each.

Detectors go by whole sentences, and often fail on an export with a few product names. Surprise is in nats: a letter
that is one in twenty costs 3, and a Chinese character that is one in 4,000 costs 8.3.
"""

import math
import re
from functools import cache
from itertools import islice, pairwise

# The surprise at meeting each at all. Text that is sound in two goes to the more common.
PRIORS = {"cp1252": 0, "gb18030": 2, "cp1251": 4, "cp932": 4, "cp950": 4, "cp949": 5, "cp1250": 6}
SAMPLE_LINES, SAMPLE_CHARACTERS = 5_000, 3_000
PLAIN, ACCENT, RARE, DAMAGED = 3.0, 5.0, 14.0, 18.0
WESTERN = "éèàäöüßçñáíóúãêâôîåøæõûëïùòìœšžðþ"
CENTRAL = "ąćęłńśźżčďěňřťůýľőűăşţđ"
SIGNS = "\xa0°²³£€µ½¼¾®©™\u2013—\u2018\u2019“”„«»¿¡\xd7§\xb4ºª…•±·№"
CYRILLIC = "оеаинтрслвкпмдуяызьбгйчіжхюцшфщэєїёъ"  # the most frequent first
# Common characters are next to each other in these code pages: the first and last code, and the surprise at each.
RANGES = {
    "gb18030": ((0xB0A1, 0xD7F9, 8.3), (0xA1A1, 0xA1FE, 8.5), (0xA3A1, 0xA3FE, 8.5), (0xD8A1, 0xF7FE, 12.5)),
    "cp950": ((0xA440, 0xB3FE, 8.2), (0xB440, 0xC67E, 9.0), (0xA140, 0xA1FE, 8.5)),
    "cp932": ((0x829F, 0x8396, 6.0), (0x8140, 0x829A, 7.5), (0x889F, 0x9872, 8.5), (0xA6, 0xDF, 4.6)),
    "cp949": ((0xB0A1, 0xC8FE, 10.0), (0xA1A1, 0xA3FE, 9.5)),
}
# Korean shares its codes with common Chinese, so it takes its common syllables to tell them apart.
HANGUL = (
    "가각간갈감갑값강같개객거건걸검것게겨격견결경계고곡곤골공과관광교구국군굴권귀규그극근글금급기긴길김깔까께꽃끝"
    "나난날남납내냉너넣네녀년노녹논농높누눈뉴느는늘능니닉님다단달닭담답당대더던데도독돈돌동돼되된될됨됩두드든들등"
    "디따때떡또라락란람랑래랙램략량러런럼럽레렉려력련렬령로록론롤료루류르른를름리릭린림립링마막만많말맛망맞매맥머"
    "먹메며면명모목몰못무문물미민밀및바박반받발밤밥방배백버번벌범법베벨변별병보복본볼봉부북분불브블비빈빨빵사산살"
    "삼삭상새색생샴서석선설섬성세센셋션셔소속손솔송수순술쉬슈스슬습승시식신실심십싱쌀쓰씨아악안않알암압앙애액야약"
    "양어언얼엄업없었에엔여역연열염엽였영예오옥온올와완왕외요욕용우운울움워원월웨위유육으은을음응의이인일읽임입있"
    "자작잔잘잠잡장재저적전절점접정제져조족존종좋좌주죽준줄중즈즉증지직진질짐집짜차착찬참창찾채책처천철첨청체초총"
    "최추축출춘충츠취측치친칠침카칼캐캔커컴컵케켓코콘콜콩쿠크큰클키킨킬타탁탄탈탕태택터테텍템토톤통투튜트특티틴팅"
    "파판팔패팩팬퍼페펜편평포폭폰폴표푸품풍프플피픽핀필하학한할함합항해핸했행향허험헤혁현협형호혼홈홍화확환활황회"
    "효후휴흑흰희히"
)

_WORD = re.compile(rb"[0-9@-\xff]+")  # the second byte of a character may be any of these


def guessed_code_page(data: bytes, encodings: tuple[str, ...] = ()) -> str:
    """Returns the likeliest of the code pages and these other encodings."""
    lines = islice((line for line in data.splitlines() if not line.isascii()), SAMPLE_LINES)
    words = dict.fromkeys(word for line in lines for word in _WORD.findall(line) if not word.isascii())
    sample = b" ".join(words)
    sample = b" " + sample[: max(sample.find(b" ", SAMPLE_CHARACTERS), 0) or None][: 10 * SAMPLE_CHARACTERS]

    def surprise(encoding: str) -> float:
        pairs = pairwise(sample.decode(encoding, "replace"))
        return PRIORS.get(encoding, 0) + sum(_alone(now, encoding) + _after(last, now) for last, now in pairs)

    return min((*encodings, *PRIORS), key=surprise)


@cache
def _alone(character: str, encoding: str) -> float:
    """Returns the surprise at a character, whatever its neighbours."""
    if character.isascii():
        return PLAIN
    if character == "\ufffd":
        return DAMAGED if encoding in PRIORS else 9
    if encoding in RANGES:
        if encoding == "cp949" and character in HANGUL:
            return 6.4
        code = int.from_bytes(character.encode(encoding, "replace"))
        if encoding == "gb18030" and code % 256 < 0xA1:
            return RARE
        return next((cost for first, last, cost in RANGES[encoding] if first <= code <= last), RARE)
    letter = character.lower()
    if letter in CYRILLIC:
        return math.log(11) + CYRILLIC.index(letter) / 10 + character.isupper() / 2
    if letter in WESTERN + CENTRAL or character in SIGNS:
        return ACCENT + (letter in CENTRAL) / 2 + character.isupper()
    return 10 if encoding in PRIORS else 8 if character.isalpha() else RARE


def _after(last: str, now: str) -> float:
    """Returns the further surprise at a character, given the one before it."""
    if last.isascii() and now.isascii():
        return 0
    scripts = _script(last), _script(now)
    if scripts[0] != scripts[1] and all(scripts):
        return 3 if "wide" in scripts else 6
    if not scripts[0] and scripts[1] not in ("", "Latin", "sign", "wide"):
        return 2.5  # or a lone accent would pass for a word of one letter
    crowded = "\x7f" < last < "\u0250" and "\x7f" < now < "\u0250" and last != now  # accents and signs seldom meet
    return 2 * crowded + 5 * (last.islower() and now.isupper())


@cache
def _script(character: str) -> str:
    if character in "\xa0°²³®™\u2019\xb4\xd7ºªµ«»¿¡½¼¾" or not (character.isalpha() or "\x7f" < character < "\u0250"):
        return ""
    if "\uff61" <= character <= "\uff9f":
        return "narrow kana"
    if character < "\u0250":
        return "Latin" if character.isalpha() else "sign"
    return "wide" if character > "\u3000" else f"block {ord(character) // 128}"
