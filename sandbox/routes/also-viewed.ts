import { BadRequest } from '../http/restli.js';
import { Refusal, type Route, type Visit, visibleSubject } from '../http/route.js';
import type { Member } from '../world/people.js';
import { displayName, distanceTo } from './entities.js';

export const COMPONENT_PATH = '/flagship-web/rsc-action/actions/component';
export const SIDEBAR = 'com.linkedin.sdui.generated.profile.dsl.impl.browsemapRecommendedEntitySection';

const element = (type: string, props: object): unknown[] => ['$', type, null, props];
const words = (...children: unknown[]): unknown[] => element('$L2', { textProps: { children } });

/** Some addresses end in a language. */
const addressOf = ({ publicId, index }: Member): string =>
  `https://www.linkedin.com/in/${encodeURIComponent(publicId)}/${index % 2 ? 'en/' : ''}`;

const leadingTo = (member: Member): unknown[] => [
  { action: { actions: [{ value: { content: { url: { url: addressOf(member) } } } }] } },
];

/** Lines of `<hex id>:<JSON>`, in which `$L<hex id>` stands for another line. The texts come after all the cards. */
function stream(visit: Visit, subject: Member): string {
  const people = visit.state.world.alsoViewed(subject);
  const id = (place: number, part: number): string => (16 + place * 4 + part).toString(16);
  const line = (name: string, value: unknown): string => `${name}:${JSON.stringify(value)}\n`;
  const cards = people.map((member, place) =>
    line(
      id(place, 0),
      element('$L1', {
        triggers: leadingTo(member),
        children: [1, 2, 3].map((part) => `$L${id(place, part)}`),
      }),
    ),
  );
  const texts = people.flatMap((member, place) => [
    line(id(place, 1), words(element('span', { children: [null, displayName(member), '$undefined'] }))),
    line(
      id(place, 2),
      words(`· ${{ DISTANCE_1: '1st', DISTANCE_2: '2nd' }[distanceTo(visit, member)] ?? '3rd'}`),
    ),
    line(id(place, 3), words(member.headline.replace(/^\$/, '$$$$'))),
  ]);
  const showAll = element('$L1', { triggers: leadingTo(subject), children: words('Show all') });
  const box = element('div', { children: [...people.map((_, place) => `$L${id(place, 0)}`), showAll] });
  return ['1:I["a1",[],"TriggerButton"]\n2:I["b2",[],"default"]\n', line('0', box), ...cards, ...texts].join(
    '',
  );
}

export const alsoViewedRoute: Route = {
  operation: 'also_viewed',
  method: 'POST',
  matches: (asked) => asked.path === COMPONENT_PATH && asked.text('componentId') === SIDEBAR,
  about: (asked) => asked.text('body.clientArguments.payload.vanityName'),
  answer(visit) {
    if (visit.asked.needs('body.clientArguments.payload.vanityName').startsWith('ACoA'))
      throw new BadRequest('Expected a slug');
    const headers = { 'content-type': 'application/octet-stream' };
    throw new Refusal({ status: 200, headers, body: stream(visit, visibleSubject(visit)) });
  },
};
