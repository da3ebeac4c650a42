import type { FC, PropsWithChildren } from 'hono/jsx';
import { z } from 'zod';
import { Refusal } from '../../access/refusal.ts';
import { byLabel, userLabel } from '../../access/users.ts';
import type { AddressReader } from '../../addresses/address.ts';
import { addressIn } from '../../addresses/match-key.ts';
import { accessOf } from '../../wiring/access.ts';
import { Card, Notice } from '../parts/blocks.tsx';
import { Field } from '../parts/forms.tsx';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';

const extent = z.enum(['all', 'listed'], { error: 'must be all or listed' });

const formShape = z.object({
  extension: z.string().max(20).optional(),
  active: z.literal('on').optional(),
  sources: extent,
  sourceList: z.string().default(''),
  handlers: extent,
  'handlerList[]': z.array(z.string().max(200)).default([]),
});

/** Lines and mailboxes in the form that logs hold them; anything else is a campaign id, kept as typed. */
function readSources(addresses: AddressReader, list: string): string[] {
  return list.split(/[\r\n,]+/).flatMap((typed) => {
    const text = typed.trim();
    const channel = text.includes('@') ? 'email' : /^[\d\s()+.-]+$/.test(text) ? 'phone' : undefined;
    const [key] = channel ? addresses.stored(channel, text, '').keys : [];
    if (!key) return text || [];
    return /^\d+$/.test(text) ? [text, addressIn(key)] : addressIn(key);
  });
}

const Extent: FC<PropsWithChildren<{ name: string; legend: string; list: string[] | null }>> = (props) => (
  <fieldset>
    <legend>{props.legend}</legend>
    <label class="choice">
      <input type="radio" name={props.name} value="all" checked={props.list === null} /> All
    </label>
    <label class="choice">
      <input type="radio" name={props.name} value="listed" checked={props.list !== null} /> Only these (with none, no
      call at all)
    </label>
    <div class="nested">{props.children}</div>
  </fieldset>
);

async function showUser(visit: Visit): Promise<Response> {
  const everyone = await accessOf(visit.platform).users.all();
  const user = everyone.find(({ id }) => id === visit.param('userId'));
  if (!user) throw new Refusal(404, 'There is no such user.');
  return visit.page(
    { title: userLabel(user), lead: user.email },
    <Card>
      <form class="form" method="post">
        <label class="choice">
          <input type="checkbox" name="active" checked={user.active} /> Active: may use the console, and be matched to
          handlers
        </label>
        <Field label="Extension" name="extension" value={user.extension} />
        {visit.platform.settings.RESTRICTIONS !== 'per-user' && (
          <Notice tone="warn">The two lists below have no effect until the setting RESTRICTIONS is per-user.</Notice>
        )}
        <Extent name="sources" legend="Allowed sources" list={user.allowedSources}>
          <label class="field">
            <span>Our lines, mailboxes or campaign ids, one to a line</span>
            <textarea name="sourceList" rows={4}>
              {user.allowedSources?.join('\n')}
            </textarea>
          </label>
        </Extent>
        <Extent name="handlers" legend="Allowed handlers" list={user.allowedHandlers}>
          {everyone.sort(byLabel).map((other) => (
            <label class="choice">
              <input
                type="checkbox"
                name="handlerList[]"
                value={other.id}
                checked={user.allowedHandlers?.includes(other.id)}
              />
              {userLabel(other)}
            </label>
          ))}
        </Extent>
        <button class="button primary">Save</button>
      </form>
    </Card>,
  );
}

async function saveUser(visit: Visit): Promise<Response> {
  const { platform, viewer } = visit;
  const form = await visit.form(formShape);
  await accessOf(platform).administration.changeUser(viewer, visit.param('userId'), {
    extension: form.extension,
    active: form.active !== undefined,
    allowedSources: form.sources === 'all' ? null : [...new Set(readSources(platform.addresses, form.sourceList))],
    allowedHandlers: form.handlers === 'all' ? null : [...new Set(form['handlerList[]'])],
  });
  return visit.redirect('/users', 'The user is saved.');
}

export const editUserRoutes: Route[] = [
  { method: 'GET', path: '/users/:userId', needs: 'operate', handle: showUser },
  { method: 'POST', path: '/users/:userId', needs: 'operate', handle: saveUser },
];
