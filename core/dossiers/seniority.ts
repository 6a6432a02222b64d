import { foldText } from '../text.js';
import { anywhere, oneOf } from '../wording/phrases.js';

export const SENIORITIES = ['executive', 'vp', 'director', 'manager', 'senior', 'staff', 'junior'] as const;
export type Seniority = (typeof SENIORITIES)[number];
export const LEADING: readonly Seniority[] = ['executive', 'vp', 'director'];

const CHIEF = oneOf('c(e|t|f|o|m|i|r|p|d|c|s|l|g|x|hr|is|ai)o');
const LEADER = oneOf(
  `${CHIEF}, [sea]?vp, (vice )?president, (co ?)?founders?, (managing )?directors?, chair(man|woman)?, chief \\S+ officer, owners?, partners?, board, head of \\S+, executives?`,
);

/** Words of rank that belong to somebody else, or mean something else. They are taken out first. */
const NO_RANK = anywhere(
  `(office of|to|for|supporting|reporting to) (the )?${LEADER}( (and|&) ${LEADER})?, ${LEADER}'s, ${LEADER} (office|support|services|relations|search|recruit…|coach…|advisor…|advisory|club|circle|award|program(me)?|community),
  (au |du |de la |del |de |der |des |da |do )(pdg|dg|président|direct(eur|rice|ion)( générale?)?|dirección|director( general)?|gerencia|diretoria|direzione|geschäftsführ(ung|ers)|vorstand(e?s)?|${CHIEF}),
  lead (gen(eration)?|qualification|development|nurturing|management|research…|abatement|paint), senior (living|care|housing|home|services|high|citizens?), (product|process|service|data|system|business process|feature|content) owner,
  (business|talent|people|hr|acquisition|client|account|channel|success|finance|delivery|recruit…|learning|sourcing|strategic|brand) partner, partner(?= (manager|success|marketing|sales|account|development|engineer|solutions|operations|enablement|program|support|relations)),
  staff(?= (accountant|nurse|writer|auditor|attorney|assistant|member|pharmacist|reporter|training|development)), (member of|of) (technical )?staff, (sales|support|ground|kitchen|office|admin) staff,
  (student|intern(ship)?|apprentice(ship)?|trainee|graduate|junior)(?= (success|services|affairs|recruit…|programs?|programmes?|training|support|experience|admissions|life|housing|loans?|school|high|advis…|counsel…|coordinator|mentor)),
  head(?= ?(hunter|office|quarters|start|waiter|barista|cashier)), cro(?= (specialist|analyst|consultant|manager|expert|strategist)), (?<!lead |senior )(art|funeral|casting|film|music|video) director,
  chef(fe)? de (projets?|produits?|partie|rang|publicité), chief(?= (engineer|accountant|architect|scientist|editor))`,
  'g',
);

/** The first that fits counts, so a vice president is no president. */
const RULES: [Seniority, RegExp][] = [
  [
    'junior',
    anywhere(`(?<!(head of|director of|manager of) )(intern(ship)?|trainee|apprentice), (working )?student(in|e|essa)?, assistant to, (executive|personal) assistant, [ep]a to, founder'?s? (associate|office),
    praktikant(in)?, praktikum, werkstudent(in)?, azubi, auszubildende?r?, lehrling, volontär(in)?, stagiaire?, stagiair, alternante?, (en )?alternance, apprentie?, étudiante?, becari[oa], practicante, pasante, (en )?prácticas,
    aprendiz, estudi?ante, estagiári[oa], stagista, tirocinante, apprendista, stażyst(a|ka), praktykant(ka)?, stážist…, stajyer, harjoittelija, lærling, gyakornok, стаж[её]р…, практикант…, インターン, 实习生?, 實習生, 인턴, متدرب, magang, thực tập…`),
  ],
  ['director', anywhere('chief of staff')],
  [
    'vp',
    anywhere(
      `vice ?president…, (s|e|a|r|g|c|sr)?vp, vi[zc]e ?präsident(in)?, vice ?pres, wiceprezes, вице президент, genel müdür yardımcısı, 副总裁, 副總裁, 副总经理, 副社長, 부사장`,
    ),
  ],
  ['director', anywhere(`(deputy|assistant|associate) (managing )?director, non exec…( director)?`)],
  [
    'executive',
    anywhere(`(co ?)?founder, founding partner, ${CHIEF}, chief .*officer, chief exec(utive)?, president[ea]?, präsident(in)?, (managing|general|senior|equity) partner, managing director, ^md$, (co )?owner, proprietor, ^partner$,
    chair(man|woman|person)?, geschäftsführer(in)?, geschäftsführende?r?, geschäftsleiter(in)?, (mit|co )?gründer(in)?, (geschäfts)?inhaber(in)?, …vorstand, vorständin, vorstands(vorsitz…|mitglied), pdg, dg, direct(eur|rice) générale?, gérante?, dirigeante?,
    (co ?)?fondat(eur|rice|ore), directora? (general|ejecutiv[oa]), gerente general, consejer[oa] delegad[oa], (co ?)?fundadora?, propietari[oa], dueñ[oa], diretora? (geral|executiv[oa]), proprietári[oa], sóci[oa] (gerente|diretora?|administradora?),
    amministrat(ore|rice) (delegat[oa]|unic[oa]), dirett(ore|rice) generale, titolare, algemeen directeur, (mede ?)?oprichter, (mede ?)?eigenaar, vd, verkställande direktör, (med)?grundare, ägare, adm(inistrerende)? dir(ektør)?, daglig leder,
    toimitusjohtaja, perustaja, prezes(ka)?, dyrektor (generalny|zarządzający), (współ)?założyciel(ka)?, właściciel(ka)?, (generální|výkonný) ředitel(ka)?, jednatel(ka)?, zakladatel…, ügyvezető, vezérigazgató, genel müdür, kurucu…, direktur utama,
    генеральн… директор, гендиректор, (со)?основатель…, владелец, президент, засновник, διευθύνων σύμβουλος, 代表取締役, 社長, 創業者, 首席.+官, 总经理, 總經理, 总裁, 董事长, 董事長, 创始人, 創辦人, 대표(이사)?, tổng giám đốc, الرئيس التنفيذي, المدير العام, مدير عام, מנכ.?ל`),
  ],
  [
    'director',
    anywhere(`directora?, dir, head(?! (chef|coach|nurse)), (general|country) manager, gm, direct(eur|rice), diretora?, dirett(ore|rice), …direktor(in)?, …direktör, direktur, …directeur, dyrektor…, ředitel…, igazgató, …johtaja, hoofd, d[ar][fh],
    (?<!(projekt|team|gruppen|schicht|bau|filial|objekt)\\S*)(?!projekt|team|gruppen|schicht|bau|filial|objekt|beg)…leit(er(in)?|ung), директор, 部長, 总监, 總監, 이사, 본부장, giám đốc`),
  ],
  [
    'manager',
    anywhere(`(?<!(product|account|project|program|programme|success|community|case|media|relationship|partner|content|campaign) )(manager(in)?|mgr), team ?lead(er)?, supervisor[a]?, foreman, head (chef|coach|nurse),
    (team|gruppen|schicht|filial)leit(er(in)?|ung), responsable, responsabile, gerente(?! de (cuentas?|contas?|proyectos?|projetos?|produc?tos?)), jef[ea], chefe, chef(fe)? (d'|de |des |du )…, encargad[oa], teamleider, …chef(?<!\\bchef), …sjef, …päällikkö,
    kierowni(k|czka), vedoucí, müdürü?, руководитель, начальник, 課長, 经理, 經理, 팀장, マネージャー`),
  ],
  ['junior', anywhere('j(unio|n)?r, graduate, entry level, młodszy, младший')],
  [
    'senior',
    anywhere(
      's(enio|n)?r, lead, principal, staff, distinguished, leitende?r?, starsz[ya], старший, ведущий, kıdemli, 高级, 资深, シニア, 선임, 수석',
    ),
  ],
];

const ASSISTANT = anywhere(
  'assistant[e]?, assistent(in|e)?, assistenz, asistente, secretar(y|ia), secrétaire, [ep]a',
);

export function seniorityOf(title: string | null): Seniority {
  const text = foldText((title ?? '').slice(0, 500))
    .replace(/(?<![a-z])(?:[a-z]\.)+[a-z](?![a-z])/g, (dotted) => dotted.replaceAll('.', ''))
    .replace(/[\s.‐-―-]+/g, ' ')
    .trim();
  if (/\bchief of staff\b/.test(text) && !/\b(to|for) (the )?chief of staff/.test(text)) return 'director';
  if (/\bfounder'?s'? (associate|office)\b/.test(text)) return 'junior';
  const own = text.replace(NO_RANK, (words) => (words === 'chief' ? 'lead' : '~'));
  const rank = RULES.find(([, rule]) => rule.test(own))?.[0];
  // Whoever assists a leader is none.
  return rank ?? (own !== text && ASSISTANT.test(own) ? 'junior' : 'staff');
}
