import { SOUNDS } from '../../native-host/rules/model.ts';
import { playSound } from './play.ts';

const sound = SOUNDS.find((each) => location.hash === `#${each}`);
if (sound) {
  playSound(sound);
}
