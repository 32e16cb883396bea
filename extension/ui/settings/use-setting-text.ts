import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface SettingText {
  text: string;
  onInput(text: string): void;
  /** Shows what was saved, and follows the setting again from here. */
  onSaved(text: string): void;
}

/** The text of a setting's field. It follows the setting, but not over something that is being typed. */
export function useSettingText(saved: string): SettingText {
  const [text, setText] = useState(saved);
  const isEdited = useRef(false);
  useLayoutEffect(() => {
    if (!isEdited.current) {
      setText(saved);
    }
  }, [saved]);
  return {
    text,
    onInput(typed) {
      isEdited.current = true;
      setText(typed);
    },
    onSaved(stored) {
      isEdited.current = false;
      setText(stored);
    },
  };
}
