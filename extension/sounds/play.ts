import type { Sound } from '../../native-host/rules/model.ts';

/** A pitch in hertz, and when it starts and how long it rings in seconds. */
type Note = [pitch: number, start: number, length: number];

const TUNES: Record<Sound, { wave: OscillatorType; notes: Note[] }> = {
  chime: {
    wave: 'sine',
    notes: [
      [784, 0, 0.5],
      [1175, 0.13, 0.8],
    ],
  },
  bell: {
    wave: 'sine',
    notes: [
      [660, 0, 1.6],
      [1822, 0, 0.6],
    ],
  },
  pop: { wave: 'triangle', notes: [[520, 0, 0.12]] },
  alarm: {
    wave: 'triangle',
    notes: [
      [988, 0, 0.2],
      [740, 0.2, 0.2],
      [988, 0.4, 0.2],
      [740, 0.6, 0.4],
    ],
  },
};

export function playSound(sound: Sound): void {
  const { wave, notes } = TUNES[sound];
  const audio = new AudioContext();
  for (const [pitch, start, length] of notes) {
    const tone = new OscillatorNode(audio, { type: wave, frequency: pitch });
    const volume = new GainNode(audio, { gain: 0 });
    volume.gain.setValueAtTime(0, start);
    volume.gain.linearRampToValueAtTime(0.25, start + 0.01);
    volume.gain.exponentialRampToValueAtTime(0.001, start + length);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + length);
  }
  setTimeout(() => audio.close(), 3000);
}
