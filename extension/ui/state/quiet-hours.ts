import { NO_QUIET_HOURS, QuietHours } from '../../../native-host/rules/quiet-hours.ts';
import { localZone } from '../../../native-host/rules/wall-clock.ts';
import { rules, settings } from './data.ts';

/** When what is due under a rule will really be shown. */
export function afterQuietHours(due: number, ruleId: string): number {
  const setting = settings.value.value?.quietHours ?? NO_QUIET_HOURS;
  const end = new QuietHours(setting, localZone).endAfter(Math.max(due, Date.now()));
  return end === null || rules.value.value?.find(({ id }) => id === ruleId)?.urgent ? due : end;
}
