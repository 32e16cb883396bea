// Loaded into Rulie's processes to stand in for the machine's clock and time zone, which a test
// cannot set. It reads {"offset": ms, "zone": name} from a file, at the start and on SIGUSR2.
import { readFileSync } from 'node:fs';

const realNow = Date.now;

function readClock() {
  const { offset = 0, zone } = JSON.parse(readFileSync(process.env.TEST_CLOCK_FILE, 'utf8'));
  Date.now = () => realNow() + offset;
  if (zone) {
    process.env.TZ = zone;
  }
}

readClock();
process.on('SIGUSR2', readClock);
