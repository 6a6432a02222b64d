import anyAscii from 'any-ascii';

/** Past this number, a word's remaining letters get only their first spelling. */
const MOST_SPELLINGS = 48;

/**
 * Each entry is one or more letters, followed by the ways in which people write them in ASCII. `^` and `$` are the ends of the
 * word, and `_` is nothing. The longest entry that fits is used. A letter without an entry is spelled by `any-ascii`.
 */
const TABLES = {
  latin: `ä a ae, ö o oe, ü u ue, ø o oe, å a aa, æ ae a, ő o oe, ű u ue, ð d th dh, đ d dj, ə a e, š s sh, ş s sh, č c ch, ž z zh,
    ō o ou oh, ū u uu`,
  // Mueller is also Muller, but Samuel, Zoe and Bauer have no umlaut.
  writtenOut: `ae ae a, oe oe o, ue ue u, aa aa a, ael$ ael, oel$ oel, uel$ uel, ae$ ae, oe$ oe, ue$ ue, aue aue`,
  cyrillic: `г g h, ё e yo io o, ж zh z j, и i y, й y i j, ф f ph, х kh h ch, ц ts c tz, ч ch c tch, ш sh s, щ shch sch sht, ы y i,
    ъ _ a, ь _, ю yu iu ju, я ya ia ja, є ye ie e, ї yi i, ђ dj d, ћ c ch, џ dz, ^е e ye je, ае ae aye, ее ee eye, ое oe oye,
    ье ye ie e, ия ia iya iia ija, ія iia ia iya, ий$ y i iy ii ij, ій$ ii iy y i, ый$ y yi yy, кс ks x, кт kt ct, ндр$ ndr nder`,
  greek: `β v b, η i e, κ k c, ξ x ks, υ y i, φ f ph, χ ch h kh, αι ai e, ει ei i, οι oi i, ου ou u, αυ av af, ευ ev ef, γγ ng gg,
    γκ g gk, ^γι gi y yi, μπ b mp mb, ντ nt d nd`,
  korean: `^김 kim gim, ^이 lee yi i rhee, ^박 park bak pak, ^최 choi choe, ^정 jung jeong chung, ^강 kang gang, ^조 cho jo,
    ^장 jang chang, ^임 lim im, ^오 oh o, ^신 shin sin, ^권 kwon gwon, ^안 ahn an, ^고 ko go, ^문 moon mun, ^백 baek paik,
    ^유 yoo yu, ^노 noh roh no, 윤 yun yoon, 영 yeong young, 현 hyeon hyun, 성 seong sung, 정 jeong jung, 경 gyeong kyung,
    선 seon sun, 철 cheol chul, 석 seok suk, 수 su soo, 우 u woo, 주 ju joo, 준 jun joon, 훈 hun hoon, 희 hui hee, 기 gi ki`,
};

const SPELLINGS = new Map(
  Object.values(TABLES)
    .flatMap((table) => table.split(','))
    .map((entry) => {
      const [letters = '', ...spellings] = entry.trim().split(' ');
      return [letters, spellings.map((spelling) => spelling.replace('_', ''))];
    }),
);

const LONGEST_FIRST = [...SPELLINGS.keys()].sort((first, second) => second.length - first.length);
const PIECE = new RegExp(`${LONGEST_FIRST.join('|').replace(/[$^]/g, '\\$&')}|.`, 'gu');

function spellingsOfPiece(piece: string): string[] {
  return (
    SPELLINGS.get(piece) ?? [
      anyAscii(piece)
        .toLowerCase()
        .replace(/[^a-z]/g, ''),
    ]
  );
}

/** The runs of letters in a name, in lower case. A hyphen or an apostrophe ends a run, and an invisible character does not. */
export function partsOfName(name: string): string[] {
  const plain = name
    .replace(/[´ʹ-ʿ™]/g, ' ')
    .replace(/\p{Cf}/gu, '')
    .normalize('NFKC')
    .toLowerCase();
  return plain.match(/\p{L}[\p{L}\p{M}]*/gu) ?? [];
}

/** Whether a word has only one spelling, as most names in ASCII do. */
export function isPlainWord(word: string): boolean {
  return /^[a-z]*$/i.test(word) && !/[aou]e|aa/i.test(word);
}

/** The usual ways to write one of `partsOfName` in ASCII, the most usual first. A repeated letter is spelled the same each time. */
export function asciiSpellingsOf(part: string): string[] {
  if (isPlainWord(part)) return [part];
  const unstressed = part.replace(/\p{sc=Greek}/gu, (letter) => letter.normalize('NFD').charAt(0));
  const pieces = `^${unstressed}$`.match(PIECE) ?? [];
  let words: string[][] = [pieces];
  for (const piece of new Set(pieces)) {
    const spellings = spellingsOfPiece(piece).slice(0, Math.floor(MOST_SPELLINGS / words.length));
    words = spellings.flatMap((spelling) =>
      words.map((word) => word.map((old, index) => (pieces[index] === piece ? spelling : old))),
    );
  }
  return [...new Set(words.map((word) => word.join('')))].filter(Boolean);
}
