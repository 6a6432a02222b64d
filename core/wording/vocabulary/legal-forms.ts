import { nameKey } from '../../text.js';

// Chosen from the ISO 20275 Entity Legal Forms list (GLEIF, CC0), with forms of countries that it lacks.
// They are compared without case, dots and spaces.

const keys = (list: string): ReadonlySet<string> => new Set(list.split(',').map(nameKey));

/** After a name, these are nothing else. */
export const LEGAL_FORMS = keys(`
  Inc, Incorporated, Corp, Corporation, LLC, LLP, LLLP, PLLC, Ltd, Limited, PLC, PBC, ULC, Unltd, Pty, Pte, Pvt, Private Limited, Private Ltd, Proprietary Limited,
  Public Limited Company, Public Company Limited, Company Limited, Limited Liability Company, Limited Liability Partnership, Limited Partnership, Co Ltd, Co Limited, Ltée, Limitée, Cyf, Teoranta,
  GmbH, gGmbH, mbH, GesmbH, KGaA, OHG, GbR, PartG, PartG mbB, mbB, VVaG, e Kfm, haftungsbeschränkt, Aktiengesellschaft, Kommanditgesellschaft, Gesellschaft mit beschränkter Haftung,
  SARL, SASU, EURL, SELARL, SELAS, SPRL, SCRL, ASBL, SUARL, Sagl, Société Anonyme, BVBA, CVBA, VZW, VOF, Besloten Vennootschap, SRL, SRLS, SCARL, SCpA, Soc Coop, Onlus, Società per Azioni,
  Società Benefit, Unipersonale, SLU, SLL, SLP, SLNE, S Coop, Sociedad Anónima, Sociedad Limitada, Ltda, Limitada, Lda, Unipessoal, EIRELI, EIRL, Cía Ltda,
  SA de CV, SAB de CV, SAPI de CV, SAS de CV, S de RL, S de RL de CV, S en C, de CV, SGPS, ApS, ASA, AmbA, Oy, Oyj, Aktiebolag, Kommanditbolag, Handelsbolag, Aksjeselskap, Osakeyhtiö, Sp p, publ, ehf, OÜ, UAB,
  Sp z oo, Sp z o o, Spzoo, Sp k, Sp j, Spółka z ograniczoną odpowiedzialnością, Spółka z oo, Spółka Akcyjna, Spółka Komandytowa, Spółka Jawna, sro, spol s ro, Kft, Zrt, Nyrt, Kkt,
  jdoo, EOOD, OOD, ShPK, Ltd Şti, Şti, Limited Şirketi, Anonim Şirketi, San ve Tic, Sanayi ve Ticaret, San Tic, OOO, OAO, ZAO, PAO, JSC, PJSC, OJSC, CJSC,
  ООО, ОАО, ЗАО, ПАО, АО, ТОВ, ПрАТ, ТОО, ЕООД, ООД, ДООЕЛ, ПАТ, ЕАД, АД, ДОО, ΑΕ, ΕΠΕ, ΙΚΕ, ΟΕ, ΑΒΕΕ, FZE, FZCO, FZC, FZ LLC, DMCC, WLL, SAOG, SAOC, QPSC, KSCP, ذ م م, ش م ع, ش م م, בע"מ,
  Sdn Bhd, Bhd, Berhad, Sendirian Berhad, Tbk, Persero, PCL, Kabushiki Kaisha, Godo Kaisha, TNHH, จำกัด, มหาชน`);

/** These are words or initials too, so they count only in capitals, with dots or a slash, or after another form. */
export const SHORT_LEGAL_FORMS = keys(`
  AG, KG, UG, SE, eG, eV, eK, OG, SA, SAS, SNC, SCS, SCA, SCOP, GIE, BV, NV, CV, SpA, SL, SAU, SAC, SAA, SAB, SAPI, SC, AB, HB, KB, AS, ANS, Ky, hf, SIA, LP, PC, CIC, DAC, CLG,
  KK, GK, doo, dd, Bt, AD, EAD, AE, EPE, IKE, OPC, NPC, EPP, SPC, SAE, SAL, CC, SKA, MMC, QSC, AO, BSC, PSC`);

/** These count only with dots or a slash. */
export const DOTTED_LEGAL_FORMS = keys('PA, NA, CA, AC, IS, KS, PS, SS, SP, VOS, KD, UA, EU, LC, Co');

/** Before a name. */
export const LEADING_LEGAL_FORM =
  /^(?:(?:ООО|ОАО|ЗАО|ПАО|АО|ТОВ|ПрАТ|ТОО|ИП|ПАТ|ФОП|ФГУП|OOO|OAO|ZAO|PAO|P?JSC|[OC]JSC|LLC|UAB|SIA|OÜ|Oy|SARL|Sàrl|EURL|SASU|PT\.|CV\.|S\.C\.|M\/[sS]\.?|บริษัท|شركة) |PT\.|PT (?=\S+ \S)|(?:Công [Tt]y|CÔNG TY) (?:TNHH(?: MTV)?|[Cc]ổ [Pp]hần|CỔ PHẦN|CP) )/u;

/** In scripts that need no space beside it, at either end. */
export const ATTACHED_LEGAL_FORM =
  '株式会社|有限会社|合同会社|合資会社|合名会社|一般社団法人|股份有限公司|有限责任公司|有限責任公司|有限公司|주식회사|유한회사|\\([株有주유]\\)';
