import type { JSX } from 'preact';
import type { Settings } from '../../../native-host/api/settings.ts';
import { LANGUAGE_NAMES } from '../../../native-host/words/languages.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Screen, whenLoaded } from '../controls/screen.tsx';
import { SelectField } from '../controls/select.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { settings } from '../state/data.ts';
import { call } from '../state/host.ts';
import { About } from './about.tsx';
import { AlwaysWatching } from './always-watching.tsx';
import { BackupSection } from './backup-section.tsx';
import { DestinationsSection } from './destinations-section.tsx';
import { MutesSection } from './mutes-section.tsx';
import { ProxySection } from './proxy-section.tsx';
import { QuietSection } from './quiet-section.tsx';
import { RemindersSection } from './reminders-section.tsx';
import { SecondsField } from './seconds-field.tsx';
import { SendersSection } from './senders-section.tsx';
import { StoredMailSection } from './stored-mail-section.tsx';

export function SettingsScreen(): JSX.Element {
  return (
    <Screen title={say('settings')}>
      {whenLoaded(settings.value, (current) => (
        <div class="form settings">
          <fieldset class="section">
            <legend>{say('watchingSection')}</legend>
            <AlwaysWatching />
            <Checkbox
              label={say('rescueJunk')}
              isOn={current.rescueJunk}
              onChange={(rescueJunk) => save({ rescueJunk })}
            />
          </fieldset>
          <fieldset class="section">
            <legend>{say('appearance')}</legend>
            <SelectField
              label={say('language')}
              hint={say('languageHint')}
              value={current.language}
              options={{ auto: say('language_auto'), ...LANGUAGE_NAMES }}
              onChange={changeLanguage}
            />
            <SelectField
              label={say('theme')}
              value={current.theme}
              options={{ system: say('themeSystem'), light: say('light'), dark: say('dark') }}
              onChange={(theme) => save({ theme })}
            />
          </fieldset>
          <NotificationSettings current={current} />
          <QuietSection saved={current.quietHours} onSave={save} />
          <RemindersSection days={current.remindAfterDays} onSave={save} />
          <DestinationsSection />
          <MutesSection />
          <SendersSection />
          <BackupSection />
          <details class="advanced">
            <summary>{say('advanced')}</summary>
            <div class="form">
              <fieldset class="section">
                <legend>{say('intervals')}</legend>
                <SecondsField name="mailCheckSeconds" least={5} current={current} onSave={save} />
                <SecondsField name="schedulerSeconds" least={1} current={current} onSave={save} />
              </fieldset>
              <ProxySection saved={current.proxy} />
              <StoredMailSection />
            </div>
          </details>
          <About />
        </div>
      ))}
    </Screen>
  );
}

function NotificationSettings({ current }: { current: Settings }): JSX.Element {
  const buttons: Record<Settings['buttons'], string> = {
    'read,archive': say('readAndArchive'),
    'read,snooze': say('readAndSnooze'),
    'archive,snooze': say('archiveAndSnooze'),
    'read,demote': say('readAndCorrect'),
    'archive,demote': say('archiveAndCorrect'),
  };
  return (
    <fieldset class="section">
      <legend>{say('notifications')}</legend>
      <Checkbox
        label={say('hideSubjects')}
        isOn={current.hideSubjects}
        onChange={(hideSubjects) => save({ hideSubjects })}
      />
      {!current.hideSubjects && (
        <Checkbox
          label={say('showGist')}
          isOn={current.showGist}
          onChange={(showGist) => save({ showGist })}
        />
      )}
      {import.meta.env.MODE === 'chrome' && (
        <SelectField
          label={say('buttons')}
          hint={say('buttonsHint')}
          value={current.buttons}
          options={buttons}
          onChange={(chosen) => save({ buttons: chosen })}
        />
      )}
      <div class="buttons">
        <Button onClick={() => attempt(() => call('notifications.test', {}))}>
          {say('sendTest')}
        </Button>
      </div>
    </fieldset>
  );
}

/** The page in its new language says enough. A toast would still be in the old one. */
function changeLanguage(language: Settings['language']): Promise<void> {
  return attempt(() => call('settings.set', { language }));
}

function save(changes: Partial<Settings>): Promise<void> {
  return attempt(async () => {
    await call('settings.set', changes);
    showToast({ text: say('saved') });
  });
}
