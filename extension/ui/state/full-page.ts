import { tellBackground } from './host.ts';
import { navigate } from './route.ts';
import { IS_POPUP } from './surface.ts';

/** For a screen with a file picker, which would close the popup. */
export function openInFullPage(route: string): void {
  if (IS_POPUP) {
    tellBackground({ open: { route } });
  } else {
    navigate(route);
  }
}
