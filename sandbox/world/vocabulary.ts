const words = (text: string): string[] => text.split(', ');

export const FIRST_NAMES = words(
  'Adaeze, Alarik, Benedikta, Casimir, Çağla, Delphine, Eamon, Eszter, Farida, Gulliver, Hanneke, Idris, Inès, Jovana, Kenji, Leofric, Mireille, Nkechi, Orsolya, Piet, Quirin, Rémy, Sigrún, Tadeusz, Umberto, Vesna, Wendeline, Xiadani, Yevgenia, Zoltán',
);
export const NAME_STEMS = words(
  'Alder, Birken, Crow, Dunn, Elm, Fallow, Gryph, Hazel, Iver, Jun, Kelp, Lark, Möss, Nettle, Osier, Plover, Quince, Rook, Sedge, Teasel',
);
export const NAME_ENDINGS = words(
  'acre, bourne, croft, dale, field, garth, haven, lund, mere, rath, stead, thorpe, vik, wood',
);
export const COMPANY_STEMS = words(
  'Amberline, Bellwether, Cindervale, Driftmark, Emberlock, Foxglove, Glimmerly, Heronway, Ironbark, Junipero',
);
export const COMPANY_ENDINGS = words('Systems, Freight, Health, Studio');
export const SCHOOLS = words(
  'Larkmere University, Osier Institute of Technology, Teasel College, University of Sedgevik',
);
export const LANGUAGES = words('English, Portuguese, German, Polish, French');
export const INDUSTRIES = words('Software Development, Logistics, Health Care, Design Services');
export const PLACES = words('Porto, Leeds, Graz, Tampere, Halifax, São Paulo, Kraków, Adelaide');
export const SKILLS = words(
  'TypeScript, C++, PostgreSQL, Kubernetes, Negotiation, Forecasting, Recruiting, Sourcing, Copywriting, Analytics, Leadership, Budgeting, Prototyping, Research, Python, Go, Rust, Coaching, Pricing, Procurement, Typography, Security, Testing, Statistics, Planning, Writing',
);
export const LEVELS = ['', '', 'Senior ', 'Senior ', 'Lead ', 'Junior '];

/** People of one trade are mostly shown beside each other. */
export const TRADES = [
  words('Software Engineer, Backend Engineer, C++ Engineer, Data Engineer, Engineering Manager'),
  words('Technical Recruiter, Talent Partner, Recruiter, People Operations Manager'),
  words('Account Executive, Sales Manager, Sales Engineer, Customer Success Manager'),
  words('Product Manager, Product Designer, UX Researcher, Marketing Manager'),
  words('Supply Planner, Logistics Analyst, IT Manager, Finance Manager'),
];
export const TAGLINES = ['', '', '', ' | Fintech', ' | Hiring 🚀', ' | SaaS, B2B', ' | Café enthusiast'];

export const LEADER_TITLES = words(
  'Co-Founder, Chief Technology Officer, Chief Financial Officer, VP of Sales, VP of Engineering, VP of People, Head of Product, Head of Design, Director of Marketing, Director of Operations, Head of Customer Success, Director of Engineering',
);

/** Without case or accents, as a search compares. */
export const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
