import { Card, Empty } from '../parts/blocks.tsx';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';

function showFaultCodes(visit: Visit): Response | Promise<Response> {
  const isOn = visit.platform.settings.FAQ_URL !== undefined;
  return visit.page(
    { title: 'Fault codes', lead: "The FAQ feed, kept in step with Business Central's service codes." },
    <Card>
      <Empty icon="tag">{isOn ? 'The sync runs on its schedule.' : 'The sync is off until FAQ_URL is set.'}</Empty>
    </Card>,
  );
}

export const faultCodeRoutes: Route[] = [
  { method: 'GET', path: '/fault-codes', needs: 'operate', handle: showFaultCodes },
];
