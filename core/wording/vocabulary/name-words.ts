import { anywhere, oneOf, wordSet } from '../phrases.js';

// Without dots and hyphens. What is also somebody's name is in a list of its own.

export const HONORIFICS = wordSet(`
  mr, mrs, ms, mx, miss, mister, madam, madame, mme, mlle, monsieur, mademoiselle, sir, dame, dr, doctor, prof,
  professor, professeur, profesor, profesora, professora, professore, professoressa, profa, profª, profssa,
  assoc, asst, emeritus, rev, revd, reverend, pastor, rabbi, father, fr, msgr, hon, honourable, honorable, rt, capt, cpt,
  captain, col, colonel, lt, ltcol, lieutenant, maj, sgt, sergeant, cdr, cmdr, adm, brig, retd, ret, atty, attorney, adv, advocate,
  engr, engineer, arch, architect, coach, chef, herr, herrn, frau, dipl, diplom, ing, dring, kfm, kffr, mmag, ddr, habil,
  rer, univ, priv, doz, pd, dkfm, bakk, docteur, maître, pr, sr, sra, srta, señor, señora, señorita, senhor, senhora, dra, drª,
  doctora, doutor, doutora, lic, licda, lcdo, lcda, licenciado, licenciada, ingeniero, ingeniera, mtro, mtra, arq, abg, abog,
  engª, engº, enga, dott, dottssa, dottore, dottoressa, drssa, ssa, sigra, signa, signor, signora, avv, avvocato, geom,
  cav, dhr, mevr, mw, mevrouw, meneer, drs, ir, mgr, inż, mudr, judr, phdr, rndr, mvdr, paeddr, pharmdr, thdr, mddr, bc,
  doç, yrd, uzm, öğr, sayın, shri, smt, thiru, tmt, datuk, dato, datin, puan, encik, haji, hajjah, hj, bapak, ibu, alhaji, alhaja,
  sheikh, shaikh, chief, barr, pharm, mohd, md, ts, др, проф, гн, гжа, господин, госпожа, доктор, δρ, د, دكتور, الدكتور, المهندس, مهندس,
  डॉ, श्री, श्रीमती, ดร, คุณ, ผศดร, รศดร, นพ, พญ, مهندسة, دكتورة, الأستاذ, آقای, خانم, دکتر, דר, פרופ, עוד, κύριος, κυρία, пан, пані, gđa, técª`);

/** Honours of several words, some of which are names when they stand alone. */
export const LONG_HONORIFIC = new RegExp(
  `(?<=^| )${oneOf(`
    (yb(hg)?\\.? )?((tan|puan) sri|dat(o['’]?|uk|in)( (se?ri|paduka|wira|panglima|utama|setia|patinggi|amar|diraja|indera))+), toh puan, tuan (haji|guru),
    (his|her|your) (royal )?(excellency|highness|honou?r|eminence|grace), (the )?(right|very|most) (rev(erend|d)?|hon(ou?rable)?)\\.?, high chief,
    (wing|lieutenant) commander, (squadron|group) (leader|captain), (flight|first|second) lieutenant, (major|lieutenant|brigadier) general,
    (rear|vice) admiral, (staff|master) sergeant, (associate|assistant|adjunct) prof(essor)?\\.?`)}(?= |$)`,
  'gi',
);

/** Names that are also what a program writes for no value. Only in this spelling. */
export const NAMES_LIKE_FILLERS = {
  given: /^(Na[nt]?|Nil|True)$/,
  family: /^(Nan?|Nil|Null|Blank|True|Geen|Brak)$/,
};

/** Honorifics that are also family names. */
export const FAMILY_NAMES_TOO = wordSet(`
  doctor, pastor, rabbi, captain, sergeant, engineer, coach, chef, herr, maître, señor, sheikh, shaikh, haji, sayın, chief, dame, barr, hon, ing, col, arch, lic, maj, mister, dato, frau, пан`);

/** These, and not the other honorifics, can be a whole first name. */
export const GIVEN_NAMES_TOO = wordSet('hon, ing, dame, arch, maj, ir, col, shri, habil');

/** Names that are doubled by right. */
export const DOUBLED_NAMES = wordSet(
  'mei, ling, ting, jing, ying, yan, li, lu, xin, fei, wei, ping, qing, fang, yuan, shan, wen, thin, su, nu, zin, minh, thanh, phương, băng, bảo, thi, phi, sương, thương',
);

/** Honorifics only with a dot, or between another honorific and a name. */
export const DOTTED_HONORIFICS = wordSet(`
  med, nat, pol, phil, jur, iur, oec, soc, techn, dent, vet, theol, sc, hc, mult, hab, mag, eng, er, ar, ca, cs, sig, rag, on, av, op, doc,
  gen, sen, rep, gov, amb, me, hr, fru, psych, inf, inform, wirt, päd, lek, mec, cand, dipl, di, ra, cp, psic, enf, sri, tn, pn, en, gral, cr, cra, sta, téc, enfª, dl, dna, sn, mt, bpk, bs, ths, pgs`);

/** Honorifics before a whole name, and first names otherwise. */
export const STYLES = wordSet(
  'lord, lady, doña, major, judge, imam, sister, bishop, general, bay, bayan, baroness, pani',
);

export const CREDENTIALS = wordSet(`
  phd, dphil, edd, psyd, pharmd, dba, mba, emba, msc, bsc, mphil, meng, beng, btech, mtech, bcom, mcom, bba, llb, llm, mph, mpa, mfa,
  msw, lcsw, lpc, lmft, mbbs, dds, dmd, dvm, dpt, dnp, aprn, fnp, crna, bsn, msn, rn, np, md, rd, rdn, cpa, cfa, cfp, cfe, cma, cgma, acca,
  fcca, aca, fca, acma, caia, frm, cima, ctp, clu, chfc, cpcu, pmp, pmi, capm, csm, cspo, psm, prince2, itil, cissp, cisa, cism, ccna,
  ccnp, ccie, oscp, cipp, shrm, shrmcp, shrmscp, phr, sphr, gphr, cipd, mcipd, fcipd, mcips, cscp, mrics, frics, ceng, pe, leed,
  aia, riba, esq, esquire, qc, kc, obe, mbe, cbe, frsa, facs, frcs, pcc, mcc, gaicd, jr, sr, jnr, snr, ii, iii, iv, hons, ret, retd, lssbb`);

/** Credentials in this very spelling, and names in another. */
export const CREDENTIAL_SPELLINGS =
  /^(MEd|MSt|MRes|MArch|PEng|MAcc|MPharm|BEd|CMgr|EngD|DrPH|ScD|DSc|CPsychol)$/;

export const PARTICLES = wordSet(`
  van, von, vom, der, den, de, del, della, delle, dei, degli, di, da, das, do, dos, du, des, la, le, los, las, ten, ter, te, zu, zur, und,
  op, het, 't, af, av, y, e, i, bin, binti, bint, ibn, al, el`);

export const PRONOUNS = `he, him, his, she, her, hers, they, them, their, theirs, xe, xem, ze, zir, hir, any, all, er, ihm, ihn, sie, ihr, dey,
  il, lui, elle, iel, él, ella, ele, dele, ela, dela, lei, hij, hem, zij, haar, hen, hun, han, honom, hon, henne, ham, hän, on, ona, jej, jego`;

/** Words that people put after their names, and that no name has. */
export const STATUS = anywhere(`
  (is |we'?re |we are |i'?m |now )?hiring, (is )?open ?(to|for), looking for, seeking, available for, let'?s connect, l\\.?i\\.?o\\.?n\\.,
  recruiting, pronouns?, wir stellen ein, (je |on )?recrute, contratando, aka, née`);

/** Family names that are written first at home, and are rarely given names. */
export const LEADING_FAMILY_NAMES = wordSet(`
  nguyễn, trần, phạm, huỳnh, võ, đặng, bùi, đỗ, ngô, wang, zhang, liu, chen, huang, zhao, zhou, xu, zhu, guo, luo, zheng, wong, cheung,
  leung, choi, park, jeong, nagy, kovács, szabó, tóth, horváth`);

/** Those that often follow another given name, beyond the ones that have nicknames. */
export const SECOND_GIVEN_NAMES = wordSet(`
  ann, anne, marie, maria, mae, may, jo, lou, lynn, rose, grace, jane, kate, beth, sue, claire, louise, sophie, lena, lise, luise, laure,
  paul, pierre, luc, marc, claude, baptiste, françois, michel, yves, josé, luis, luiz, carlos, pablo, paulo, pedro, manuel, miguel, ángel,
  antonio, jesús, javier, fernando, fernanda, eduardo, eduarda, alberto, andrés, diego, felipe, henrique, ignacio, joão, paula, clara, carolina,
  luisa, lucía, elena, isabel, teresa, cristina, sofía, beatriz, carmen, pilar, graça, grazia, chiara, luca, paolo, erik, olof, ove, peter, jan,
  willem, heinz, jürgen, ali, reza, rahman, aziz, zahra, nur, can, ling, ming, wei, mei, hui, jun, min, ying, yan, xin, yi, hoon, woo, hee, jin, anh`);
