import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  j: 1,
  k: -1,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

/** A letter is the same key with Caps Lock on. */
export function keyOf({ key }: KeyboardEvent): string {
  return key.length === 1 ? key.toLowerCase() : key;
}

/**
 * Arrow keys move through a list's rows, and Tab visits only the current one. When that row goes, the
 * one that takes its place gets the focus, or else the heading.
 */
export function useRowFocus(list: RefObject<HTMLElement | null>): void {
  const current = useRef({ index: 0, hasFocus: false });
  const rowsOf = (): Element[] => [
    ...(list.current?.querySelectorAll('.thread, .batch > .row') ?? []),
  ];

  function focusRow(wanted: number): void {
    const rows = rowsOf();
    const row = rows[Math.max(0, Math.min(wanted, rows.length - 1))];
    (row?.querySelector('button') ?? document.querySelector('h1'))?.focus();
  }

  function limitTabStops(): void {
    const rows = rowsOf();
    const index = Math.min(current.current.index, rows.length - 1);
    for (const [place, row] of rows.entries()) {
      for (const button of row.querySelectorAll<HTMLElement>('button:is(.row *):not(.menu *)')) {
        button.tabIndex = place === index ? 0 : -1;
      }
    }
  }

  function followRows(): void {
    const focused = rowsOf().findIndex((row) => row.contains(document.activeElement));
    current.current.index = focused < 0 ? current.current.index : focused;
    if (current.current.hasFocus && document.activeElement === document.body) {
      focusRow(current.current.index);
    }
    limitTabStops();
  }

  useLayoutEffect(() => {
    function onFocusIn({ target }: FocusEvent): void {
      const index = rowsOf().findIndex((row) => row.contains(target as Node));
      current.current = { index: index < 0 ? current.current.index : index, hasFocus: index >= 0 };
      limitTabStops();
    }

    function onKeyDown(event: KeyboardEvent): void {
      const step = Object.hasOwn(STEPS, keyOf(event)) ? STEPS[keyOf(event)] : undefined;
      const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
      const isInControl = (event.target as Element).closest('input, select, .menu, .expanded');
      if (step !== undefined && isPlain && !isInControl) {
        const { index, hasFocus } = current.current;
        event.preventDefault();
        focusRow(hasFocus ? index + step : index);
      }
    }

    const observer = new MutationObserver(followRows);
    observer.observe(list.current as Element, { childList: true, subtree: true });
    limitTabStops();
    addEventListener('focusin', onFocusIn);
    addEventListener('keydown', onKeyDown);
    return () => {
      observer.disconnect();
      removeEventListener('focusin', onFocusIn);
      removeEventListener('keydown', onKeyDown);
    };
  }, []);
}
