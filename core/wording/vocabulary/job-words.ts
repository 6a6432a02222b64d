import { anywhere, atStart, exactly } from '../phrases.js';

/** Words for someone who does a job. */
export const ROLE = anywhere(`
  c(e|t|f|o|m|i|r|p|d|x|hr|is)o, [sea]?vp, [sb]dr, pdg, (co-?)?founder, owner, president…, chair(man|woman|person)?, chief, head, partner,
  director…, …manager(in)?, lead, leader, officer, executive, supervisor, principal, engineer, developer, programmer, architect…, designer,
  analyst…, scientist, researcher, consult(ant|or)…, advis[eo]r, specialist…, expert…, strategist, recruiter, sourcer, coach, trainer, mentor,
  speaker, author, …writer, editor, journalist, producer, photographer, marketer, buyer, planner, controller, accountant, auditor, lawyer,
  attorney, counsel, solicitor, teacher, professor…, lecturer, nurse, physician, therapist, assistant…, associate, coordinator, administrator,
  representative, agent, broker, technician, operator, intern, trainee, apprentice, student…, investor, entrepreneur, realtor, member, volunteer,
  ambassador, evangelist, freelancer, …leiter(in)?, …führer(in)?, …gründer(in)?, inhaber(in)?, …berater(in)?, …entwickler(in)?, …ingenieur…,
  …referent(in)?, …käufer(in)?, …arbeiter(in)?, …kauf(mann|frau), vorstand, praktikant…, direct(eur|rice), responsable, chargée?, chef(fe)?, gérante?,
  (co)?fondat(eur|rice|ore), développeu(r|se), stagiaire, acheteu(r|se), commerciale?, gerente, jef[ea], (co)?fundadora?, ingenier[oa], desarrolladora?,
  coord[ie]nadora?, especialista, analista, técnic[oa], asesora?, asistente, auxiliar, contadora?, diseñadora?, reclutadora?, recrutadora?, supervisora, líder, encargad[oa], inginer, ejecutiv[oa], diretora?, engenheir[oa], desenvolvedora?, sóci[oa], compradora?, vendedora?, gestora?, abogad[oa], advogad[oa],
  dirett(ore|rice), responsabile, ingegnere, amministrat(ore|rice), consulente, titolare, eigenaar, oprichter, …adviseur, …medewerker, …ontwikkelaar, inkoper,
  …chef, …sjef, …leder, …ledare, …utvecklare, …konsult, …konsulent, …rådgiver, …direktør, grundare, vd, säljare, …johtaja, …päällikkö, dyrektor…, kierowni…, prezes,
  specjalist…, inżynier, programista, ředitel…, manažer…, müdür…, mühendis…, uzman…, kurucu…, директор, менеджер, руководитель, инженер, разработчик,
  аналитик, основатель, специалист`);

/** Those who name their firm with "of" or a comma. */
export const PROPRIETOR = anywhere(`
  (co-?)?founder, owner, ceo, president, managing (director|partner), …gründer(in)?, inhaber(in)?, geschäftsführer(in)?, (co)?fondat(eur|rice|ore),
  (co)?fundadora?, oprichter, eigenaar`);

export const FORMER_WORDS = `ex, former(ly)?, previous(ly)?, prev, past, last (role|job|position), (until|most) recently, zuletzt, retired, alum(n(us|a|i|ae))?, ehem(alig…|als)?, vormals, früher, zuvor,
  ancien(ne)?(ment)?, précédemment, retraitée?, antigu[oa], anteriormente, antes, jubilad[oa], aposentad[oa], già, voormalig…, voorheen, oud,
  tidigare, tidligere, entinen, był[ya], bývalý, eski, бывш…, экс`;
export const FORMER = anywhere(FORMER_WORDS);

export const NOT_YET = atStart(`
  aspiring, future, incoming, soon, (actively |currently )?(seeking|looking|searching), open (to|for), available, dreaming, angehende?r?, auf der suche,
  (à la |en )?recherche, futur[eoa]?, (en )?(busca|búsqueda), buscando, em busca, in cerca, op zoek`);

/** How a sentence about oneself begins, and no title does. */
export const SLOGAN = atStart(`
  i, i'm, we, we're, let's, my, our, your?, hiring(?! (manager|lead|partner|specialist)), now hiring, help(ing|s)?, building(?! (manager|inspector|surveyor|engineer|services)),
  (mak|driv|empower|enabl|transform|creat|connect|turn|bring|grow|scal|solv|shap|unlock|deliver|chang|inspir|champion|reimagin|redefin|simplify|sav|mov|putt|gett|keep)ing,
  passionate, proud, obsessed, on a mission, dm, follow, book a, talks? about, ich, wir, je, j'aide, j'accompagne, nous, ayudo, ayudando, ajudo, ajudando, aiuto, ik, pomagam`);

/** A seat beside a job, not the job. A "Financial Advisor" is none. */
export const SIDE_ROLE = anywhere(`
  volunt(eer…|ary|ari[oa]), pro bono, ehrenamt…, bénévole, volontari[oa], vrijwillig…, wolontariusz…, board (member|director|advis[eo]r|observer|chair…|treasurer|secretary),
  (of|on) the …? ?board, board of, (advisory|supervisory) (board|council|committee|member), non.?exec…, ned, independent director, trustee, (school|parent) governor,
  ^(senior |strategic |startup |technical |scientific |external |executive |industry )?(advis[eo]r|mentor), (startup|business) mentor, ^investor(?! relations), angel( investor)?,
  limited partner, ambassador, ^member(?! of (the )?technical| services| success), (committee|council|jury|founding) member, guest lecturer, adjunct, contributor, patron,
  beirat…, beirät…, aufsichtsr…, membre du (conseil|comité), consejer[oa], conselheir[oa], consigliere, bestuurslid, commissaris, styrelseledamot`);

/** Someone "at" a place where they do not work. */
export const VISITOR = anywhere(`
  (?<!working )student(in|e|essa)?(?! (success|services|affairs|advis…|recruit…|support)), (mba|phd|msc) candidate, studying, graduate$, speaker, featured, seen, published,
  étudiante?, estudiante, estudante, ^(mba|msc|bsc)$`);

/** What follows "at" in a turn of phrase. */
export const IDIOM = exactly(`
  (any |global |enterprise |massive )?scale( .*)?, heart( .*)?, large, rest( .*)?, home( (dad|m[ou]m|mother|father|parent)( .*)?)?, (its|their) .*, work, night, day, law, speed, pace, once, last, best, all( .*)?, play, ease, risk( (youth|children|teens|students|families|communities)( .*)?)?, sea, will, a time,
  a glance, your .*, every .*, any .*, the (intersection|forefront|heart|core|edge|speed|crossroads|moment|same time|right|weekends?|helm|top|cutting)( .*)?, (an?|my|our) .*,
  \\d+( ?(am|pm|years.*))?, what .*, being .*, …ing (things|people|teams|problems).*`);

/** What follows "en", "em" or a comma in a title, without being an employer. */
export const TRADE = atStart(`
  marketing, sales, finance, finanzas, finanças, ventas, ventes?, vendas, compras, achats, recursos, ressources, rr\\.?hh, rh, hr, it, ti, ia, ai, seo, ux, product…, operations, operaciones,
  engineering, ingeniería, engenharia, ingénierie, gestión, gestão, gestion, management, administra…, comunica…, communication…, logística, logistique, desarrollo, desenvolvimento,
  développement, transforma…, tecnolog…, technolog…, informáti…, sistemas, ciberseguridad, cybersécurité, seguridad, segurança, derecho, direito, droit, datos, dados, data, big data,
  estrateg…, stratégie, strategy, innova…, inova…, negocios, negócios, comercio, e-?commerce, selección, recrut…, reclut…, talento?, educa…, formación, formation, salud, saúde, santé, diseño, design,
  calidad, qualidade, qualité, proyectos, projetos, redes, energías?, intelig…, intelligence, economía, psicolog…, contab…, área, sector, setor, mercado, alternance, freelance, remoto, práctic…,
  python, java, javascript, react, sap$, excel, sql, cloud$, salesforce$, reconversion, transi…, chef$, jefe$, emea, apac, dach, latam, europ[ea], (north |latin )?américa…, global, international, buenos aires$, bogotá$, lima$, santiago$, madrid$, barcelona$, lisboa$, são paulo$, paris$, london$, berlin$`);
