import type { Viewer } from '../access/permissions.ts';
import type { Ability } from '../access/roles.ts';
import type { IconName } from './parts/icon.tsx';

export interface Destination {
  path: string;
  label: string;
  icon: IconName;
  needs: Ability;
}

const SECTIONS: { heading: string; destinations: Destination[] }[] = [
  {
    heading: 'Activity',
    destinations: [
      { path: '/', label: 'Overview', icon: 'overview', needs: 'seeCalls' },
      { path: '/calls', label: 'Phone log', icon: 'phone', needs: 'seeCalls' },
      { path: '/emails', label: 'Email log', icon: 'email', needs: 'seeCalls' },
      { path: '/timeline', label: 'Timeline', icon: 'clock', needs: 'seeCalls' },
      { path: '/activity', label: 'Activity report', icon: 'chart', needs: 'report' },
    ],
  },
  {
    heading: 'Operations',
    destinations: [
      { path: '/errors', label: 'Error log', icon: 'alert', needs: 'operate' },
      { path: '/nextiva', label: 'Nextiva viewer', icon: 'code', needs: 'inspect' },
      { path: '/directory', label: 'Directory', icon: 'book', needs: 'operate' },
      { path: '/fault-codes', label: 'Fault codes', icon: 'tag', needs: 'operate' },
    ],
  },
  {
    heading: 'Administration',
    destinations: [
      { path: '/users', label: 'Users', icon: 'users', needs: 'operate' },
      { path: '/audit', label: 'Audit trail', icon: 'shield', needs: 'operate' },
      { path: '/erase', label: 'Erase data', icon: 'erase', needs: 'operate' },
      { path: '/settings', label: 'Settings', icon: 'sliders', needs: 'operate' },
    ],
  },
];

/** The sections that hold a page this viewer may open. */
export const navigationFor = (viewer: Viewer): typeof SECTIONS =>
  SECTIONS.map(({ heading, destinations }) => ({
    heading,
    destinations: destinations.filter(({ needs }) => viewer.can(needs)),
  })).filter(({ destinations }) => destinations.length > 0);
