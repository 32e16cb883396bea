import type { ComponentChildren, JSX } from 'preact';

export function ExternalLink(props: { href: string; children: ComponentChildren }): JSX.Element {
  return (
    <a href={props.href} target="_blank" rel="noreferrer">
      {props.children}
    </a>
  );
}
