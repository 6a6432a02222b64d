import { anywhere, atStart } from '../wording/phrases.js';

/** How a program announces itself. */
export const AUTOMATIC = anywhere(`
  ^\\W*auto(matic|mated)?[ -]?(reply|response|responder|message), this is an auto(matic|mated)?[ -]?(generated )?(reply|response|message), ^\\W*(out[ -]of[ -](the[ -])?office|ooo|away)( auto.?reply| reply| message| notice)? ?[:\\]],
  ^\\W*abwesenheits(notiz|nachricht), automatische (antwort|nachricht|abwesenheits…), (réponse|message) automatique, message d'absence, (respuesta|mensaje) automátic[oa], (resposta|mensagem) automática,
  (risposta|messaggio) automatic[oa], automatisch (antwoord|bericht), automatis[kt]+ svar, autosvar, automaattinen vastaus, automatyczna odpowiedź, odpowiedź automatyczna, automatická odpověď, otomatik yanıt,
  автоответ, автоматический ответ, 自動返信, 自動応答, 自动回复, 自動回覆, 자동 ?(회신|응답), رد تلقائي`);

const LEAVE =
  '(annual |parental |maternity |paternity |medical |sick |family |extended |study )?(leave|vacation|holidays?|sabbatical|pto)';

/** The writer says that they are away now. */
export const ABSENT = anywhere(`
  (i am|i'm|im|i will be|i'll be|^currently|^\\W*)( currently| now| presently)? ?(out of (the )?office|ooo|away from (the office|my desk|work|linkedin)|(away |out |off )?on ${LEAVE}|(away|out|offline|unavailable|travell?ing)(?= (until|till|through|from|with (limited|no)))),
  (our|the|my) office is closed, (bin|befinde).{0,60} (nicht im (büro|haus)|außer haus|abwesend|im urlaub|in (den ferien|elternzeit|mutterschutz)|nicht erreichbar), (je suis|je serai|^actuellement).{0,30} (absente?|en congés?|en vacances|hors du bureau),
  (estoy|estaré|me encuentro).{0,30} (fuera de (la )?oficina|de vacaciones|ausente|de (baja|permiso|licencia)), (estou|estarei|encontro-me).{0,30} (fora do escritório|de férias|em férias|ausente|de licença),
  (sono|sarò).{0,30} (fuori (ufficio|sede)|in ferie|assente|in (congedo|maternità)), (ik ben|ben ik).{0,60} (afwezig|niet aanwezig|(met|op) (vakantie|…verlof)|niet op kantoor),
  jag (är|har).{0,30} (semester|föräldraledig|inte på kontoret|bortrest), jeg (er|har|holder).{0,30} (ferie|ikke på kontoret|ute av kontoret|barsel|permisjon), olen.{0,30} (lomalla|poissa|vanhempainvapaalla),
  (jestem|przebywam).{0,30} (na urlopie|poza biurem|nieobecn[ya]), jsem.{0,30} (mimo kancelář|na dovolené), ofis dışındayım, izindeyim, izinliyim, (я|нахожусь).{0,30} (в отпуске|вне офиса), у відпустці, sunt.{0,30} în concediu,
  不在に?(して|と|です), 休暇(中|を), 休假, 不在办公室, 不在辦公室, 부재 ?중, 휴가 ?중, خارج المكتب, في إجازة`);

/** What else such a notice says: when they return, that they read nothing, whom to ask meanwhile. */
export const NOTICE = anywhere(`
  (limited|no|little|intermittent|without|not have) .{0,20}(access|connectivity), not (be )?(checking|reading|monitoring), (i|will|'ll|and|be|am|i'm) (be )?(back|return) .{0,30}, ^back .{0,30}, returning, (up)?on my return, when i('m| am)? (return|back|get back),
  (will|'ll) (respond|reply|answer|get back to you), (responses?|replies) (may|will|might) be (delayed|slow…), delay…, urgent…, immediate (assistance|help|attention), in my absence, in the meantime, will not be forwarded,
  (please|kindly) (contact|e-?mail|reach out to|call|write to), if you (need|require), for (anything|assistance|all other), as soon as (possible|i can), wenden sie sich, kontaktieren sie, (ihre|deine) (nachricht|e-?mail), veuillez, merci de contacter,
  contacte, contacta con, contatta(re|te), entre em contato, neem contact, kontakta?, kontakt z, обращайтесь, rückkehr, wieder (da|im büro|erreichbar|für sie), zurück, dringend…, zugriff, nicht (weitergeleitet|gelesen|bearbeitet), vertretung, retour, urgen(ce|cia|te)s?, accès, répondrai, regres[oa]…, volveré, vuelvo, vuelta, acceso, responderé,
  retorn…, volto, acesso, responderei, rientr…, accesso, urgenz[ae], risponderò, terug…, weer (aanwezig|bereikbaar), spoed…, toegang, tillbaka, åter, brådskande, tilba[kg]e, haster, palaan, kiireelli…, wracam, powrocie, pilnych, dostęp…,
  návratu, naléhav…, dön…, acil, вернусь, возвращени…, срочн…, доступ…, 戻り, 復帰, 返信, 緊急, お急ぎ, 回复, 回覆, 紧急, 急事, 返回, 복귀, 급한, 긴급, 답변, سأعود, عاجل`);

/** Courtesies that fit any message, and so say nothing of this one. */
export const COURTESY = atStart(`
  (many )?thanks?( you)?( so much| very much)?( for (your (message|e-?mail|note|patience|understanding)|reaching out|getting in touch|contacting me|writing))?, (vielen |herzlichen )?dank(e)?( für (ihre|deine|ihr) (nachricht|e-?mail|verständnis))?,
  merci( (pour|de) (votre|ton) (message|compréhension))?, (muchas )?gracias( por (tu|su) (mensaje|correo|comprensión)| por escribir(me)?)?, obrigad[oa]( pel[ao] (sua |seu )?(mensagem|conta[c]?to))?, grazie( per (il (tuo |suo )?messaggio|avermi contattato))?,
  (bedankt|dank)( voor (je|uw) (bericht|e-?mail))?, ta[ck]k?( f[öo]r (ditt|din) (meddelande|mejl|melding|besked))?, kiitos( viestistäsi)?, dziękuję( za wiadomość)?, děkuji( za zprávu)?, mesajınız için teşekkür…( ederim)?, спасибо( за (ваше )?(сообщение|письмо))?,
  ご連絡ありがとうございます, よろしくお願い(いた)?します, 感谢您的(来信|消息|留言), 谢谢, 감사합니다, apologies for (any|the) inconvenience, have a (great|nice|good) (day|week), happy holidays`);

/** These may be followed by a name. */
export const GREETING = atStart(`
  hi, hello, hey, dear, greetings, good (morning|day), (best|kind|warm) (regards|wishes), regards, best, cheers, sincerely, hallo, guten (tag|morgen), sehr geehrte.*, liebe?r?, (mit )?(freundliche|beste|viele)n? grüßen?, bonjour, (bien )?cordialement,
  hola, (un )?saludos?, atentamente, olá, (com os melhores )?cumprimentos, atenciosamente, ciao, buongiorno, (cordiali )?saluti, beste, met vriendelijke groet(en)?, hej, hei, (med )?v[äe]nlig… h(älsningar|ilsen), dzień dobry, pozdrawiam,
  dobrý den, merhaba, здравствуйте, добрый день, с уважением, 您好, 你好, 안녕하세요`);

/** Signs that a person has read the message and answers it. */
export const PERSONAL = anywhere(`
  interest…, interess…, interes…, geïnteresseerd, let's, lets, sounds?, happy to, glad to, love to, keen, yes, yeah, sure, no thanks?, not (for|a fit|looking), stop, remove, unsubscribe, do(n't| not) (contact|message|write), (ping|call|remind|message|text|try) me,
  send (me|over|it), reach out (again|after|then), follow up, circle back, catch up, chat, talk, meet, (a|the) call, demo, pricing, (your|the) (offer|proposal|product|idea|role|deck|invit…), connecting, but (i'd|i would|we|this|that|please|feel), (i was|i've been), just (got|came) back, sorry,
  gerne?, klingt, lass(en sie)? uns, melden? (sie )?(sich|dich), telefonieren, volontiers, avec plaisir, oui, parlons, discut…, recontact…, rappelez, hablemos, hablamos, encantad[oa], me encantaría, llámame, escríbeme, vamos, podemos, volentieri, sentiamoci, parliam…,
  graag, laten we, gärna, chętnie, zainteres…, интерес…, давайте, 興味, ぜひ, 兴趣, 관심`);
