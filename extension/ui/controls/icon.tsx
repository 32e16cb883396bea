import type { JSX } from 'preact';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  account: 'M10 10a3 3 0 1 0 0-6 3 3 0 0 0 0 6ZM4 16.5c.8-2.4 3-3.7 6-3.7s5.2 1.3 6 3.7',
  alert: 'M10 3.2 17.5 16h-15L10 3.2ZM10 8.2v3.4M10 13.8v.1',
  archive: 'M3 4.5h14v3H3ZM4.2 7.5V16h11.6V7.5M8.2 10.5h3.6',
  clock: 'M10 17a7 7 0 1 0 0-14 7 7 0 0 0 0 14ZM10 6.2V10l2.6 1.6',
  activity: 'M2.5 10.5h3.3L8 4.5l4 11 2.2-5h3.3',
  bell: 'M4.5 14V9a5.5 5.5 0 0 1 11 0v5M3 14h14M8.5 16.8h3',
  chevron: 'm6.5 8.5 3.5 3.5 3.5-3.5',
  more: 'M4.5 9.5a.5.5 0 1 0 0 1 .5.5 0 0 0 0-1ZM10 9.5a.5.5 0 1 0 0 1 .5.5 0 0 0 0-1ZM15.5 9.5a.5.5 0 1 0 0 1 .5.5 0 0 0 0-1Z',
  pause: 'M7.5 5v10M12.5 5v10',
  back: 'M12 4.5 6.5 10l5.5 5.5',
  check: 'm4.5 10.5 3.5 3.5 7.5-8',
  close: 'm5.5 5.5 9 9M14.5 5.5l-9 9',
  copy: 'M7.5 7.5h8.5V16H7.5ZM12.5 4.5V4H4v8.5h.5',
  expand: 'M11.5 4H16v4.5M16 4l-6.5 6.5M8 5H4v11h11v-4',
  grip: 'M8 5v.1M12 5v.1M8 10v.1M12 10v.1M8 15v.1M12 15v.1',
  info: 'M10 17a7 7 0 1 0 0-14 7 7 0 0 0 0 14ZM10 9.5v4M10 6.7v.1',
  mail: 'M3 5h14v10.5H3ZM3.3 5.5 10 11l6.7-5.5',
  moon: 'M16.2 11.8A6.6 6.6 0 0 1 8.2 3.8a6.6 6.6 0 1 0 8 8Z',
  undo: 'M7 4.5 3.5 8 7 11.5M3.8 8h8.2a4 4 0 0 1 0 8H8',
  clip: 'm14.8 9.6-5 5a3 3 0 0 1-4.3-4.3l5.9-5.9a2 2 0 0 1 2.8 2.8l-5.6 5.7a1 1 0 0 1-1.4-1.4l4.9-5',
  eye: 'M2.5 10S5 5 10 5s7.5 5 7.5 5-2.5 5-7.5 5-7.5-5-7.5-5ZM10 12a2 2 0 1 0 0-4 2 2 0 0 0 0 4Z',
  sooner: 'M11 2.8 4.5 11.2h5L9 17.2l6.5-8.4h-5L11 2.8Z',
  later: 'M5.5 3.5h9M5.5 16.5h9M6.5 3.5v2.7L10 10l3.5-3.8V3.5M6.5 16.5v-2.7L10 10l3.5 3.8v2.7',
  stack: 'M3.5 9h13v7h-13ZM5 6.5h10M6.5 4h7',
  plus: 'M10 4.5v11M4.5 10h11',
  rule: 'M3.5 5.5h13M6 10h8M8.5 14.5h3',
  settings: 'M3.5 6.5h7M14.5 6.5h2M3.5 13.5h2M9.5 13.5h7M12.5 4.5v4M7.5 11.5v4',
  trash: 'M4 6h12M8 6V3.8h4V6M5.5 6l.7 10.2h7.6L14.5 6',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
