import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { say } from '../../words.ts';
import { Icon } from './icon.tsx';

const KEYS: Record<string, (index: number) => number> = {
  ArrowUp: (index) => index - 1,
  ArrowDown: (index) => index + 1,
  Home: () => 0,
  End: () => Number.MAX_SAFE_INTEGER,
};

interface DragHandleProps {
  label: string;
  /** The place of its item in the list. */
  index: number;
  onMove: (indexFor: (index: number) => number) => void;
}

/** Moves the list item that it stands in, by dragging or with the arrow keys. */
export function DragHandle({ label, index, onMove }: DragHandleProps): JSX.Element {
  const button = useRef<HTMLButtonElement>(null);
  // A browser drops the focus of an element that changes its place.
  const hadFocus = button.current !== null && document.activeElement === button.current;
  useLayoutEffect(() => (hadFocus ? button.current?.focus() : undefined), [index]);

  function onKeyDown(event: KeyboardEvent): void {
    const indexFor = KEYS[event.key];
    if (indexFor) {
      event.preventDefault();
      onMove(indexFor);
    }
  }

  function onPointerDown(event: PointerEvent): void {
    const item = button.current?.closest('li');
    if (item && event.button === 0) {
      button.current?.setPointerCapture(event.pointerId);
      drag(item, (target) => onMove(() => target));
    }
  }

  return (
    <button
      ref={button}
      type="button"
      class="drag-handle"
      data-place={index + 1}
      aria-label={label}
      title={say('dragHint')}
      onKeyDown={onKeyDown}
      onPointerDown={onPointerDown}
    >
      <Icon name="grip" />
    </button>
  );
}

/** Marks where the item would land, until the pointer lets go or Escape is pressed. */
function drag(item: HTMLElement, onDrop: (index: number) => void): void {
  const items = [...(item.parentElement?.children ?? [])];
  const start = items.indexOf(item);
  const listening = new AbortController();
  const { signal } = listening;
  let target = start;

  function mark(index: number): void {
    items[target]?.removeAttribute('data-drop');
    target = index;
    if (target !== start) {
      items[target]?.setAttribute('data-drop', target < start ? 'above' : 'below');
      items[target]?.scrollIntoView({ block: 'nearest' });
    }
  }

  function onPointerMove({ clientY }: PointerEvent): void {
    const above = items.filter((each) => each.getBoundingClientRect().top <= clientY);
    mark(Math.max(0, above.length - 1));
  }

  function end(): void {
    mark(start);
    item.removeAttribute('data-dragged');
    listening.abort();
  }

  function onPointerUp(): void {
    if (target !== start) {
      onDrop(target);
    }
    end();
  }

  item.setAttribute('data-dragged', '');
  addEventListener('pointermove', onPointerMove, { signal });
  addEventListener('pointerup', onPointerUp, { signal });
  addEventListener('pointercancel', end, { signal });
  addEventListener('keydown', ({ key }) => key === 'Escape' && end(), { signal });
}
