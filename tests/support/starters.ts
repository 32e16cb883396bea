import { STARTERS, starterRule } from '../../native-host/rules/files/starter-rules.ts';

/** The first run's rules, each named by its key. */
export const starters = () => STARTERS.map((each) => starterRule(each, each));

/** For `Engine.receive`: the mail's author is of this kind. */
export const byA = (kind, more = {}) => ({
  headers: {
    traits: {
      hasCode: false,
      authorship: { kind, sign: 'none' },
      isViaList: false,
      isInvitation: false,
      deliveredTo: [],
      wording: { cues: [], addressees: [] },
      ...more,
    },
  },
});
